// A brief force which sets a wave going round a ring, or one of degree 2 on a sphere.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>
#include <poise/source.hpp>

class Kick : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("file", file_, "Columns: radius, and the radial and horizontal acceleration")
        .path()
        .required();
    parameters.add("m", m_, "Waves round the circle");
    parameters.add("axis", axis_, "On a sphere: that of the wave's symmetry, of unit length");
    parameters.add("duration", duration_, "How long the force lasts").unit("s");
  }

  void configure(const poise::Host& host) override { table_ = host.read_table(file_); }

  [[nodiscard]] std::vector<double> cell_coefficients(const poise::Site& site) const override {
    const std::vector<double>& radii = table_.columns[0];
    const auto k =
        std::lower_bound(radii.begin() + 1, radii.end() - 1, site.height) - radii.begin();
    const double share = (site.height - radii[k - 1]) / (radii[k] - radii[k - 1]);
    const auto column = [&](int n) {
      return std::lerp(table_.columns[n][k - 1], table_.columns[n][k], share);
    };
    if (!axis_.empty()) {
      const poise::Vec3 axis{axis_[0], axis_[1], axis_[2]};
      const double cosine = dot(axis, site.up);
      const poise::Vec3 acceleration =
          column(1) * (1.5 * cosine * cosine - 0.5) * site.up +
          column(2) * 3 * cosine / std::sqrt(6.0) * (axis - cosine * site.up);
      return {acceleration.begin(), acceleration.end()};
    }
    const double phase = m_ * std::atan2(site.position[1], site.position[0]);
    const poise::Vec3 acceleration = column(1) * std::cos(phase) * site.up +
                                     column(2) * std::sin(phase) * cross({0, 0, 1}, site.up);
    return {acceleration[0], acceleration[1]};
  }

  void add_to_cells(const poise::SourceCells& batch) const override {
    const double pulse = std::sin(poise::constants::pi * std::min(batch.time / duration_, 1.0));
    for (int i = 0; i < batch.cells.count; ++i) {
      for (int d = 0; d < batch.cells.dimension; ++d) {
        const double force = pulse * pulse * batch.cells.density(i) * batch.coefficients[d][i];
        batch.momentum[d][i] += force;
        batch.energy[i] += force * batch.cells.velocity(i)[d];
      }
    }
  }

 private:
  std::string file_;
  double m_ = 1;
  std::vector<double> axis_;
  double duration_ = 1;
  poise::Table table_;
};

POISE_PLUGIN(Kick, "kick", "Rings a wave, for the tests")
