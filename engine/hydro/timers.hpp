// Where the time of a run goes.
#pragma once

#include <array>
#include <chrono>
#include <utility>

#include "case/case.hpp"

namespace poise {

class Timers {
 public:
  /// Each of the case's physics has a part after these.
  enum Part { idle = -1, residual, preconditioner, vector_operations, halos, diagnostics, physics };

  static std::vector<std::string> names(const Equations& equations) {
    std::vector<std::string> all{"residual", "preconditioner", "vector_operations", "halos",
                                 "diagnostics"};
    for (const Chosen<Physics>& one : equations.physics) {
      all.push_back(one.name);
    }
    return all;
  }
  explicit Timers(const Equations& equations) : seconds(names(equations).size()) {}

  /// Counts the time until it ends towards one part, less that of the scopes inside it.
  class Scope {
   public:
    Scope(Timers& timers, int part) : timers_(timers), outer_(timers.switch_to(part)) {}
    ~Scope() { timers_.switch_to(outer_); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Timers& timers_;
    int outer_;
  };

  std::vector<double> seconds;

 private:
  int switch_to(int part) {
    const auto now = std::chrono::steady_clock::now();
    if (current_ != idle) {
      seconds[current_] += std::chrono::duration<double>(now - since_).count();
    }
    since_ = now;
    return std::exchange(current_, part);
  }

  int current_ = idle;
  std::chrono::steady_clock::time_point since_;
};

}  // namespace poise
