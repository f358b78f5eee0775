// Physics is tried in the real residual and in a few real steps, on a layer with a flow in it.
#include <cmath>
#include <list>

#include "diagnostics/fields.hpp"
#include "verify/saved_copy.hpp"
#include "verify/trial.hpp"

namespace poise::verify {
namespace {

/// One nucleus turns into its twin, and heats the layer by a few per cent in a sound crossing.
class TrialNetwork : public Network {
 public:
  [[nodiscard]] std::vector<Nucleus> nuclei() const override {
    return {{"fuel", 4, 2, q_value}, {"ash", 4, 2, 0}};
  }
  [[nodiscard]] std::vector<Reaction> reactions() const override {
    return {{{"fuel"}, {"ash"}, q_value}};
  }
  void rates(const NetworkCells& cells, std::span<const Out> rates) const override {
    std::fill_n(rates[0], cells.count, 1.0);
  }

 private:
  static constexpr double q_value = 1e-18;
};

/// Comes before the subject, and gives every cell and face something to overwrite.
class Forerunner : public Physics {
 public:
  [[nodiscard]] PhysicsTraits traits() const override { return {.acts_on_faces = true}; }
  void add_to_cells(const PhysicsCells& batch) const override {
    for (int i = 0; i < batch.cells.count; ++i) {
      batch.energy[i] += 1;
      for (int d = 0; d < batch.cells.dimension; ++d) {
        batch.momentum[d][i] += 1;
      }
    }
  }
  void add_to_faces(const PhysicsFaces& batch) const override {
    for (int i = 0; i < batch.count; ++i) {
      batch.energy_flux[i] += batch.background_density[i];
      for (int d = 0; d < batch.dimension; ++d) {
        batch.momentum_flux[d][i] += batch.background_density[i];
      }
    }
  }
};

class Cases {
 public:
  explicit Cases(const Subject& subject) : subject_(&subject), registry_(subject.registry) {
    registry_.add({Network::kind, "trial_network_of_verify", "", "",
                   []() -> Plugin* { return new TrialNetwork; }});
    registry_.add({Physics::kind, forerunner, "", "", []() -> Plugin* { return new Forerunner; }});
  }

  [[nodiscard]] Case make(int dimension, bool with_forerunner = false) const {
    const Subject& given = *subject_;
    const bool burns = chosen_as<Physics>(given.info, given.info.create())->traits().uses_network;
    const std::string before = with_forerunner ? '"' + std::string(forerunner) + "\", " : "";
    const std::string keys =
        R"("species": [{"name": "fuel", "mass_number": 4, "charge": 2, "below": 0.2, "above": 0.7, "height": 0.5, "width": 0.3},
                       {"name": "ash", "mass_number": 4, "charge": 2, "below": 0.8, "above": 0.3, "height": 0.5, "width": 0.3}],
           "physics": [)" +
        before + '"' + given.info.name + "\"]" +
        (burns ? R"(, "network": "trial_network_of_verify")" : "");
    return layer_case({registry_, given.host, given.info, given.overrides}, keys,
                      with_forerunner ? "physics.1" : "physics.0", std::vector(dimension, 7), 0.02);
  }
  [[nodiscard]] const Communicator& ranks() const { return subject_->ranks; }

 private:
  static constexpr const char* forerunner = "forerunner_of_verify";

  const Subject* subject_;
  Registry registry_;
};

double largest_difference(const Communicator& ranks, const std::vector<double>& one,
                          const std::vector<double>& other) {
  Worst worst;
  for (std::size_t n = 0; n < one.size(); ++n) {
    worst.add((one[n] - other[n]) / (1 + std::abs(one[n])));
  }
  return ranks.max(std::isnan(worst.error()) ? INFINITY : worst.error());
}

void check_finite(const Cases& cases, int dimension, Worst& worst) {
  Trial trial(cases.make(dimension), cases.ranks());
  const std::vector<double> rates = trial.rates();
  worst.add(largest_difference(cases.ranks(), rates, rates));
}

void check_repeats(const Cases& cases, int dimension, Worst& worst) {
  Trial trial(cases.make(dimension), cases.ranks());
  const std::vector<double> first = trial.rates();
  trial.residual().load(trial.state());
  worst.add(largest_difference(cases.ranks(), first, trial.rates()));
}

void check_adding(const Cases& cases, int dimension, Worst& worst) {
  Trial alone(cases.make(dimension), cases.ranks());
  Trial both(cases.make(dimension, true), cases.ranks());
  Case other = cases.make(dimension, true);
  other.physics.pop_back();
  Trial forerunner(std::move(other), cases.ranks());
  const std::vector<double> with = forerunner.rates();
  const std::vector<double> without = forerunner.rates({.physics = false});
  std::vector<double> expected = alone.rates();
  const Layout& few = forerunner.model.layout;
  for (int row = 0; row < few.rows; ++row) {
    for (std::size_t n = 0; n < few.at(0, few.heat() + 1); ++n) {
      expected[alone.model.layout.at(row, 0) + n] +=
          with[few.at(row, 0) + n] - without[few.at(row, 0) + n];
    }
  }
  worst.add(largest_difference(cases.ranks(), expected, both.rates()));
}

void advance(Simulation& simulation) {
  for (int n = 0; n < 2; ++n) {
    simulation.step(simulation.counters().time + 0.05);
  }
}

void check_mass(const Cases& cases, int dimension, Worst& worst) {
  const Case setup = cases.make(dimension);
  Simulation simulation(setup, cases.ranks());
  advance(simulation);
  Worst own;
  simulation.flow().for_each_cell([&](const FlowRow& row, int i) {
    own.add(row.deviation.species[0][i] + row.deviation.species[1][i]);
  });
  worst.add(cases.ranks().max(own.error()));
}

void check_figures(const Cases& cases, int dimension, Worst& worst) {
  const Case setup = cases.make(dimension);
  Simulation simulation(setup, cases.ranks());
  const Figures before = setup.physics[0]->history(simulation.flow());
  advance(simulation);
  const Figures after = setup.physics[0]->history(simulation.flow());
  const auto name = &Figures::value_type::first;
  worst.add(std::ranges::equal(before, after, {}, name, name) ? 0 : 1, "for the history's columns");
  std::vector<double> values(simulation.model().block.count());
  for (const OutputField& field : output_fields(simulation.model())) {
    field.fill(simulation.flow(), values);
    worst.add(largest_difference(cases.ranks(), values, values), "for " + field.name);
  }
}

void check_memory(const Cases& cases, int dimension, Worst& worst) {
  const Case setup = cases.make(dimension);
  Simulation unbroken(setup, cases.ranks());
  advance(unbroken);
  const Case again = cases.make(dimension);
  const std::unique_ptr<Simulation> resumed = SavedCopy(unbroken).restore(again);
  advance(unbroken);
  advance(*resumed);
  const std::string difference = SavedCopy(unbroken).difference(SavedCopy(*resumed));
  worst.add(difference.empty() ? 0 : 1, "for " + difference);
}

}  // namespace

void check_physics(const Subject& subject, Report& report) {
  const Cases cases(subject);
  std::vector<int> dimensions;
  for_accepted_dimensions([&](int dimension) {
    const Trial trial(cases.make(dimension), subject.ranks);
    dimensions.push_back(dimension);
  });
  const auto on_each = [&](auto check) {
    return [&, check](Worst& worst) {
      for (const int dimension : dimensions) {
        check(cases, dimension, worst);
      }
    };
  };
  report.law("finite", "its terms are finite", 0, on_each(check_finite));
  report.law("repeats", "its terms depend on the state alone", 0, on_each(check_repeats));
  report.law("adds", "it adds to what other terms have given", 1e-10, on_each(check_adding));
  report.law("mass", "the mass fractions still sum to one after its steps", 1e-10,
             on_each(check_mass));
  report.law("figures", "its outputs keep their names, and its fields are finite", 0,
             on_each(check_figures));
  report.law("memory", "all that a step changes is saved for a restart", 0, on_each(check_memory));
}

}  // namespace poise::verify
