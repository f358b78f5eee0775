#include "solver/conservation.hpp"

namespace poise {
namespace {

using total::energy;
using total::first_scalar;
using total::mass;

/// rho0/c^2
double compliance(const Units<In>& units, int i) {
  const double slowness = units.density[i] * units.per_momentum[i];
  return units.density[i] * slowness * slowness;
}

}  // namespace

Conservation::Conservation(const WaveVariables& variables) : variables_(&variables) {
  const Model& model = variables.model();
  std::vector<double> state(model.layout.size());
  model.block.owned().for_each([&](const Index& cell) {
    const int row = model.block.row(cell);
    state[model.layout.at(row, Layout::density) + cell[0]] =
        compliance(variables.units(row), cell[0]);
    mass_ += model.mesh.cells(cell).volume[cell[0]] * variables.units(row).density[cell[0]];
  });
  compression_ = conserved_totals(model, state.data());
  mass_ = model.mesh.ranks.sum(mass_);
}

void Conservation::restore(Out state, std::vector<double> lack, In correction) const {
  const Layout& layout = variables_->model().layout;
  const double compression = lack[mass] / compression_[mass];
  for (std::size_t n = 0; n < lack.size(); ++n) {
    lack[n] -= compression * compression_[n];
  }
  if (layout.scalars() > 0) {
    restore_scalars(state, lack, correction);
  }
  const double warming = lack[energy] / mass_;
  for (int row = 0; row < layout.rows; ++row) {
    vectorized(layout.width, [=, units = variables_->units(row),
                              density = state + layout.at(row, Layout::density),
                              heat = state + layout.at(row, layout.heat())](int i) {
      density[i] += compression * compliance(units, i);
      heat[i] += warming * units.density[i];
    });
  }
}

void Conservation::restore_scalars(Out state, std::vector<double>& lack, In correction) const {
  const Model& model = variables_->model();
  const Layout& layout = model.layout;
  Rows work(model.block, 4);
  const Out weight = work[3];
  const auto weigh = [&](int row) {
    std::fill_n(weight, layout.width, 0.0);
    for (int field = layout.first_scalar(); field < layout.fields(); ++field) {
      vectorized(layout.width, [=, change = correction + layout.at(row, field),
                                unit = variables_->per_unit(field)](int i) {
        weight[i] += std::abs(change[i]) * unit;
      });
    }
  };

  for (int row = 0; row < layout.rows; ++row) {
    const Index start = model.block.row_start(row);
    weigh(row);
    vectorized(layout.width,
               [=, volume = model.mesh.cells(start).volume, stratum = model.stratum(start).values,
                whole = work[0], ions = work[1], electrons = work[2]](int i) {
                 whole[i] += volume[i] * weight[i];
                 ions[i] += volume[i] * weight[i] * stratum.ion_heat[i];
                 electrons[i] += volume[i] * weight[i] * stratum.electron_heat[i];
               });
  }
  std::array sums{work.sum(0, layout.width), work.sum(1, layout.width), work.sum(2, layout.width)};
  model.mesh.ranks.sum(sums);
  if (!(sums[0] > 0)) {
    return;
  }
  for (int s = 0; s < layout.scalars(); ++s) {
    const double share = lack[first_scalar + s] /= sums[0];
    lack[energy] +=
        share * (sums[1] * model.particles[s].ions + sums[2] * model.particles[s].electrons);
  }
  for (int row = 0; row < layout.rows; ++row) {
    weigh(row);
    for (int s = 0; s < layout.scalars(); ++s) {
      vectorized(layout.width, [=, share = lack[first_scalar + s],
                                scalar = state + layout.at(row, layout.first_scalar() + s)](int i) {
        scalar[i] += share * weight[i];
      });
    }
  }
}

}  // namespace poise
