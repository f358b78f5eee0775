// What goes wrong in a step. A rank that meets a fault carries on with NaN, so that all ranks
// reach the next reduction and fail the step together.
#pragma once

#include <cmath>
#include <initializer_list>
#include <optional>
#include <string>

#include "mesh/mesh.hpp"
#include "thermo/thermodynamics.hpp"

namespace poise {

struct Fault {
  Index cell;  ///< local, and owned
  std::string cause;
};

/// Keeps the first fault, and knows which plugin is at work on which row.
class FaultWatch {
 public:
  /// Checking each plugin's results costs time, so it is done only once a step has failed.
  bool careful = false;
  std::optional<Fault> fault;

  void enter_row(const Index& start) { row_ = start; }
  /// `plugin` must outlive the watch.
  template <class Chosen>
  void enter(const Chosen& plugin) {
    kind_ = plugin->kind;
    name_ = &plugin.name;
  }

  void check_finite(int count, std::initializer_list<In> rows, const char* what) const {
    for (int i = 0; careful && i < count; ++i) {
      for (const In row : rows) {
        if (!std::isfinite(row[i])) {
          throw PointError(i, std::string(what) + " is not finite");
        }
      }
    }
  }

  /// "cell (3, 4) at (0.5, 1.5) cm: CAUSE", or nothing without a fault.
  [[nodiscard]] std::string describe(const Mesh& mesh) const {
    return fault ? mesh.describe(mesh.block.global(fault->cell)) + ": " + fault->cause : "";
  }

  /// Runs `work`, and returns whether it ended without throwing.
  template <class Work>
  bool guard(const Block& block, const Work& work) {
    try {
      work();
      return true;
    } catch (const PointError& error) {
      record(block, error.point, error.what());
    } catch (const std::exception& error) {
      record(block, 0, std::string(error.what()) + " (somewhere in this cell's row)");
    } catch (...) {
      record(block, 0, "it threw something that is not a std::exception");
    }
    return false;
  }

 private:
  void record(const Block& block, int point, const std::string& message) {
    Index cell = shifted(row_, 0, point);
    for (int axis = 0; axis < 3; ++axis) {
      cell[axis] = std::min(cell[axis], block.size[axis] - 1);
    }
    if (!fault) {
      fault = Fault{cell, name_ != nullptr ? kind_ + ("/" + *name_) + ": " + message : message};
    }
  }

  Index row_{};
  const char* kind_ = "";
  const std::string* name_ = nullptr;
};

}  // namespace poise
