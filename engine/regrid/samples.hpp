// What each cell of one run hands on to a grid with other cells.
#pragma once

#include "hydro/flow_view.hpp"

namespace poise {

/// What is interpolated. `thermal` is the heat per gram in a slow flow, and else the density's
/// relative deviation. It and the species include what convection has mixed away of the background.
namespace sample {
enum Value { pressure, velocity, thermal = velocity + 3, first_species };
}  // namespace sample

/// How a flow as a whole is to be treated. Called on all ranks.
struct FlowCharacter {
  FlowCharacter(const Model& model, const Flow& flow);

  /// Whether it is far below the speed of sound, and carries none to speak of.
  bool slow = false;
  double crossing = 0;        ///< the most cells that it crosses in a second
  std::vector<double> mixed;  ///< BackgroundCell::mixed, by layer

  /// For each layer of `model`, the heat per gram and then the species that mixing has taken out
  /// of the background, from the bottom up to there. In a fast flow the first is the logarithm of
  /// the density that this adds. `earlier` has the layers of `mixed`.
  [[nodiscard]] std::vector<std::vector<double>> mixed_away(const Model& model,
                                                            const Layers& earlier) const;
};

/// Where a cell's numbers stand, in the list of them that is sent to other ranks.
struct SamplePlaces {
  int values;
  int dimension;

  /// The change across the cell. The values themselves come first.
  [[nodiscard]] int slope(int axis, int value) const { return (axis + 1) * values + value; }
  /// So many cells from the centre.
  [[nodiscard]] double value_at(In samples, int value, const Vec3& away) const {
    double here = samples[value];
    for (int axis = 0; axis < dimension; ++axis) {
      here += away[axis] * samples[slope(axis, value)];
    }
    return here;
  }
  /// From `thermal` on: the values of the least stable cell nearby.
  [[nodiscard]] int calm(int value) const { return slope(dimension, value - sample::thermal); }
  [[nodiscard]] int stability() const { return calm(values); }  ///< the background's N^2
  [[nodiscard]] int mixed() const { return stability() + 1; }
  [[nodiscard]] int mass() const { return stability() + 2; }
  [[nodiscard]] int count() const { return stability() + 3; }
};

/// Centred slopes. Those of a group that is limited shrink together, until no corner of the cell
/// lies beyond its neighbours (Barth and Jespersen 1989). Mass fractions then still sum to one.
/// Changes up to `rounding` limit nothing.
void draw_slopes(PaddedFields& fields, const SamplePlaces& at, const Index& cell, int first,
                 int last, bool limited, double rounding);

/// Those numbers, for all of this rank's cells. Called on all ranks.
PaddedFields take_samples(const Model& model, const Flow& flow, const FlowCharacter& character,
                          const SamplePlaces& at);

/// The density that a unit of heat per gram takes away at constant pressure, and c^2.
struct Expansion {
  Expansion(const ReferenceValues<In>& row, int i)
      : stiffness(row.gamma1[i] * row.pressure[i] / row.density[i]),
        per_heat(row.density[i] * row.gruneisen[i] / stiffness) {}

  double stiffness;
  double per_heat;
};

}  // namespace poise
