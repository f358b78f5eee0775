// Reconstruction that is second order at walls. Where a wall bears the weight of the gas, density
// and pressure have a slope at it, and their mirror images put a kink there. These functions do
// what their namesakes in BalanceFaces do, but carry that slope on past the wall. They are for the
// density and the thermal variable: the velocity must stay mirrored. On curved grids they differ
// from their namesakes only for a method that does not claim `keeps_equilibrium`.
#pragma once

#include <algorithm>

#include "poise/wellbalance.hpp"

namespace poise::past_walls {
namespace detail {

/// Reconstructs `count` faces from `first` anew. The lower (`end` 0) or upper wall lies `distance`
/// faces from each of them, inside its stencil.
template <class Row>
void redo_faces(const BalanceFaces& faces, const FaceVariable& variable, const Row& row, int end,
                int distance, int first, int count) {
  const int outward = 2 * end - 1;
  const int last_inside = faces.stencil_size / 2 + distance - end;
  const auto nearest = row(last_inside);
  const auto next = row(last_inside - outward);
  Stencil cells{};
  for (int k = 0; k < faces.stencil_size; ++k) {
    const auto value = row(k);
    const int beyond = (k - last_inside) * outward;
    for (int i = first; i < first + count; ++i) {
      if (beyond <= 0) {
        faces.scratch[k][i] = value(i);
        continue;
      }
      // A limiter cannot see that a straight line overshoots, so the bound keeps the wall's state
      // positive when a shock arrives. No resolved flow reaches it.
      const double bound =
          0.5 * (variable.background[last_inside][i] + variable.deviation[last_inside][i]);
      const double step = greater(-bound, lesser(nearest(i) - next(i), bound));
      faces.scratch[k][i] = nearest(i) + beyond * step;
    }
    cells[k] = faces.scratch[k] + first;
  }
  const std::array sides{variable.left + first, variable.right + first};
  faces.reconstruction->reconstruct(count, cells, sides[0], sides[1]);
  if (distance == 0) {  // The wall itself sees the same gas on both sides.
    std::copy_n(sides[1 - end], count, sides[end]);
  }
}

template <class Row>
void redo_near_walls(const BalanceFaces& faces, const FaceVariable& variable, const Row& row) {
  const int reach = faces.stencil_size / 2;
  for (const int end : {0, 1}) {
    const std::optional<int> wall = faces.walls.distance[end];
    for (int away = 0; wall && away < reach; ++away) {
      const int distance = (2 * end - 1) * away;
      const int face = *wall - distance;
      if (faces.walls.along_row && face >= 0 && face < faces.count) {
        redo_faces(faces, variable, row, end, distance, face, 1);
      } else if (!faces.walls.along_row && face == 0) {
        redo_faces(faces, variable, row, end, distance, 0, faces.count);
      }
    }
  }
}

}  // namespace detail

/// Fills both sides of `variable`. `row(k)` gives a function of i, the values in stencil row k, in
/// the variable's units.
template <class Row>
void reconstruct_from(const BalanceFaces& faces, const FaceVariable& variable, const Row& row) {
  faces.reconstruct_from(variable.left, variable.right, row);
  detail::redo_near_walls(faces, variable, row);
}

inline void reconstruct_deviation(const BalanceFaces& faces, const FaceVariable& variable) {
  faces.reconstruct_deviation(variable);
  detail::redo_near_walls(faces, variable, [&](int k) {
    return [deviation = variable.deviation[k]](int i) { return deviation[i]; };
  });
}

/// For the density and the thermal variable; and the velocity, which is mirrored.
inline void reconstruct_deviations(const BalanceFaces& faces) {
  const std::array all{&faces.density, &faces.thermal, faces.velocity.data(), &faces.velocity[1],
                       &faces.velocity[2]};
  faces.reconstruct_deviations(std::span(all).first(2 + faces.dimension));
  for (const FaceVariable* variable : std::span(all).first(2)) {
    detail::redo_near_walls(faces, *variable, [&](int k) {
      return [deviation = variable->deviation[k]](int i) { return deviation[i]; };
    });
  }
}

inline void reconstruct_total(const BalanceFaces& faces, const FaceVariable& variable) {
  reconstruct_from(faces, variable, [&](int k) {
    return
        [cell = variable.background[k], face = variable.face_background,
         deviation = variable.deviation[k]](int i) { return (cell[i] - face[i]) + deviation[i]; };
  });
}

}  // namespace poise::past_walls
