// All that a run needs to continue bit for bit.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "background/equilibrium.hpp"
#include "poise/simd.hpp"

namespace poise {

/// Small arrays, the same on all ranks. Whatever is missing starts afresh.
using SavedValues = std::map<std::string, std::vector<double>>;

/// One field of this rank's cells, with its rows `stride` apart.
template <class Pointer>
struct FieldRows {
  Pointer first;
  std::size_t stride;

  [[nodiscard]] Pointer operator[](int row) const { return first + row * stride; }
};

struct SavedState {
  SavedValues values;
  /// By "GROUP/FIELD", and valid until the next step. The group "state" is the state itself; the
  /// others, and the values whose names begin with "integrator/", hold only for the same scheme.
  std::map<std::string, FieldRows<In>> fields = {};

  void add_vector(const std::string& group, const Domain& domain, In vector) {
    for (int field = 0; field < domain.layout.fields(); ++field) {
      fields[group + '/' + domain.fields.names()[field]] = {vector + domain.layout.at(0, field),
                                                            domain.layout.at(1, 0)};
    }
  }
};

/// The fields of an earlier SavedState. All functions are called on all ranks.
class SavedFields {
 public:
  virtual ~SavedFields() = default;

  /// Throws InputError unless they were saved on this grid and background, with these fields.
  virtual void require_fit(const Equilibrium& model) const = 0;
  /// These say whether it was there.
  [[nodiscard]] virtual bool read(const std::string& name, const Domain& domain,
                                  FieldRows<Out> rows) const = 0;
  [[nodiscard]] bool read_field(const std::string& group, const Domain& domain, int field,
                                Out vector) const {
    return read(group + '/' + domain.fields.names()[field], domain,
                {vector + domain.layout.at(0, field), domain.layout.at(1, 0)});
  }
};

/// Names the members of an object once, for both saving and restoring them.
class Archive {
 public:
  enum Direction { save, restore };
  Archive(SavedValues& values, Direction direction) : values_(&values), direction_(direction) {}

  void operator()(const std::string& name, std::vector<double>& member) const {
    if (direction_ == save) {
      (*values_)[name] = member;
    } else if (const auto found = values_->find(name); found != values_->end()) {
      member = found->second;
    }
  }
  template <class Number>
  void operator()(const std::string& name, Number& member) const {
    std::vector<double> one{static_cast<double>(member)};
    (*this)(name, one);
    member = one.empty() ? member : static_cast<Number>(one.front());
  }

 private:
  SavedValues* values_;
  Direction direction_;
};

}  // namespace poise
