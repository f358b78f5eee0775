// A brief force in the pattern of a spherical harmonic of degree 2, which sets a sphere ringing.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>
#include <poise/source.hpp>

using poise::Vec3;

class Nudge : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("file", file_, "Columns: radius, and the radial and horizontal acceleration")
        .path()
        .required();
    parameters.add("axis", axis_, "About which the harmonic is symmetric; of unit length");
    parameters.add("duration", duration_, "How long the force lasts").unit("s");
  }

  void configure(const poise::Host& host) override { table_ = host.read_table(file_); }

  [[nodiscard]] std::vector<double> cell_coefficients(const poise::Site& site) const override {
    const std::vector<double>& radii = table_.columns[0];
    const auto k =
        std::lower_bound(radii.begin() + 1, radii.end() - 1, site.height) - radii.begin();
    const double share = (site.height - radii[k - 1]) / (radii[k] - radii[k - 1]);
    const Vec3 axis{axis_[0], axis_[1], axis_[2]};
    const double cosine = dot(axis, site.up);
    const std::array patterns{(1.5 * cosine * cosine - 0.5) * site.up,
                              3 * cosine / std::sqrt(6.0) * (axis - cosine * site.up)};
    Vec3 sum;
    for (int n = 0; n < 2; ++n) {
      sum = sum +
            std::lerp(table_.columns[n + 1][k - 1], table_.columns[n + 1][k], share) * patterns[n];
    }
    return {sum.begin(), sum.end()};
  }

  void add_to_cells(const poise::SourceCells& batch) const override {
    const double pulse = std::pow(std::sin(poise::constants::pi * batch.time / duration_), 2);
    for (int i = 0; i < batch.cells.count && batch.time < duration_; ++i) {
      const Vec3 force =
          pulse * batch.cells.density(i) *
          Vec3{batch.coefficients[0][i], batch.coefficients[1][i], batch.coefficients[2][i]};
      batch.energy[i] += dot(force, batch.cells.velocity(i));
      for (int d = 0; d < 3; ++d) {
        batch.momentum[d][i] += force[d];
      }
    }
  }

 private:
  std::string file_;
  std::vector<double> axis_{0, 0, 1};
  double duration_ = 1;
  poise::Table table_;
};

POISE_PLUGIN(Nudge, "nudge", "Rings a sphere, for the tests")
