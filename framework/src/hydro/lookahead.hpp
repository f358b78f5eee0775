// Asks for memory that the next row will need. In 3D a sweep jumps too often for the processor to
// see it coming. Asking for all of it at once would stall, so it is asked for in shares.
#pragma once

#include <vector>

#include "mesh/block.hpp"
#include "poise/simd.hpp"

namespace poise {

class Lookahead {
 public:
  /// Finding a new page of memory stalls too, but many can be found at once. So every `batch` rows,
  /// callers `touch` the rows of the batch after this one.
  static constexpr int batch = 16;
  static void touch(In row) { __builtin_prefetch(row, 0, 2); }

  void clear() {
    stretches_.clear();
    lines_ = 0;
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
