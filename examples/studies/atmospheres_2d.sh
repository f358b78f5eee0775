#!/bin/sh
# In 2D, stable atmospheres slowly start to move (Edelmann et al. 2021, section 5.1).
exec "${POISE:-poise}" compare "$(dirname "$0")/../atmosphere_isothermal_2d.json" \
  --vary problem.profile=isothermal,polytropic,isentropic \
  --vary wellbalance=none,cargo_leroux,alpha_beta,deviation \
  "$@"
