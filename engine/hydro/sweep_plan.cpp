#include "hydro/sweep_plan.hpp"

namespace poise {
namespace {

/// In 3D, strips of rows go through all planes in turn, so that the stencil's planes stay small.
std::vector<SweepPlan::Visit> order_visits(const Block& block) {
  constexpr int strip_cells = 1024;
  const int strip = block.axes == 3 ? std::max(strip_cells / block.size[0], 8) : block.size[1];
  std::vector<SweepPlan::Visit> visits;
  for (int first = 0; first < block.size[1]; first += strip) {
    const Box rows{{0, first, 0}, {1, std::min(first + strip, block.size[1]), block.size[2]}};
    rows.for_each([&](const Index& start) {
      visits.push_back({start, {true, start[1] == first, start[2] == 0}, 0});
    });
  }
  return visits;
}

/// The rows whose place can be shared: all ghosts in them are copies from the row itself.
Box inner_rows(const Mesh& mesh, bool flat) {
  const Block& block = mesh.block;
  if (block.ranks[0] > 1 || mesh.geometry.boundary(0, 0) == Boundary::dirichlet ||
      mesh.geometry.boundary(0, 1) == Boundary::dirichlet) {
    return {};
  }
  const int ends = flat ? 0 : block.ghosts[2];
  return {{0, block.ghosts[1], ends}, {1, block.size[1] - block.ghosts[1], block.size[2] - ends}};
}

template <class Need>
void for_stencil_rows(const Block& block, const SweepPlan::Visit& visit, bool corners,
                      const Need& need) {
  need(visit.start);
  for (int axis = 1; axis < block.dimension; ++axis) {
    const int reach = block.ghosts[axis];
    for (int step = visit.opens[axis] ? -reach : 1 - reach; step <= reach; ++step) {
      need(shifted(visit.start, axis, step));
    }
  }
  if (corners) {
    Box{{0, -1, -1}, {1, 2, 2}}.for_each([&](const Index& offset) {
      need(shifted(shifted(visit.start, 1, offset[1]), 2, offset[2]));
    });
  }
}

}  // namespace

SweepPlan::SweepPlan(const Mesh& mesh, bool corners, bool turned)
    : visits(order_visits(mesh.block)), places(mesh.block.padded_rows(), -1) {
  const Block& block = mesh.block;
  const bool flat = block.axisymmetric() && !turned;
  const Box inner = inner_rows(mesh, flat);
  Box all = block.padded();
  all.lower[0] = 0;
  all.upper[0] = 1;
  all.for_each([&](const Index& start) {
    if (!inner.contains(start) && !(flat && start[2] != 0)) {
      places[block.padded_row(start)] = own_places++;
      if (block.owned().contains(start)) {
        border.push_back(start);
      }
    }
  });

  const auto for_inner_rows = [&](const Visit& visit, const auto& work) {
    for_stencil_rows(block, visit, corners, [&](const Index& start) {
      if (inner.contains(start)) {
        work(start, block.padded_row(start));
      }
    });
  };
  std::vector<int> uses(places.size());
  for (const Visit& visit : visits) {
    for_inner_rows(visit, [&](const Index& /*start*/, int row) { ++uses[row]; });
  }
  std::vector<int> vacant;  // The last one is the likeliest to be in cache.
  int count = own_places;
  for (Visit& visit : visits) {
    for_inner_rows(visit, [&](const Index& start, int row) {
      if (places[row] < 0) {
        if (vacant.empty()) {
          vacant.push_back(count++);
        }
        places[row] = vacant.back();
        vacant.pop_back();
        arrivals.push_back(start);
      }
    });
    visit.arrived = static_cast<int>(arrivals.size());
    for_inner_rows(visit, [&](const Index& /*start*/, int row) {
      if (--uses[row] == 0) {
        vacant.push_back(places[row]);
      }
    });
  }
  if (flat) {
    all.for_each([&](const Index& start) {
      places[block.padded_row(start)] = places[block.padded_row({0, start[1], 0})];
    });
  }
}

}  // namespace poise
