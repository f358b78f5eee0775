// The gravity of the density's deviation. That of the background is the problem's, so a gas at rest
// stays exactly so. The potential goes through the faces with the pressure, which makes its force
// the transpose of the mass flux: differenced on its own, it would feed short gravity waves. Its
// work comes from the faces' own mass fluxes, and so is the change of the potential's energy.
#include <algorithm>
#include <poise/constants.hpp>

#include "layer_densities.hpp"
#include "self_gravity/solver.hpp"
#include "self_gravity/strengths.hpp"

using poise::In;
using poise::Vec3;

class SelfGravity : public poise::Physics {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters
        .add("max_degree", max_degree_,
             "The highest spherical degree of the potential, or in a box its most waves across; "
             "0 is the monopole. By default all that the grid holds")
        .at_least(0);
  }
  void configure(const poise::Host& host) override { host_ = &host; }

  [[nodiscard]] poise::PhysicsTraits traits() const override {
    return {.reads_sides = true, .derives = true, .binds = true};
  }

  void setup(const poise::PhysicsSetup& setup) override {
    const poise::Grid& grid = setup.grid;
    solver_.reset();
    gravity::Symmetry& symmetry = symmetry_.emplace(grid, max_degree_);
    symmetry.strengths = safe_strengths(symmetry, grid, setup.problem);
    axes_ = symmetry.highest > 0 ? grid.axes() : 1;
    first_axis_ = symmetry.highest > 0 ? 0 : symmetry.axes[0];
    chord_ = 0;
    if (symmetry.power > 0 && axes_ == grid.dimension()) {
      const int last = axes_ - 1;
      const Vec3 next = (1.0 / grid.cells()[last]) * poise::cartesian_frame[last];
      chord_ =
          norm(grid.frame({0.5, 0.5, 0.5})[last] - grid.frame(Vec3{0.5, 0.5, 0.5} + next)[last]);
    }
    densest_ = std::ranges::max(physics::layer_densities(setup.problem, grid, symmetry.axes[0]));
    if (symmetry.power == 1) {
      const std::string percent = std::to_string(std::lround(100 * symmetry.strength(1)));
      host_->warn(
          "a polar grid is a slice of an endless cylinder, and self_gravity gives it a cylinder's "
          "potential" +
          (percent == "100"
               ? ""
               : ", with its dipole cut to " + percent + "% to keep the star in place") +
          ". For a sphere's, use the grid \"axisymmetric\"");
    }
  }

  /// The monopole moves no gravity wave, and is cheaper as a plain force.
  [[nodiscard]] std::vector<poise::Field> fields() const override {
    return {{.name = "potential_deviation",
             .units = "erg/g",
             .role = poise::Field::Role::derived,
             .head = axes_ > 1}};
  }

  void derive(poise::PhysicsState& state) const override {
    if (!solver_) {
      solver_.emplace(symmetry_.value(), state);
    }
    energy_ = solver_->solve(state);
  }
  [[nodiscard]] double binding_energy() const override { return energy_; }
  /// Jeans's, for the densest gas.
  [[nodiscard]] double feedback_rate() const override {
    return std::sqrt(4 * poise::constants::pi * poise::constants::gravitation * densest_);
  }
  [[nodiscard]] double attraction(int degree) const override {
    // A sphere's strengths only allow for its cells.
    const gravity::Symmetry& symmetry = symmetry_.value();
    return degree <= max_degree_.value_or(degree)
               ? poise::constants::gravitation *
                     (symmetry.power == 1 ? symmetry.strength(degree) : 1)
               : 0;
  }

  /// Half of one over the distance to the next cell round the axis.
  [[nodiscard]] std::vector<double> cell_coefficients(const poise::Site& site) const override {
    if (chord_ == 0) {
      return {};
    }
    return {0.5 / (chord_ * site.height * std::sqrt(1 - site.up[2] * site.up[2]))};
  }

  void add_to_cells(const poise::PhysicsCells& batch) const override {
    if (batch.cells.dimension == 1) {
      pull<1, 1, false>(batch);
    } else if (batch.cells.dimension == 2) {
      pull_along_axes<2>(batch);
    } else {
      pull_along_axes<3>(batch);
    }
  }

  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    std::array sum{energy_};
    flow.sum(sum);
    return {{"self_gravity_energy", sum[0]}};
  }

 private:
  template <int Dimension>
  void pull_along_axes(const poise::PhysicsCells& batch) const {
    if (axes_ == 1) {
      pull<Dimension, 1, false>(batch);
    } else if (chord_ > 0) {
      pull<Dimension, Dimension, true>(batch);
    } else if (axes_ == 2) {
      pull<Dimension, 2, false>(batch);
    } else {
      pull<Dimension, Dimension, false>(batch);
    }
  }

  /// If the last of the `Axes` `Turns` about z, the density's deviation is pulled along it over the
  /// cells' true distance. Its torques then cancel.
  template <int Dimension, int Axes, bool Turns>
  void pull(const poise::PhysicsCells& batch) const {
    constexpr bool head = Axes > 1;
    struct Face {
      In area;
      std::array<In, 3> normal;
      In mass_flux;
      In beyond;
      In density;
    };
    std::array<Face, std::size_t{2} * Axes> faces{};
    for (int n = 0; n < 2 * Axes; ++n) {
      const poise::PhysicsCells::Side& side = batch.sides[first_axis_ + n / 2][n % 2];
      faces[n] = {side.area, side.normal, side.mass_flux, side.fields[0], side.background_density};
    }
    const poise::CellRow& cells = batch.cells;
    poise::vectorized(
        cells.count, [&faces, potential = batch.fields[0], volume = cells.volume,
                      usual = cells.background.density, excess = cells.deviation.density,
                      round = Turns ? batch.coefficients[0] : nullptr, momentum = batch.momentum,
                      energy = batch.energy](int i) {
          const double half = 0.5 / volume[i];
          std::array<double, Dimension> force{};
          double work = 0;
#pragma GCC unroll 6
          for (int n = 0; n < 2 * Axes; ++n) {
            const Face& face = faces[n];
            const double fall =
                n % 2 == 0 ? face.beyond[i] - potential[i] : potential[i] - face.beyond[i];
            const double slope = half * face.area[i] * fall;
            // For a head, the flux has given -grad(rho0 potential), which lacks potential grad
            // rho0.
            const double on_background =
                head ? (n % 2 == 0 ? -2 : 2) * half * face.area[i] * face.density[i] * potential[i]
                     : usual[i] * slope;
            const double push =
                on_background + excess[i] * (Turns && n / 2 == Axes - 1 ? round[i] * fall : slope);
            work += face.mass_flux[i] * slope;
            for (int d = 0; d < Dimension; ++d) {
              force[d] += push * face.normal[d][i];
            }
          }
          for (int d = 0; d < Dimension; ++d) {
            momentum[d][i] += force[d];
          }
          energy[i] += work;
        });
  }

  std::optional<int> max_degree_;

  const poise::Host* host_ = nullptr;
  std::optional<gravity::Symmetry> symmetry_;
  /// Those along which the potential varies.
  int first_axis_ = 0;
  int axes_ = 1;
  double densest_ = 0;
  double chord_ = 0;  ///< between two meridians at a unit of distance, if it varies round the axis
  mutable std::optional<gravity::Solver> solver_;
  mutable double energy_ = 0;
};

POISE_PLUGIN(SelfGravity, "self_gravity",
             "The gravity of the density's deviation, joined to the empty space outside")
