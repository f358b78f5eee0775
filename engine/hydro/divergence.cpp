// A field that is measured from a background value gains the mass flux times the change in that
// value, from the face to the cell.
#include "hydro/divergence.hpp"

namespace poise {
namespace {

/// Picks a row from each face of the cells.
template <int Dimension, class Pick>
CellFaces at_faces(const Index& start, const Pick& pick) {
  CellFaces rows{};
  for (int axis = 0; axis < Dimension; ++axis) {
    const Index above = shifted(start, axis, 1);
    rows.lower[axis] = pick(start, axis);
    rows.upper[axis] = pick(above, axis) + above[0];
  }
  return rows;
}

}  // namespace

void Divergence::apply(const Index& start, const CellFaces& fluxes, Out rates) {
  const Layout& layout = model_->layout;
  const Mesh& mesh = model_->mesh;
  with_dimension(layout.dimension, [&](auto dimension) {
    const CellFaces areas = at_faces<dimension>(
        start, [&](const Index& face, int axis) { return mesh.faces(face, axis).area; });
    const CellFaces enthalpy = at_faces<dimension>(start, [&](const Index& face, int axis) {
      return model_->reference(face, axis)->total_enthalpy;
    });
    vectorized(layout.width,
               [=, &fluxes, &areas, &enthalpy, width = layout.width, stride = crossing_.width(),
                inverse_volume = mesh.cells(start).inverse_volume,
                background = model_->reference(start)->total_enthalpy](int i) {
                 constexpr int heat = dimension + 1;
                 std::array<double, heat + 1> outflow{};
                 for (int d = 0; d < dimension; ++d) {
                   for (int field = 0; field <= heat; ++field) {
                     double upper = fluxes.upper[d][field * stride + i];
                     double lower = fluxes.lower[d][field * stride + i];
                     if (field == heat) {
                       upper += fluxes.upper[d][i] * (enthalpy.upper[d][i] - background[i]);
                       lower += fluxes.lower[d][i] * (enthalpy.lower[d][i] - background[i]);
                     }
                     const double net = areas.upper[d][i] * upper - areas.lower[d][i] * lower;
                     outflow[field] = d == 0 ? net : outflow[field] + net;
                   }
                 }
                 const double volume = inverse_volume[i];
                 rates[i] = -outflow[Layout::density] * volume;
                 for (int field = Layout::momentum; field <= heat; ++field) {
                   rates[field * width + i] -= outflow[field] * volume;
                 }
               });
    if (layout.scalars() > 0) {
      advect_scalars(start, fluxes, areas, rates);
    }
    for (const Component& own : model_->fields.evolving()) {
      vectorized(layout.width, [=, &fluxes, &areas, at = own.index * crossing_.width(),
                                inverse_volume = mesh.cells(start).inverse_volume,
                                out = rates + layout.at(0, own.index)](int i) {
        double outflow = 0;
        for (int d = 0; d < dimension; ++d) {
          outflow += areas.upper[d][i] * fluxes.upper[d][at + i] -
                     areas.lower[d][i] * fluxes.lower[d][at + i];
        }
        out[i] -= outflow * inverse_volume[i];
      });
    }
  });
}

void Divergence::advect_scalars(const Index& start, const CellFaces& fluxes, const CellFaces& areas,
                                Out rates) {
  const Layout& layout = model_->layout;
  const ReferenceRow cell = model_->reference(start);
  const std::size_t stride = crossing_.width();
  const Out crossing = crossing_[0];
  with_dimension(layout.dimension, [&](auto dimension) {
    vectorized(layout.width, [=, inverse_volume = model_->mesh.cells(start).inverse_volume](int i) {
      for (int d = 0; d < dimension; ++d) {
        crossing[stride * 2 * d + i] = areas.lower[d][i] * fluxes.lower[d][i] * inverse_volume[i];
        crossing[stride * (2 * d + 1) + i] =
            areas.upper[d][i] * fluxes.upper[d][i] * inverse_volume[i];
      }
    });
    // `change(d, side, i)` is the background's value on a face, less that in the cell.
    const auto advect = [&](int s, const auto& change) {
      const int field = layout.first_scalar() + s;
      vectorized(layout.width, [=, out = rates + layout.at(0, field), at = field * stride](int i) {
        double inflow = 0;
        for (int d = 0; d < dimension; ++d) {
          inflow +=
              crossing[stride * 2 * d + i] * (fluxes.lower[d][at + i] + change(d, 0, i)) -
              crossing[stride * (2 * d + 1) + i] * (fluxes.upper[d][at + i] + change(d, 1, i));
        }
        out[i] = inflow;
      });
    };

    std::array<std::array<In, 2>, dimension> constants{};
    bool uniform = cell.constants != nullptr;
    for (int d = 0; d < dimension; ++d) {
      for (const int side : {0, 1}) {
        constants[d][side] = model_->reference(shifted(start, d, side), d).constants;
        uniform = uniform && constants[d][side] != nullptr;
      }
    }
    for (int s = 0; s < layout.scalars(); ++s) {
      if (uniform) {
        std::array<std::array<double, 2>, dimension> changes{};
        for (int d = 0; d < dimension; ++d) {
          changes[d] = {constants[d][0][s] - cell.constants[s],
                        constants[d][1][s] - cell.constants[s]};
        }
        advect(s, [=](int d, int side, int /*i*/) { return changes[d][side]; });
      } else {
        const CellFaces faces = at_faces<dimension>(start, [&](const Index& face, int axis) {
          return model_->reference(face, axis).scalars[s];
        });
        advect(s, [=, background = cell.scalars[s]](int d, int side, int i) {
          return (side == 0 ? faces.lower : faces.upper)[d][i] - background[i];
        });
      }
    }
  });

  for (int s = 0; s < layout.scalars() && model_->composition_matters; ++s) {
    vectorized(layout.width, [reference = cell.values, particles = model_->particles[s],
                              heat = rates + layout.at(0, layout.heat()),
                              scalar = rates + layout.at(0, layout.first_scalar() + s)](int i) {
      heat[i] += Equilibrium::scalar_heat(reference, i, particles) * scalar[i];
    });
  }
}

}  // namespace poise
