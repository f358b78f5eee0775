#pragma once

#include <cstdint>

namespace poise {

/// The finaliser of SplitMix64 (Steele, Lea and Flood 2014). Files depend on its values.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

}  // namespace poise
