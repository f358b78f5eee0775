// Units as the headers of tables spell them, such as "g/cm^3", "1e9 cm", "kg m-3" and "log Lsun".
#pragma once

#include <array>
#include <optional>
#include <string>

namespace star {

/// The powers of gram, centimetre, second and kelvin.
using Dimension = std::array<int, 4>;

namespace dimension {
inline constexpr Dimension none{};
inline constexpr Dimension mass{1, 0, 0, 0};
inline constexpr Dimension length{0, 1, 0, 0};
inline constexpr Dimension temperature{0, 0, 0, 1};
inline constexpr Dimension density{1, -3, 0, 0};
inline constexpr Dimension pressure{1, -1, -2, 0};
inline constexpr Dimension power{1, 2, -3, 0};
inline constexpr Dimension specific_power{0, 2, -3, 0};
inline constexpr Dimension opacity{-1, 2, 0, 0};
inline constexpr Dimension speed{0, 1, -1, 0};
inline constexpr Dimension rate{0, 0, -1, 0};
inline constexpr Dimension rate_squared{0, 0, -2, 0};
}  // namespace dimension

/// The nominal values of the IAU (2015).
namespace sun {
inline constexpr double mass = 1.98840987e33;
inline constexpr double radius = 6.957e10;
inline constexpr double luminosity = 3.828e33;
}  // namespace sun

struct Unit {
  double in_cgs = 1;
  bool is_logarithm = false;  ///< whether the values are logarithms, to base 10
};

/// Nothing if the text is no unit that is known, or not one of this dimension.
std::optional<Unit> parse_unit(const std::string& text, const Dimension& wanted);

}  // namespace star
