#include "diagnostics/fields.hpp"

#include <doctest/doctest.h>

#include "diagnostics/gradient.hpp"
#include "fixtures/physics.hpp"

namespace poise {
namespace {

TEST_CASE("the gradient of a linear field is exact, at the walls too") {
  const Case setup = test::resolve(
      test::still_gas,
      {"grid.cells=[5,6,7]", R"(boundaries={"x": "wall", "y": "wall", "z": "wall"})"});
  const Mesh mesh(*setup.grid, setup.settings.boundaries, 2, test::world());
  const Vec3 slope{2, -3, 5};
  CellValues values;
  mesh.block.owned().for_each([&](const Index& cell) {
    values.push_back(dot(slope, vector_at(mesh.cells(cell).position, cell[0])));
  });
  const std::array<CellValues, 3> found = Gradient(mesh)(values);
  for (int axis = 0; axis < 3; ++axis) {
    CHECK(std::ranges::min(found[axis]) == doctest::Approx(slope[axis]).epsilon(1e-12));
    CHECK(std::ranges::max(found[axis]) == doctest::Approx(slope[axis]).epsilon(1e-12));
  }
}

TEST_CASE("the outputs have the physics' fields, with their units") {
  const Case setup =
      test::resolve_with<test::Diffusing>(test::still_gas, {"physics.0.uniform=true"});
  const Simulation simulation(setup, test::world());
  const OutputField field = find_field(setup, simulation.model(), "arrow_y");
  CHECK(field.units == "cm");
  CHECK(field.probed);
  CellValues values(simulation.model().block.count());
  field.fill(simulation.flow(), values);
  CHECK(values == CellValues(values.size(), 2));
}

struct Clashing : Physics {
  [[nodiscard]] std::vector<Field> fields() const override { return {{"mach", "1"}}; }
};

TEST_CASE("a field may not take the name of an output") {
  const Case setup = test::resolve_with<Clashing>(test::still_gas);
  const Model model{Equations(setup), test::world()};
  CHECK_THROWS_WITH_AS(output_fields(model), doctest::Contains("physics/own has a field \"mach\""),
                       InputError);
}

}  // namespace
}  // namespace poise
