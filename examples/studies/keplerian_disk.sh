#!/bin/sh
# Whether the band stays in place (Edelmann et al. 2021, section 5.4).
exec "${POISE:-poise}" compare "$(dirname "$0")/../keplerian_disk.json" \
  --vary wellbalance=none,deviation \
  --field density --field density_deviation \
  "$@"
