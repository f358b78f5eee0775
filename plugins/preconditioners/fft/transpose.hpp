// Moves a distributed array from being shared along one index to being shared along another.
#pragma once

#include <complex>
#include <poise/lattice.hpp>
#include <poise/ranks.hpp>
#include <vector>

namespace poise {

/// Between [outer][a, this rank's share][middle][b] and [outer][a][middle][b, this rank's share].
class Transpose {
 public:
  using Complex = std::complex<double>;

  Transpose(const Ranks& ranks, int outer, int a, int middle, int b)
      : first_(share_start(b, ranks.size(), ranks.rank())),
        count_(share_start(b, ranks.size(), ranks.rank() + 1) - first_) {
    if (ranks.size() == 1) {
      return;
    }
    const auto start = [&](int length, int rank) -> std::size_t {
      return share_start(length, ranks.size(), rank);
    };
    const auto share = [&](int length, int rank) {
      return start(length, rank + 1) - start(length, rank);
    };
    const std::size_t level = std::size_t{2} * middle * count_;  // doubles for each a
    values_.resize(level / 2 * a * outer);
    std::vector<Stretch> shared;
    std::vector<Stretch> whole;
    for (int rank = 0; rank < ranks.size(); ++rank) {
      shared.push_back({2 * start(b, rank), 2 * share(b, rank),
                        share(a, ranks.rank()) * outer * middle, std::size_t{2} * b});
      whole.push_back({level * start(a, rank), level * share(a, rank),
                       static_cast<std::size_t>(outer), level * a});
    }
    exchange_ = ranks.plan(shared, whole);
  }

  /// This rank's share of b.
  [[nodiscard]] int first() const { return first_; }
  [[nodiscard]] int count() const { return count_; }

  /// Returns the array with a whole: `shared` itself on one rank.
  Complex* forward(Complex* shared) {
    if (!exchange_) {
      return shared;
    }
    exchange_->forward(reinterpret_cast<In>(shared), reinterpret_cast<Out>(values_.data()));
    return values_.data();
  }
  /// Puts that array back.
  void backward(Complex* shared) {
    if (exchange_) {
      exchange_->backward(reinterpret_cast<Out>(shared), reinterpret_cast<In>(values_.data()));
    }
  }

 private:
  int first_;
  int count_;
  std::unique_ptr<Exchange> exchange_;
  std::vector<Complex> values_;
};

}  // namespace poise
