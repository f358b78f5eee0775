// The processes of a run, and what they do together. A plugin needs no MPI of its own for this.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "poise/simd.hpp"

namespace poise {

/// Part of an array: `count` runs of `length` values, `stride` apart.
struct Stretch {
  std::size_t first = 0;
  std::size_t length = 0;
  std::size_t count = 1;
  std::size_t stride = 0;
};

/// Moves the values of one distributed array into another, as a transpose does.
class Exchange {
 public:
  virtual ~Exchange() = default;
  virtual void forward(In from, Out to) = 0;
  virtual void backward(Out from, In to) = 0;
};

/// All ranks must call the functions that communicate alike.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// Replace each value by its sum, or its maximum, over all ranks.
  virtual void sum(std::span<double> values) const = 0;
  virtual void max(std::span<double> values) const = 0;

  /// The ranks of equal `colour`, ordered by `key`.
  [[nodiscard]] virtual std::unique_ptr<Ranks> group(int colour, int key) const = 0;
  /// `from[r]` is what this rank sends to rank r, and `to[r]` is where it puts what that one sends.
  [[nodiscard]] virtual std::unique_ptr<Exchange> plan(std::span<const Stretch> from,
                                                       std::span<const Stretch> to) const = 0;
  /// For a library that uses MPI itself: what `MPI_Comm_f2c` turns into their communicator.
  [[nodiscard]] virtual int mpi_handle() const = 0;

  [[nodiscard]] double sum(double value) const {
    sum({&value, 1});
    return value;
  }
  [[nodiscard]] double max(double value) const {
    max({&value, 1});
    return value;
  }
  [[nodiscard]] bool any(bool value) const { return max(value ? 1.0 : 0.0) > 0; }
};

}  // namespace poise
