#!/bin/sh
# Two ways to stop the 2D atmosphere's growth: a dissipative flux, or the buoyancy floor.
exec "${POISE:-poise}" compare "$(dirname "$0")/../atmosphere_isothermal_2d.json" \
  --vary flux=ausm_up,ausm_basic \
  --vary buoyancy_floor=0,0.03 \
  "$@"
