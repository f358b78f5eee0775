// State vectors. They are Tpetra vectors, whose memory the kernels use in place, and they are
// recycled, so that steps allocate none.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "parallel/communicator.hpp"
#include "poise/simd.hpp"

namespace poise {

/// This rank's values. Copies share them.
using StateVector = std::shared_ptr<double>;

class VectorSpace {
 public:
  /// Called on all ranks.
  VectorSpace(const Communicator& ranks, std::size_t size);
  ~VectorSpace();
  VectorSpace(const VectorSpace&) = delete;
  VectorSpace& operator=(const VectorSpace&) = delete;

  [[nodiscard]] std::size_t size() const { return size_; }
  /// A vector that nobody else holds, with arbitrary values.
  [[nodiscard]] StateVector take();
  /// The same, but `vector` itself if the caller alone holds it, since that one is in cache.
  [[nodiscard]] StateVector take_or_reuse(const StateVector& vector) {
    constexpr long sole_holder = 2;  // The pool holds it too.
    return vector.use_count() == sole_holder ? vector : take();
  }
  /// Frees those that nobody holds.
  void trim();

  struct Term {
    double factor;
    In values;
  };
  /// A new vector, the sum of the terms.
  template <std::size_t Count>
  [[nodiscard]] StateVector sum(const std::array<Term, Count>& terms) {
    StateVector result = take();
    sum(result.get(), terms);
    return result;
  }
  /// `out` may be one of the terms.
  template <std::size_t Count>
  void sum(Out out, const std::array<Term, Count>& terms) const {
    Piece{0, size_}.sum(out, terms);
  }

  /// A stretch of all vectors.
  struct Piece {
    std::size_t first;
    std::size_t count;

    template <std::size_t Count>
    void sum(Out out, std::array<Term, Count> terms) const {
      for (Term& term : terms) {
        term.values += first;
      }
      vectorized(static_cast<int>(count), [terms, result = out + first](int i) {
        double total = terms[0].factor * terms[0].values[i];
        for (std::size_t term = 1; term < Count; ++term) {
          total += terms[term].factor * terms[term].values[i];
        }
        result[i] = total;
      });
    }
  };
  /// Calls `work(piece)` for short pieces, so that several sums make one pass over memory.
  template <class Work>
  void for_pieces(const Work& work) const {
    constexpr std::size_t length = 256;
    for (std::size_t first = 0; first < size_; first += length) {
      work(Piece{first, std::min(length, size_ - first)});
    }
  }

  /// Defined in solver/tpetra_space.hpp.
  struct Map;
  [[nodiscard]] const Map& map() const { return *map_; }

 private:
  std::size_t size_;
  std::unique_ptr<Map> map_;
  std::vector<StateVector> pool_;
};

}  // namespace poise
