// Measures what one core can do, and prints it as JSON: the bandwidth of a triad in cache and in
// memory, and the rate of multiplications and additions, unfused as in Poise.
#include <algorithm>
#include <array>
#include <chrono>
#include <iostream>
#include <poise/simd.hpp>
#include <vector>

namespace {

template <class Work>
double best_seconds(const Work& work) {
  double best = 1e9;
  for (int repeat = 0; repeat < 10; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(
        best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

/// Bytes a second, with three arrays of `count` values.
double triad(int count) {
  std::array<std::vector<double>, 3> arrays;
  arrays.fill(std::vector<double>(count, 1));
  const int passes = (1 << 24) / count;
  const double seconds = best_seconds([&] {
    for (int pass = 0; pass < passes; ++pass) {
      poise::vectorized(count, [a = arrays[0].data(), b = arrays[1].data(),
                                c = arrays[2].data()](int i) { a[i] = b[i] + 0.5 * c[i]; });
    }
  });
  return 3.0 * sizeof(double) * count * passes / seconds;
}

double arithmetic() {
  constexpr int count = 1024;
  constexpr int passes = 10000;
  constexpr int chains = 4;
  constexpr int depth = 4;
  std::vector<double> values(count, 0.5);
  const double seconds = best_seconds([&] {
    for (int pass = 0; pass < passes; ++pass) {
      poise::vectorized(count, [x = values.data()](int i) {
        std::array<double, chains> sums{0.01, 0.02, 0.03, 0.04};
        for (int step = 0; step < depth; ++step) {
          for (double& sum : sums) {
            sum = sum * x[i] + 0.1;
          }
        }
        x[i] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
      });
    }
  });
  return (2.0 * chains * depth + 3) * count * passes / seconds;
}

}  // namespace

int main() {
  std::cout << R"({"cache_bytes_per_second": )" << triad(1 << 18)
            << R"(, "memory_bytes_per_second": )" << triad(1 << 24)
            << R"(, "operations_per_second": )" << arithmetic() << "}\n";
}
