// The fields of a run as they describe themselves, and where the values of each are stored.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "background/layout.hpp"
#include "case/case.hpp"
#include "mesh/halo.hpp"

namespace poise {

/// A scalar, or one component of a vector.
struct Component {
  const Field* field;
  int axis;   ///< zero for a scalar
  int index;  ///< in a state vector if it evolves, and else among the fields of its role

  /// As the outputs have it.
  [[nodiscard]] std::string name() const {
    return field->vector ? field->name + '_' + "xyz"[axis] : field->name;
  }
};

class Fields {
 public:
  /// Throws InputError if the physics declares fields that cannot be.
  Fields(const Equations& equations, const Block& block, const std::vector<Species>& species);
  Fields(const Fields&) = delete;  // Components point into it.
  Fields& operator=(const Fields&) = delete;

  Layout layout;
  /// All that evolve, in the order of the layout.
  std::vector<Component> state;
  std::vector<Component> derived;
  std::vector<Component> kept;
  /// For each of the case's physics, its rows.
  std::vector<std::vector<Component>> of_physics;
  const Component* head = nullptr;

  /// Those of `state` that physics has declared.
  [[nodiscard]] std::span<const Component> evolving() const { return evolving_; }
  /// Those of `kept` that physics advances itself.
  [[nodiscard]] std::vector<Component> advanced() const;
  /// A state vector's, as checkpoints have them.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// One of the physics', by its name in the outputs; or null.
  [[nodiscard]] const Component* find(const std::string& name) const;

 private:
  void add(const Field& field, std::vector<Component>& list) const;
  void add_own(const std::string& name, const std::string& units, Field::Role role,
               bool vector = false);
  void add_declared(Field::Role role, std::vector<Component>& list);

  std::deque<Field> own_;
  std::vector<std::vector<Field>> declared_;
  std::vector<Component> evolving_;
  std::vector<std::string> names_;
};

/// For fields that are stored by the indices of these components.
std::vector<GhostRule> ghost_rules(std::span<const Component> components);

}  // namespace poise
