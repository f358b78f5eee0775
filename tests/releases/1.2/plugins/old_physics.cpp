// Smoke: a field of its own that the gas carries, and that diffuses. Poise gives it ghost cells,
// treats it implicitly, and puts it into checkpoints and snapshots.
#include <cmath>
#include <poise/physics.hpp>

class OldPhysics : public poise::Physics {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("height", height_, "Middle of the layer in which it begins").unit("cm").above(0);
    parameters.add("diffusivity", diffusivity_, "How fast it spreads").unit("cm^2/s").at_least(0);
  }
  // The case's `walls` gains this key.
  void declare_wall(poise::Parameters& parameters, int axis, int end) override {
    parameters.add("smoke", walls_[axis][end] = "reflected", "What the wall does to the smoke")
        .one_of({"reflected", "absorbed"});
  }

  [[nodiscard]] poise::PhysicsTraits traits() const override {
    return {.acts_on_faces = true, .needs_gradients = true};
  }
  [[nodiscard]] std::vector<poise::Field> fields() const override {
    // It is stiff, since it may diffuse through many cells in a step.
    poise::Field smoke{"smoke", "1/cm^3", poise::Field::Role::stiff};
    for (int axis = 0; axis < 3; ++axis) {
      for (const int end : {0, 1}) {
        if (walls_[axis][end] == "absorbed") {
          smoke.walls[axis][end] = poise::Field::Mirror::odd;  // It is zero at the wall.
        }
      }
    }
    return {smoke};
  }
  [[nodiscard]] std::vector<double> initial(const poise::Site& site) const override {
    return {std::exp(-std::pow(3 * (site.height / height_ - 1), 2))};
  }

  // Add to the rows: other terms share them.
  void add_to_faces(const poise::PhysicsFaces& batch) const override {
    poise::vectorized(batch.count, [batch, diffusivity = diffusivity_, left = batch.left.fields[0],
                                    right = batch.right.fields[0], gradient = batch.gradients[0],
                                    flux = batch.fluxes[0]](int i) {
      const double speed = batch.mass_flux[i] / batch.background_density[i];
      flux[i] += poise::greater(speed, 0) * left[i] + poise::lesser(speed, 0) * right[i] -
                 diffusivity * gradient[i];
    });
  }

  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    double total = 0;
    for (int index = 0; index < flow.rows(); ++index) {
      const poise::FlowRow row = flow.row(index);
      const poise::In smoke = flow.field("smoke", index);
      for (int i = 0; i < row.count; ++i) {
        total += row.volume[i] * smoke[i];
      }
    }
    flow.sum({&total, 1});
    return {{"total_smoke", total}};
  }

 private:
  double height_ = 0.5;
  double diffusivity_ = 0.1;
  std::array<std::array<std::string, 2>, 3> walls_;
};

POISE_PLUGIN(OldPhysics, "old_physics", "Smoke that is carried and diffuses")
