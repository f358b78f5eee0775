// Profiles that a grid can hold: level in convection zones, and with no step sharper than a few
// cells. Each rise of the model's profile is shared between the nearest knots, so its total is
// kept, and the result stays within the model's bounds.
#pragma once

#include "stability.hpp"

namespace star {

/// Its slope is continuous, and linear between the knots.
class SmoothProfile {
 public:
  SmoothProfile() = default;
  SmoothProfile(Curve slope, double first_value);

  [[nodiscard]] double value(double radius) const;
  [[nodiscard]] double slope(double radius) const { return slope_(radius); }

 private:
  Curve slope_;
  std::vector<double> values_;
};

/// How closely the background follows the model; see the parameters of the problem.
struct Fidelity {
  double smoothing = 2;  ///< cells
  int edge_cells = 0;
  double species_threshold = 0.01;
  std::optional<double> adiabatic_tolerance;
  bool keeps_burning = false;    ///< whether the temperature counts most, where the model burns
  bool judges_by_edges = false;  ///< see `zones_of`
  std::vector<poise::Nucleus> fuels;  ///< those of the network, if there is one
};

class Smoother {
 public:
  /// The knots include the zones' edges.
  Smoother(const Model& model, const std::vector<Zone>& zones, const Curve& cell_depth,
           const Fidelity& fidelity);

  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
  [[nodiscard]] SmoothProfile operator()(const Curve& profile) const;

 private:
  /// A knot keeps this part of its share, and hands the rest on, away from the convection zone.
  struct Rule {
    double kept = 1;
    int direction = 1;
  };

  void add(double knot, double kept, int direction);
  /// The area under a knot's hat function.
  [[nodiscard]] double width(std::size_t knot) const;
  void sharpen(Curve& slope) const;

  bool sharp_;
  std::vector<double> knots_;
  std::vector<Rule> rules_;
};

}  // namespace star
