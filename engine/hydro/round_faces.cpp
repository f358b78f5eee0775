// The faces round the axis of an axisymmetric grid. Both sides of one are the cell's own gas,
// turned by half of the cell's angle, so there is nothing to reconstruct and nothing to upwind.
#include <numbers>

#include "hydro/face_fluxes.hpp"

namespace poise {
namespace {

constexpr double half_angle = std::numbers::pi / Grid::ring_parts;

/// The gas of a row of cells.
struct Gas {
  Gas(const Model& model, const Primitives& primitives, const Index& start)
      : usual(model.reference(start).values),
        deviation(primitives(start, 0)),
        stride(primitives.field_stride()) {}

  [[nodiscard]] double excess(int field, int i) const { return deviation[field * stride + i]; }
  [[nodiscard]] double velocity(int d, int i) const {
    return usual.velocity[d][i] + excess(Primitives::velocity + d, i);
  }

  const ReferenceValues<In>& usual;
  In deviation;
  std::ptrdiff_t stride;
};

}  // namespace

void FaceFluxes::compute_round(double time, const Index& start, const Terms& terms, Rows& lower,
                               Rows& upper, FaultWatch& watch) {
  vectorized(
      model_->layout.width, [gas = Gas(*model_, *primitives_, start), cosine = std::cos(half_angle),
                             sine = std::sin(half_angle), out = std::array{lower[0], upper[0]},
                             stride = lower.width()](int i) {
        const double east = gas.velocity(1, i);
        const double mass = (gas.usual.density[i] + gas.excess(Primitives::density, i)) * east;
        const double outward = mass * gas.velocity(0, i);
        const double around = mass * east + gas.excess(Primitives::pressure, i);
        const double north = mass * gas.velocity(2, i);
        for (int side = 0; side < 2; ++side) {
          const double turn = side == 0 ? -sine : sine;
          out[side][i] = mass;
          out[side][stride + i] = cosine * outward - turn * around;
          out[side][2 * stride + i] = cosine * around + turn * outward;
          out[side][3 * stride + i] = north;
        }
      });
  if (physics_ && (physics_->acts() || sources_.value().gives_stress())) {
    add_round(time, start, 0, terms, lower, watch);
    add_round(time, start, 1, terms, upper, watch);
  }
}

void FaceFluxes::add_round(double time, const Index& start, int side, const Terms& terms, Rows& out,
                           FaultWatch& watch) {
  const Layout& layout = model_->layout;
  const Index face = shifted(start, Rings::around, side);
  for (int field = layout.heat(); field < layout.fields(); ++field) {
    std::fill_n(out[field], layout.width, 0.0);
  }
  if (terms.physics && physics_.value().acts()) {
    for (const FaceStates::Side& to : states_.sides) {
      vectorized(layout.width,
                 [gas = Gas(*model_, *primitives_, start), cosine = std::cos(half_angle),
                  sine = (2 * side - 1) * std::sin(half_angle), &to](int i) {
                   to.density[i] = gas.excess(Primitives::density, i);
                   to.velocity[0][i] = cosine * gas.velocity(0, i) - sine * gas.velocity(1, i);
                   to.velocity[1][i] = cosine * gas.velocity(1, i) + sine * gas.velocity(0, i);
                   to.velocity[2][i] = gas.velocity(2, i);
                 });
    }
    physics_.value().add(time, Rings::around, face, layout.width, states_, out, watch);
  }
  if (terms.sources && sources_.value().gives_stress()) {
    add_from_sources(time, Rings::around, face,
                     {out[Layout::momentum], out[Layout::momentum + 1], out[Layout::momentum + 2]},
                     out[layout.heat()], watch);
  }
}

}  // namespace poise
