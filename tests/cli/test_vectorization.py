"""The hot loops are vectorised, as the machine code shows."""

import platform
import re
import subprocess

import pytest

#: Patterns of mangled names, since objdump cannot demangle the longest. The first loops are written
#: for four lanes.
HALF_WIDTH = [r"ColumnSolver\d+solve", r"ColumnSolver\d+factor", "add_product"]
HOT_LOOPS = {
    "bin/poise": ["convert_flow", "enthalpy_and_sound_speed", "pressure_from_heat", "Divergence",
                  "combine", "speeds_in_row", "turn_to_faces", "turn_to_cartesian",
                  r"FlowNorm\d+show", "from_state", "to_state", r"FlowNorm\d+dot",
                  "to_columns", "add_columns"],
    "lib/poise/plugins/preconditioners_fft.so": ["separate", "merge", *HALF_WIDTH[:2]],
    "lib/poise/plugins/preconditioners_harmonics.so": ["separate", "merge", HALF_WIDTH[2]],
    "lib/poise/plugins/integrators_esdirk23.so": ["Piece"],
    **{f"lib/poise/plugins/flux_{name}.so": ["PointwiseFlux"] for name in
       ["ausm_up", "ausm_basic", "roe", "miczek", "li_gu", "hllc", "lhllc"]},
    "lib/poise/plugins/reconstruction_linear.so": ["reconstruct_edges"],
    "lib/poise/plugins/reconstruction_fifth_order.so": ["FifthOrder"],
    "lib/poise/plugins/wellbalance_alpha_beta.so": [r"AlphaBeta\d+reconstruct",
                                                    r"AlphaBeta\d+gravity"],
    "lib/poise/plugins/wellbalance_energy_stable.so": ["reconstruct_along_axis"],
}


@pytest.mark.skipif(platform.machine() != "x86_64", reason="reads x86-64 code")
@pytest.mark.parametrize("binary", HOT_LOOPS)
def test_each_wide_clone_has_packed_arithmetic(poise, binary):
    listing = subprocess.run(
        ["objdump", "--disassemble", "--no-show-raw-insn",
         poise.executable.parents[1] / binary], capture_output=True, text=True, check=True).stdout
    functions = [text.split("\n", 1) for text in listing.split("\n\n") if "avx512f" in text]
    for loop in HOT_LOOPS[binary]:
        clones = [(name, code) for name, code in functions
                  if re.search(loop, name) and "avx512f" in name]
        assert clones, loop
        for name, code in clones:
            registers = "[yz]mm" if loop in HALF_WIDTH else "zmm"
            assert re.search(rf"v(add|sub|mul|div|perm\w+)pd.*%{registers}", code), name
