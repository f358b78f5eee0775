// Applies the coefficients to a row of faces.
#pragma once

#include <algorithm>
#include <poise/wellbalance.hpp>

#include "coefficients.hpp"

namespace energy_stable {

/// For a stencil of so many `Cells`, whose middle face is the one being reconstructed.
template <int Cells, int Dimension>
class Faces {
 public:
  explicit Faces(const poise::BalanceFaces& faces) : faces_(faces) {}

  void reconstruct() const {
    const poise::FaceVariable& thermal = faces_.thermal;
    const bool by_pressure = thermal.deviation[0] == faces_.pressure_deviation[0];
    const Sides pressure = by_pressure
                               ? Sides{thermal.left, thermal.right}
                               : Sides{faces_.left_flux_pressure, faces_.right_flux_pressure};
    if (!by_pressure) {
      faces_.reconstruct_deviation(thermal);
    }
    reconstruct_pressure(pressure);
    reconstruct_velocity(pressure);
    damp_heat();
    // This comes last, as its rows have been lent to the velocity.
    if (by_pressure) {
      reconstruct_density();
    } else {
      faces_.reconstruct_deviation(faces_.density);
    }
  }

 private:
  using In = poise::In;
  using Out = poise::Out;
  using Sides = std::array<Out, 2>;
  using Line = poise::WeightedJumps<Cells>;

  static constexpr Places at{Cells, Dimension};
  static constexpr int middle = Cells / 2 - 1;

  [[nodiscard]] In row(int place) const { return faces_.coefficients[place]; }
  template <int Count>
  [[nodiscard]] std::array<In, Count> rows(int first) const {
    std::array<In, Count> found{};
    for (int n = 0; n < Count; ++n) {
      found[n] = row(first + n);
    }
    return found;
  }
  [[nodiscard]] bool any(int first, int count = 1) const {
    bool found = false;
    for (int place = first; place < first + count; ++place) {
      found = found || row(place) != faces_.zeros;
    }
    return found;
  }

  /// Whether the sums of the reconstruction can be done here.
  [[nodiscard]] bool weighted() const { return Cells > 2 && !faces_.jump_weights.empty(); }

  /// A quantity that each face of the stencil measures in its own way, as `value(face, side)`: its
  /// values beside the middle face, and its jumps across all.
  struct Jumps {
    template <class Value>
    explicit Jumps(const Value& value) : left(value(middle, 0)), right(value(middle, 1)), across() {
      for (int face = 0; face < Cells - 1; ++face) {
        across[face] = value(face, 1) - value(face, 0);
      }
    }
    void lean(double share) {
      left += share * across[middle];
      right += share * across[middle];
    }

    double left;
    double right;
    std::array<double, Cells - 1> across;
  };

  /// `value(face, side, i)` is as for Jumps. `sign` is 1 for a quantity that leans as the velocity
  /// does, and -1 for the pressure.
  template <class Value>
  [[nodiscard]] auto jumps_of(double sign, const Value& value) const {
    return [value, sign, lean = row(Places::lean)](int i) {
      Jumps jumps([&](int face, int side) { return value(face, side, i); });
      jumps.lean(sign * lean[i]);
      return jumps;
    };
  }

  /// From the two values beside the middle face, the stencil is continued outward by the jumps. It
  /// stays in the scratch rows.
  template <class Find>
  void reconstruct_in_scratch(const Sides& sides, const Find& find) const {
    poise::vectorized(faces_.count, [find, out = faces_.scratch](int i) {
      const Jumps jumps = find(i);
      double left = out[middle][i] = jumps.left;
      double right = out[middle + 1][i] = jumps.right;
      for (int k = 1; k <= middle; ++k) {
        out[middle - k][i] = left -= jumps.across[middle - k];
        out[middle + 1 + k][i] = right += jumps.across[middle + k];
      }
    });
    reconstruct_scratch(sides);
  }

  template <class Find>
  void reconstruct_from_jumps(const Sides& sides, const Find& find) const {
    if constexpr (Cells > 2) {
      if (weighted()) {
        poise::vectorized(faces_.count, [find, sides, line = Line(faces_.jump_weights)](int i) {
          const Jumps jumps = find(i);
          const auto found = line.sides(jumps.left, jumps.right, jumps.across);
          sides[0][i] = found[0];
          sides[1][i] = found[1];
        });
        return;
      }
    }
    reconstruct_in_scratch(sides, find);
  }

  void reconstruct_scratch(const Sides& sides) const {
    poise::Stencil cells{};
    std::copy_n(faces_.scratch.begin(), Cells, cells.begin());
    faces_.reconstruction->reconstruct(faces_.count, cells, sides[0], sides[1]);
  }

  /// Whether all cells of the stencil carry their pressures to the faces unchanged, as along a
  /// layer.
  [[nodiscard]] bool level() const {
    bool same = !any(Places::lean);
    for (int face = 0; face < Cells - 1; ++face) {
      const int first = Places::pressure(face, 0);
      same = same && row(first) == row(first + 2) && !any(first + 1) && !any(first + 3);
    }
    return same;
  }

  void reconstruct_pressure(const Sides& sides) const {
    if (faces_.heads == nullptr && !any(Places::stratified)) {
      faces_.reconstruction->reconstruct(faces_.count, faces_.pressure_deviation, sides[0],
                                         sides[1]);
      return;
    }
    if (faces_.heads == nullptr && level()) {
      std::array<In, Cells - 1> factors{};
      for (int face = 0; face < Cells - 1; ++face) {
        factors[face] = row(Places::pressure(face, 0));
      }
      reconstruct_from_jumps(sides, [factors, p = faces_.pressure_deviation](int i) {
        return Jumps([&](int face, int side) { return factors[face][i] * p[face + side][i]; });
      });
      return;
    }
    const auto carried = [factors = rows<4 * (Cells - 1)>(Places::pressure(0, 0)),
                          p = faces_.pressure_deviation,
                          rho = faces_.density.deviation](int face, int side, int i) {
      const int place = 4 * face + 2 * side;
      return factors[place][i] * p[face + side][i] + factors[place + 1][i] * rho[face + side][i];
    };
    if (faces_.heads == nullptr) {
      reconstruct_from_jumps(sides, jumps_of(-1, carried));
      return;
    }
    reconstruct_from_jumps(
        sides, jumps_of(-1, [carried, heads = *faces_.heads, scales = rows<Cells - 1>(at.head(0))](
                                int face, int side, int i) {
          return carried(face, side, i) +
                 scales[face][i] * (heads.factors[face][side][i] * heads.values[face + side][i] +
                                    heads.plain[face + side][i]);
        }));
  }

  /// Also gives the flux its pressures. The damper's stress is added to both, so that the flux's
  /// pressure diffusion does not see it.
  void reconstruct_velocity(const Sides& pressure) const {
    const bool plain = !any(Places::bent) && !any(at.velocity_damper(middle));
    if constexpr (Cells > 2 && Dimension > 1) {
      if (!plain && weighted() && !faces_.normal_axis && (Dimension == 2 || faces_.straight)) {
        any(Places::lean) || any(at.velocity_damper(0), Cells - 1)
            ? reconstruct_velocity_at_once<true>(pressure)
            : reconstruct_velocity_at_once<false>(pressure);
        return;
      }
    }
    std::array<const poise::FaceVariable*, Dimension> along{};
    std::size_t count = 0;
    for (int d = 0; d < Dimension; ++d) {
      if (plain || faces_.normal_axis != d) {
        along[count++] = &faces_.velocity[d];
      }
    }
    faces_.reconstruct_deviations({along.data(), count});
    const Sides seen{faces_.left_flux_pressure, faces_.right_flux_pressure};
    if (plain) {
      poise::vectorized(faces_.count, [=](int i) {
        seen[0][i] = pressure[0][i];
        seen[1][i] = pressure[1][i];
      });
      return;
    }
    if (faces_.normal_axis) {
      reconstruct_along_axis(*faces_.normal_axis);
    } else {
      replace_normal_velocity();
    }
    poise::vectorized(faces_.count, [=, factors = rows<Cells - 1>(at.velocity_damper(0)),
                                     u = faces_.scratch](int i) {
      double stress = 0;
      for (int face = std::max(middle - 1, 0); face <= std::min(middle + 1, Cells - 2); ++face) {
        stress += factors[face][i] * (u[face + 1][i] - u[face][i]);
      }
      seen[0][i] = pressure[0][i] + stress;
      seen[1][i] = pressure[1][i] + stress;
    });
  }

  /// All the rest of that in one loop, for polar and spherical grids.
  template <bool Stratified>
  void reconstruct_velocity_at_once(const Sides& pressure) const {
    const auto normal_rows = rows<Dimension*(Cells - 1)>(at.normal(0));
    std::array<double, std::tuple_size_v<decltype(normal_rows)>> firsts{};
    for (std::size_t n = 0; n < firsts.size() && Dimension == 3; ++n) {
      firsts[n] = *normal_rows[n];
    }
    poise::with_widest_vectors([&] {
      const Line line(faces_.jump_weights);
      const auto normals = firsts;
      const std::array<poise::FaceVariable, 3>& velocity = faces_.velocity;
      const std::span<const In> factors = faces_.coefficients;
      poise::each(faces_.count, [&](int i) {
        const auto normal = [&](int face, int d) {
          return Dimension == 3 ? normals[Dimension * face + d]
                                : normal_rows[Dimension * face + d][i];
        };
        Jumps jumps([&](int face, int side) {
          double along = normal(face, 0) * velocity[0].deviation[face + side][i];
          for (int d = 1; d < Dimension; ++d) {
            along += normal(face, d) * velocity[d].deviation[face + side][i];
          }
          return factors[at.weight(face)][i] * along;
        });
        if constexpr (Stratified) {
          jumps.lean(factors[Places::lean][i]);
        }
        std::array<double, 2> lack = line.sides(jumps.left, jumps.right, jumps.across);
        std::array<std::array<double, 2>, Dimension> plain{};
        for (int d = 0; d < Dimension; ++d) {
          plain[d] = line.sides(velocity[d].deviation, i);
          lack[0] -= normal(middle, d) * plain[d][0];
          lack[1] -= normal(middle, d) * plain[d][1];
        }
        std::array seen{pressure[0][i], pressure[1][i]};
        if constexpr (Stratified) {
          double stress = 0;
          for (int face = middle - 1; face <= middle + 1; ++face) {
            stress += factors[at.velocity_damper(face)][i] * jumps.across[face];
          }
          seen = {seen[0] + stress, seen[1] + stress};
        }
        for (int d = 0; d < Dimension; ++d) {
          const double share = normal(middle, d);
          velocity[d].left[i] = plain[d][0] + lack[0] * share;
          velocity[d].right[i] = plain[d][1] + lack[1] * share;
        }
        faces_.left_flux_pressure[i] = seen[0];
        faces_.right_flux_pressure[i] = seen[1];
      });
    });
  }

  void reconstruct_along_axis(int axis) const {
    const poise::FaceVariable& velocity = faces_.velocity[axis];
    const auto weights = rows<Cells - 1>(at.weight(0));
    reconstruct_in_scratch(
        {velocity.left, velocity.right},
        jumps_of(1, [weights, v = velocity.deviation](int face, int side, int i) {
          return weights[face][i] * v[face + side][i];
        }));
  }

  void replace_normal_velocity() const {
    const auto weights = rows<Cells - 1>(at.weight(0));
    const auto normals = rows<Dimension*(Cells - 1)>(at.normal(0));
    std::array<poise::Stencil, Dimension> cells{};
    std::array<Sides, Dimension> sides{};
    for (int d = 0; d < Dimension; ++d) {
      cells[d] = faces_.velocity[d].deviation;
      sides[d] = {faces_.velocity[d].left, faces_.velocity[d].right};
    }
    const Sides normal{faces_.density.left, faces_.density.right};
    reconstruct_in_scratch(normal, jumps_of(1, [=](int face, int side, int i) {
                             double along = 0;
                             for (int d = 0; d < Dimension; ++d) {
                               along += normals[Dimension * face + d][i] * cells[d][face + side][i];
                             }
                             return weights[face][i] * along;
                           }));
    poise::vectorized(faces_.count, [=, n = rows<Dimension>(at.normal(middle))](int i) {
      for (int side = 0; side < 2; ++side) {
        double lack = normal[side][i];
        for (int d = 0; d < Dimension; ++d) {
          lack -= n[d][i] * sides[d][side][i];
        }
        for (int d = 0; d < Dimension; ++d) {
          sides[d][side][i] += lack * n[d][i];
        }
      }
    });
  }

  /// At a given pressure it is the density that tells how much heat the flow carries.
  void reconstruct_density() const {
    const poise::FaceVariable& density = faces_.density;
    if (std::ssize(faces_.coefficients) > at.left_is_weaker()) {
      shield();
      reconstruct_scratch({density.left, density.right});
    } else if (any(at.mixed_density(0), Cells)) {
      faces_.reconstruct_from(density.left, density.right, [&](int k) {
        return [deviation = density.deviation[k], mixed = row(at.mixed_density(k))](int i) {
          return deviation[i] + mixed[i];
        };
      });
    } else {
      faces_.reconstruct_deviation(density);
    }
  }

  void shield() const {
    poise::vectorized(faces_.count, [values = rows<4 * Cells>(at.shield(0)),
                                     mixed = rows<Cells>(at.mixed_density(0)),
                                     left = row(at.left_is_weaker()), p = faces_.pressure_deviation,
                                     rho = faces_.density.deviation, out = faces_.scratch](int i) {
      const auto buoyancy = [&](int k) {
        return rho[k][i] + mixed[k][i] - values[4 * k + compliance][i] * p[k][i];
      };
      const double weaker = left[i] * buoyancy(middle) + (1 - left[i]) * buoyancy(middle + 1);
      for (int k = 0; k < Cells; ++k) {
        const double excess = buoyancy(k) - values[4 * k + conversion][i] * weaker;
        out[k][i] = rho[k][i] + mixed[k][i] -
                    excess * values[4 * k + hidden_part][i] /
                        (values[4 * k + contrast][i] + excess * excess);
      }
    });
  }

  void damp_heat() const {
    if (!any(at.heat_damper(middle))) {
      std::fill_n(faces_.energy_flux, faces_.count, 0.0);
      return;
    }
    poise::vectorized(
        faces_.count, [factors = rows<2 * Cells>(at.heat_damper(0)), p = faces_.pressure_deviation,
                       rho = faces_.density.deviation, out = faces_.energy_flux](int i) {
          double flux = 0;
          for (int k = std::max(middle - 1, 0); k <= std::min(middle + 2, Cells - 1); ++k) {
            flux += factors[2 * k][i] * p[k][i] + factors[2 * k + 1][i] * rho[k][i];
          }
          out[i] = flux;
        });
  }

  const poise::BalanceFaces& faces_;
};

}  // namespace energy_stable
