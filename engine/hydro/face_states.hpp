// The two sides of a row of faces: reconstructed by the balancing method, and completed by the
// equation of state.
#pragma once

#include "background/method_tables.hpp"
#include "background/walls.hpp"
#include "hydro/primitives.hpp"
#include "hydro/terms.hpp"

namespace poise {

class FaceStates {
 public:
  struct Side {
    Out density;
    Out pressure;
    Out temperature;
    Out flux_pressure;  ///< the same row as `pressure`, unless anything is added
    Out enthalpy;       ///< with the kinetic energy
    Out sound_speed;
    Out ions;
    Out electrons;
    std::array<Out, 3> velocity;  ///< Cartesian, with the background's
    std::vector<Out> scalars;
  };

  FaceStates(const Model& model, const Primitives& primitives, const MethodTables& tables);

  /// `count` runs past the row's end, to whole vectors.
  void compute(int axis, const Index& start, int count, const Terms& terms, FaultWatch& watch);

  /// Left and right, as excesses over the face's background.
  std::array<Side, 2> sides;
  /// What the balancing method adds to the flux of energy, if it adds anything.
  [[nodiscard]] In energy_flux() const { return lines_[0].batch.energy_flux; }

 private:
  /// The stencil along one axis. Its backgrounds seldom change from one row to the next.
  struct Line {
    BalanceFaces batch{};
    std::vector<int>
        kinds;  ///< by padded row; the same where cells and faces have the same background
    std::array<int, std::tuple_size_v<Stencil>> pointed_kinds{};
    std::array<std::span<const In>, std::tuple_size_v<Stencil>> scalar_backgrounds{};
    std::vector<bool> level;  ///< by scalar: whether its deviations serve as its totals
  };

  void point_at(int axis, const Index& start);
  /// `cell` begins row k of the stencil.
  void point_at_background(int axis, const Index& cell, int k);
  void point_at_field(const Line& line, int field, Stencil& stencil) const;
  /// `resting` is empty unless the species are kept at rest.
  void reconstruct_species(int axis, const ReferenceRow& face, std::span<const In> resting);
  void complete(const ReferenceRow& face, int count) const;
  /// Fills the flux's pressures, with the heads if there are any.
  void add_heads(const BalanceFaces& batch, bool any) const;
  void finish_fractions(const ReferenceRow& face, std::span<const In> resting, int count) const;

  Walls walls_;
  const Model* model_;
  const Primitives* primitives_;
  const MethodTables* tables_;
  bool by_temperature_;
  bool adds_heads_;  ///< for a method that does not carry them
  bool begins_at_centre_;
  bool bounds_species_;
  std::vector<double> jump_weights_;
  std::vector<int> fractions_;               ///< the scalars that are mass fractions
  std::array<FaceVariable, 2> particles_{};  ///< ions and electrons
  std::array<ThermoSide, 2> thermo_sides_{};
  Heads heads_;
  std::array<Out, 2> head_sides_{};
  Rows rows_;
  std::array<Line, 3> lines_;
};

}  // namespace poise
