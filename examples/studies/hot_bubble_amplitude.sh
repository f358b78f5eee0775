#!/bin/sh
# The bubble looks the same however slowly it rises (Edelmann et al. 2021, section 5.2).
exec "${POISE:-poise}" compare "$(dirname "$0")/../hot_bubble_slow.json" \
  --vary wellbalance=alpha_beta,deviation \
  --vary problem.amplitude=1e-3,1e-5,1e-7,1e-9,1e-11 \
  "$@"
