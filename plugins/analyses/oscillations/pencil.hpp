// The energy of a small adiabatic displacement, K - omega^2 M, as a symmetric band matrix. Modes
// make it stationary (Chandrasekhar 1964). The potential is an unknown without mass, and as its own
// energy is positive, the negative pivots count the modes below omega (Sylvester's law of inertia).
// So none can be missed, and each is found by bisection.
#pragma once

#include "oscillations/profile.hpp"

namespace oscillations {

class Pencil {
 public:
  /// `wave` is a degree, or on a plane a wavenumber in 1/cm. `attraction` is G, or zero.
  Pencil(const Profile& profile, double wave, double attraction);

  /// An omega that is negative stands for a rate of growth.
  [[nodiscard]] int modes_below(double omega);
  /// The share of a mode's kinetic energy that lies in a shift of the whole body, for degree 1.
  [[nodiscard]] double share_of_shift(double omega);

 private:
  /// Each cell has these, in this order. The last is at its upper face.
  enum Unknown { sideways, potential, upward, unknowns };
  static constexpr int band = unknowns;
  /// The diagonal, and then the entries to its right.
  using Row = std::array<double, band + 1>;

  void add_cell(const Profile& profile, int cell, double attraction);
  void add_face(const Profile& profile, int cell, double attraction);
  void add_vacuum(const Profile& profile, double wave, double attraction);

  double square_;  ///< of the wave
  std::vector<Row> stiffness_;
  std::vector<double> mass_;
  std::vector<Row> factors_;
};

}  // namespace oscillations
