#include "electrons.hpp"

#include <algorithm>
#include <fstream>

#include "cold_electrons.hpp"

namespace helmholtz {
namespace {

/// Weights of the value and its first N - 1 derivatives, at the two ends of an interval.
template <std::size_t N>
using Weights = std::array<std::array<double, N>, 2>;

/// `basis` gives the weights of the near end of a unit interval, from the fraction that is covered.
/// It is their `derivative`-th derivative.
template <class Basis>
auto both_ends(double fraction, double width, int derivative, const Basis& basis) {
  std::array weights{basis(fraction), basis(1 - fraction)};
  for (std::size_t end = 0; end < 2; ++end) {
    const double length = end == 0 ? width : -width;
    double scale = derivative == 0 ? 1 : 1 / (derivative == 1 ? length : length * length);
    for (double& weight : weights[end]) {
      weight *= scale;
      scale *= length;
    }
  }
  return weights;
}

std::array<double, 2> cubic(double z) { return {1 + z * z * (2 * z - 3), z * (1 - z) * (1 - z)}; }

std::array<double, 3> quintic(double z) {
  const double cube = (1 - z) * (1 - z) * (1 - z);
  return {cube * (1 + z * (3 + 6 * z)), cube * z * (1 + 3 * z), cube * z * z / 2};
}

std::array<double, 3> quintic_slope(double z) {
  const double square = (1 - z) * (1 - z);
  return {-30 * square * z * z, square * (1 + z * (2 - 15 * z)), square * z * (1 - 2.5 * z)};
}

std::array<double, 3> quintic_curvature(double z) {
  return {-60 * z * (1 - z) * (1 - 2 * z), -12 * z * (1 - z) * (3 - 5 * z),
          (1 - z) * (1 + z * (10 * z - 8))};
}

template <std::size_t N>
double dot(const Weights<N>& a, const Weights<N>& b) {
  double sum = 0;
  for (std::size_t k = N; k-- > 0;) {
    sum += a[0][k] * b[0][k] + a[1][k] * b[1][k];
  }
  return sum;
}

/// Interpolates in density at the two temperatures of the cell whose first node is `corner`.
template <std::size_t N>
Weights<N> along_density(const Node* corner, std::array<std::array<double, N>, N> Node::*member,
                         const Weights<N>& weights) {
  Weights<N> result{};
  for (std::size_t end = 0; end < 2; ++end) {
    const Node* pair = corner + end * density_axis.size();
    for (std::size_t i = 0; i < N; ++i) {
      for (std::size_t j = 0; j < N; ++j) {
        result[end][j] +=
            weights[0][i] * (pair[0].*member)[i][j] + weights[1][i] * (pair[1].*member)[i][j];
      }
    }
  }
  return result;
}

/// The last node belongs to the interval below it.
std::size_t interval(const Axis& axis, double value) {
  const double place = std::log(value) / axis.log_step() - axis.first_decade * axis.nodes_a_decade;
  return static_cast<std::size_t>(std::clamp(static_cast<int>(place), 0, axis.size() - 2));
}

template <class T>
bool read(std::istream& file, std::span<T> values) {
  return file
      .read(reinterpret_cast<char*>(values.data()),
            static_cast<std::streamsize>(values.size_bytes()))
      .good();
}

[[noreturn]] void refuse(const std::string& path, const std::string& fault) {
  throw poise::InputError("the table " + path + " " + fault +
                          ". Rebuild it with `poise-helmholtz-table " + path +
                          "`; that program is beside `poise`.");
}

}  // namespace

Electrons::Electrons(const std::string& path) : nodes_(node_count) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    refuse(path, "is missing or cannot be read");
  }
  std::string start(signature.size(), ' ');
  std::uint64_t stored = 0;
  if (!file.read(start.data(), std::ssize(start)) || start != signature) {
    refuse(path, "is not a table of this version of Poise");
  }
  if (!read(file, std::span(nodes_)) || !read(file, std::span(&stored, 1))) {
    refuse(path, "is cut off");
  }
  if (stored != checksum(nodes_)) {
    refuse(path, "is damaged: its checksum is wrong");
  }
  for (int node = 0; node < density_axis.size(); ++node) {
    densities_.push_back(density_axis.value(node));
  }
  for (int node = 0; node < temperature_axis.size(); ++node) {
    temperatures_.push_back(temperature_axis.value(node));
  }
}

void Electrons::add_to(poise::ThermoState& state, double electron_fraction) const {
  const double density = state.density * electron_fraction;
  const std::size_t i = interval(density_axis, density);
  const std::size_t j = interval(temperature_axis, state.temperature);
  const Node* corner = &nodes_[j * density_axis.size() + i];
  const double dx = density_axis.log_step();
  const double x = std::log(density / densities_[i]) / dx;
  const double span = temperatures_[j + 1] - temperatures_[j];
  const double y = (state.temperature - temperatures_[j]) / span;
  const double dy = span / unit::temperature;

  const auto value = along_density(corner, &Node::free_energy, both_ends(x, dx, 0, quintic));
  const auto slope = along_density(corner, &Node::free_energy, both_ends(x, dx, 1, quintic_slope));
  const auto plain = both_ends(y, dy, 0, quintic);
  const auto by_t = both_ends(y, dy, 1, quintic_slope);
  const double f = dot(value, plain);
  const double f_t = dot(value, by_t);
  const double f_tt = dot(value, both_ends(y, dy, 2, quintic_curvature));
  const double log_stiffness =
      dot(along_density(corner, &Node::log_stiffness, both_ends(x, dx, 0, cubic)),
          both_ends(y, dy, 0, cubic));

  const ColdElectrons cold = cold_electrons(std::cbrt(3 * density / unit::density));
  const double t = state.temperature / unit::temperature;
  const double per_gram = unit::pressure / state.density;
  state.pressure += unit::pressure * (cold.pressure + (dot(slope, plain) - f));
  state.energy += per_gram * (cold.energy_density + (f - t * f_t));
  state.entropy -= per_gram / unit::temperature * f_t;
  state.dp_drho += unit::pressure / unit::density * electron_fraction * std::exp(log_stiffness);
  state.dp_dt += unit::pressure / unit::temperature * (dot(slope, by_t) - f_t);
  state.cv -= per_gram / unit::temperature * t * f_tt;
}

}  // namespace helmholtz
