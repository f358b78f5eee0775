// The largest eigenvalues of a real operator that is known only by its action, from ARPACK's
// implicitly restarted Arnoldi method.
#pragma once

#include <functional>
#include <span>

#include "stability/eigenvalues.hpp"

namespace poise {

struct Eigenpair {
  Complex value;
  std::vector<Complex> vector;
};

/// Replaces a vector by its image.
using LinearMap = std::function<void(std::span<double>)>;

/// Those of the few largest that reach the relative `tolerance` within about `most_products`, and
/// of each conjugate pair only one. There may be none.
std::vector<Eigenpair> largest_eigenpairs(const LinearMap& map, std::vector<double> start,
                                          double tolerance, int most_products);

}  // namespace poise
