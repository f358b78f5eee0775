#include "time/splitting.hpp"

#include <algorithm>
#include <limits>

#include "hydro/species_bounds.hpp"
#include "releases/releases.hpp"

namespace poise {

Splitting::Splitting(const Model& model, VectorSpace& space)
    : physics_(&model.equations.physics), layout_(model.layout), space_(&space) {
  for (std::size_t p = 0; p < physics_->size(); ++p) {
    if ((*physics_)[p]->traits().splits_step) {
      splitters_.push_back(p);
    }
  }
  last_.kept.resize(model.fields.kept.size() * model.block.count());
  last_.left.resize(splitters_.empty() ? 0 : layout_.other_fields() * model.block.count());
}

void Splitting::note_left(In state, Record& record) const {
  const std::size_t size = layout_.at(0, layout_.other_fields());
  record.left.resize(last_.left.size());
  for (int row = 0; row < layout_.rows && !record.left.empty(); ++row) {
    std::copy_n(state + layout_.at(row, layout_.stiff_fields()), size, &record.left[row * size]);
  }
}

void Splitting::start(Residual& residual, std::vector<double> kept) {
  if (!kept.empty()) {
    last_.kept = std::move(kept);
  }
  const std::vector<Component>& components = residual.model().fields.kept;
  for (std::size_t row = 0; row * layout_.width < last_.kept.size(); ++row) {
    if (!components[row % components.size()].field->advanced) {
      std::fill_n(&last_.kept[row * layout_.width], layout_.width, 0.0);
    }
  }
  note_left(residual.primitives().state(), last_);
  const Mesh& mesh = residual.model().mesh;
  for (std::size_t p = 0; p < physics_->size(); ++p) {
    const Chosen<Physics>& physics = (*physics_)[p];
    if (!residual.act(p, nullptr, last_.kept.data(),
                      [&](PhysicsState& view) { physics->start(view); })) {
      throw InputError(physics.label() + " cannot start in " +
                       mesh.ranks.first(residual.watch.describe(mesh)));
    }
  }
}

bool Splitting::act(Residual& residual, Out state, bool before, double time, double dt) {
  for (std::size_t n = 0; n < splitters_.size(); ++n) {
    const std::size_t p = splitters_[before ? n : splitters_.size() - 1 - n];
    if (n > 0) {
      residual.load(state);
    }
    if (!residual.act(p, state, trial_.kept.data(), [&](PhysicsState& view) {
          Physics& physics = *(*physics_)[p];
          before ? physics.before_step(view, time, dt) : physics.after_step(view, time, dt);
        })) {
      return false;
    }
  }
  residual.filter(state);
  return true;
}

/// What the physics has done to the rate since the last step. An integrator that keeps its rates
/// would otherwise be of first order, and go on carrying off fuel that is gone. A new rate will not
/// do, as it is full of the solver's error; in a difference of two that cancels. Changes of the
/// stiff fields stay out of it, since their rates are sound.
Stepper::Jump Splitting::rate_jump(Residual& residual, In state, double time) {
  StateVector jump = space_->sum<1>({{{1, state}}});
  const std::size_t size = layout_.at(0, layout_.other_fields());
  for (int row = 0; row < layout_.rows && size > 0; ++row) {
    std::copy_n(&last_.left[row * size], size,
                jump.get() + layout_.at(row, layout_.stiff_fields()));
  }
  residual.load(jump.get());
  residual.evaluate(time, jump.get(), {last_.kept.data()});
  Tally tally = residual.tally;
  residual.load(state);
  residual.evaluate(time, jump.get(), {trial_.kept.data()}, {{1, -1, jump.get()}});
  std::ranges::transform(residual.tally, tally, tally.begin(), std::minus());
  return {jump, tally};
}

StateVector Splitting::attempt(Residual& residual, Stepper& stepper, const StateVector& state,
                               double time, double dt) {
  StateVector first = state;
  Stepper::Jump jump{};
  if (!splitters_.empty()) {
    serialize({memory_, Archive::save});
    trial_.kept = last_.kept;
    first = space_->sum<1>({{{1, state.get()}}});
    if (!act(residual, first.get(), true, time, dt)) {
      return nullptr;
    }
    if (stepper.keeps_rates()) {
      jump = rate_jump(residual, first.get(), time);
    } else {
      residual.load(first.get());
    }
  }
  StateVector next = stepper.attempt(first, time, dt, {attempted()}, std::move(jump));
  if (!next) {
    return nullptr;
  }
  bound_species(residual.model(), first.get(), next.get());
  if (splitters_.empty()) {
    return next;
  }
  note_left(next.get(), trial_);
  residual.load(next.get());
  return act(residual, next.get(), false, time, dt) ? next : nullptr;
}

void Splitting::accept() {
  if (!splitters_.empty()) {
    std::swap(last_, trial_);
  }
}

void Splitting::reject() { serialize({memory_, Archive::restore}); }

double Splitting::longest_step() const {
  double longest = std::numeric_limits<double>::infinity();
  for (const Chosen<Physics>& physics : *physics_) {
    longest = std::min(longest, physics->longest_step());
  }
  return longest;
}

void Splitting::serialize(const Archive& archive) const {
  for (const Chosen<Physics>& physics : *physics_) {
    for (const auto& [name, member] : physics->memory()) {
      archive(physics.name + '/' + name, *member);
    }
  }
}

template <class Self, class Visit>
void Splitting::for_each_field(Self& self, const Domain& domain, const Visit& visit) {
  const Layout& layout = domain.layout;
  const Fields& fields = domain.fields;
  for (std::size_t p = 0; p < self.physics_->size(); ++p) {
    const std::string group = (*self.physics_)[p].name + '/';
    std::size_t number = 0;
    for (const Component& own : fields.of_physics[p]) {
      if (own.field->role == Field::Role::kept) {
        visit((own.field->advanced ? "state/" : group) + "field_" + own.name(),
              group + releases::former_name_of_kept(number++, fields.names()),
              &self.last_.kept[layout.at(0, own.index)], fields.kept.size() * layout.width);
      }
    }
    const bool first = !self.splitters_.empty() && self.splitters_[0] == p;
    for (int n = 0; n < layout.other_fields() && first; ++n) {
      const std::string name = group + fields.names()[layout.stiff_fields() + n];
      visit(name, name, &self.last_.left[layout.at(0, n)], layout.at(0, layout.other_fields()));
    }
  }
}

void Splitting::save(const Domain& domain, SavedState& saved) const {
  serialize({saved.values, Archive::save});
  for_each_field(
      *this, domain,
      [&](const std::string& name, const std::string& /*former*/, In first, std::size_t stride) {
        saved.fields[name] = {first, stride};
      });
}

bool Splitting::restore(const Domain& domain, SavedValues& values, const SavedFields& fields) {
  serialize({values, Archive::restore});
  SavedValues wanted;
  serialize({wanted, Archive::save});
  bool whole =
      std::ranges::all_of(wanted, [&](const auto& one) { return values.contains(one.first); });
  for_each_field(
      *this, domain,
      [&](const std::string& name, const std::string& former, Out first, std::size_t stride) {
        whole = (fields.read(name, domain, {first, stride}) ||
                 fields.read(former, domain, {first, stride})) &&
                whole;
      });
  return whole;
}

}  // namespace poise
