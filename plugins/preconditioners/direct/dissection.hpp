// Orders the cells for Gaussian elimination by nested dissection (George 1973, SIAM J. Numer.
// Anal. 10, 345). Each rank dissects its own cells, apart from the seams between ranks, which
// come last and are known to all.
#pragma once

#include "stencil/stencil.hpp"

namespace poise {

/// Cells are named by nodes: this rank's by their position, and those of the seams by the numbers
/// that follow.
class Dissection {
 public:
  /// Cells that are eliminated together, and the later ones that they touch by then.
  struct Front {
    std::vector<int> nodes;
    int pivots = 0;    ///< how many of the first nodes are eliminated
    int children = 0;  ///< it takes over from this many fronts, the latest that none has taken
  };

  /// `reach` is that of the offsets.
  Dissection(const Lattice& lattice, int reach, std::vector<Index> offsets);
  /// About how many cells the widest cut has, without doing the work. The same on all ranks.
  static double widest_cut(const Lattice& lattice, int reach);

  [[nodiscard]] const std::vector<Index>& offsets() const { return offsets_; }
  /// In the order of elimination. The last one holds the seams, and may be empty.
  [[nodiscard]] const std::vector<Front>& fronts() const { return fronts_; }
  /// The size of the factors, if each cell had one unknown.
  [[nodiscard]] std::size_t entries() const;
  [[nodiscard]] std::size_t cells() const { return nodes_.size(); }
  [[nodiscard]] std::size_t node_count() const { return places_.size(); }
  [[nodiscard]] int node(std::size_t position) const { return nodes_[position]; }
  /// For each offset, the node that it leads to; -1 beyond the grid, or within another rank.
  [[nodiscard]] std::span<const int> neighbours(int node) const {
    return {&neighbours_[node * offsets_.size()], offsets_.size()};
  }

 private:
  struct Parts {
    std::vector<int> lower;
    std::vector<int> upper;
    std::vector<int> separator;
  };

  void connect(const Lattice& lattice, int reach);
  [[nodiscard]] Parts split(const std::vector<int>& region, const Index& normal, int level);
  [[nodiscard]] Parts best_split(const std::vector<int>& region);
  void dissect(const std::vector<int>& region);

  std::vector<Index> offsets_;
  std::vector<Index> normals_;
  std::vector<int> nodes_;
  std::vector<Index> places_;  ///< global
  std::vector<int> neighbours_;
  std::vector<char> marked_;
  std::vector<Front> fronts_;
};

}  // namespace poise
