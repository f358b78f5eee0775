#include "diagnostics/history.hpp"

#include "background/layer_sums.hpp"
#include "diagnostics/entropy.hpp"
#include "diagnostics/plugin_errors.hpp"
#include "hydro/binding.hpp"
#include "hydro/totals.hpp"

namespace poise {
namespace {

/// Kahan's summation.
class CompensatedSum {
 public:
  void add(double term) {
    const double corrected = term - error_;
    const double sum = sum_ + corrected;
    error_ = (sum - sum_) - corrected;
    sum_ = sum;
  }
  [[nodiscard]] double value() const { return sum_; }

 private:
  double sum_ = 0;
  double error_ = 0;
};

std::vector<double> background_totals(const Model& model) {
  std::vector<CompensatedSum> sums(total::first_scalar + model.layout.scalars());
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const ReferenceRow reference = model.reference(cell);
    const double volume = model.mesh.cells(cell).volume[i];
    const double mass = volume * reference->density[i];
    sums[total::mass].add(mass);
    sums[total::energy].add(volume * model.balance(cell).energy[i]);
    for (int s = 0; s < model.layout.scalars(); ++s) {
      sums[total::first_scalar + s].add(mass * reference.scalars[s][i]);
    }
  });
  std::vector<double> totals(sums.size());
  std::transform(sums.begin(), sums.end(), totals.begin(), std::mem_fn(&CompensatedSum::value));
  model.mesh.ranks.sum(totals);
  return totals;
}

struct Motion {
  double mass_mach_squared;  ///< the integral of rho Ma^2
  double kinetic_energy;
  double least_entropy;
  double most_entropy;
};

Motion measure_motion(const Model& model, const Flow& flow) {
  enum Row { mach, kinetic, highest, negated_lowest, entropy, row_count };
  const int width = model.layout.width;
  Rows rows(model.block, row_count);
  std::fill_n(rows[highest], width, std::numeric_limits<double>::lowest());
  std::fill_n(rows[negated_lowest], width, std::numeric_limits<double>::lowest());
  for (int row = 0; row < flow.rows(); ++row) {
    const FlowRow cells = flow.row(row);
    log_entropy_ratio(cells, rows[entropy]);
    vectorized(width, [=, out = rows[0], stride = rows.width()](int i) {
      const auto at = [=](Row name) -> double& { return out[name * stride + i]; };
      const Vec3 velocity = cells.velocity(i);
      const double twice_kinetic = cells.volume[i] * cells.density(i) * dot(velocity, velocity);
      at(mach) += twice_kinetic / (cells.sound_speed[i] * cells.sound_speed[i]);
      at(kinetic) += 0.5 * twice_kinetic;
      at(highest) = greater(at(highest), at(entropy));
      at(negated_lowest) = greater(at(negated_lowest), -at(entropy));
    });
  }
  std::array sums{rows.sum(mach, width), rows.sum(kinetic, width)};
  std::array extremes{rows.max(negated_lowest, width), rows.max(highest, width)};
  flow.sum(sums);
  flow.max(extremes);
  return {sums[0], sums[1], std::expm1(-extremes[0]), std::expm1(extremes[1])};
}

double largest_density_fluctuation(const Model& model, In state) {
  const Layout& layout = model.layout;
  LayerSums means(model, 1);
  for (int row = 0; row < layout.rows; ++row) {
    means.enter_row(row);
    means.add(0, state + layout.at(row, Layout::density));
  }
  means.average();
  Rows rows(model.block, 2);
  for (int row = 0; row < layout.rows; ++row) {
    means.enter_row(row);
    means.spread(means[0], rows[1]);
    vectorized(layout.width, [largest = rows[0], mean = rows[1],
                              density = state + layout.at(row, Layout::density)](int i) {
      largest[i] = greater(largest[i], std::abs(density[i] - mean[i]));
    });
  }
  return model.mesh.ranks.max(rows.max(0, layout.width));
}

}  // namespace

void History::add_spin(const Simulation& simulation, const Host& host, Figures& row) {
  for (const auto& figure : spin_.measure(simulation.model(), simulation.state(), host)) {
    if (std::ranges::count(row, figure.first, &Figures::value_type::first) == 0) {
      row.push_back(figure);
    }
  }
}

Figures History::row(const Simulation& simulation, const Host& host) {
  const Model& model = simulation.model();
  const Counters& counters = simulation.counters();
  if (updates_ != counters.background_updates) {
    background_ = background_totals(model);
    updates_ = counters.background_updates;
  }
  const std::vector<double> excess = excess_totals(model, simulation.state());
  const auto whole = [&](int index) { return background_[index] + excess[index]; };
  const FlowView flow = simulation.flow();
  const Motion motion = measure_motion(model, flow);

  Figures figures{
      {"step", counters.steps},
      {"time", counters.time},
      {"dt", counters.dt},
      {"mach_max", simulation.mach()},
      {"mach_rms", std::sqrt(motion.mass_mach_squared / whole(total::mass))},
      {"mass", whole(total::mass)},
      {"energy", background_[total::energy] + (excess[total::energy] + binding_energy(model) +
                                               kept_energy(model.equations))},
      {"kinetic_energy", motion.kinetic_energy},
      {"entropy_dev_min", motion.least_entropy},
      {"entropy_dev_max", motion.most_entropy},
      {"density_fluct_max", largest_density_fluctuation(model, simulation.state())},
      {"rhs_evaluations", counters.rhs_evaluations},
      {"solver_iterations", counters.solver_iterations},
      {"rejected_steps", counters.rejected_steps}};
  for (int s = 0; s < model.layout.species; ++s) {
    figures.emplace_back("mass_" + model.background.species()[s].name,
                         whole(total::first_scalar + model.layout.carried + s));
  }
  const Figures own = name_problem_in_errors(
      simulation.setup(), [&] { return model.equations.problem->history(flow); });
  figures.insert(figures.end(), own.begin(), own.end());
  const Figures extremes = species_.measure(model, flow, host);
  figures.insert(figures.end(), extremes.begin(), extremes.end());
  for (const Chosen<Physics>& physics : model.equations.physics) {
    for (const auto& figure : physics->history(flow)) {
      if (std::ranges::count(figures, figure.first, &Figures::value_type::first) > 0) {
        throw InputError(physics.label() + ": its column \"" + figure.first +
                         "\" has a name that is taken");
      }
      figures.push_back(figure);
    }
  }
  return figures;
}

}  // namespace poise
