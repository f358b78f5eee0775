// Friction that draws the flow towards the background's velocity.
#include <poise/source.hpp>

class OldSource : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("rate", rate_, "Inverse of the damping time").unit("1/s").at_least(0);
  }

  // Whatever depends only on the place is worked out once, here, and comes back as a row.
  [[nodiscard]] std::vector<double> cell_coefficients(const poise::Site& /*site*/) const override {
    return {rate_};
  }

  // Add to the rows: other sources share them.
  void add_to_cells(const poise::SourceCells& batch) const override {
    for (int axis = 0; axis < batch.cells.dimension; ++axis) {
      const auto add = [axis, cells = batch.cells, rate = batch.coefficients[0],
                        momentum = batch.momentum[axis], energy = batch.energy](int i) {
        const double excess = cells.deviation.velocity[axis][i];
        const double force = -rate[i] * cells.density(i) * excess;
        momentum[i] += force;
        energy[i] += force * (cells.background.velocity[axis][i] + excess);  // its work
      };
      poise::vectorized(batch.cells.count, add);
    }
  }

 private:
  double rate_ = 0.01;
};

POISE_PLUGIN(OldSource, "old_source", "Friction towards the background's velocity")
