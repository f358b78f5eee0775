// Whole steps with physics that pushes the gas, against the waves that theory gives.
#include <doctest/doctest.h>

#include "fixtures/physics.hpp"
#include "verify/saved_copy.hpp"

namespace poise {
namespace {

/// A vector field with the pressure B^2/2, frozen into the gas: ideal magnetohydrodynamics. It
/// begins along x, with a small bend.
struct Frozen : Physics {
  static constexpr double strength = 1e-3;
  static constexpr double bend = 1e-3 * strength;

  [[nodiscard]] PhysicsTraits traits() const override {
    return {.acts_on_faces = true, .holds_energy = true, .carries_signals = true};
  }
  [[nodiscard]] std::vector<Field> fields() const override {
    return {{"b", "1", Field::Role::slow, true}};
  }
  [[nodiscard]] std::vector<double> initial(const Site& site) const override {
    return {strength, bend * std::sin(test::two_pi * site.position[0])};
  }
  void add_energy(int count, std::span<const In> b, Out energy) const override {
    for (int i = 0; i < count; ++i) {
      energy[i] += 0.5 * (b[0][i] * b[0][i] + b[1][i] * b[1][i]);
    }
  }
  void add_signal_speed(const CellRow& cells, std::span<const In> b, Out speed) const override {
    for (int i = 0; i < cells.count; ++i) {
      speed[i] += std::hypot(b[0][i], b[1][i]) / std::sqrt(cells.density(i));
    }
  }
  void add_to_faces(const PhysicsFaces& batch) const override {
    for (int i = 0; i < batch.count; ++i) {
      const Vec3 normal = vector_at(batch.normal, i);
      for (const PhysicsFaces::Side& side : {batch.left, batch.right}) {
        const Vec3 b{side.fields[0][i], side.fields[1][i]};
        const Vec3 v{side.velocity[0][i], side.velocity[1][i]};
        for (int d = 0; d < 2; ++d) {
          batch.fluxes[d][i] += 0.5 * (dot(v, normal) * b[d] - dot(b, normal) * v[d]);
          batch.momentum_flux[d][i] += 0.5 * (0.5 * dot(b, b) * normal[d] - dot(b, normal) * b[d]);
        }
        batch.energy_flux[i] += 0.5 * (dot(b, b) * dot(v, normal) - dot(b, normal) * dot(v, b));
      }
    }
  }
};

TEST_CASE(
    "an Alfven wave reverses in half its period, at second order, in steps that ignore sound") {
  std::vector<double> errors;
  for (const int cells : {16, 32}) {
    const Case setup =
        test::resolve_with<Frozen>(test::still_gas, {"grid.cells.0=" + std::to_string(cells)});
    Simulation simulation(setup, test::world());
    CHECK(test::largest(simulation.flow(), [](const FlowRow& row, int, int i) {
            return row.deviation.pressure[i];
          }) < 1e-20);
    const double energy = simulation.flow().excess_energy();
    CHECK(energy / std::pow(Frozen::strength, 2) == doctest::Approx(0.5));
    // After three quarters, any error of phase shows in full.
    test::advance(simulation,
                  0.75 * std::sqrt(simulation.flow().row(0).density(0)) / Frozen::strength, 1);
    const FlowView flow = simulation.flow();
    errors.push_back(test::largest(flow, [&](const FlowRow&, int index,
                                             int i) { return flow.field("b_y", index)[i]; }) /
                     Frozen::bend);
    CHECK(flow.excess_energy() / energy == doctest::Approx(1).epsilon(1e-12));
    CHECK(simulation.counters().steps >= 1.5 * cells);
    CHECK(simulation.counters().steps < 100 * cells);
  }
  CHECK(errors[1] < 0.02);
  CHECK(errors[0] / errors[1] > 3.3);
}

/// The gas's own gravity, for the longest wave along x.
struct Attracting : Physics {
  static constexpr double four_pi_g = 200;

  [[nodiscard]] PhysicsTraits traits() const override {
    return {.reads_sides = true, .derives = true};
  }
  [[nodiscard]] std::vector<Field> fields() const override {
    return {{"potential", "erg/g", Field::Role::derived}};
  }
  void derive(PhysicsState& state) const override {
    const Lattice& lattice = state.lattice();
    const auto wave = [&](int i) {
      return std::cos(test::two_pi * (lattice.offset[0] + i + 0.5) / lattice.cells[0]);
    };
    double amplitude = 0;
    state.for_each_row(0, [&](const StateRow& row) {
      for (int i = 0; i < row.count; ++i) {
        amplitude += 2 * row.volume[i] * row.density[i] * wave(i);
      }
    });
    amplitude = state.ranks().sum(amplitude);
    state.for_each_row(0, [&](const StateRow& row) {
      for (int i = 0; i < row.count; ++i) {
        row.fields[0][i] = -four_pi_g * amplitude * wave(i) / (test::two_pi * test::two_pi);
      }
    });
  }
  void add_to_cells(const PhysicsCells& batch) const override {
    const auto& [lower, upper] = batch.sides[0];
    for (int i = 0; i < batch.cells.count; ++i) {
      const double below =
          0.5 * lower.area[i] * (batch.fields[0][i] - lower.fields[0][i]) / batch.cells.volume[i];
      const double above =
          0.5 * upper.area[i] * (upper.fields[0][i] - batch.fields[0][i]) / batch.cells.volume[i];
      batch.momentum[0][i] -= batch.cells.density(i) * (below + above);
      batch.energy[i] -= lower.mass_flux[i] * below + upper.mass_flux[i] * above;
    }
  }
};

TEST_CASE("a gas that attracts itself collapses at Jeans's rate") {
  const Case setup = test::resolve_with<Attracting>(
      test::still_gas,
      {"grid.cells=[64,3]", "problem.temperature_wave=1e-9", "time.step.dt=0.005"});
  Simulation simulation(setup, test::world());
  const FlowView start = simulation.flow();
  const double exact = std::sqrt(Attracting::four_pi_g * start.row(0).density(0) -
                                 std::pow(test::two_pi * start.row(0).sound_speed[0], 2));
  std::vector<double> machs;
  for (const double duration : {0.5, 0.2}) {
    test::advance(simulation, duration, 1);
    machs.push_back(simulation.mach());
  }
  CHECK(std::log(machs[1] / machs[0]) / 0.2 / exact == doctest::Approx(1).epsilon(0.005));
}

/// Its amount grows at the rate one, and decays round the steps. It fails in a step over 0.03.
struct Split : Physics {
  [[nodiscard]] PhysicsTraits traits() const override { return {.splits_step = true}; }
  [[nodiscard]] std::vector<Field> fields() const override {
    return {{"amount", "1"}, {"age", "s", Field::Role::kept}};
  }
  void add_to_cells(const PhysicsCells& batch) const override {
    for (int i = 0; i < batch.cells.count; ++i) {
      batch.rates[0][i] += 1 - batch.fields[0][i];
    }
  }
  void before_step(PhysicsState& state, double /*time*/, double dt) override {
    decay(state, dt, false);
  }
  void after_step(PhysicsState& state, double /*time*/, double dt) override {
    decay(state, dt, dt > 0.03);
  }
  void decay(PhysicsState& state, double dt, bool fails) {
    clock[0] += dt / 2;
    state.for_each_row(0, [&](const StateRow& row) {
      for (int i = 0; i < row.count; ++i) {
        row.fields[0][i] *= std::exp(-dt);
        row.fields[1][i] += dt / 2;
      }
      if (fails && state.ranks().rank() == 0) {
        throw PointError(1, "too long");
      }
    });
  }
  [[nodiscard]] std::map<std::string, std::vector<double>*> memory() override {
    return {{"clock", &clock}};
  }

  std::vector<double> clock{0};
};

double split_error(const Simulation& simulation) {
  const FlowView flow = simulation.flow();
  const double exact = (1 - std::exp(-3 * flow.time())) / 3;
  return test::largest(flow, [&](const FlowRow&, int index, int i) {
    return flow.field("amount", index)[i] - exact;
  });
}

TEST_CASE("splitting is of second order, with an integrator that keeps its rates") {
  std::vector<double> errors;
  for (const std::string dt : {"0.02", "0.01"}) {
    const Case setup = test::resolve_with<Split>(test::still_gas,
                                                 {"time.step.dt=" + dt, "solver.tolerance=1e-10"});
    Simulation simulation(setup, test::world());
    test::advance(simulation, 0.4, 1);
    errors.push_back(split_error(simulation));
  }
  CHECK(errors[0] / errors[1] == doctest::Approx(4).epsilon(0.05));
}

TEST_CASE("a step that is thrown away leaves no trace, and a saved run goes on bit for bit") {
  const Case setup = test::resolve_with<Split>(test::still_gas, {"time.step.dt=0.1"});
  Simulation simulation(setup, test::world());
  test::advance(simulation, 0.2, 1);
  CHECK(simulation.counters().rejected_steps >= 2);
  CHECK(setup.physics[0]->memory()["clock"]->at(0) == doctest::Approx(0.2).epsilon(1e-13));
  CHECK(simulation.flow().field("age", 0)[0] == doctest::Approx(0.2).epsilon(1e-13));
  CHECK(split_error(simulation) < 1e-3);

  const Case again = test::resolve_with<Split>(test::still_gas, {"time.step.dt=0.1"});
  const std::unique_ptr<Simulation> resumed = verify::SavedCopy(simulation).restore(again);
  test::advance(simulation, 0.1, 1);
  test::advance(*resumed, 0.1, 1);
  CHECK(verify::SavedCopy(simulation).difference(verify::SavedCopy(*resumed)).empty());
}

TEST_CASE("an explicit step respects the stiffness of the physics") {
  const Case setup = test::resolve_with<test::Diffusing>(test::still_gas, {"time.integrator=rk3"});
  Simulation simulation(setup, test::world());
  test::advance(simulation, 0.05, 1);
  const FlowView flow = simulation.flow();
  CHECK(test::largest(flow, [&](const FlowRow& row, int index, int i) {
          return flow.field("ink", index)[i] - std::exp(-0.05 * test::decay_rate(16)) *
                                                   std::sin(test::two_pi * row.position[0][i]);
        }) < 1e-5);
}

}  // namespace
}  // namespace poise
