// Notices a flow that carries more heat upward than anything has given it. In a closed domain about
// a background that is nowhere unstable, only the scheme's errors can drive such a flow.
#pragma once

#include "poise/host.hpp"
#include "time/simulation.hpp"

namespace poise {

/// All functions are called on all ranks.
class HeatWatch {
 public:
  /// `saved` is empty unless the run resumes.
  HeatWatch(const Simulation& simulation, const Host& host, SavedValues saved);

  /// Call after each step. Looks now and then, or with `last` in any case.
  void follow(bool last = false);
  void serialize(const Archive& archive);
  /// The most heat that has been carried up through any level, over all that there was to carry.
  /// NaN where the comparison means nothing.
  [[nodiscard]] double ratio() const;

 private:
  /// By boundary of the layers, from the bottom up: what lies below it, and what it gains.
  struct Sample {
    double time = 0;
    long long updates = 0;       ///< of the background
    std::vector<double> heat;    ///< erg
    std::vector<double> supply;  ///< erg/s, from sources and by conduction
  };

  [[nodiscard]] Sample sample() const;
  void warn();

  const Simulation* simulation_;
  const Host* host_;
  bool applies_ = false;
  Sample last_;
  std::vector<double> carried_;  ///< erg, by boundary
  double given_ = 0;             ///< erg
  bool warned_ = false;
};

}  // namespace poise
