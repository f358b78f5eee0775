#!/bin/sh
# The false flow that the cubed sphere drives without balancing.
exec "${POISE:-poise}" compare "$(dirname "$0")/../shell_convection.json" \
  --vary wellbalance=none,deviation \
  "$@"
