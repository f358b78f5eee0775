// A reconstruction is tried on rows of made-up cells.
#include <algorithm>
#include <limits>

#include "verify/laws.hpp"

namespace poise::verify {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
/// Odd, so that both the vector loop and its remainder run.
constexpr int faces = 43;

using Row = std::array<double, faces>;
/// The value in stencil row `k` of face `i`.
using Cells = std::function<double(int k, int i)>;

struct Sides {
  Row left;
  Row right;
};

/// Rows beyond the reach hold NaN, which shows if they are read.
Sides reconstruct(const Reconstruction& method, const Cells& cell, bool species = false) {
  std::array<Row, Stencil().size()> rows{};
  Stencil stencil{};
  for (int k = 0; k < std::ssize(rows); ++k) {
    for (int i = 0; i < faces; ++i) {
      rows[k][i] = k < 2 * method.reach() ? cell(k, i) : not_a_number;
    }
    stencil[k] = rows[k].data();
  }
  Sides sides{};
  sides.left.fill(not_a_number);
  sides.right.fill(not_a_number);
  (method.*(species ? &Reconstruction::reconstruct_species : &Reconstruction::reconstruct))(
      faces, stencil, sides.left.data(), sides.right.data());
  return sides;
}

double rough(int k, int i) { return std::sin(1.0 + 7 * k * k + 3 * i * (k + 1)); }

void compare(Worst& worst, const Sides& found, const Sides& expected, double shift = 0) {
  for (int i = 0; i < faces; ++i) {
    worst.add(found.left[i] - expected.left[i] - shift, "on the left side");
    worst.add(found.right[i] - expected.right[i] - shift, "on the right side");
  }
}

/// The largest error on the means of exp(x), which has no extrema to upset a limiter.
double smooth_error(const Reconstruction& method, double width, bool species) {
  const auto face = [](int i) { return static_cast<double>(i) / faces; };
  const Sides found = reconstruct(
      method,
      [&](int k, int i) {
        return std::exp(face(i) + (k - method.reach()) * width) * std::expm1(width) / width;
      },
      species);
  Sides exact{};
  for (int i = 0; i < faces; ++i) {
    exact.left[i] = exact.right[i] = std::exp(face(i));
  }
  Worst worst;
  compare(worst, found, exact);
  return worst.error();
}

void check_bounds(const Reconstruction& method, bool species, Report& report) {
  const char* name = species ? "bounds" : "bounds of the flow";
  if (!(species ? method.bounds_species() : method.bounds_flow())) {
    report.note(name, "not claimed: it may overshoot at jumps");
    return;
  }
  const std::string subject = species ? "species" : "values";
  report.law(name, subject + " lie between the two nearest cells", 1e-14, [&](Worst& worst) {
    const Sides sides = reconstruct(method, rough, species);
    for (int i = 0; i < faces; ++i) {
      const auto [low, high] =
          std::minmax({rough(method.reach() - 1, i), rough(method.reach(), i)});
      worst.add(sides.left[i] - std::clamp(sides.left[i], low, high), "on the left side");
      worst.add(sides.right[i] - std::clamp(sides.right[i], low, high), "on the right side");
    }
  });
}

void check_weights(const Reconstruction& method, Report& report) {
  const std::vector<double> weights = method.jump_weights();
  const int count = 2 * method.reach() - 2;
  if (weights.empty()) {
    return;
  }
  if (std::ssize(weights) != count) {
    report.verdict("jump weights", false, "with this reach there must be " + std::to_string(count));
    return;
  }
  report.law("jump weights", "they give what the reconstruction does", 1e-12, [&](Worst& worst) {
    const Sides sides = reconstruct(method, rough);
    for (int i = 0; i < faces; ++i) {
      double left = rough(method.reach() - 1, i);
      for (int f = 0; f < count; ++f) {
        left += weights[f] * (rough(f + 1, i) - rough(f, i));
      }
      worst.add(sides.left[i] - left, "on the left side");
    }
  });
}

}  // namespace

void check_reconstruction(const Subject& subject, Report& report) {
  const Chosen<Reconstruction> method = subject.make<Reconstruction>();
  const int reach = method->reach();
  const bool possible = reach >= 1 && reach <= max_reach;
  report.verdict("reach", possible,
                 "it must be from 1 to " + std::to_string(max_reach) + " cells, and is " +
                     std::to_string(reach));
  if (!possible) {
    return;
  }
  report.law("rest", "zeros give exactly zero, from the cells within reach", 0, [&](Worst& worst) {
    for (const bool species : {false, true}) {
      compare(worst,
              reconstruct(
                  *method, [](int, int) { return 0.0; }, species),
              {});
    }
  });
  report.law("shift", "adding a constant to the cells adds it to both sides", 1e-12,
             [&](Worst& worst) {
               for (const bool species : {false, true}) {
                 compare(worst,
                         reconstruct(
                             *method, [](int k, int i) { return rough(k, i) + 3; }, species),
                         reconstruct(*method, rough, species), 3);
               }
             });
  report.law("mirror symmetry", "reversing the cells swaps the sides", 1e-12, [&](Worst& worst) {
    for (const bool species : {false, true}) {
      const Sides reversed = reconstruct(
          *method, [=](int k, int i) { return rough(2 * reach - 1 - k, i); }, species);
      compare(worst, reconstruct(*method, rough, species), {reversed.right, reversed.left});
    }
  });
  check_weights(*method, report);
  check_bounds(*method, true, report);
  check_bounds(*method, false, report);
  const auto order_of = [&](bool species) {
    return std::log2(smooth_error(*method, 0.08, species) / smooth_error(*method, 0.04, species));
  };
  const double order = std::min(order_of(false), order_of(true));
  const int least = std::min(reach, 2);
  report.verdict(
      "order", order > least - 0.2,
      "with this reach it must be at least " + std::to_string(least) + ", and is " + brief(order));
}

}  // namespace poise::verify
