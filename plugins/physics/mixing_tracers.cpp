// Tracers whose mean gradients are held fixed, so that their fluxes become steady. The flow carries
// only their fluctuations about each layer's mean, and that mean just keeps count.
#include <algorithm>
#include <poise/physics.hpp>

#include "layer_densities.hpp"
#include "mixing_tracers/names.hpp"

using mixing::tracers;
using poise::In;

class MixingTracers : public poise::Physics {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters
        .add("diffusivity", diffusivity_,
             "A molecular one, which then evens out the fluctuations in place of the grid. A step "
             "must be shorter than it takes to cross a cell")
        .unit("cm^2/s")
        .at_least(0);
  }

  [[nodiscard]] poise::PhysicsTraits traits() const override {
    return {.reads_sides = true,
            .acts_on_faces = true,
            .needs_gradients = diffusivity_ > 0,
            .derives = true};
  }

  void setup(const poise::PhysicsSetup& setup) override {
    const poise::Grid& grid = setup.grid;
    const std::optional<int> vertical = grid.vertical_axis();
    if (!vertical || grid.dimension() == 1) {
      throw poise::InputError(
          "the tracers of `mixing` need a grid of two or three dimensions whose cells lie in "
          "layers");
    }
    vertical_ = *vertical;
    densities_ = physics::layer_densities(setup.problem, grid, vertical_);
    depth_ = grid.height(poise::cartesian_frame[vertical_]) - grid.height({});
  }

  [[nodiscard]] std::vector<poise::Field> fields() const override {
    using Role = poise::Field::Role;
    std::vector<poise::Field> all;
    all.reserve(gradient + 1);
    for (const char* name : mixing::amounts) {
      all.push_back({.name = name,
                     .units = "g/cm^2",
                     .scale = std::ranges::max(densities_) * depth_,
                     .shown = false});
    }
    for (const char* name : mixing::fluctuations) {
      all.push_back({name, "cm", Role::derived});
    }
    all.push_back({.name = mixing::stable, .units = "1", .role = Role::kept, .shown = false});
    return all;
  }

  void start(poise::PhysicsState& state) override {
    if (state.lattice().periodic[vertical_]) {
      throw poise::InputError("the tracers of `mixing` need a grid that is not periodic in height");
    }
    state.for_each_row(0, [&](const poise::StateRow& row) {
      const poise::CellRow::BackgroundRows gas = state.gas(row.index).background;
      for (int i = 0; i < row.count; ++i) {
        const poise::Vec3 gravity = poise::vector_at(gas.gravity, i);
        const double isothermal = dot(gravity, gravity) * gas.density[i] / gas.pressure[i];
        row.fields[gradient][i] = gas.buoyancy_frequency_squared[i] > 1e-6 * isothermal ? 1 : 0;
      }
    });
  }

  void derive(poise::PhysicsState& state) const override {
    const std::vector<double> means = state.for_each_row(tracers, [](const poise::StateRow& row) {
      for (int k = 0; k < tracers; ++k) {
        std::copy_n(row.fields[k], row.count, row.means[k]);
      }
    });
    const poise::Lattice& lattice = state.lattice();
    std::vector<double> level(std::size_t{2} * lattice.size[0]);
    state.for_each_row(0, [&](const poise::StateRow& row) {
      const int first = lattice.global(lattice.row_start(row.index))[vertical_];
      const auto along_row = [&](In by_layer, poise::Out room) -> In {
        std::fill_n(room, vertical_ == 0 ? 0 : row.count, by_layer[first]);
        return vertical_ == 0 ? by_layer + first : room;
      };
      const In usual = along_row(densities_.data(), level.data());
      for (int k = 0; k < tracers; ++k) {
        poise::vectorized(
            row.count, [usual, mean = along_row(&means[k * densities_.size()], &level[row.count]),
                        excess = row.density, amount = row.fields[k],
                        drifts = row.drifted_density != nullptr ? 1.0 : 0.0,
                        drifted = row.drifted_density != nullptr ? row.drifted_density : usual,
                        out = row.fields[tracers + k]](int i) {
              out[i] = (amount[i] - mean[i]) / (usual[i] + excess[i] + drifts * drifted[i]);
            });
      }
    });
  }

  void add_to_faces(const poise::PhysicsFaces& batch) const override {
    for (int k = 0; k < tracers; ++k) {
      poise::vectorized(batch.count, [flux = batch.fluxes[k], mass = batch.mass_flux,
                                      left = batch.left.fields[tracers + k],
                                      right = batch.right.fields[tracers + k]](int i) {
        flux[i] += poise::greater(mass[i], 0) * left[i] + poise::lesser(mass[i], 0) * right[i];
      });
      if (diffusivity_ > 0) {
        poise::vectorized(
            batch.count, [flux = batch.fluxes[k], density = batch.background_density,
                          diffusivity = diffusivity_, slope = batch.gradients[tracers + k]](int i) {
              flux[i] -= diffusivity * density[i] * slope[i];
            });
      }
    }
  }

  /// Gas that rises brings the lower value along.
  void add_to_cells(const poise::PhysicsCells& batch) const override {
    const auto& [lower, upper] = batch.sides[vertical_];
    poise::vectorized(batch.cells.count,
                      [all = batch.rates[0], stable = batch.rates[1],
                       slope = batch.fields[gradient], areas = std::array{lower.area, upper.area},
                       fluxes = std::array{lower.mass_flux, upper.mass_flux},
                       depth = batch.cells.thickness, volume = batch.cells.volume](int i) {
                        const double lift =
                            0.5 * depth[i] / volume[i] *
                            (areas[0][i] * fluxes[0][i] + areas[1][i] * fluxes[1][i]);
                        all[i] -= lift;
                        stable[i] -= slope[i] * lift;
                      });
  }

 private:
  static constexpr int gradient = 2 * tracers;  ///< the place of that field

  double diffusivity_ = 0;

  int vertical_ = 0;
  std::vector<double> densities_{1};  ///< of the problem's background, by layer
  double depth_ = 1;
};

POISE_PLUGIN(MixingTracers, "mixing_tracers",
             "Tracers with fixed mean gradients; the analysis `mixing` adds them by itself")
