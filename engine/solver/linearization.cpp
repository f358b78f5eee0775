#include "solver/linearization.hpp"

#include "solver/probe.hpp"

namespace poise {

ProbePoint ProbePoint::mean_of(const Domain& domain, In state, double time) {
  ProbePoint point{time, {}};
  for (int field = 0; field < domain.layout.fields(); ++field) {
    const std::vector<double> means = domain.layers.mean([&](const Index& cell) {
      return domain.fields.state[field].field->vector
                 ? 0
                 : state[domain.layout.at(domain.block.row(cell), field) + cell[0]];
    });
    point.means.insert(point.means.end(), means.begin(), means.end());
  }
  return point;
}

Linearization::Linearization(Residual& residual, const StageCells& cells, const ProbePoint& point)
    : residual_(&residual),
      cells_(&cells),
      variables_(&cells.variables),
      time_(point.time),
      base_(model().layout.size()),
      forward_(base_.size()),
      backward_(base_.size()) {
  const WaveVariables& variables = cells.variables;
  const Equilibrium& model = variables.model();
  const Layout& layout = model.layout;
  const std::size_t layers = model.layers.count();
  for (std::size_t field = 0; field * layers < point.means.size(); ++field) {
    model.block.owned().for_each([&](const Index& cell) {
      base_[layout.at(model.block.row(cell), static_cast<int>(field)) + cell[0]] =
          interpolate(model.layers.heights(), {&point.means[field * layers], layers},
                      model.mesh.cells(cell).height[cell[0]]);
    });
  }

  // A probe has to stand out from the rounding of whatever it is added to. Where the residual has
  // nothing to round, it can be so small that J is exact.
  residual.load_without_deriving(base_.data());
  residual.evaluate(time_, forward_.data());
  double largest = residual.rounds_background() ? 1 : 0;
  for (int row = 0; row < layout.rows; ++row) {
    for (int field = 0; field < layout.stiff_fields(); ++field) {
      const In per_unit = variables.per_unit(variables.units(row), field);
      for (int i = 0; i < layout.width; ++i) {
        const double rate = forward_[layout.at(row, field) + i];
        const double size = std::max(std::abs(base_[layout.at(row, field) + i]),
                                     std::abs(rate) / variables.units(row).sound_crossing[i]);
        largest = std::max(largest, size * per_unit[i] * variables.per_unit(field));
      }
    }
  }
  // Against as slight a rate as a star's heating, it can stand out further and still be linear.
  largest = model.mesh.ranks.max(largest);
  size_ = std::max(largest > 0 ? 1e-16 : 1e-20, 1e-7 * largest);
}

void Linearization::evaluate(In seed, double size, Out rates) {
  const Layout& layout = model().layout;
  std::fill_n(rates, layout.size(), 0.0);
  for (int row = 0; row < layout.rows; ++row) {
    variables_->to_state(row, seed + variables_->layout().at(row, 0), layout.width,
                         rates + layout.at(row, 0));
  }
  std::transform(base_.begin(), base_.end(), rates, rates,
                 [&](double base, double probe) { return base + size * probe; });
  residual_->load_without_deriving(rates);
  if (copies_at_poles_) {
    residual_->primitives().copy_at_poles();
  }
  residual_->evaluate(time_, rates, {.rings = false});
}

void Linearization::apply(In seed, Out response) {
  evaluate(seed, size_, forward_.data());
  evaluate(seed, -size_, backward_.data());
  std::transform(forward_.begin(), forward_.end(), backward_.begin(), forward_.begin(),
                 [scale = 0.5 / size_](double up, double down) { return (up - down) * scale; });
  const Layout& layout = model().layout;
  for (int row = 0; row < layout.rows; ++row) {
    variables_->from_state(row, &forward_[layout.at(row, 0)],
                           response + variables_->layout().at(row, 0), layout.width);
  }
}

bool Linearization::significant(int row, int column, double entry, double sound_crossing) const {
  // At Mach M the heat is M times smaller than the momentum, so this block matters however small.
  // Its noise is the probe's own kinetic energy.
  const Layout& layout = model().layout;
  if (row >= layout.heat() && column >= Layout::momentum && column < layout.heat()) {
    return !(std::abs(entry) <= 10 * size_ * size_ * sound_crossing);
  }
  return !(std::abs(entry) <= std::max(1e-11, 10 * size_) * sound_crossing);
}

/// A field's neighbours are kept or dropped together, so that what is kept stays conservative.
void Linearization::keep_significant(std::vector<Coupling>& terms) {
  const Block& block = model().block;
  const auto kind = [](const Coupling& term) {
    return 2 * term.row + (term.offset == Index{} ? 0 : 1);
  };
  std::vector<double> matters(std::size_t{2} * cells_->count());
  for (const Coupling& term : terms) {
    for (int row = 0; row < block.rows() && matters[kind(term)] == 0; ++row) {
      const In scale = variables_->units(row).sound_crossing;
      const In values = &term.values[block.position(block.row_start(row))];
      for (int i = 0; i < block.size[0]; ++i) {
        if (significant(term.row, term.column, values[i], scale[i])) {
          matters[kind(term)] = 1;
        }
      }
    }
  }
  const Ranks& ranks = cells_->ranks;
  ranks.max(matters);
  for (Coupling& term : terms) {
    const bool wanted = matters[kind(term)] + matters[2 * term.row + 1] > 0;
    if (wanted &&
        ranks.any(std::ranges::any_of(term.values, [](double value) { return value != 0; }))) {
      stencil_.value().push_back(std::move(term));
    }
  }
}

std::vector<Coupling>& Linearization::stencil() {
  if (!stencil_) {
    stencil_.emplace();
    copies_at_poles_ = true;
    probe(*cells_, std::bind_front(&Linearization::apply, this), {{}, 0},
          std::bind_front(&Linearization::keep_significant, this));
  }
  return stencil_.value();
}

std::vector<Coupling> Linearization::section(std::span<const int> axes, int start) {
  if (meridian_ && axes.size() == 1 && start == 0) {
    return *meridian_;
  }
  std::vector<Coupling> all;
  const bool round_poles = axes.size() == 1 && axes[0] == Rings::around;
  copies_at_poles_ = !round_poles;
  probe(*cells_, std::bind_front(&Linearization::apply, this),
        {axes, start, round_poles ? model().turning.half_turn : 0},
        [&](std::vector<Coupling>& terms) { std::ranges::move(terms, std::back_inserter(all)); });
  if (round_poles && start == 0 && model().block.axisymmetric()) {
    meridian_ = all;
  }
  return all;
}

}  // namespace poise
