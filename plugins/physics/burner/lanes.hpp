// One number for each of the cells that are burnt side by side.
#pragma once

#include <array>
#include <poise/simd.hpp>

namespace poise::burn {

inline constexpr int lanes = 16;

/// Made of vectors that every instruction set holds in registers.
struct alignas(64) Lanes {
  using Quad = double __attribute__((vector_size(32), may_alias));
  static constexpr int quads = lanes / 4;
  Quad parts[quads];  // std::array would drop the attributes.

  [[nodiscard]] Out data() { return reinterpret_cast<Out>(parts); }
  [[nodiscard]] In data() const { return reinterpret_cast<In>(parts); }
  double& operator[](int lane) { return data()[lane]; }
  double operator[](int lane) const { return data()[lane]; }

  static Lanes all(double value) {
    Lanes result;
    for (Quad& part : result.parts) {
      part = Quad{value, value, value, value};
    }
    return result;
  }
};

/// `work(result, a, b)` is called for each quad.
template <class Work>
Lanes combined(const Lanes& a, const Lanes& b, const Work& work) {
  Lanes result;
  for (int q = 0; q < Lanes::quads; ++q) {
    work(result.parts[q], a.parts[q], b.parts[q]);
  }
  return result;
}

inline Lanes operator+(const Lanes& a, const Lanes& b) {
  return combined(a, b, [](auto& out, const auto& x, const auto& y) { out = x + y; });
}
inline Lanes operator-(const Lanes& a, const Lanes& b) {
  return combined(a, b, [](auto& out, const auto& x, const auto& y) { out = x - y; });
}
inline Lanes operator*(const Lanes& a, const Lanes& b) {
  return combined(a, b, [](auto& out, const auto& x, const auto& y) { out = x * y; });
}
inline Lanes operator/(const Lanes& a, const Lanes& b) {
  return combined(a, b, [](auto& out, const auto& x, const auto& y) { out = x / y; });
}
inline Lanes operator*(double a, const Lanes& b) { return Lanes::all(a) * b; }
/// `a` where either is NaN.
inline Lanes larger(const Lanes& a, const Lanes& b) {
  return combined(a, b, [](auto& out, const auto& x, const auto& y) { out = x < y ? y : x; });
}
inline Lanes smaller(const Lanes& a, const Lanes& b) {
  return combined(a, b, [](auto& out, const auto& x, const auto& y) { out = y < x ? y : x; });
}
/// `a` where `mask` is positive, and else zero, whatever `a` is.
inline Lanes where(const Lanes& mask, const Lanes& a) {
  return combined(mask, a, [](auto& out, const auto& x, const auto& y) {
    out = x > Lanes::Quad{} ? y : Lanes::Quad{};
  });
}
inline Lanes magnitude(const Lanes& a) { return larger(a, Lanes{} - a); }

}  // namespace poise::burn
