// Numerical fluxes. A flux sees the two sides of a face in the face's own frame, as excesses over
// a reference state that both share. It never sees gravity, the grid or the equation of state.
#pragma once

#include <array>

#include "poise/plugin.hpp"
#include "poise/simd.hpp"

namespace poise {

/// A row of faces. Velocity and momentum components are normal first (from left to right), then
/// tangential; only the first `dimension` exist.
struct FluxFaces {
  struct Side {
    In excess_density;           ///< over the reference density, g/cm^3
    In excess_pressure;          ///< over the reference pressure, erg/cm^3
    In excess_enthalpy;          ///< specific enthalpy plus kinetic energy, over a reference, erg/g
    In sound_speed;              ///< cm/s
    std::array<In, 3> velocity;  ///< cm/s, with the background's
  };

  int count;
  int dimension;
  In reference_density;
  In reference_pressure;
  Side left;
  Side right;

  /// To fill, per cm^2 and second, from left to right.
  Out mass;
  std::array<Out, 3> momentum;  ///< less the reference pressure
  Out energy;                   ///< less the reference enthalpy times the mass flux
};

class Flux : public Plugin {
 public:
  static constexpr const char* kind = "flux";

  /// Each face's flux must depend on that face alone: a row may end in a few that are not used.
  virtual void compute(const FluxFaces& faces) const = 0;
  /// Whether swapping the sides mirrors the flux. Only a scheme that is one-sided by design says
  /// no.
  [[nodiscard]] virtual bool mirror_symmetric() const { return true; }
};

/// One side of one face, in the units of FluxFaces. Take differences from the excesses: they carry
/// every digit.
struct FaceSide {
  double density;
  double excess_density;
  double excess_pressure;
  double excess_enthalpy;
  double sound_speed;
  double u;  ///< normal velocity
  double v;  ///< tangential velocities; zero beyond the run's dimension
  double w;
};

struct Face {
  FaceSide left;
  FaceSide right;
  double reference_pressure;
};

/// The flux through one face, in the conventions of FluxFaces.
struct FaceFlux {
  double mass;
  double momentum_u;
  double momentum_v;
  double momentum_w;
  double energy;
};

/// Turns the formula for one face into the vectorised loop. `Derived` has
///     FaceFlux flux(const Face&) const;
/// which must not throw, and should choose between values with `?:` instead of `if`. The plugin is
/// copied for each row, so its members should be plain numbers.
template <class Derived>
class PointwiseFlux : public Flux {
 public:
  void compute(const FluxFaces& faces) const final {
    const auto& self = static_cast<const Derived&>(*this);
    if (faces.dimension == 1) {
      loop<1>(self, faces);
    } else if (faces.dimension == 2) {
      loop<2>(self, faces);
    } else {
      loop<3>(self, faces);
    }
  }

 private:
  template <int Dimension>
  static FaceSide side(const FluxFaces::Side& rows, double reference_density, int i) {
    return {reference_density + rows.excess_density[i],
            rows.excess_density[i],
            rows.excess_pressure[i],
            rows.excess_enthalpy[i],
            rows.sound_speed[i],
            rows.velocity[0][i],
            Dimension > 1 ? rows.velocity[1][i] : 0.0,
            Dimension > 2 ? rows.velocity[2][i] : 0.0};
  }

  template <int Dimension>
  static void loop(const Derived& self, const FluxFaces& faces) {
    vectorized(faces.count, [self, &faces](int i) {
      const double density = faces.reference_density[i];
      const FaceFlux flux =
          self.flux(Face{side<Dimension>(faces.left, density, i),
                         side<Dimension>(faces.right, density, i), faces.reference_pressure[i]});
      faces.mass[i] = flux.mass;
      faces.momentum[0][i] = flux.momentum_u;
      if constexpr (Dimension > 1) {
        faces.momentum[1][i] = flux.momentum_v;
      }
      if constexpr (Dimension > 2) {
        faces.momentum[2][i] = flux.momentum_w;
      }
      faces.energy[i] = flux.energy;
    });
  }
};

}  // namespace poise
