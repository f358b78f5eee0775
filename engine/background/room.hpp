// Whether a run fits in memory.
#pragma once

#include "case/case.hpp"
#include "parallel/communicator.hpp"

namespace poise {

class Room {
 public:
  /// Called on all ranks, before the run has taken memory of its own.
  explicit Room(const Communicator& ranks);

  /// Throws InputError for a grid that cannot fit. It does not communicate.
  void require(const Settings& settings, const Grid& grid, std::size_t species = 0) const;

 private:
  struct Limit {
    double bytes;
    int sharers;  ///< ranks
    std::string holder;
  };

  int ranks_;
  std::vector<Limit> limits_;
};

/// Runs `work`, which sets a run up. If memory runs out, it is the case that will not do.
void refuse_without_memory(const std::function<void()>& work);

}  // namespace poise
