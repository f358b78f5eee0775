// A burn may overshoot within its tolerance, and leave an abundance below zero. To cut that off
// would be no reaction, and would make charge and energy. So reactions are taken back instead.
#pragma once

#include "burner/kinetics.hpp"

namespace poise::burn {

class Overshoot {
 public:
  explicit Overshoot(const Kinetics& kinetics);

  /// Mends `changes` in one lane, with the rates that were last set. What cannot be traced to a
  /// reaction, or is under `negligible` mol/g, stays.
  void take_back(const Kinetics& kinetics, int lane, double negligible, const Lanes* start,
                 Lanes* changes);

 private:
  struct Use {
    int reaction;
    double count;
  };

  /// The fastest whose products suffice; or else the fastest, whose products are mended in turn.
  [[nodiscard]] const Use* choose(const Kinetics& kinetics, int lane, int nucleus,
                                  const Lanes* start) const;

  std::vector<std::vector<Use>> uses_;  ///< the reactions that use up each nucleus
  std::vector<double> amounts_;
  std::vector<bool> mended_;
};

}  // namespace poise::burn
