#pragma once

#include <string>

namespace poise {

/// Starts MPI and Kokkos, and ends them. Commands that do not simulate need none.
class MpiSession {
 public:
  MpiSession();
  ~MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;

 private:
  std::string scratch_;  ///< a folder of our own, or empty
};

}  // namespace poise
