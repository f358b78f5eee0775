#include "verify/trial.hpp"

#include "hydro/initial_state.hpp"
#include "poise/constants.hpp"
#include "poise/eos_inversion.hpp"

namespace poise::verify {
namespace {

class ShearedGrid : public Grid {
 public:
  [[nodiscard]] std::vector<std::string> axis_names() const override { return {"x", "y"}; }
  [[nodiscard]] Vec3 position(const Vec3& fraction) const override {
    const double push =
        0.15 * std::sin(constants::pi * fraction[0]) * std::sin(constants::pi * fraction[1]);
    return {fraction[0] + push, fraction[1] + push};
  }
  [[nodiscard]] double height(const Vec3& fraction) const override { return position(fraction)[1]; }
  [[nodiscard]] Vec3 up(const Vec3& /*fraction*/) const override { return {0, 1}; }
  [[nodiscard]] std::optional<int> vertical_axis() const override { return std::nullopt; }
};

class TurningFrame : public Source {
 public:
  [[nodiscard]] Vec3 frame_rotation() const override { return {0, 0, 0.3}; }
};

}  // namespace

Trial::Trial(Case resolved, const Communicator& ranks)
    : setup(std::move(resolved)),
      model(Equations(setup), ranks),
      residual_(model),
      state_(model.layout.size()) {
  fill_initial_state(model, state_.data());
  residual_.watch.careful = true;
  residual_.load(state_.data());
}

std::vector<double> Trial::rates(const Terms& terms) {
  std::vector<double> result(model.layout.size());
  residual_.evaluate(0, result.data(), terms);
  const std::optional<Fault>& fault = residual_.watch.fault;
  if (model.mesh.ranks.any(fault.has_value())) {
    throw StateError(model.mesh.ranks.first(fault ? fault->cause : ""));
  }
  return result;
}

void Trial::for_each_rate(const std::function<void(const Vec3&, double, const Rates&)>& visit) {
  const std::vector<double> all = rates();
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const auto rate = [&](int field) {
      return all[model.layout.at(model.block.row(cell), field) + i];
    };
    const double enthalpy = model.reference(cell)->total_enthalpy[i] + model.enthalpy_offset;
    Rates found{rate(Layout::density), 0, 0, 0,
                rate(model.layout.heat()) + enthalpy * rate(Layout::density)};
    for (int d = 0; d < model.layout.dimension; ++d) {
      found[1 + d] = rate(Layout::momentum + d);
    }
    const CellShape<In>& shape = model.mesh.cells(cell);
    visit(vector_at(shape.position, i), shape.volume[i], found);
  });
}

void TrialLayer::declare(Parameters& parameters) {
  parameters.add("amplitude", amplitude_, "Size of the flow, relative to the background");
  parameters.add("edge", edge_, "Height of a step in N^2");
}

void TrialLayer::defaults(CaseDefaults& defaults) const { defaults.set("time.end", 1); }

void TrialLayer::setup(const Eos& eos, const Grid& grid) {
  eos_ = &eos;
  dimension_ = grid.dimension();
}

Background TrialLayer::background(const Site& site) const {
  const double temperature = 1 - site.height / 4;
  Background state;
  state.density = std::pow(temperature, 3);
  state.pressure = state.density * temperature;
  if (edge_) {  // For a gamma of 5/3.
    const double above = site.height - *edge_;
    const double warmth = 1 - 0.4 * std::min(above, 0.0);
    state.density = std::pow(warmth, 1.5) * std::exp(-std::max(above, 0.0));
    state.pressure = state.density * warmth;
    state.total_enthalpy = std::max(above, 0.0);
  }
  state.potential = site.height;
  state.gravity = -1 * site.up;
  return state;
}

Perturbation TrialLayer::perturbation(const Site& site, const Background& background) const {
  const auto wave = [&](double phase) {
    double across = 0;
    for (int d = 0; d + 1 < dimension_; ++d) {
      across += std::sin(2 * constants::pi * site.position[d] + phase);
    }
    return amplitude_ * std::sin(3 * site.height + phase + 0.5 * across);
  };
  Perturbation flow;
  flow.density = background.density * wave(0.3);
  flow.pressure = background.pressure * wave(1.7);
  for (int d = 0; d < dimension_; ++d) {
    flow.velocity[d] = wave(2.9 + d);
  }
  return flow;
}

std::optional<double> TrialLayer::profile(const std::string& /*name*/, const Site& site) const {
  return 0.1 * (1 + site.height);
}

Site TrialLayer::site_at(const Vec3& position) const {
  const double height = position[dimension_ - 1];
  return {position, height, cartesian_frame[dimension_ - 1], height, height};
}

Rates TrialLayer::flux(const Vec3& position, int axis) const {
  const Background rest = background(site_at(position));
  const Perturbation flow = perturbation(site_at(position), rest);
  const ThermoState gas =
      state_from_pressure(*eos_, rest.density + flow.density, rest.pressure + flow.pressure, {});
  const Vec3& v = flow.velocity;
  const double mass = gas.density * v[axis];
  const Vec3 momentum = mass * v + gas.pressure * cartesian_frame[axis];
  return {mass, momentum[0], momentum[1], momentum[2],
          mass * (gas.enthalpy() + 0.5 * dot(v, v) + rest.potential)};
}

Rates TrialLayer::exact_rates(const Vec3& position) const {
  constexpr double step = 1e-5;
  const Background rest = background(site_at(position));
  const Vec3 weight = (rest.density + perturbation(site_at(position), rest).density) * rest.gravity;
  Rates rates{0, weight[0], weight[1], weight[2], 0};
  for (int axis = 0; axis < dimension_; ++axis) {
    const Rates ahead = flux(position + step * cartesian_frame[axis], axis);
    const Rates behind = flux(position - step * cartesian_frame[axis], axis);
    for (std::size_t k = 0; k < rates.size(); ++k) {
      rates[k] -= (ahead[k] - behind[k]) / (2 * step);
    }
  }
  return rates;
}

Case layer_case(const Subject& subject, const std::string& choice, const std::string& key,
                const std::vector<int>& cells, double amplitude, std::optional<double> edge) {
  const std::string name = "trial_layer_of_verify";
  Registry registry = subject.registry;
  registry.add({Problem::kind, name, "", "", []() -> Plugin* { return new TrialLayer; }});
  registry.add({Grid::kind, sheared_grid, "", "", []() -> Plugin* { return new ShearedGrid; }});

  registry.add({Source::kind, "turning_frame_of_verify", "", "",
                []() -> Plugin* { return new TurningFrame; }});
  CaseDefaults keys("", {});
  if (edge) {
    keys.set("problem.edge", *edge);
  }
  keys.set("problem.amplitude", amplitude);
  keys.set("grid.cells", cells);
  Overrides overrides = subject.overrides_at(key);
  for (const auto& [path, json] : keys.entries()) {
    overrides.push_back(std::string(path).append("=").append(json));
  }
  Case resolved =
      parse_case(registry, subject.host, R"({"problem": ")" + name + "\", " + choice + "}",
                 overrides, "the trial case");
  resolved.settings
      .boundaries[resolved.grid->vertical_axis().value_or(resolved.grid->dimension() - 1)]
      .fill(Boundary::wall);
  return resolved;
}

}  // namespace poise::verify
