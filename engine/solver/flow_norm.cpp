#include "solver/flow_norm.hpp"

#include <limits>

#include "releases/releases.hpp"

namespace poise {
namespace {

enum Group { motion, thermal, species_change, species_size, first_own };

std::vector<int> groups_of(const Fields& fields) {
  const Layout& layout = fields.layout;
  std::vector<int> groups(layout.fields(), species_size);
  std::fill_n(groups.begin(), layout.stiff_fields(), thermal);
  std::fill_n(groups.begin() + Layout::momentum, layout.dimension, motion);
  int last = first_own - 1;
  for (const Component& own : fields.evolving()) {
    groups[own.index] = last += own.axis == 0 ? 1 : 0;
  }
  return groups;
}

/// The most that any species varies in the background.
double composition_range(const Equilibrium& model) {
  double range = 0;
  for (int s = model.layout.carried; s < model.layout.scalars(); ++s) {
    std::array extremes{std::numeric_limits<double>::lowest(),
                        std::numeric_limits<double>::lowest()};
    model.block.owned().for_each([&](const Index& cell) {
      const double value = model.reference(cell).scalars[s][cell[0]];
      extremes = {std::max(extremes[0], -value), std::max(extremes[1], value)};
    });
    model.mesh.ranks.max(extremes);
    range = std::max(range, extremes[0] + extremes[1]);
  }
  return range;
}

}  // namespace

FlowNorm::FlowNorm(const WaveVariables& variables, const Conditions& conditions,
                   bool rounds_background)
    : variables_(&variables),
      groups_(groups_of(variables.model().fields)),
      group_count_(std::max<int>(std::ranges::max(groups_) + 1, first_own)),
      weights_(variables.model().layout.fields(), 1.0),
      rounds_background_(rounds_background),
      shown_(variables.model().block, std::size_t{2} * group_count_),
      products_(variables.model().block, 1) {
  const Equilibrium& model = variables.model();
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const Units<In>& units = variables.units(model.block.row(cell));
    sound_crossing_ = std::max(sound_crossing_, units.sound_crossing[i]);
    background_mach_ =
        std::max(background_mach_, norm(vector_at(model.reference(cell)->velocity, i)) *
                                       units.density[i] * units.per_momentum[i]);
  });
  if (!releases::norm_ignores_composition(conditions)) {
    composition_range_ = composition_range(model);
  }
  sound_crossing_ = model.mesh.ranks.max(sound_crossing_);
  background_mach_ = model.mesh.ranks.max(background_mach_);
}

template <class Visit>
void FlowNorm::for_each_run(const Visit& visit) const {
  const Layout& layout = variables_->model().layout;
  for (int row = 0; row < layout.rows; ++row) {
    const Units<In>& units = variables_->units(row);
    for (int field = 0; field < layout.fields(); ++field) {
      visit(row, field, layout.at(row, field), variables_->per_unit(units, field));
    }
  }
}

template <class Also>
void FlowNorm::show(int row, int field, In guess, In error, const Also& also) {
  const Layout& layout = variables_->model().layout;
  const int group = groups_[field];
  vectorized(layout.width, [=, per_unit = variables_->per_unit(variables_->units(row), field),
                            factor = variables_->per_unit(field), largest = shown_[group],
                            squares = shown_[group_count_ + group]](int i) {
    const double unit = per_unit[i] * factor;
    const double wrong = error[i];
    const double value = guess[i] - wrong;
    largest[i] = greater(largest[i], std::abs(value) * unit);
    squares[i] += (wrong * unit) * (wrong * unit);
    also(i, value, unit);
  });
}

void FlowNorm::show_stiff_fields(int row, In guess, In error) {
  const Layout& layout = variables_->model().layout;
  for (int field = 0; field < layout.stiff_fields(); ++field) {
    const std::size_t at = layout.at(0, field);
    show(row, field, guess + at, error + at, [](int /*i*/, double /*value*/, double /*unit*/) {});
  }
}

void FlowNorm::show_other_fields(int row, In guess, In error, In base) {
  const Layout& layout = variables_->model().layout;
  for (int s = 0; s < layout.species; ++s) {
    const std::size_t at = layout.at(0, s);
    show(row, layout.stiff_fields() + s, guess + at, error + at,
         [from = base + at, largest = shown_[species_change]](int i, double value, double unit) {
           largest[i] = greater(largest[i], std::abs(value - from[i]) * unit);
         });
  }
  for (int field = layout.first_slow(); field < layout.fields(); ++field) {
    const std::size_t at = layout.at(0, field - layout.stiff_fields());
    show(row, field, guess + at, error + at, [](int /*i*/, double /*value*/, double /*unit*/) {});
  }
}

double FlowNorm::fit(double a, double tolerance) {
  const Equilibrium& model = variables_->model();
  const Layout& layout = model.layout;
  std::vector<double> largest(group_count_);
  for (int g = 0; g < group_count_; ++g) {
    largest[g] = shown_.max(g, layout.width);
  }
  model.mesh.ranks.max(largest);

  // Rounding in a flux is multiplied by the acoustic Courant number.
  const double mach = largest[motion];
  const double rounded = largest[thermal] + mach * mach + (rounds_background_ ? 1 : 0);
  const double noise = 2 * std::numeric_limits<double>::epsilon() / tolerance;
  constexpr double smallest = 1e-100;  // Its square is still a number.
  // A gas of another composition may have next to no heat, and still round its pressure.
  const double mixed = model.composition_matters ? largest[species_size] : 0;
  const double floor =
      std::max({noise * rounded * (1 + a * sound_crossing_), noise * mixed, smallest});
  // In waves the density varies as M, not M^2.
  constexpr double wave_share = 0.01;
  std::vector<double> scales(group_count_);
  for (int g = first_own; g < group_count_; ++g) {
    scales[g] = std::max(largest[g], floor);
  }
  scales[motion] = std::max(mach, floor);
  scales[thermal] =
      std::max({mach * (mach + background_mach_), wave_share * largest[thermal], floor});
  // Behind a stiff edge the species hardly move, and their last digits are not worth iterations.
  scales[species_size] = std::max({largest[species_change], wave_share * largest[species_size],
                                   0.3 * mach * composition_range_, floor,
                                   noise * scales[motion] * a * sound_crossing_});
  const double per_cell = 1 / std::sqrt(static_cast<double>(model.block.global_count()));
  for (int field = 0; field < layout.fields(); ++field) {
    weights_[field] = per_cell * variables_->per_unit(field) / scales[groups_[field]];
  }
  double square = 0;
  for (int g = 0; g < group_count_; ++g) {
    square += g == species_change
                  ? 0
                  : shown_.sum(group_count_ + g, layout.width) / (scales[g] * scales[g]);
  }
  shown_.clear();
  return per_cell * std::sqrt(model.mesh.ranks.sum(square));
}

double FlowNorm::dot(In x, In y) const {
  const int width = variables_->model().layout.width;
  const Out sums = products_[0];
  std::fill_n(sums, width, 0.0);
  for_each_run([&](int /*row*/, int field, std::size_t at, In per_unit) {
    vectorized(width, [=, weight = weights_[field], a = x + at, b = y + at](int i) {
      const double factor = weight * per_unit[i];
      sums[i] += (a[i] * factor) * (b[i] * factor);
    });
  });
  return variables_->model().mesh.ranks.sum(products_.sum(0, width));
}

void FlowNorm::scale(In x, Out scaled) const {
  for_each_run([&](int /*row*/, int field, std::size_t at, In per_unit) {
    vectorized(variables_->model().layout.width, [=, weight = weights_[field]](int i) {
      scaled[at + i] = x[at + i] * (weight * per_unit[i]);
    });
  });
}

void FlowNorm::unscale(In scaled, Out x) const {
  for_each_run([&](int /*row*/, int field, std::size_t at, In per_unit) {
    vectorized(variables_->model().layout.width, [=, weight = weights_[field]](int i) {
      x[at + i] = scaled[at + i] / (weight * per_unit[i]);
    });
  });
}

std::pair<Index, double> FlowNorm::worst(In x) const {
  const Block& block = variables_->model().block;
  std::pair<Index, double> worst{{}, 0};
  for_each_run([&](int row, int field, std::size_t at, In per_unit) {
    for (int i = 0; i < block.size[0]; ++i) {
      const double size = std::abs(x[at + i]) * weights_[field] * per_unit[i];
      if (size > worst.second) {
        worst = {shifted(block.row_start(row), 0, i), size};
      }
    }
  });
  return worst;
}

}  // namespace poise
