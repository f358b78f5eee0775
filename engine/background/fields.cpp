#include "background/fields.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "text/words.hpp"

namespace poise {
namespace {

using Role = Field::Role;

void check(const Field& field, const std::string& owner, std::set<std::string>& taken) {
  const std::string subject = owner + " has a field \"" + field.name + "\", but ";
  const auto is_new = [&](const char* ending) { return taken.insert(field.name + ending).second; };
  if (field.name.empty() ||
      lower_case(field.name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") !=
          std::string::npos ||
      !is_new("") || (field.vector && !std::ranges::all_of(std::array{"_x", "_y", "_z"}, is_new))) {
    throw InputError(subject + "names must be new, and made of letters, digits and underscores.");
  }
  if (field.head && (field.role != Role::derived || field.vector)) {
    throw InputError(subject + "only a derived scalar can be a head.");
  }
  if (field.advanced && field.role != Role::kept) {
    throw InputError(subject + "only one that is kept can be advanced.");
  }
  if (!(field.scale > 0 && std::isfinite(field.scale))) {
    throw InputError(subject + "its scale is " + number_text(field.scale) +
                     ", and must be positive.");
  }
}

}  // namespace

Fields::Fields(const Equations& equations, const Block& block, const std::vector<Species>& species)
    : layout{block.dimension, block.size[0], block.rows(), 0, static_cast<int>(species.size())} {
  std::set<std::string> taken;
  for (const Chosen<Physics>& physics : equations.physics) {
    for (const Field& field : declared_.emplace_back(physics->fields())) {
      check(field, physics.label(), taken);
    }
  }

  add_own("density", "g/cm^3", Role::stiff);
  add_own("momentum", "g/(cm^2 s)", Role::stiff, true);
  add_own("heat", "erg/cm^3", Role::stiff);
  add_declared(Role::stiff, state);
  layout.stiff = static_cast<int>(evolving_.size());
  if (const std::string carried = equations.wellbalance->traits().carried_field; !carried.empty()) {
    add_own("carried_" + carried, "cgs", Role::stiff);
    layout.carried = 1;
  }
  for (const Species& one : species) {
    add_own("species_" + one.name, "g/cm^3", Role::slow);
  }
  add_declared(Role::slow, state);
  layout.slow = static_cast<int>(evolving_.size()) - layout.stiff;
  add_declared(Role::derived, derived);
  add_declared(Role::kept, kept);
  for (const Component& component : derived) {
    if (component.field->head && std::exchange(head, &component) != nullptr) {
      throw InputError("the field \"" + component.field->name +
                       "\" is a head, but a run can have only one.");
    }
  }

  for (const Component& component : state) {
    names_.push_back(component.name());
  }
  for (const Component& component : evolving_) {
    names_[component.index].insert(0, "field_");
  }
  for (const std::vector<Field>& fields : declared_) {
    std::vector<Component>& rows = of_physics.emplace_back();
    for (const Field& field : fields) {
      for (const std::vector<Component>* list : {&evolving_, &derived, &kept}) {
        std::ranges::copy_if(*list, std::back_inserter(rows),
                             [&](const Component& one) { return one.field == &field; });
      }
    }
  }
}

void Fields::add(const Field& field, std::vector<Component>& list) const {
  for (int axis = 0; axis < (field.vector ? layout.dimension : 1); ++axis) {
    list.push_back({&field, axis, static_cast<int>(list.size())});
  }
}

void Fields::add_own(const std::string& name, const std::string& units, Role role, bool vector) {
  add(own_.emplace_back(Field{name, units, role, vector}), state);
}

void Fields::add_declared(Role role, std::vector<Component>& list) {
  const std::ptrdiff_t first = std::ssize(list);
  for (const std::vector<Field>& fields : declared_) {
    for (const Field& field : fields) {
      if (field.role == role) {
        add(field, list);
      }
    }
  }
  if (&list == &state) {
    evolving_.insert(evolving_.end(), list.begin() + first, list.end());
  }
}

std::vector<Component> Fields::advanced() const {
  std::vector<Component> found = kept;
  std::erase_if(found, [](const Component& one) { return !one.field->advanced; });
  return found;
}

const Component* Fields::find(const std::string& name) const {
  for (const std::vector<Component>& rows : of_physics) {
    if (const auto found = std::ranges::find(rows, name, &Component::name); found != rows.end()) {
      return &*found;
    }
  }
  return nullptr;
}

std::vector<GhostRule> ghost_rules(std::span<const Component> components) {
  std::vector<GhostRule> rules;
  for (const Component& component : components) {
    if (component.axis == 0) {
      GhostRule& rule = rules.emplace_back(GhostRule{component.index, component.field->vector});
      for (int wall = 0; wall < 6; ++wall) {
        const bool odd = component.field->walls[wall / 2][wall % 2] == Field::Mirror::odd;
        rule.odd_walls |= odd ? wall_bit(wall / 2, wall % 2) : 0;
      }
    }
  }
  return rules;
}

}  // namespace poise
