#include "hydro/rebase.hpp"

#include "background/layer_sums.hpp"

namespace poise {
namespace {

/// The pressure that carries the weight of `density`, and has the same volume mean as `pressure`.
std::vector<double> hydrostatic_part(const Equilibrium& model, const std::vector<double>& density,
                                     const std::vector<double>& pressure) {
  const Layers& layers = model.layers;
  const std::vector<double> gravity = layers.mean([&](const Index& cell) {
    return dot(vector_at(model.balance(cell).pressure_gradient, cell[0]),
               vector_at(model.mesh.cells(cell).up, cell[0])) /
           model.reference(cell)->density[cell[0]];
  });
  std::vector<double> balanced(layers.count());
  double misfit = 0;
  double volume = 0;
  for (int n = 0; n < layers.count(); ++n) {
    if (n > 0) {
      balanced[n] =
          balanced[n - 1] + 0.5 * (density[n] * gravity[n] + density[n - 1] * gravity[n - 1]) *
                                (layers.heights()[n] - layers.heights()[n - 1]);
    }
    misfit += layers.volumes()[n] * (pressure[n] - balanced[n]);
    volume += layers.volumes()[n];
  }
  for (double& value : balanced) {
    value += misfit / volume;
  }
  return balanced;
}

/// The layers' means of the deviations of the density, the pressure and then the species.
std::vector<std::vector<double>> mean_deviations(const Equilibrium& model, const Flow& flow) {
  const int count = 2 + model.layout.species;
  LayerSums sums(model, count);
  for (int row = 0; row < flow.rows(); ++row) {
    const CellRow::DeviationRows deviation = flow.row(row).deviation;
    sums.enter_row(row);
    sums.add(0, deviation.density);
    sums.add(1, deviation.pressure);
    for (int s = 0; s < model.layout.species; ++s) {
      sums.add(2 + s, deviation.species[s]);
    }
  }
  sums.average();
  std::vector<std::vector<double>> means;
  means.reserve(count);
  for (int n = 0; n < count; ++n) {
    means.emplace_back(sums[n].begin(), sums[n].end());
  }
  return means;
}

void add(std::vector<double>& total, const std::vector<double>& more) {
  total.resize(more.size());
  std::transform(total.begin(), total.end(), more.begin(), total.begin(), std::plus());
}

}  // namespace

std::optional<BackgroundShift> follow_mean(const Equilibrium& model, const Flow& flow,
                                           double threshold) {
  const Layers& layers = model.layers;
  const std::vector<std::vector<double>> means = mean_deviations(model, flow);
  const std::vector<double>& density = means[0];
  const std::vector<double> pressure = hydrostatic_part(model, density, means[1]);
  const std::vector<double> full_density =
      layers.mean([&](const Index& cell) { return model.reference(cell)->density[cell[0]]; });
  const std::vector<double> full_pressure =
      layers.mean([&](const Index& cell) { return model.reference(cell)->pressure[cell[0]]; });
  double drift = 0;
  for (int n = 0; n < layers.count(); ++n) {
    drift = std::max(
        {drift, std::abs(density[n]) / full_density[n], std::abs(pressure[n]) / full_pressure[n]});
  }
  for (std::size_t field = 2; field < means.size(); ++field) {
    for (const double value : means[field]) {
      drift = std::max(drift, std::abs(value));
    }
  }
  if (!(drift > threshold)) {
    return std::nullopt;
  }

  BackgroundShift shift = model.background.shift();
  shift.heights = layers.heights();
  add(shift.density, density);
  add(shift.pressure, pressure);
  shift.species.resize(model.layout.species);
  for (std::size_t s = 0; s < shift.species.size(); ++s) {
    add(shift.species[s], means[2 + s]);
  }
  return shift;
}

void rebase(const Equilibrium& from, const Equilibrium& to, Out state) {
  const Layout& layout = from.layout;
  from.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const auto field = [&](int index) -> double& {
      return state[layout.at(from.block.row(cell), index) + i];
    };
    const ReferenceRow before = from.reference(cell);
    const ReferenceRow after = to.reference(cell);
    const double total = before->density[i] + field(Layout::density);

    // The energy is rho h0 - p0 + heat - sum of kappa rho X', in either background. Its own part
    // of that does not hold the balancing method's shift of h0.
    double heat = field(layout.heat()) + (after->pressure[i] - before->pressure[i]) +
                  (after->density[i] * after->enthalpy_shift[i] -
                   before->density[i] * before->enthalpy_shift[i]) -
                  total * ((after->total_enthalpy[i] - before->total_enthalpy[i]) +
                           (to.enthalpy_offset - from.enthalpy_offset));
    for (int s = 0; s < layout.scalars(); ++s) {
      double& scalar = field(layout.first_scalar() + s);
      heat -= Equilibrium::scalar_heat(before.values, i, from.particles[s]) * scalar;
      scalar -= total * (after.scalars[s][i] - before.scalars[s][i]);
      heat += Equilibrium::scalar_heat(after.values, i, to.particles[s]) * scalar;
    }
    field(layout.heat()) = heat;
    const double taken_up = after->density[i] - before->density[i];
    field(Layout::density) -= taken_up;
    for (int d = 0; d < layout.dimension; ++d) {
      field(Layout::momentum + d) -= taken_up * before->velocity[d][i];
    }
  });
}

}  // namespace poise
