// Ideal and resistive magnetohydrodynamics, by constrained transport (Evans and Hawley 1988). The
// field takes its own explicit steps round those of the gas, which sees it only as a force.
#include "magnetic_field/first_field.hpp"
#include "magnetic_field/names.hpp"
#include "magnetic_field/small_waves.hpp"
#include "magnetic_field/stepping.hpp"

namespace {

using magnetic::Slots;
using poise::In;
using poise::Vec3;

class MagneticField : public poise::Physics {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("uniform", given_, "A uniform field to begin with, by its Cartesian components")
        .unit("G");
    parameters.add("seed", seed_, "The rms of a smooth random field that is added to it")
        .unit("G")
        .at_least(0)
        .at_most(largest);
    parameters
        .add("diffusivity", diffusivity_, "The magnetic diffusivity; the scheme has its own too")
        .unit("cm^2/s")
        .at_least(0);
  }

  void configure(const poise::Host& host) override {
    host_ = &host;
    if (given_.size() != 3) {
      throw poise::InputError("`uniform` has " + std::to_string(given_.size()) +
                              " entries, but needs three: x, y and z");
    }
    uniform_ = {given_[0], given_[1], given_[2]};
    if (!(norm(uniform_) <= largest)) {
      throw poise::InputError("`uniform` is far too strong; it is in gauss");
    }
  }

  [[nodiscard]] poise::PhysicsTraits traits() const override {
    return {.carries_signals = true, .splits_step = true};
  }

  void declare_wall(poise::Parameters& parameters, int axis, int end) override {
    std::string& wall = walls_[axis][end] = "conductor";
    parameters
        .add("magnetic", wall,
             "A perfect conductor keeps the flux through it; at a `normal` wall the field has no "
             "part along it; beyond an insulator it goes on without currents")
        .one_of({"conductor", "normal", "insulator"});
  }

  void setup(const poise::PhysicsSetup& setup) override {
    stepping_.reset();
    shop_.reset();
    magnetic::require_uniform_fits(shape_.emplace(setup, walls_), uniform_);
    problem_ = &setup.problem;
    reconstruction_ = &setup.reconstruction;
    random_seed_ = setup.seed;
    slots_ = {setup.grid.dimension()};
  }

  [[nodiscard]] std::vector<poise::Field> fields() const override {
    constexpr poise::Field::Role kept = poise::Field::Role::kept;
    const double scale = norm(uniform_) > 0 ? norm(uniform_) : 1;
    std::vector<poise::Field> list{{.name = magnetic::field_name,
                                    .units = "G",
                                    .role = kept,
                                    .vector = true,
                                    .scale = scale,
                                    .advanced = true}};
    for (int axis = 0; axis < 3; ++axis) {
      if (shape_.value().has_faces(axis)) {
        list.push_back({.name = "magnetic_face_" + std::to_string(shape_->axes[axis].of_grid),
                        .units = "G",
                        .role = kept,
                        .scale = scale,
                        .shown = false,
                        .advanced = true});
      }
    }
    list.insert(list.end(), {{.name = magnetic::force_name,
                              .units = "dyn/cm^3",
                              .role = kept,
                              .vector = true,
                              .shown = false},
                             {.name = "lorentz_work", .units = power, .role = kept, .shown = false},
                             {.name = magnetic::heating_name, .units = power, .role = kept}});
    return list;
  }

  void add_to_cells(const poise::PhysicsCells& batch) const override {
    poise::with_widest_vectors([&] {
      const auto add = [&](poise::Out sum, int slot) {
        poise::each(batch.cells.count,
                    [sum, values = batch.fields[slot]](int i) { sum[i] += values[i]; });
      };
      for (int d = 0; d < slots_.dimension; ++d) {
        add(batch.momentum[d], slots_.force() + d);
      }
      add(batch.energy, slots_.work());
      if (batch.whole) {
        add(batch.energy, slots_.heating());
      }
    });
  }

  void add_signal_speed(const poise::CellRow& cells, std::span<const In> fields,
                        poise::Out speed) const override {
    poise::vectorized(cells.count, [=, field = field_rows(cells, fields)](int i) {
      const Vec3 here = poise::vector_at(field, i);
      speed[i] += std::sqrt(dot(here, here) / (magnetic::four_pi * cells.density(i)));
    });
  }

  void start(poise::PhysicsState& state) override {
    magnetic::Workshop& shop = workshop(state);
    magnetic::Arrays field = magnetic::uniform_field(shop.mesh, uniform_);
    const bool given = has_potential(shop.mesh.shape, *problem_);
    if (given) {
      add_problems_field(shop, *problem_, field);
    }
    const bool carried = add_carried_field(shop, state, field);
    if (!carried && seed_ > 0) {
      add_seed(shop, seed_, random_seed_, field);
    }
    if (!given && !carried && seed_ == 0 && norm(uniform_) == 0) {
      host_->warn(
          "physics/magnetic_field has no field to begin with. Give it a `seed` or `uniform`");
    }
    note(stepping(state).start(state, std::move(field)));
    if (given && !(shop.divergence(stepping_->field())[0] < 1e-9)) {
      throw poise::InputError(
          "physics/magnetic_field: the problem's vector potential gives a field that is not "
          "finite, or not periodic on this grid");
    }
  }

  void before_step(poise::PhysicsState& state, double /*time*/, double dt) override {
    stepping(state).begin(state, dt);
  }

  void after_step(poise::PhysicsState& state, double /*time*/, double dt) override {
    note(stepping(state).finish(state, dt));
  }

  void split_rates(poise::PhysicsState& state) override {
    find_rates(workshop(state), uniform_, diffusivity_, state);
  }

  [[nodiscard]] std::map<std::string, std::vector<double>*> memory() override {
    return {{"energies", &energies_}, {"longest_step", &longest_}};
  }
  [[nodiscard]] double kept_energy() const override { return energies_[0] + energies_[1]; }
  [[nodiscard]] double longest_step() const override { return longest_[0]; }

  [[nodiscard]] poise::Figures history(const poise::Flow& /*flow*/) const override {
    // A resumed run has these again after its first step.
    const auto [own, plain] =
        stepping_ ? shop_->divergence(stepping_->field()) : std::array<double, 2>{NAN, NAN};
    return {{"magnetic_energy", energies_[0]},
            {"magnetic_divergence", own},
            {"magnetic_divergence_plain", plain}};
  }

  [[nodiscard]] std::vector<poise::Quantity> quantities() const override {
    return {{"magnetic_field_vertical", "G"}, {"magnetic_field_strength", "G"}};
  }

  void measure(int quantity, const poise::FlowRow& cells, std::span<const In> fields,
               poise::Out values) const override {
    const std::array<In, 3> field = field_rows(cells, fields);
    for (int i = 0; i < cells.count; ++i) {
      const Vec3 here = poise::vector_at(field, i);
      values[i] = quantity == 0 ? dot(here, poise::vector_at(cells.up, i)) : norm(here);
    }
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Evans and Hawley (1988), ApJ 332, 659"};
  }

 private:
  static constexpr const char* power = "erg/(cm^3 s)";
  static constexpr double largest = 1e100;  ///< Its square is still a number.

  /// In 2D the third is a row of zeros.
  [[nodiscard]] static std::array<In, 3> field_rows(const poise::CellRow& cells,
                                                    std::span<const In> fields) {
    return {fields[Slots::field], fields[Slots::field + 1],
            cells.dimension == 3 ? fields[Slots::field + 2] : cells.deviation.velocity[2]};
  }

  magnetic::Workshop& workshop(const poise::PhysicsState& state) {
    return shop_ ? *shop_ : shop_.emplace(shape_.value(), *reconstruction_, state);
  }
  magnetic::Stepping& stepping(const poise::PhysicsState& state) {
    return stepping_ ? *stepping_ : stepping_.emplace(workshop(state), diffusivity_);
  }
  void note(const magnetic::Summary& summary) {
    energies_ = {summary.energy, summary.energy_outside};
    longest_ = {summary.longest_step};
  }

  std::vector<double> given_{0, 0, 0};
  double seed_ = 0;
  double diffusivity_ = 0;
  magnetic::WallNames walls_;
  Vec3 uniform_;
  const poise::Host* host_ = nullptr;
  const poise::Problem* problem_ = nullptr;
  const poise::Reconstruction* reconstruction_ = nullptr;
  int random_seed_ = 0;
  Slots slots_{};
  std::optional<magnetic::Shape> shape_;
  mutable std::optional<magnetic::Workshop> shop_;
  std::optional<magnetic::Stepping> stepping_;
  std::vector<double> energies_{0, 0};  ///< within the grid, and beyond its insulators
  std::vector<double> longest_{0};
};

}  // namespace

POISE_PLUGIN(MagneticField, "magnetic_field",
             "Ideal and resistive magnetohydrodynamics, free of monopoles, at any Mach number")
