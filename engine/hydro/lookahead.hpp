// Asks for memory that the next row will need. In 3D a sweep jumps too often for the processor to
// see it coming. Asking for all of it at once would stall, so it is asked for in shares.
#pragma once

#include <algorithm>
#include <span>
#include <unordered_map>
#include <vector>

#include "mesh/block.hpp"
#include "poise/simd.hpp"

namespace poise {

/// For each step of a sweep, the rows of tables that no step shortly before it has used. On a shell
/// those are a few of the hundred that a step reads.
class ColdRows {
 public:
  struct Row {
    In values;
    bool uniform;  ///< so that its first value is enough
  };

  /// Notes rows of the step that the next `end_step` closes. They are `uniform` if `length`, which
  /// may be zero for none, covers equal values.
  void use(std::span<const In> rows, int length) {
    constexpr std::size_t warm = 64;  // steps
    for (const In row : rows) {
      const auto [last, is_new] = last_use_.try_emplace(row, ends_.size());
      if (is_new || ends_.size() - last->second > warm) {
        rows_.push_back({row, length > 0 && std::count(row, row + length, *row) == length});
      }
      last->second = ends_.size();
    }
  }
  void end_step() { ends_.push_back(rows_.size()); }

  [[nodiscard]] std::span<const Row> operator[](std::size_t step) const {
    return step + 1 < ends_.size()
               ? std::span(rows_).subspan(ends_[step], ends_[step + 1] - ends_[step])
               : std::span<const Row>();
  }

 private:
  std::unordered_map<In, std::size_t> last_use_;
  std::vector<Row> rows_;
  std::vector<std::size_t> ends_{0};
};

class Lookahead {
 public:
  /// Starts afresh at `step` of a sweep of `steps`, and says whether another step follows.
  /// `needs(n, need)` calls `need(first, bytes)` for each stretch that step n is the first to use.
  template <class Needs>
  bool plan(std::size_t step, std::size_t steps, const Needs& needs) {
    // Finding a new page of memory stalls too, but many can be found at once.
    constexpr std::size_t batch = 16;
    if (step % batch == 0) {
      for (std::size_t n = step + batch; n < std::min(step + 2 * batch, steps); ++n) {
        needs(n, [](const void* first, std::size_t /*bytes*/) { __builtin_prefetch(first, 0, 2); });
      }
    }
    stretches_.clear();
    lines_ = 0;
    if (step + 1 >= steps) {
      return false;
    }
    needs(step + 1, [this](const void* first, std::size_t bytes) { add(first, bytes); });
    return true;
  }
  void add(const void* first, std::size_t bytes) {
    const auto count = static_cast<int>((bytes + line - 1) / line);
    stretches_.push_back({static_cast<const char*>(first), count});
    lines_ += count;
  }

  /// Asks for one of `shares` equal parts of what has been added.
  void fetch(int shares) {
    for (int wanted = lines_ / shares + 1; wanted > 0 && !stretches_.empty();) {
      Stretch& stretch = stretches_.back();
      const int count = std::min(wanted, stretch.lines);
      for (int n = 0; n < count; ++n) {
        __builtin_prefetch(stretch.next + n * line);
      }
      stretch.next += count * line;
      stretch.lines -= count;
      wanted -= count;
      if (stretch.lines == 0) {
        stretches_.pop_back();
      }
    }
  }

 private:
  static constexpr std::size_t line = 64;  // bytes
  struct Stretch {
    const char* next;
    int lines;
  };

  std::vector<Stretch> stretches_;
  int lines_ = 0;
};

}  // namespace poise
