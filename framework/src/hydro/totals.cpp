#include "hydro/totals.hpp"

namespace poise {

std::vector<double> conserved_totals(const Model& model, In state) {
  const Layout& layout = model.layout;
  std::vector<double> totals(total::first_scalar + layout.scalars());
  Rows sums(model.block, totals.size());
  for (int row = 0; row < layout.rows; ++row) {
    const Index start = model.block.row_start(row);
    const StratumRow stratum = model.stratum(start);
    const In volume = model.mesh.cells(start).volume;
    const In density = state + layout.at(row, Layout::density);
    const Out energies = sums[total::energy];
    vectorized(layout.width,
               [=, masses = sums[total::mass], heat = state + layout.at(row, layout.heat()),
                enthalpy = stratum->total_enthalpy](int i) {
                 masses[i] += volume[i] * density[i];
                 energies[i] += volume[i] * (heat[i] + enthalpy[i] * density[i]);
               });
    for (int s = 0; s < layout.scalars(); ++s) {
      vectorized(layout.width,
                 [=, amounts = sums[total::first_scalar + s], background = stratum.scalars[s],
                  scalar = state + layout.at(row, layout.first_scalar() + s),
                  values = stratum.values, particles = model.particles[s]](int i) {
                   amounts[i] += volume[i] * (scalar[i] + background[i] * density[i]);
                   energies[i] -= volume[i] * Model::scalar_heat(values, i, particles) * scalar[i];
                 });
    }
  }
  for (std::size_t n = 0; n < totals.size(); ++n) {
    totals[n] = sums.sum(n, layout.width);
  }
  model.mesh.ranks.sum(totals);
  return totals;
}

}  // namespace poise
