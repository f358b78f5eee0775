// The ranks that share a mode each have some levels of all its harmonics. For the solves along the
// radius they trade those for all levels of some harmonics.
#pragma once

#include "shell/meridian_jacobian.hpp"

namespace poise {

/// For so many `parts`, each stored as [level][harmonic]. All functions are called on all those
/// ranks.
class ColumnShares {
 public:
  /// `harmonics` is a number of whole vectors, as is each rank's share.
  ColumnShares(const MeridianJacobian& meridian, int harmonics, int parts) : own(harmonics) {
    const Lattice& slab = meridian.slab;
    const int count = slab.ranks[0];
    if (count == 1) {
      return;
    }
    const auto first = [&](int rank) -> std::size_t {
      return std::size_t{simd_lanes} * share_start(harmonics / simd_lanes, count, rank);
    };
    const std::size_t share = first(slab.place[0] + 1) - first(slab.place[0]);
    own = static_cast<int>(share);
    std::vector<Stretch> sent;
    std::vector<Stretch> received;
    for (int rank = 0; rank < count; ++rank) {
      const Lattice other = slab.of_rank(rank);
      sent.push_back({first(rank), first(rank + 1) - first(rank),
                      std::size_t{1} * parts * slab.size[0], static_cast<std::size_t>(harmonics)});
      received.push_back({other.offset[0] * share, other.size[0] * share,
                          static_cast<std::size_t>(parts), slab.cells[0] * share});
    }
    exchange_ = meridian.column->plan(sent, received);
  }

  /// Returns where the columns are: in `room`, unless this rank has all levels.
  Out to_columns(Out levels, Out room) const {
    if (exchange_) {
      exchange_->forward(levels, room);
    }
    return exchange_ ? room : levels;
  }
  void to_levels(In columns, Out levels) const {
    if (exchange_) {
      exchange_->backward(levels, columns);
    }
  }

  int own;  ///< harmonics; there may be none

 private:
  std::unique_ptr<Exchange> exchange_;
};

}  // namespace poise
