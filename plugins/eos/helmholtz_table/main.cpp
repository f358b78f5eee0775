// Writes the table of the `helmholtz` equation of state.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <vector>

#include "fermi_gas.hpp"
#include "helmholtz/cold_electrons.hpp"
#include "helmholtz/table_format.hpp"

namespace helmholtz {
namespace {

/// In the logarithm of density, for the derivatives that have no integral of their own.
constexpr double difference_step = 2e-3;
/// Beyond this eta, two terms of Sommerfeld's series give the thermal part of the free energy more
/// precisely than a subtraction does.
constexpr double sommerfeld_degeneracy = 1000;

/// A quantity and its first two derivatives by the logarithm of density.
class DensityStencil {
 public:
  explicit DensityStencil(const FermiGas& gas) : middle_(gas) {
    const double shift = difference_step * gas.number / gas.dn_deta;
    lower_ = fermi_gas(gas.degeneracy.shifted(-shift), gas.temperature);
    upper_ = fermi_gas(gas.degeneracy.shifted(shift), gas.temperature);
  }

  template <class Quantity>
  std::array<double, 3> operator()(const Quantity& quantity) const {
    const double below = std::log(middle_.number / lower_.number);
    const double above = std::log(upper_.number / middle_.number);
    const double value = quantity(middle_);
    const double left = (value - quantity(lower_)) / below;
    const double right = (quantity(upper_) - value) / above;
    return {value, (left * above + right * below) / (below + above),
            2 * (right - left) / (below + above)};
  }

 private:
  FermiGas lower_;
  FermiGas middle_;
  FermiGas upper_;
};

double stiffness(const FermiGas& gas) { return gas.number * gas.temperature / gas.dn_deta; }

Node make_node(double number, const FermiGas& gas) {
  const double t = gas.temperature;
  const DensityStencil stencil(gas);
  const auto mixed = stencil([](const FermiGas& g) { return g.number * g.dmu_dt; });
  const auto curvature = stencil([t](const FermiGas& g) { return -g.heat_capacity / t; });
  const std::array slope{-gas.entropy, mixed[0], mixed[1]};

  const ColdElectrons cold = cold_electrons(std::cbrt(3 * number));
  const double potential = gas.degeneracy.eta * t;
  const double excess = number * (potential - cold.fermi_energy);
  const std::array value{number * potential - gas.pressure - cold.energy_density, excess,
                         excess + number * (stiffness(gas) - cold.stiffness)};

  Node node{};
  for (std::size_t i = 0; i < 3; ++i) {
    // Exact for a T^2 + b T^4.
    const double series = t * (5 * slope[i] - t * curvature[i]) / 8;
    node.free_energy[i] = {gas.degeneracy.eta > sommerfeld_degeneracy ? series : value[i], slope[i],
                           curvature[i]};
  }

  // The stiffness is the chemical potential's derivative by the logarithm of density.
  const auto log_stiffness = stencil([](const FermiGas& g) { return std::log(stiffness(g)); });
  const auto warming = stencil([](const FermiGas& g) { return g.dmu_dt; });
  node.log_stiffness[0] = {log_stiffness[0], warming[1] / stiffness(gas)};
  node.log_stiffness[1] = {log_stiffness[1],
                           (warming[2] - warming[1] * log_stiffness[1]) / stiffness(gas)};
  return node;
}

std::vector<Node> make_nodes() {
  std::vector<Node> nodes;
  nodes.reserve(node_count);
  for (int j = 0; j < temperature_axis.size(); ++j) {
    FermiGas gas = dilute_gas(density_axis.value(0) / unit::density,
                              temperature_axis.value(j) / unit::temperature);
    for (int i = 0; i < density_axis.size(); ++i) {
      const double number = density_axis.value(i) / unit::density;
      gas = with_number(number, gas);
      nodes.push_back(make_node(number, gas));
    }
  }
  return nodes;
}

template <class T>
void write(std::ostream& file, std::span<const T> values) {
  file.write(reinterpret_cast<const char*>(values.data()),
             static_cast<std::streamsize>(values.size_bytes()));
}

/// The table appears whole or not at all.
void write_table(const std::filesystem::path& path) {
  std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
  const std::string draft = path.string() + ".part";
  std::ofstream file(draft, std::ios::binary);
  if (file) {
    const std::vector<Node> nodes = make_nodes();
    const std::uint64_t sum = checksum(nodes);
    file << signature;
    write(file, std::span(nodes));
    write(file, std::span(&sum, 1));
    file.close();
  }
  if (!file) {
    throw std::runtime_error("cannot write " + draft);
  }
  std::filesystem::rename(draft, path);
}

}  // namespace
}  // namespace helmholtz

int main(int argc, char** argv) {
  if (argc != 2 || argv[1][0] == '-') {
    std::cerr << "Usage: poise-helmholtz-table FILE\n"
                 "Computes the table that Poise reads from share/poise/helmholtz.table.\n";
    return 2;
  }
  try {
    helmholtz::write_table(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << "poise-helmholtz-table: " << error.what() << '\n';
    return 1;
  }
}
