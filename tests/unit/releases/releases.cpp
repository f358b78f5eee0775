#include "releases/releases.hpp"

#include <doctest/doctest.h>

#include "fixtures/cases.hpp"

namespace poise {
namespace {

TEST_CASE("the topology that `spherical` declares is the one that is guessed for an old grid") {
  for (const auto& [lowest, pole] :
       {std::pair{"0", true}, {"0.003", true}, {"0.005", false}, {"1", false}}) {
    const Case setup = test::resolve(R"({"problem": "shell_convection"})",
                                     {test::whole_shell, std::string("grid.theta_min=") + lowest});
    const Geometry geometry(*setup.grid, setup.settings.boundaries);
    const Grid::Topology guessed = releases::guess_topology(*setup.grid, [&](int j) {
      return norm(geometry.face_vector({0, j, 0}, 1));
    });
    CHECK(guessed.shell);
    CHECK(guessed.poles == std::array{pole, true});
    CHECK(setup.grid->topology().value_or(Grid::Topology()).poles == guessed.poles);
  }
  CHECK(!releases::guess_topology(*test::resolve(test::still_gas, {"grid.cells=[4,4,4]"}).grid, {})
             .shell);
}

TEST_CASE("a method's claims stand in only for the wishes that it leaves unset") {
  CHECK(releases::balances_species({.energy_stable = true}));
  CHECK(!releases::balances_species({.energy_stable = true, .balances_species = false}));
  CHECK(releases::balances_species({.balances_species = true}));
  CHECK(releases::continues_past_curved_walls({.keeps_equilibrium = false}));
  CHECK(!releases::continues_past_curved_walls(
      {.keeps_equilibrium = false, .continues_past_curved_walls = false}));
}

}  // namespace
}  // namespace poise
