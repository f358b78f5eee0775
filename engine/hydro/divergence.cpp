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
  const auto advect_all = [&](auto dimension) {
    std::array<std::array<std::span<const In>, 2>, dimension> faces{};
    // Along a layer the background has no change, and equal rows have one address.
    bool level = true;
    for (int d = 0; d < dimension; ++d) {
      for (const int side : {0, 1}) {
        faces[d][side] = model_->reference(shifted(start, d, side), d).scalars;
        level = level && (d == vertical_ || std::ranges::equal(faces[d][side], cell.scalars));
      }
    }
    each(layout.width, [&, inverse_volume = model_->mesh.cells(start).inverse_volume](int i) {
      for (int d = 0; d < dimension; ++d) {
        crossing[stride * 2 * d + i] = areas.lower[d][i] * fluxes.lower[d][i] * inverse_volume[i];
        crossing[stride * (2 * d + 1) + i] =
            areas.upper[d][i] * fluxes.upper[d][i] * inverse_volume[i];
      }
    });
    for (int s = 0; s < layout.scalars(); ++s) {
      const int field = layout.first_scalar() + s;
      const Out out = rates + layout.at(0, field);
      each(layout.width, [&, at = field * stride](int i) {
        double inflow = 0;
        for (int d = 0; d < dimension; ++d) {
          inflow += crossing[stride * 2 * d + i] * fluxes.lower[d][at + i] -
                    crossing[stride * (2 * d + 1) + i] * fluxes.upper[d][at + i];
        }
        out[i] = inflow;
      });
      for (int d = 0; d < dimension; ++d) {
        if (d == vertical_ || !level) {
          each(layout.width, [=, lower = faces[d][0][s], upper = faces[d][1][s] + (d == 0 ? 1 : 0),
                              background = cell.scalars[s]](int i) {
            out[i] += crossing[stride * 2 * d + i] * (lower[i] - background[i]) -
                      crossing[stride * (2 * d + 1) + i] * (upper[i] - background[i]);
          });
        }
      }
      if (model_->composition_matters && model_->particles[s].ions > 0) {
        each(layout.width, [&, particles = model_->particles[s],
                            heat = rates + layout.at(0, layout.heat())](int i) {
          heat[i] += Equilibrium::scalar_heat(cell.values, i, particles) * out[i];
        });
      }
    }
  };
  with_dimension(layout.dimension,
                 [&](auto dimension) { with_widest_vectors([&] { advect_all(dimension); }); });
}

}  // namespace poise
