#!/bin/sh
# The false entropy of each method (Edelmann et al. 2021, section 5.2).
exec "${POISE:-poise}" compare "$(dirname "$0")/../hot_bubble.json" \
  --vary wellbalance=none,cargo_leroux,alpha_beta,deviation \
  "$@"
