#include "hydro/physics_view.hpp"

#include "background/layer_sums.hpp"

namespace poise {
namespace {

/// Thrown on all ranks alike.
struct RowsFailed : StateError {
  using StateError::StateError;
};

}  // namespace

bool PhysicsView::run(const std::function<void(PhysicsState&)>& work) {
  try {
    work(*this);
    return true;
  } catch (const RowsFailed&) {
    return false;
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw std::runtime_error(physics().label() + ": " + error.what());
  }
}

In PhysicsView::drifted_density(const Index& start) {
  const BackgroundShift& shift = model_->background.shift();
  if (shift.heights.empty()) {
    return nullptr;
  }
  // Rows of equal heights have one address.
  if (const In heights = model_->mesh.cells(start).height;
      std::exchange(drifted_at_, heights) != heights) {
    std::transform(heights, heights + model_->layout.width, work_[drifted], [&](double height) {
      return interpolate(shift.heights, shift.density, height);
    });
  }
  return work_[drifted];
}

StateRow PhysicsView::state_row(int row) {
  const Layout& layout = model_->layout;
  const Index start = model_->block.row_start(row);
  const auto target = [&](int field) {
    return targets_.state != nullptr ? targets_.state + layout.at(row, field) : nullptr;
  };
  species_.clear();
  for (int s = 0; s < layout.species; ++s) {
    species_.push_back(target(layout.stiff_fields() + s));
  }
  fields_.clear();
  for (const Component& own : model_->fields.of_physics[physics_]) {
    const In state = targets_.state != nullptr ? targets_.state : primitives_->state();
    const bool missing = own.field->role == Field::Role::kept && targets_.kept == nullptr;
    // The SDK says which of them a call may change.
    fields_.push_back(const_cast<Out>(own.field->evolves() ? state + layout.at(row, own.index)
                                      : missing            ? nullptr
                                                : primitives_->own(own, start, targets_.kept)));
  }
  std::array<Out, 3> momentum{};
  for (int d = 0; d < layout.dimension; ++d) {
    momentum[d] = target(Layout::momentum + d);
  }
  return {row,
          layout.width,
          model_->mesh.cells(start).volume,
          primitives_->state() + layout.at(row, Layout::density),
          momentum,
          target(layout.heat()),
          species_,
          fields_,
          {},
          drifted_density(start)};
}

std::vector<double> PhysicsView::for_each_row(int means,
                                              const std::function<void(const StateRow&)>& visit) {
  const Model& model = *model_;
  LayerSums sums(model, means);
  Rows values(model.block, means);
  std::vector<Out> rows(means);
  for (int n = 0; n < means; ++n) {
    rows[n] = values[n];
  }
  const bool done = loaded_ && watch_->guard(model.block, [&] {
    for (int row = 0; row < model.layout.rows; ++row) {
      watch_->enter_row(model.block.row_start(row));
      watch_->enter(physics());
      StateRow cells = state_row(row);
      cells.means = rows;
      visit(cells);
      sums.enter_row(row);
      for (int n = 0; n < means; ++n) {
        sums.add(n, rows[n]);
      }
    }
  });
  if (model.mesh.ranks.any(!done)) {
    throw RowsFailed(model.mesh.ranks.first(watch_->describe(model.mesh)));
  }
  sums.average();
  return {sums.all().begin(), sums.all().end()};
}

CellRow PhysicsView::cells(int row) {
  const Index start = model_->block.row_start(row);
  primitives_->prepare(start, *watch_);
  watch_->enter(physics());
  return primitives_->cell_row(start);
}

GasRow PhysicsView::gas(int row) {
  const Index start = model_->block.row_start(row);
  CellRow cells = PhysicsView::cells(row);
  watch_->enter(model_->equations.eos);
  find_responses(start, cells);
  cells.deviation.temperature = work_[temperature];
  watch_->enter(physics());
  const ReferenceValues<In>& reference = model_->reference(start).values;
  return {cells,
          work_[per_heat],
          work_[per_ion],
          work_[per_electron],
          reference.ion_heat,
          reference.electron_heat};
}

void PhysicsView::find_responses(const Index& start, const CellRow& cells) {
  constexpr double nudge = 1e-7;
  const int count = cells.count;
  const ThermoRow points = primitives_->thermo(start, count);
  const In pressure = cells.deviation.pressure;
  const Thermodynamics& thermodynamics = model_->background.thermodynamics();
  thermodynamics.temperature_from_pressure(points, pressure, work_[temperature]);
  const Out moved = work_[nudged];
  vectorized(count, [=](int i) { moved[i] = pressure[i] + nudge * points.pressure[i]; });
  thermodynamics.temperature_from_pressure(points, moved, work_[per_heat]);
  for (const auto& [member, row] : {std::pair{&ThermoRow::ion_deviation, per_ion},
                                    {&ThermoRow::electron_deviation, per_electron}}) {
    ThermoRow other = points;
    if (const In values = points.*member) {
      vectorized(count, [=](int i) { moved[i] = values[i] + nudge; });
      other.*member = moved;
    }
    thermodynamics.temperature_from_pressure(other, pressure, work_[row]);
  }
  vectorized(count, [=, reference = model_->reference(start).values, out = work_[0],
                     stride = work_.width()](int i) {
    const auto at = [=](Row row) -> double& { return out[row * stride + i]; };
    const auto slope = [=](Row row) { return (at(row) - at(temperature)) * (1 / nudge); };
    at(per_heat) = slope(per_heat) * reference.gruneisen[i] / reference.pressure[i];
    const double per_gram = at(per_heat) * cells.density(i);
    at(per_ion) = slope(per_ion) + per_gram * reference.ion_heat[i];
    at(per_electron) = slope(per_electron) + per_gram * reference.electron_heat[i];
  });
}

}  // namespace poise
