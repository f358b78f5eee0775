#include "mesh/halo.hpp"

#include <doctest/doctest.h>

#include <complex>

#include "fixtures/cases.hpp"
#include "poise/text.hpp"

namespace poise {
namespace {

/// Fills the cells with `exact(position)`, which the ghosts must then have too.
template <class Exact>
double halo_error(const Case& setup, const std::vector<GhostRule>& rules, const Exact& exact,
                  int half_turn = 0) {
  const Mesh mesh(*setup.grid, setup.settings.boundaries, 2, test::world());
  const auto values = [&](const Index& cell) {
    return exact(mesh.geometry.site(mesh.block.global(cell)).position);
  };
  const auto count = static_cast<int>(values({}).size());
  PaddedFields fields(mesh.block, count);
  mesh.block.owned().for_each([&](const Index& cell) {
    for (int field = 0; field < count; ++field) {
      *fields(cell, field) = values(cell)[field];
    }
  });
  Halo(mesh, fields, rules, true, half_turn).fill();
  double error = 0;
  mesh.block.padded().for_each([&](const Index& cell) {
    // A shell's walls do not continue anything.
    const bool behind_wall =
        mesh.geometry.shell() &&
        mesh.geometry.image(mesh.block.global(cell))[0] != mesh.block.global(cell)[0];
    for (int field = 0; field < count && !behind_wall; ++field) {
      error = std::max(error, std::abs(*fields(cell, field) - values(cell)[field]));
    }
  });
  return mesh.ranks.max(error);
}

TEST_CASE("ghosts continue even and odd scalars and vectors, past walls, corners and ranks") {
  const Case setup = test::resolve(
      test::still_gas, {"grid.cells=[7,5,9]", R"(boundaries={"x": "wall", "z": "wall"})"});
  const unsigned sides = wall_bit(0, 0) | wall_bit(0, 1);
  const unsigned all = sides | wall_bit(2, 0) | wall_bit(2, 1);
  const auto exact = [](const Vec3& at) {
    const Vec3 angle = (test::two_pi / 2) * at;
    const double round = std::sin(2 * angle[1] + 1);
    const auto [cx, sx, cz, sz] =
        std::array{std::cos(angle[0]), std::sin(angle[0]), std::cos(angle[2]), std::sin(angle[2])};
    return std::vector{cx * cz * round, sx * cz * round, sx * sz * round,  // scalars
                       sx * cz,         cx * cz * round, cx * sz,          // like a velocity
                       cx * sz,         sx * sz * round, sx * cz};         // minus its mirror image
  };
  CHECK(halo_error(setup, {{1, false, sides}, {2, false, all}, {3, true}, {6, true, all}}, exact) <
        1e-14);
  CHECK(halo_error(setup, {{3, true}, {6, true}}, exact) > 0.5);
}

TEST_CASE("every vector turns across the ends of a wedge") {
  const Case setup = test::resolve(
      R"({"problem": "shell_convection", "grid": {"type": "polar", "cells": [9, 8], "phi_min": 0, "phi_max": 1}})");
  const auto exact = [](const Vec3& at) {
    const Vec3 around = (1 / norm(at)) * Vec3{-at[1], at[0]};
    return std::vector{around[0], around[1], -2 * around[0], -2 * around[1]};
  };
  CHECK(halo_error(setup, {{0, true}, {2, true}}, exact) < 1e-13);
}

TEST_CASE("beyond a pole lie the cells opposite, also in the copies of a wedge") {
  for (const int wedges : {1, 2, 3}) {
    const Case setup =
        test::resolve(R"({"problem": "shell_convection"})",
                      {test::whole_shell, "grid.phi_max=" + number_text(test::two_pi / wedges)});
    const auto exact = [=](const Vec3& at) {
      const double wave = std::pow(std::complex(at[0], at[1]), wedges).real();
      return std::vector{at[2] + wave, at[0] * wave - at[1], at[1] * wave + at[0], wave};
    };
    CHECK(halo_error(setup, {{1, true}}, exact, 8 * wedges) < 1e-13);
    CHECK(halo_error(setup, {{1, true}}, exact) > 0.1);
  }
}

TEST_CASE("the blocks of any number of ranks tile the grid") {
  const Case setup = test::resolve(test::still_gas, {"grid.cells=[7,5,9]"});
  for (int ranks = 1; ranks <= 9; ++ranks) {
    std::vector<int> owners(std::size_t{7} * 5 * 9);
    for (int rank = 0; rank < ranks; ++rank) {
      const Block block(*setup.grid, {}, 2, rank, ranks);
      block.owned().for_each(
          [&](const Index& cell) { ++owners[block.number(block.global(cell))]; });
    }
    CHECK(std::ranges::count(owners, 1) == std::ssize(owners));
  }
}

}  // namespace
}  // namespace poise
