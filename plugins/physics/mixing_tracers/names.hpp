// The fields of `mixing_tracers`, which the analysis `mixing` reads.
#pragma once

#include <array>

namespace mixing {

/// The mean of the first rises by one in each cm of height, and that of the second only where the
/// background is stable.
inline constexpr int tracers = 2;
/// The density times a tracer's fluctuation, plus all that the layer's mean would have gained.
inline constexpr std::array<const char*, tracers> amounts{"mixing_all", "mixing_stable"};
inline constexpr std::array<const char*, tracers> fluctuations{"mixing_all_fluctuation",
                                                               "mixing_stable_fluctuation"};
inline constexpr const char* stable = "mixing_stable_gradient";

}  // namespace mixing
