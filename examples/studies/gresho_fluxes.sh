#!/bin/sh
# The kinetic energy that each flux keeps, at two Mach numbers.
exec "${POISE:-poise}" compare "$(dirname "$0")/../gresho_vortex.json" \
  --vary problem.mach=1e-2,1e-4 \
  --vary flux=ausm_up,miczek,li_gu,lhllc,ausm_basic,roe,hllc \
  --field mach --field pressure_deviation \
  "$@"
