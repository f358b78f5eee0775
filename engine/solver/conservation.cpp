#include "solver/conservation.hpp"

namespace poise {
namespace {

using total::energy;
using total::first_scalar;
using total::mass;

enum WeightSum { plain, with_ion_heat, with_electron_heat, weight_sums };

/// rho0/c^2
double compliance(const Units<In>& units, int i) {
  const double slowness = units.density[i] * units.per_momentum[i];
  return units.density[i] * slowness * slowness;
}

}  // namespace

Conservation::Conservation(const WaveVariables& variables, const WallConditions& walls)
    : variables_(&variables),
      totals_(variables.model()),
      difference_(variables.layout().at(1, 0)),
      weights_(variables.model().layout.scalars() > 0 ? variables.model().block.count() : 0),
      weight_sums_(variables.model().block, weight_sums),
      spin_(variables.model().block, 1) {
  const Equilibrium& model = variables.model();
  const auto drags = [](const auto& ends) { return ends[0].no_slip() || ends[1].no_slip(); };
  if (model.turning.conserves() && std::ranges::none_of(walls, drags)) {
    rotation_.emplace(model);
  }
  for (int row = 0; row < model.layout.rows; ++row) {
    const In volume = model.mesh.cells(model.block.row_start(row)).volume;
    for (int i = 0; i < model.layout.width; ++i) {
      difference_[i] = compliance(variables.units(row), i);
      mass_ += volume[i] * variables.units(row).density[i];
    }
    totals_.add(row, difference_.data(), model.layout.stiff_fields());
    add_spin(row);
  }
  compression_spin_ = take_spin();
  const std::span<const double> totals = totals_.take();
  compression_.assign(totals.begin(), totals.end());
  mass_ = model.mesh.ranks.sum(mass_);
  for (const auto& ends : walls) {
    conducts_out_ = conducts_out_ || ends[0].conducts() || ends[1].conducts();
  }
}

void Conservation::add_spin(int row) {
  const Equilibrium& model = variables_->model();
  if (rotation_) {
    model.turning.add_amount(model.block.row_start(row), difference_.data(), spin_[0]);
  }
}

double Conservation::take_spin() {
  const Equilibrium& model = variables_->model();
  const double own = spin_.sum(0, model.layout.width);
  spin_.clear();
  return rotation_ ? model.mesh.ranks.sum(own) : 0;
}

void Conservation::weigh(int row, In species_error) {
  const Layout& layout = variables_->model().layout;
  std::fill_n(weights(row), layout.width, 0.0);
  for (int s = 0; s < layout.species; ++s) {
    add_weight(row, layout.stiff_fields() + s, species_error + layout.at(0, s));
  }
}

void Conservation::add_weight(int row, int field, In error) {
  vectorized(variables_->layout().width,
             [=, weight = weights(row), unit = variables_->per_unit(field)](int i) {
               weight[i] += std::abs(error[i]) * unit;
             });
}

double Conservation::restore(Out state, In error, In defect) {
  const Layout& layout = variables_->model().layout;
  // Fluxes cancel in the totals of F, so those are what the totals of the state are off by.
  for (int row = 0; row < layout.rows; ++row) {
    const auto subtract = [&](int field, int count) {
      vectorized(count * layout.width,
                 [=, at = layout.at(row, field), out = &difference_[layout.at(0, field)]](int i) {
                   out[i] = error[at + i] - defect[at + i];
                 });
    };
    subtract(Layout::density, rotation_ ? Layout::momentum + 2 : 1);
    subtract(layout.heat(), layout.stiff_fields() - layout.heat());
    totals_.add(row, difference_.data(), layout.stiff_fields());
    add_spin(row);
    if (layout.scalars() > 0) {
      sum_weights(row, error);
    }
  }
  const std::span<double> lack = totals_.take();
  const double compression = lack[mass] / compression_[mass];
  for (std::size_t n = 0; n < lack.size(); ++n) {
    lack[n] -= compression * compression_[n];
  }
  if (layout.scalars() > 0) {
    share_scalars(lack);
  }

  if (rotation_) {
    rotation_->add(take_spin() - compression * compression_spin_, state);
  }
  const double warming = conducts_out_ ? 0 : lack[energy] / mass_;
  for (int row = 0; row < layout.rows; ++row) {
    vectorized(layout.width, [=, units = variables_->units(row),
                              density = state + layout.at(row, Layout::density),
                              heat = state + layout.at(row, layout.heat())](int i) {
      density[i] += compression * compliance(units, i);
      heat[i] += warming * units.density[i];
    });
    for (int s = 0; s < layout.scalars(); ++s) {
      vectorized(layout.width, [share = lack[first_scalar + s], weight = weights(row),
                                scalar = state + layout.at(row, layout.first_scalar() + s)](int i) {
        scalar[i] += share * weight[i];
      });
    }
  }
  return conducts_out_ ? lack[energy] : 0;
}

void Conservation::sum_weights(int row, In error) {
  const Equilibrium& model = variables_->model();
  const Layout& layout = model.layout;
  const Index start = model.block.row_start(row);
  if (layout.species == 0) {
    weigh(row, nullptr);
  }
  if (layout.carried > 0) {
    add_weight(row, layout.first_scalar(), error + layout.at(row, layout.first_scalar()));
  }
  vectorized(layout.width, [weight = weights(row), volume = model.mesh.cells(start).volume,
                            reference = model.reference(start).values, whole = weight_sums_[plain],
                            ions = weight_sums_[with_ion_heat],
                            electrons = weight_sums_[with_electron_heat]](int i) {
    whole[i] += volume[i] * weight[i];
    ions[i] += volume[i] * weight[i] * reference.ion_heat[i];
    electrons[i] += volume[i] * weight[i] * reference.electron_heat[i];
  });
}

void Conservation::share_scalars(std::span<double> lack) {
  const Equilibrium& model = variables_->model();
  std::array<double, weight_sums> sums{};
  for (int n = 0; n < weight_sums; ++n) {
    sums[n] = weight_sums_.sum(n, model.layout.width);
  }
  weight_sums_.clear();
  model.mesh.ranks.sum(sums);
  for (int s = 0; s < model.layout.scalars(); ++s) {
    double& share = lack[first_scalar + s];
    share = sums[plain] > 0 ? share / sums[plain] : 0;
    lack[energy] += share * (sums[with_ion_heat] * model.particles[s].ions +
                             sums[with_electron_heat] * model.particles[s].electrons);
  }
}

}  // namespace poise
