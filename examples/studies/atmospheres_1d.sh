#!/bin/sh
# Which methods keep an atmosphere at rest (Edelmann et al. 2021, section 5.1).
exec "${POISE:-poise}" compare "$(dirname "$0")/../atmosphere_isothermal_1d.json" \
  --vary problem.profile=isothermal,polytropic,isentropic \
  --vary wellbalance=none,cargo_leroux_1d,cargo_leroux,alpha_beta,deviation \
  "$@"
