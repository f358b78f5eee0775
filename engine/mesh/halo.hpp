// Fills ghost cells. Each is a copy of one cell of the grid, whether that lies on another rank,
// across a periodic boundary, behind a wall or at an outflow; vectors may be turned on the way.
#pragma once

#include <memory>
#include <vector>

#include "mesh/mesh.hpp"
#include "parallel/gather.hpp"

namespace poise {

/// How a field in a ghost cell differs from a plain copy.
struct GhostRule {
  int first;  ///< of its components
  bool vector = false;
  unsigned odd_walls = 0;  ///< those behind which it changes sign; see `wall_bit`
};
constexpr unsigned wall_bit(int axis, int end) {
  return 1U << static_cast<unsigned>(2 * axis + end);
}

class Halo {
 public:
  /// Ghosts beyond two sides at once are filled only with `corners`. Those beyond a pole come from
  /// `half_turn` cells further along the azimuth.
  Halo(const Mesh& mesh, PaddedFields& fields, const std::vector<GhostRule>& rules, bool corners,
       int half_turn = 0);

  /// Called on all ranks.
  void fill();
  /// The same in two parts: a row's ghosts that are copies from the row itself, and, on all ranks,
  /// the others.
  void fill_ends(const Index& start) const;
  void fill_rest();
  /// The ghosts beyond the centre are copies too, but from now on these fields go on there along
  /// the line through the first two cells.
  void continue_past_centre(const Mesh& mesh, std::vector<int> fields);
  /// After a fill: gives the ghosts beyond a pole the values on this side of it instead.
  void copy_at_poles();

  /// The ghosts beyond Dirichlet boundaries, which `fill` leaves as they are.
  [[nodiscard]] const std::vector<Index>& fixed() const { return fixed_; }
  /// Like `fill`, and gives those the values of the nearest cells.
  void fill_with_fixed();

  /// The memory that `fill_ends` reads to turn a row's vectors, for prefetching.
  [[nodiscard]] std::span<const std::byte> end_turns(const Index& start) const {
    return std::as_bytes(std::span(end_turns_[block_->row(start)]));
  }

 private:
  /// Ghosts that lie side by side in a row.
  template <class Value>
  struct Run {
    Out first;
    int count;
    Value value;
  };

  using Turns = std::vector<Run<Matrix>>;

  using Mirrors = std::vector<Run<unsigned>>;  ///< with the walls that they lie behind

  void add_copy(Out ghost, In source);
  void share_border(const Mesh& mesh, const std::vector<long long>& wanted, bool across_poles);
  void pair_rows_at_poles(const Mesh& mesh);
  template <class Value>
  static void extend(std::vector<Run<Value>>& runs, Out ghost, const Value& value);
  void extrapolate(Out centre_cell) const;
  void turn_vectors(const Turns& turns) const;
  void change_signs(const Mirrors& mirrors) const;

  const Block* block_;
  PaddedFields* values_;
  std::vector<int> vectors_;
  std::vector<GhostRule> odd_;
  std::vector<Index> fixed_;
  std::vector<std::pair<int, int>> ends_;  ///< a ghost and its source, within any row
  std::vector<Turns> end_turns_;           ///< by row
  std::vector<Mirrors> end_mirrors_;       ///< likewise
  std::vector<Run<In>> copies_;
  std::vector<std::pair<Out, In>> at_poles_;  ///< rows beyond a pole, and those on this side
  std::vector<int> continued_;
  bool continues_early_ = false;     ///< an owned row needs no other rank for that
  std::vector<Out> continued_late_;  ///< the first cells of the other rows
  Turns turns_;
  Mirrors mirrors_;
  std::vector<In> offered_;
  std::vector<std::pair<Out, int>> received_;
  std::unique_ptr<Gather> gather_;
};

}  // namespace poise
