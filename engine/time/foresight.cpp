#include "time/foresight.hpp"

namespace poise {

Foresight::Foresight(Residual& residual) : residual_(&residual) {
  const Model& model = residual.model();
  for (std::size_t p = 0; p < model.equations.physics.size(); ++p) {
    for (const Component& own : model.fields.of_physics[p]) {
      if (own.field->role == Field::Role::derived &&
          model.equations.physics[p]->feedback_rate() > 0) {
        tracks_.push_back({p, &own, {}, {}});
      }
    }
  }
}

void Foresight::begin() {
  const Block& block = residual_->model().block;
  for (Track& track : tracks_) {
    track.now.resize(block.count());
    for (int row = 0; row < block.rows(); ++row) {
      const Index start = block.row_start(row);
      std::copy_n(residual_->primitives().derived()(start, track.component->index), block.size[0],
                  &track.now[block.position(start)]);
    }
  }
}

void Foresight::hold(double a, double ahead) {
  const Model& model = residual_->model();
  const Block& block = model.block;
  // After a far shorter step, the trend is mostly the solver's error.
  constexpr double farthest = 3;
  for (const Track& track : tracks_) {
    if (a * model.equations.physics[track.physics]->feedback_rate() <= 1) {
      continue;
    }
    const Timers::Scope timing(residual_->timers,
                               Timers::physics + static_cast<int>(track.physics));
    residual_->held.push_back(track.physics);
    const std::vector<double>& before = track.before.empty() ? track.now : track.before;
    with_widest_vectors([&, lead = std::min(ahead, farthest)] {
      for (int row = 0; row < block.rows(); ++row) {
        const Index start = block.row_start(row);
        each(block.size[0],
             [lead, now = &track.now[block.position(start)], last = &before[block.position(start)],
              out = residual_->primitives().derived()(start, track.component->index)](int i) {
               out[i] = now[i] + lead * (now[i] - last[i]);
             });
      }
    });
  }
  if (!residual_->held.empty()) {
    const Timers::Scope timing(residual_->timers, Timers::halos);
    residual_->primitives().fill_derived_ghosts();
  }
}

void Foresight::accept() {
  for (Track& track : tracks_) {
    std::swap(track.now, track.before);
  }
}

void Foresight::save(SavedState& saved) const {
  const std::size_t width = residual_->model().layout.width;
  for (const Track& track : tracks_) {
    if (!track.before.empty()) {
      saved.fields[track.name()] = {track.before.data(), width};
    }
  }
}

void Foresight::restore(const SavedFields& fields) {
  const Model& model = residual_->model();
  const std::size_t width = model.layout.width;
  for (Track& track : tracks_) {
    track.before.resize(model.block.count());
    if (!fields.read(track.name(), model, {track.before.data(), width})) {
      track.before.clear();
    }
  }
}

}  // namespace poise
