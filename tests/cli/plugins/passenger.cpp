// A vector and a scalar that only ride on the gas. All begin as the background's density.
#include <poise/physics.hpp>

class Passenger : public poise::Physics {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("stiff", stiff_, "Whether the preconditioner sees the fields");
    parameters.add("name", name_, "Of the scalar");
  }
  void setup(const poise::PhysicsSetup& setup) override {
    dimension_ = setup.grid.dimension();
    problem_ = &setup.problem;
  }
  [[nodiscard]] poise::PhysicsTraits traits() const override { return {.acts_on_faces = true}; }
  [[nodiscard]] std::vector<poise::Field> fields() const override {
    const auto role = stiff_ ? poise::Field::Role::stiff : poise::Field::Role::slow;
    return {{name_, "g/cm^3", role}, {"arrow", "g/cm^3", role, true}};
  }
  [[nodiscard]] std::vector<double> initial(const poise::Site& site) const override {
    std::vector<double> values(1 + dimension_, problem_->background(site).density);
    return values;
  }
  void add_to_faces(const poise::PhysicsFaces& batch) const override {
    for (int i = 0; i < batch.count; ++i) {
      const poise::PhysicsFaces::Side& from = batch.mass_flux[i] > 0 ? batch.left : batch.right;
      for (std::size_t n = 0; n < batch.fluxes.size(); ++n) {
        batch.fluxes[n][i] += batch.mass_flux[i] * from.fields[n][i] / batch.background_density[i];
      }
    }
  }

 private:
  bool stiff_ = false;
  std::string name_ = "load";
  int dimension_ = 0;
  const poise::Problem* problem_ = nullptr;
};

POISE_PLUGIN(Passenger, "passenger", "Fields that do not act on the gas")
