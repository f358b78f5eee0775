#include "rotation.hpp"

namespace star {

std::optional<double> mean_rotation(const Model& model, const Span& span) {
  const std::vector<double>& rows = model.log_compactness.x;
  double inertia = 0;
  double momentum = 0;
  for (std::size_t k = 0; k < rows.size() && !model.rotation.empty(); ++k) {
    const Span shell{std::max(k > 0 ? rows[k - 1] : 0, span.bottom), std::min(rows[k], span.top)};
    if (shell.depth() > 0) {
      const double part =
          (model.mass(shell.top) - model.mass(shell.bottom)) * std::pow(shell.middle(), 2);
      inertia += part;
      momentum += part * model.rotation(shell.middle());
    }
  }
  // Slower than once in a million years is a code's way to say none.
  return std::abs(momentum) > 2e-13 * inertia ? std::optional(momentum / inertia) : std::nullopt;
}

}  // namespace star
