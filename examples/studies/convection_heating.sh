#!/bin/sh
# Mach number against heating rate, for each method (Edelmann et al. 2021, section 5.3).
exec "${POISE:-poise}" compare "$(dirname "$0")/../convection_box_none.json" \
  --vary wellbalance=none,cargo_leroux,alpha_beta,deviation \
  --vary problem.heating=1e2,1e3,1e4,1e5,1e6,1e7 \
  "$@"
