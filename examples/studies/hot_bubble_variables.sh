#!/bin/sh
# Reconstructing the pressure or the temperature (Edelmann et al. 2021, section 5.2).
exec "${POISE:-poise}" compare "$(dirname "$0")/../hot_bubble.json" \
  --vary reconstruction.variables=rho_p,rho_t \
  --vary wellbalance=none,deviation \
  "$@"
