#include "hydro/coriolis.hpp"

#include "mesh/dimension.hpp"

namespace poise {
namespace {

/// One face of each cell in a row.
struct Side {
  In area;
  In density;
  In step;
  In mass_flux;
  double sign;
  Vec3 outward;
};

template <int Dimension>
void add_from_faces(const Equilibrium& model, const Primitives& primitives, const Index& start,
                    const CellFaces& fluxes, Out rates) {
  const Turning& turning = model.turning;
  std::array<Side, std::size_t{2} * (Dimension - 1)> sides{};
  for (int n = 0; n < std::ssize(sides); ++n) {
    const int axis = n / 2;
    const int end = n % 2;
    const Index face = shifted(start, axis, end);
    const FaceShape<In>& shape = model.mesh.faces(face, axis);
    const double sign = 2 * end - 1;
    sides[n] = {shape.area + face[0],
                model.reference(face, axis)->density + face[0],
                turning.step(face, axis, 1 - end) + face[0],
                (end == 0 ? fluxes.lower : fluxes.upper)[axis],
                sign,
                sign * vector_at(shape.normal, 0)};
  }
  const int width = model.layout.width;
  vectorized(width, [=, east = turning.east(start), lever = turning.lever(start),
                     spin = primitives(start, primitives.spin),
                     inverse_volume = model.mesh.cells(start).inverse_volume](int i) {
    double torque = 0;
    std::array<double, Dimension> push{};
    for (int n = 0; n < 2 * (Dimension - 1); ++n) {
      const double weight = sides[n].area[i] * sides[n].step[i];
      torque -= sides[n].sign * weight * sides[n].mass_flux[i];
      for (int d = 0; d < Dimension; ++d) {
        push[d] += sides[n].outward[d] * (weight * sides[n].density[i]);
      }
    }
    const double around = torque / lever[i];
    for (int d = 0; d < Dimension; ++d) {
      rates[(Layout::momentum + d) * width + i] +=
          (around * east[d] + spin[i] * push[d]) * inverse_volume[i];
    }
  });
}

}  // namespace

void add_coriolis_force(const Equilibrium& model, const Primitives& primitives, const Index& start,
                        const CellFaces& fluxes, Out rates) {
  const int width = model.layout.width;
  if (model.turning.through_faces && model.layout.dimension == 2) {
    add_from_faces<2>(model, primitives, start, fluxes, rates);
  } else if (model.turning.through_faces) {
    add_from_faces<3>(model, primitives, start, fluxes, rates);
  } else if (norm(model.turning.frame) > 0) {
    with_dimension(model.layout.dimension, [&](auto dimension) {
      vectorized(width,
                 [=, cells = primitives.cell_row(start), frame = model.turning.frame](int i) {
                   const Vec3 force = 2 * cells.density(i) * cross(cells.velocity(i), frame);
                   for (int d = 0; d < dimension; ++d) {
                     rates[(Layout::momentum + d) * width + i] += force[d];
                   }
                 });
    });
  }
}

}  // namespace poise
