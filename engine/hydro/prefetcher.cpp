#include "hydro/prefetcher.hpp"

namespace poise {

template <class Use>
void Prefetcher::for_coefficients(const Index& start, const Use& use) const {
  const Block& block = model_->block;
  for (const RowTable& table : *coefficients_) {
    use(table[block.padded_row(start)]);
  }
  use(tables_->cells[block.padded_row(start)]);
  for (int axis = block.dimension - 1; axis >= 0; --axis) {
    use(tables_->faces[axis][block.padded_row(shifted(start, axis, 1))]);
  }
}

void Prefetcher::find_cold_rows() {
  for (const SweepPlan::Visit& visit : primitives_->plan.visits) {
    for_coefficients(visit.start, [&](std::span<const In> rows) {
      cold_rows_.use(rows, model_->mesh.face_frame({}, 0) != nullptr ? model_->layout.width : 0);
    });
    cold_rows_.end_step();
  }
}

void Prefetcher::plan(std::size_t visit, const Blend& blend, In result, int written) {
  const Layout& layout = model_->layout;
  const Block& block = model_->block;
  const SweepPlan& plan = primitives_->plan;
  const In state = primitives_->state();
  const auto bytes = [&](int fields) { return layout.at(0, fields) * sizeof(double); };
  const auto for_new_rows = [&](std::size_t n, const auto& need) {
    const std::size_t at = layout.at(block.row(plan.visits[n].start), 0);
    for (const In vector : {blend.x, blend.y}) {
      if (vector != nullptr && vector != state) {
        need(vector + at, bytes(layout.fields()));
      }
    }
    if (result != state) {
      need(result + at, bytes(written));
    }
    for (int k = plan.visits[n - 1].arrived; k < plan.visits[n].arrived; ++k) {
      need(state + layout.at(block.row(plan.arrivals[k]), 0), bytes(layout.fields()));
      const std::span<const std::byte> turns = primitives_->end_turns(plan.arrivals[k]);
      need(turns.data(), turns.size());
    }
    for (const auto& [row, uniform] : cold_rows_[n]) {
      need(row, uniform ? 1 : bytes(1));
    }
  };
  if (!lookahead_.plan(visit, plan.visits.size(), for_new_rows)) {
    return;
  }
  const Index& next = plan.visits[visit + 1].start;
  lookahead_.add(&model_->mesh.cells(next), sizeof(CellShape<In>));
  if (!model_->mesh.aligned) {
    for_coefficients(
        next, [&](std::span<const In> rows) { lookahead_.add(rows.data(), rows.size_bytes()); });
    for (int axis = 0; axis < 3; ++axis) {
      lookahead_.add(&model_->mesh.faces(shifted(next, axis, 1), axis), sizeof(FaceShape<In>));
      if (const Frame* frame = model_->mesh.face_frame(shifted(next, axis, 1), axis)) {
        lookahead_.add(frame, sizeof(Frame));
      }
    }
    lookahead_.add(&model_->balance(next), sizeof(CellBalance<In>));
  }
  if (const Index above = shifted(next, 2, block.ghosts[2]); primitives_->has_own_place(above)) {
    lookahead_.add((*primitives_)(above, 0),
                   primitives_->field_stride() * layout.fields() * sizeof(double));
  }
}

}  // namespace poise
