#include "hydro/totals.hpp"

namespace poise {

Totals::Totals(const Equilibrium& model)
    : model_(&model),
      totals_(total::first_scalar + model.layout.scalars()),
      sums_(model.block, totals_.size()) {}

void Totals::add(int row, In values, int fields) {
  const Layout& layout = model_->layout;
  const Index start = model_->block.row_start(row);
  const ReferenceRow reference = model_->reference(start);
  const In volume = model_->mesh.cells(start).volume;
  const In density = values + layout.at(0, Layout::density);
  const Out energies = sums_[total::energy];
  vectorized(layout.width,
             [=, masses = sums_[total::mass], heat = values + layout.at(0, layout.heat()),
              enthalpy = reference->total_enthalpy](int i) {
               masses[i] += volume[i] * density[i];
               energies[i] += volume[i] * (heat[i] + enthalpy[i] * density[i]);
             });
  for (int s = 0; s < layout.scalars(); ++s) {
    const Out amounts = sums_[total::first_scalar + s];
    if (reference.constants != nullptr) {
      vectorized(layout.width, [=, background = reference.constants[s]](int i) {
        amounts[i] += volume[i] * (background * density[i]);
      });
    } else {
      vectorized(layout.width, [=, background = reference.scalars[s]](int i) {
        amounts[i] += volume[i] * (background[i] * density[i]);
      });
    }
    if (layout.first_scalar() + s < fields) {
      vectorized(layout.width, [=, scalar = values + layout.at(0, layout.first_scalar() + s),
                                rows = reference.values, particles = model_->particles[s]](int i) {
        amounts[i] += volume[i] * scalar[i];
        energies[i] -= volume[i] * Equilibrium::scalar_heat(rows, i, particles) * scalar[i];
      });
    }
  }
}

std::span<double> Totals::take() {
  for (std::size_t n = 0; n < totals_.size(); ++n) {
    totals_[n] = sums_.sum(n, model_->layout.width);
  }
  sums_.clear();
  model_->mesh.ranks.sum(totals_);
  return totals_;
}

double excess_energy(const Equilibrium& model, In state, const Index& cell) {
  const Layout& layout = model.layout;
  const int i = cell[0];
  const auto field = [&](int index) { return state[layout.at(model.block.row(cell), index) + i]; };
  const ReferenceValues<In>& reference = model.reference(cell).values;
  double energy = field(layout.heat()) +
                  (reference.total_enthalpy[i] + model.enthalpy_offset) * field(Layout::density);
  for (int s = 0; s < layout.scalars(); ++s) {
    energy -= Equilibrium::scalar_heat(reference, i, model.particles[s]) *
              field(layout.first_scalar() + s);
  }
  return energy;
}

void add_heat(const Equilibrium& model, double energy, Out state) {
  const Layout& layout = model.layout;
  Rows masses(model.block, 1);
  for (int row = 0; row < layout.rows; ++row) {
    const Index start = model.block.row_start(row);
    vectorized(layout.width, [sum = masses[0], volume = model.mesh.cells(start).volume,
                              density = model.reference(start)->density](int i) {
      sum[i] += volume[i] * density[i];
    });
  }
  const double warming = energy / model.mesh.ranks.sum(masses.sum(0, layout.width));
  for (int row = 0; row < layout.rows; ++row) {
    vectorized(layout.width, [=, density = model.reference(model.block.row_start(row))->density,
                              heat = state + layout.at(row, layout.heat())](int i) {
      heat[i] += warming * density[i];
    });
  }
}

std::vector<double> excess_totals(const Equilibrium& model, In state) {
  Totals totals(model);
  for (int row = 0; row < model.layout.rows; ++row) {
    totals.add(row, state + model.layout.at(row, 0), model.layout.fields());
  }
  const std::span<double> sums = totals.take();
  sums[total::energy] += model.enthalpy_offset * sums[total::mass];
  return {sums.begin(), sums.end()};
}

}  // namespace poise
