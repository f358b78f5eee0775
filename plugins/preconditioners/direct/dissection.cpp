#include "direct/dissection.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <unordered_map>

namespace poise {
namespace {

/// Whether the cells at a global index along an axis are among the last before the next rank's.
std::vector<bool> seam_indices(const Lattice& lattice, int reach, int axis) {
  const int parts = lattice.ranks[axis];
  std::vector<bool> seam(lattice.cells[axis]);
  const int cuts = parts > 1 && lattice.periodic[axis] ? parts : parts - 1;
  for (int part = 1; part <= cuts; ++part) {
    const int end = share_start(lattice.cells[axis], parts, part);
    std::fill(seam.begin() + std::max(end - reach, 0), seam.begin() + end, true);
  }
  return seam;
}

/// Cuts go across an axis or across all at once: a diagonal stops a cross-shaped stencil with
/// fewer cells.
std::vector<Index> cutting_normals(const Lattice& lattice) {
  std::vector<Index> normals{no_offset};
  for (int axis = 0; axis < 3; ++axis) {
    if (lattice.cells[axis] > 1) {
      for (const Index& normal : std::exchange(normals, {})) {
        normals.push_back(shifted(normal, axis, 1));
        if (normal != no_offset) {
          normals.push_back(shifted(normal, axis, -1));
        }
      }
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (lattice.cells[axis] > 1) {
      normals.push_back(shifted({}, axis, 1));
    }
  }
  return normals;
}

int along(const Index& normal, const Index& cell) {
  return std::inner_product(normal.begin(), normal.end(), cell.begin(), 0);
}

}  // namespace

double Dissection::widest_cut(const Lattice& lattice, int reach) {
  const auto all = static_cast<double>(lattice.global_count());
  double seams = 0;
  double longest = 1;
  for (int axis = 0; axis < lattice.dimension; ++axis) {
    const std::vector<bool> seam = seam_indices(lattice, reach, axis);
    seams +=
        all / lattice.cells[axis] * static_cast<double>(std::count(seam.begin(), seam.end(), true));
    longest = std::max(longest, 1.0 * lattice.cells[axis] / lattice.ranks[axis]);
  }
  return std::max(seams,
                  reach * all / (lattice.ranks[0] * lattice.ranks[1] * lattice.ranks[2]) / longest);
}

Dissection::Dissection(const Lattice& lattice, int reach, std::vector<Index> offsets)
    : offsets_(std::move(offsets)), normals_(cutting_normals(lattice)) {
  connect(lattice, reach);
  marked_.resize(node_count());

  const auto first_seam = static_cast<int>(cells());
  std::vector<int> interior;
  std::copy_if(nodes_.begin(), nodes_.end(), std::back_inserter(interior),
               [&](int node) { return node < first_seam; });
  dissect(interior);
  Front seams{std::vector<int>(node_count() - cells()), 0, 1};
  std::iota(seams.nodes.begin(), seams.nodes.end(), first_seam);
  seams.pivots = static_cast<int>(seams.nodes.size());
  fronts_.push_back(std::move(seams));
}

std::size_t Dissection::entries() const {
  std::size_t count = 0;
  for (const Front& front : fronts_) {
    count += front.pivots * (2 * front.nodes.size() - front.pivots);
  }
  return count;
}

void Dissection::connect(const Lattice& lattice, int reach) {
  lattice.owned().for_each([&](const Index& cell) { places_.push_back(lattice.global(cell)); });
  const std::array seams{seam_indices(lattice, reach, 0), seam_indices(lattice, reach, 1),
                         seam_indices(lattice, reach, 2)};
  const auto in_seam = [&](const Index& cell) {
    return seams[0][cell[0]] || seams[1][cell[1]] || seams[2][cell[2]];
  };
  std::unordered_map<long long, int> seam_nodes;
  Box{{}, lattice.cells}.for_each([&](const Index& cell) {
    if (in_seam(cell)) {
      seam_nodes[lattice.number(cell)] = static_cast<int>(places_.size());
      places_.push_back(cell);
    }
  });
  const auto node_at = [&](const Index& cell) {
    if (in_seam(cell)) {
      return seam_nodes.at(lattice.number(cell));
    }
    const Index local = lattice.local(cell);
    return lattice.owned().contains(local) ? static_cast<int>(lattice.position(local)) : -1;
  };
  lattice.owned().for_each(
      [&](const Index& cell) { nodes_.push_back(node_at(lattice.global(cell))); });
  for (const Index& place : places_) {
    for (const Index& offset : offsets_) {
      const std::optional<Index> target = lattice.neighbour(place, offset);
      neighbours_.push_back(target ? node_at(*target) : -1);
    }
  }
}

Dissection::Parts Dissection::split(const std::vector<int>& region, const Index& normal,
                                    int level) {
  for (const int node : region) {
    marked_[node] = along(normal, places_[node]) < level ? 1 : 0;
  }
  Parts parts;
  for (const int node : region) {
    const std::span<const int> others = neighbours(node);
    if (marked_[node] != 0) {
      parts.lower.push_back(node);
    } else if (std::any_of(others.begin(), others.end(),
                           [&](int other) { return other >= 0 && marked_[other] != 0; })) {
      parts.separator.push_back(node);
    } else {
      parts.upper.push_back(node);
    }
  }
  for (const int node : parts.lower) {
    marked_[node] = 0;
  }
  return parts;
}

Dissection::Parts Dissection::best_split(const std::vector<int>& region) {
  constexpr std::size_t smallest = 8;  // Parts of this are not worth fronts of their own.
  Parts best{{}, {}, region};
  if (region.size() <= smallest) {
    return best;
  }
  double lowest_cost = std::numeric_limits<double>::infinity();
  std::vector<int> levels(region.size());
  for (const Index& normal : normals_) {
    std::transform(region.begin(), region.end(), levels.begin(),
                   [&](int node) { return along(normal, places_[node]); });
    const auto median = levels.begin() + std::ssize(levels) / 2;
    std::nth_element(levels.begin(), median, levels.end());
    for (const int level : {*median - 1, *median}) {
      Parts parts = split(region, normal, level);
      if (parts.lower.empty() || parts.upper.empty()) {
        continue;
      }
      // Diagonal cuts win a near tie, since they leave shapes that are cheaper to cut again.
      const double bias = along(normal, normal) > 1 ? 1 : 1.2;
      const double cost = bias * static_cast<double>(parts.separator.size()) /
                          static_cast<double>(parts.lower.size() * parts.upper.size());
      if (cost < lowest_cost) {
        lowest_cost = cost;
        best = std::move(parts);
      }
    }
  }
  return best;
}

void Dissection::dissect(const std::vector<int>& region) {
  const Parts parts = best_split(region);
  Front front{parts.separator, static_cast<int>(parts.separator.size())};
  if (!parts.lower.empty()) {
    dissect(parts.lower);
    dissect(parts.upper);
    front.children = 2;
  }
  std::vector<int> seen = region;
  for (const int node : region) {
    marked_[node] = 1;
  }
  for (const int node : region) {
    for (const int other : neighbours(node)) {
      if (other >= 0 && std::exchange(marked_[other], 1) == 0) {
        front.nodes.push_back(other);
        seen.push_back(other);
      }
    }
  }
  for (const int node : seen) {
    marked_[node] = 0;
  }
  fronts_.push_back(std::move(front));
}

}  // namespace poise
