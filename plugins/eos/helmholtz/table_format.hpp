// The table of electrons and positrons: what its generator writes and the plugin reads.
// The file is the signature, the nodes with density fastest, and a checksum of the nodes.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>
#include <string_view>

namespace helmholtz {

/// Change its number with anything else in this file.
inline constexpr std::string_view signature = "Poise electron-positron table 1\n";

/// Nodes that are evenly spaced in the logarithm.
struct Axis {
  int first_decade;
  int last_decade;
  int nodes_a_decade;

  [[nodiscard]] constexpr int size() const {
    return (last_decade - first_decade) * nodes_a_decade + 1;
  }
  [[nodiscard]] constexpr double log_step() const { return std::numbers::ln10 / nodes_a_decade; }
  [[nodiscard]] double value(int node) const {
    return std::pow(10.0, first_decade + static_cast<double>(node) / nodes_a_decade);
  }
};

inline constexpr Axis density_axis{-12, 15, 20};  // rho Ye in g/cm^3
/// In K. Pairs set in so abruptly that this axis is the finer one.
inline constexpr Axis temperature_axis{3, 13, 40};

/// Element [i][j] is differentiated i times by the logarithm of density, and j times by
/// temperature.
struct Node {
  /// The free energy of a volume, less that at zero temperature. With the cold part left in, the
  /// heat capacity of degenerate matter would drown in its rounding.
  std::array<std::array<double, 3>, 3> free_energy;
  /// ln(dp/dn) at constant temperature. Where pairs dominate, the free energy depends too little on
  /// density to give it.
  std::array<std::array<double, 2>, 2> log_stiffness;
};

inline constexpr std::size_t node_count =
    std::size_t{density_axis.size()} * temperature_axis.size();

/// FNV-1a over whole words.
inline std::uint64_t checksum(std::span<const Node> nodes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const Node& node : nodes) {
    for (const std::uint64_t word :
         std::bit_cast<std::array<std::uint64_t, sizeof(Node) / 8>>(node)) {
      hash = std::rotl((hash ^ word) * 0x100000001b3, 1);
    }
  }
  return hash;
}

}  // namespace helmholtz
