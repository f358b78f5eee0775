// The ranks of a run, and what they do together.
#pragma once

#include <mpi.h>

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "poise/ranks.hpp"

namespace poise {

/// An error that every rank has thrown alike, so that all can end in order.
struct SharedError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Communicator final : public Ranks {
 public:
  /// One rank, without MPI.
  Communicator() = default;
  /// All ranks. An MpiSession must be open.
  static Communicator world();
  /// The ranks of equal `colour`, ordered by `key`.
  [[nodiscard]] Communicator split(int colour, int key) const;

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  /// MPI_COMM_NULL without MPI.
  [[nodiscard]] MPI_Comm handle() const { return handle_ ? *handle_ : MPI_COMM_NULL; }

  using Ranks::max;
  using Ranks::sum;
  void sum(std::span<double> values) const override { reduce(values, MPI_SUM); }
  void max(std::span<double> values) const override { reduce(values, MPI_MAX); }
  [[nodiscard]] std::unique_ptr<Ranks> group(int colour, int key) const override {
    return std::make_unique<Communicator>(split(colour, key));
  }
  [[nodiscard]] std::unique_ptr<Exchange> plan(std::span<const Stretch> from,
                                               std::span<const Stretch> to) const override;
  [[nodiscard]] int mpi_handle() const override { return MPI_Comm_c2f(handle()); }

  /// The text of the lowest rank that has any.
  [[nodiscard]] std::string first(const std::string& text) const;

  /// Runs `work`, which must not communicate. If it throws on any rank, all ranks throw the first
  /// message: as an InputError or bad_alloc if it was one, and otherwise as a SharedError.
  void together(const std::function<void()>& work) const;

 private:
  explicit Communicator(std::shared_ptr<MPI_Comm> handle);
  void reduce(std::span<double> values, MPI_Op operation) const;

  std::shared_ptr<MPI_Comm> handle_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace poise
