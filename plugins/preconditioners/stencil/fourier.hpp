// A 3D stencil that is the same all the way round one periodic axis is held by one section across
// that axis. Its Fourier modes along the axis do not mix, and each obeys a 2D stencil.
#pragma once

#include "stencil/stencil.hpp"

namespace poise {

/// For each unknown: whether a mirror across the axis reverses it, as a vector's component along
/// that.
using OddFields = std::vector<char>;
OddFields odd_along(const StageGrid& stage, int axis);

/// The real and the imaginary part of the stencil of a mode that advances by `phase` from cell to
/// cell. The odd fields are divided by i, which makes a mirror-symmetric stencil real.
std::array<StencilMatrix, 2> fourier_mode(const StencilMatrix& section, int axis,
                                          const OddFields& odd, double phase);

/// A complex stencil, with the imaginary parts of its `fields` as further fields.
StencilMatrix as_real(const StencilMatrix& real, const StencilMatrix& imaginary, int fields);

/// Whether nothing in a stencil stands out from the noise of probing, or could slow the iteration.
/// `scale` is the size of the largest coefficients in each cell.
bool negligible(const StencilMatrix& matrix, const CellValues& scale);
inline constexpr double negligible_share = 1e-7;

}  // namespace poise
