#include "stability/leading_modes.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "stability/arnoldi.hpp"

namespace poise {
namespace {

/// LAPACK takes some ten seconds for this many unknowns.
constexpr int most_for_dense = 1400;
constexpr std::size_t most_listed = 8;

bool faster(Complex a, Complex b) { return a.real() > b.real(); }

double length(std::span<const double> x) {
  return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
}

LeadingModes all_modes(const GridOperator& scheme) {
  const SquareMatrix matrix = scheme.matrix();
  std::vector<Complex> values = eigenvalues(matrix);
  std::erase_if(values, [](Complex z) { return z.imag() < 0; });
  std::ranges::sort(values, faster);
  values.resize(std::min(values.size(), most_listed));
  return {values, eigenvector(matrix, values.front()), scheme.noise()};
}

/// Growing modes lie among thousands of neutral ones, where no shift would find them. But they are
/// the largest eigenvalues of the map that advances the waves in time.
class Follower {
 public:
  Follower(GridOperator& scheme, double period, double periods, const StabilityProgress& progress)
      : scheme_(&scheme),
        progress_(&progress),
        dt_(period / steps_a_period),
        steps_(std::max(static_cast<int>(periods * steps_a_period / (filtering + products)), 1)) {
    scheme.set_step(dt_);
  }

  LeadingModes modes() {
    std::vector<double> x(scheme_->size());
    std::mt19937 random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): results should repeat
    std::ranges::generate(x, [&] { return std::ldexp(random(), -31) - 1; });
    double gain = 1;
    for (int n = 0; n < filtering; ++n) {
      std::ranges::transform(x, x.begin(),
                             [size = length(x)](double value) { return value / size; });
      advance(x);
      gain = length(x);
    }
    std::vector<Eigenpair> pairs =
        largest_eigenpairs([&](std::span<double> y) { advance(y); }, x, tolerance, products);
    for (Eigenpair& pair : pairs) {
      pair.value = eigenvalue(pair.vector, std::abs(pair.value));
    }
    std::ranges::sort(pairs, faster, &Eigenpair::value);

    // A mode that has converged is known well. One that has gained less than e^3 may be missed.
    const double time = steps_ * dt_;
    const double sharp = std::max(3 * tolerance / time, scheme_->noise());
    const double blunt = std::max(3 / ((filtering + products) * time), sharp);
    if (pairs.empty()) {
      return {{std::log(gain) / time}, {x.begin(), x.end()}, blunt};
    }
    LeadingModes found{{}, pairs[0].vector, pairs[0].value.real() > sharp ? sharp : blunt};
    std::ranges::transform(pairs, std::back_inserter(found.eigenvalues), &Eigenpair::value);
    return found;
  }

 private:
  /// With this step the trapezoidal rule lets every gravity wave show at least half of its growth.
  static constexpr double steps_a_period = 3;
  static constexpr int filtering = 32;
  static constexpr int products = 96;
  static constexpr double tolerance = 1e-4;

  void advance(std::span<double> x) {
    for (int step = 0; step < steps_; ++step) {
      scheme_->step(x);
    }
    (*progress_)(++done_, filtering + products);
  }

  /// A whole advance gives the size of a mode's factor, and one step its phase.
  Complex eigenvalue(const std::vector<Complex>& vector, double gain) {
    Complex overlap;
    std::vector<double> part(vector.size());
    for (const Complex unit : {Complex(1, 0), Complex(0, 1)}) {
      std::ranges::transform(vector, part.begin(), [=](Complex z) { return (z / unit).real(); });
      scheme_->step(part);
      for (std::size_t i = 0; i < part.size(); ++i) {
        overlap += std::conj(vector[i]) * unit * part[i];
      }
    }
    const Complex factor = std::polar(std::pow(gain, 1.0 / steps_), std::abs(std::arg(overlap)));
    return 2 / dt_ * (factor - 1.0) / (factor + 1.0);
  }

  GridOperator* scheme_;
  const StabilityProgress* progress_;
  double dt_;
  int steps_;  ///< in one advance
  std::size_t done_ = 0;
};

}  // namespace

LeadingModes leading_modes(GridOperator& scheme, double period, double periods,
                           const StabilityProgress& progress) {
  return scheme.size() <= most_for_dense ? all_modes(scheme)
                                         : Follower(scheme, period, periods, progress).modes();
}

}  // namespace poise
