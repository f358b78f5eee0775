#pragma once

#include "parallel/communicator.hpp"

namespace poise {

/// Called on all ranks. The first does the work, and all throw if that fails.
inline void on_first_rank(const Communicator& ranks, const std::function<void()>& work) {
  ranks.together([&] {
    if (ranks.rank() == 0) {
      work();
    }
  });
}

}  // namespace poise
