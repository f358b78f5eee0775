// Sources: heating, forces, conduction and stress. They are part of the residual, so an implicit
// run treats them implicitly, and the preconditioner learns of them by probing.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "poise/problem.hpp"

namespace poise {

/// A row of cells in a trial state, which the run may never reach.
struct SourceCells {
  double time;  ///< s
  const CellRow& cells;
  std::span<const In> coefficients;  ///< the rows of `Source::cell_coefficients`
  /// Add to these. The energy includes the work that a force does.
  std::array<Out, 3> momentum;  ///< dyn/cm^3; the first `cells.dimension` exist
  Out energy;                   ///< erg/(cm^3 s)
  /// Only for a source that `changes_species`: the density times the rate at which each changes,
  /// g/(cm^3 s). Those of mass fractions sum to zero. They must not be stiff; a network may be.
  std::span<const Out> species = {};
};

/// A row of faces, likewise.
struct SourceFaces {
  double time;  ///< s
  int count;
  std::span<const In> coefficients;  ///< the rows of `Source::face_coefficients`
  /// Gradients along the face's normal, K/cm.
  In background_temperature_gradient;
  In temperature_deviation_gradient;
  /// Add to this; erg/(cm^2 s) along the normal, with the work that a stress does. At a wall it
  /// counts only if that holds a temperature or an entropy.
  Out energy_flux;

  // These are there only for a source that `gives_stress`. Vectors have Cartesian components,
  // which are zero beyond `dimension`.
  int dimension = 0;
  std::array<In, 3> normal = {};
  In density = nullptr;             ///< g/cm^3
  std::array<In, 3> velocity = {};  ///< cm/s
  /// [i][j] is the derivative of component i along j, 1/s.
  std::array<std::array<In, 3>, 3> velocity_gradient = {};
  /// Add to these, of which all three exist; dyn/cm^2. A wall that is free of stress keeps only
  /// the part along its normal.
  std::array<Out, 3> momentum_flux = {};

  // These, and `density`, are there for a source that `needs_entropy`.
  In temperature = nullptr;  ///< K
  /// Along the normal, erg/(g K cm). A change of entropy is (dh - dp/rho)/T, with any change of
  /// the enthalpy h that comes from the composition.
  In background_entropy_gradient = nullptr;
  In entropy_deviation_gradient = nullptr;
};

class Source : public Plugin, public Observer {
 public:
  static constexpr const char* kind = "source";

  /// The arguments outlive the source's use. Throws InputError if they do not suit it.
  virtual void setup(const Problem& /*problem*/, const Eos& /*eos*/, const Grid& /*grid*/) {}
  /// Whether the source reads the temperature's deviation, or its gradient.
  [[nodiscard]] virtual bool needs_temperature() const { return false; }
  /// Whether it gives momentum fluxes through faces, or reads the velocity there.
  [[nodiscard]] virtual bool gives_stress() const { return false; }
  [[nodiscard]] virtual bool changes_species() const { return false; }
  /// Whether it reads the entropy's gradient at faces.
  [[nodiscard]] virtual bool needs_entropy() const { return false; }
  /// The angular velocity, rad/s, with which it sets the frame turning about the origin. Poise adds
  /// the Coriolis force of that, and steps that follow it; any centrifugal force is the source's.
  [[nodiscard]] virtual Vec3 frame_rotation() const { return {}; }

  /// Whatever does not change in time, worked out once and handed back a row at a time. The
  /// number of values is the same at every site.
  [[nodiscard]] virtual std::vector<double> cell_coefficients(const Site& /*site*/) const {
    return {};
  }
  /// The result must depend on the batch and on the last `observe` alone.
  virtual void add_to_cells(const SourceCells& /*batch*/) const {}

  /// A source with any face coefficients, or that gives stress, is called for faces too.
  [[nodiscard]] virtual std::vector<double> face_coefficients(const Site& /*site*/) const {
    return {};
  }
  virtual void add_to_faces(const SourceFaces& /*batch*/) const {}
};

}  // namespace poise
