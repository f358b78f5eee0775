// Fetches cells that other ranks own, through a Tpetra Import.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "parallel/communicator.hpp"

namespace poise {

class Gather {
 public:
  /// Cells are named by global numbers. `offered` are this rank's cells that others may want.
  /// Neither list repeats a cell.
  Gather(const Communicator& ranks, const std::vector<long long>& offered,
         const std::vector<long long>& wanted, int fields);
  ~Gather();
  Gather(const Gather&) = delete;
  Gather& operator=(const Gather&) = delete;

  /// One field's values, in the order of the list.
  [[nodiscard]] std::span<double> offered(int field);
  [[nodiscard]] std::span<const double> wanted(int field) const;
  void exchange();

 private:
  struct Vectors;
  std::unique_ptr<Vectors> vectors_;
};

}  // namespace poise
