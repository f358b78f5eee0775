#include "diagnostics/ring_flows.hpp"

namespace poise {
namespace {

using Faces = RingFlows::Faces;
constexpr std::array lists{&Faces::area,    &Faces::lever, &Faces::mass,
                           &Faces::carried, &Faces::frame, &Faces::stress};

/// Adds so many faces from `first`, whose fluxes are as the Divergence gets them.
void add_faces(const Model& model, int axis, const Index& first, int count, In fluxes,
               RingFlows& flows) {
  const Turning& turning = model.turning;
  const Index global = model.block.global(first);
  const std::size_t at = flows.at(global[0], turning.ring(global));
  Faces& sums = flows.faces[axis];
  vectorized(count, [=, east = turning.east(first), stride = model.block.padded_width(),
                     share = 1.0 / model.block.cells[model.block.dimension - 1],
                     areas = model.mesh.faces(first, axis).area + first[0],
                     levers = turning.lever(first, axis) + first[0],
                     moments = turning.moment(first, axis) + first[0], area = &sums.area[at],
                     lever = &sums.lever[at], mass = &sums.mass[at], carried = &sums.carried[at],
                     frame = &sums.frame[at]](int i) {
    area[i] += areas[i];
    lever[i] += share * levers[i];
    mass[i] += areas[i] * fluxes[i];
    frame[i] += areas[i] * fluxes[i] * moments[i];
    carried[i] +=
        areas[i] * levers[i] * (east[0] * fluxes[stride + i] + east[1] * fluxes[2 * stride + i]);
  });
}

/// This rank's part, with any stress as part of what is carried.
RingFlows sweep(Residual& residual, double time, const Terms& terms) {
  const Model& model = residual.model();
  const Block& block = model.block;
  const Layout& layout = model.layout;
  RingFlows flows{block.cells[0], block.dimension == 3 ? block.cells[1] : 1, {}, {}, {}};
  flows.torque.resize(flows.size());
  flows.moment.resize(flows.size());
  for (Faces& faces : flows.faces) {
    for (const auto list : lists) {
      (faces.*list).resize(flows.size());
    }
  }
  residual.show_rows(time, terms, [&](const Index& start, const CellFaces& fluxes, In rates) {
    const Index global = block.global(start);
    const bool outermost = global[0] + layout.width == block.cells[0];
    add_faces(model, 0, start, layout.width + (outermost ? 1 : 0), fluxes.lower[0], flows);
    if (block.dimension == 3) {
      add_faces(model, 1, start, layout.width, fluxes.lower[1], flows);
      if (global[1] + 1 == block.cells[1]) {
        add_faces(model, 1, shifted(start, 1, 1), layout.width, fluxes.upper[1], flows);
      }
    }
    const std::size_t at = flows.at(global[0], model.turning.ring(global));
    if (global[block.dimension - 1] == 0) {
      std::copy_n(model.turning.moment(start), layout.width, &flows.moment[at]);
    }
    vectorized(layout.width,
               [east = model.turning.east(start), lever = model.turning.lever(start),
                volume = model.mesh.cells(start).volume, x = rates + layout.at(0, Layout::momentum),
                y = rates + layout.at(0, Layout::momentum + 1), torque = &flows.torque[at]](int i) {
                 torque[i] += volume[i] * lever[i] * (east[0] * x[i] + east[1] * y[i]);
               });
  });
  return flows;
}

}  // namespace

RingFlows measure_ring_flows(Residual& residual, double time, In kept) {
  const Model& model = residual.model();
  RingFlows flows = sweep(residual, time, {.kept = kept, .whole = true});
  if (std::ranges::any_of(model.equations.sources,
                          [](const auto& source) { return source->gives_stress(); })) {
    const RingFlows inviscid =
        sweep(residual, time, {.kept = kept, .whole = true, .sources = false});
    for (const int axis : {0, 1}) {
      Faces& faces = flows.faces[axis];
      std::ranges::transform(faces.carried, inviscid.faces[axis].carried, faces.stress.begin(),
                             std::minus());
      faces.carried = inviscid.faces[axis].carried;
    }
  }
  model.mesh.ranks.sum(flows.torque);
  model.mesh.ranks.sum(flows.moment);
  for (Faces& faces : flows.faces) {
    for (const auto list : lists) {
      model.mesh.ranks.sum(faces.*list);
    }
  }
  return flows;
}

}  // namespace poise
