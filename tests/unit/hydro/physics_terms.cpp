// The terms that physics adds, against their exact discrete values.
#include <doctest/doctest.h>

#include "fixtures/physics.hpp"

namespace poise {
namespace {

/// Of the field number `n` of the physics, against `exact(position)`.
template <class Exact>
double rate_error(const Simulation& simulation, int n, const Exact& exact) {
  const Model& model = simulation.model();
  std::vector<double> rates(model.layout.size());
  simulation.residual().evaluate(0, rates.data());
  return test::largest(simulation.flow(), [&](const FlowRow& row, int index, int i) {
    return rates[model.layout.at(index, model.fields.of_physics[0][n].index) + i] -
           exact(vector_at(row.position, i));
  });
}

TEST_CASE("a wave decays at the rate of second differences, if the walls mirror it") {
  const auto wave = [](const Vec3& at) {
    return -test::decay_rate(16) * std::sin(test::two_pi * at[0]);
  };
  for (const char* role : {"physics.0.stiff=true", "physics.0.stiff=false"}) {
    for (const auto& [keys, mirrored] : {std::pair<Overrides, bool>{{role}, true},
                                         {{role, "boundaries.x=wall", "walls.x.odd=true"}, true},
                                         {{role, "boundaries.x=wall"}, false}}) {
      const Case setup = test::resolve_with<test::Diffusing>(test::still_gas, keys);
      const Simulation simulation(setup, test::world());
      CHECK((rate_error(simulation, 0, wave) < 1e-11) == mirrored);
      CHECK((rate_error(simulation, 2, wave) < 1e-11) == mirrored);
    }
  }
}

TEST_CASE("the filter at the poles keeps a uniform vector, and smooths a scalar") {
  const Case setup = test::resolve_with<test::Diffusing>(
      R"({"problem": "shell_convection"})", {test::whole_shell, "physics.0.uniform=true"});
  const Simulation simulation(setup, test::world());
  const FlowView flow = simulation.flow();
  for (int axis = 0; axis < 3; ++axis) {
    CHECK(test::largest(flow, [&](const FlowRow&, int index, int i) {
            return flow.field(std::string("arrow_") + "xyz"[axis], index)[i] - (axis + 1);
          }) < 1e-13);
  }
  CHECK(test::largest(flow, [&](const FlowRow& row, int index, int i) {
          return flow.field("ink", index)[i] - std::sin(test::two_pi * row.position[0][i]);
        }) > 1e-3);
}

/// The rate of its second field is the slope of its first, which it derives from the position.
struct Sloping : Physics {
  [[nodiscard]] PhysicsTraits traits() const override {
    return {.reads_sides = true, .derives = true};
  }
  [[nodiscard]] std::vector<Field> fields() const override {
    return {{"level", "1", Field::Role::derived}, {"sum", "1"}};
  }
  void derive(PhysicsState& state) const override {
    state.for_each_row(0, [&](const StateRow& row) {
      const GasRow gas = state.gas(row.index);
      for (int i = 0; i < row.count; ++i) {
        row.fields[0][i] = std::sin(test::two_pi * (gas.position[0][i] + gas.position[1][i]));
      }
    });
  }
  void add_to_cells(const PhysicsCells& batch) const override {
    for (int i = 0; i < batch.cells.count; ++i) {
      for (const auto& [lower, upper] : {batch.sides[0], batch.sides[1]}) {
        batch.rates[1][i] +=
            (upper.area[i] * upper.fields[0][i] - lower.area[i] * lower.fields[0][i]) /
            (2 * batch.cells.volume[i]);
      }
    }
  }
};

TEST_CASE("cells see a derived field beyond their sides") {
  const Case setup = test::resolve_with<Sloping>(test::still_gas);
  const Simulation simulation(setup, test::world());
  const double slope = 16 * std::sin(test::two_pi / 16) + 6 * std::sin(test::two_pi / 6);
  CHECK(rate_error(simulation, 1, [&](const Vec3& at) {
          return slope * std::cos(test::two_pi * (at[0] + at[1]));
        }) < 1e-12);
}

}  // namespace
}  // namespace poise
