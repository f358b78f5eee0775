// How the kinetic energy of a layer is shared between wavenumbers.
#include <numeric>

#include "surfaces/harmonics.hpp"

class Spectra : public poise::Analysis {
 public:
  void declare(poise::Parameters& parameters) override {
    layers_.declare(parameters);
    cadence_.declare(parameters);
  }
  void setup(const poise::Grid& grid, const std::vector<poise::Species>& /*species*/) override {
    layers_.setup(grid);
  }
  [[nodiscard]] std::optional<poise::Cadence> cadence() const override { return cadence_; }

  [[nodiscard]] poise::Record record(const poise::Survey& survey) const override {
    std::array<poise::CellValues, 3> velocity;
    const auto energy = survey.means(1, [&](const poise::SurveyRow& cells, auto values) {
      for (int i = 0; i < cells.count; ++i) {
        const poise::Vec3 v = cells.velocity(i);
        values[0][i] = 0.5 * dot(v, v);
        for (int d = 0; d < 3; ++d) {
          velocity[d].push_back(v[d]);
        }
      }
    });
    const std::vector<surfaces::Harmonics>& layers = layers_(survey);
    const int bins = layers.front().bins();
    poise::Series spectra{
        "kinetic_energy", "cm^2/s^2", {}, {layers.size(), static_cast<std::size_t>(bins)}};
    for (const surfaces::Harmonics& layer : layers) {
      std::vector<double> power = layer.power(in_frames(survey, layer.surface(), velocity));
      survey.flow().sum(power);
      power.back() = std::max(power.back(), 0.0);  // On a sphere it is a difference.
      // A sphere's quadrature is not the cells' own, and a layer of a ball is interpolated.
      const double total = std::reduce(power.begin(), power.end());
      for (const double part : power) {
        spectra.values.push_back(total > 0 ? part / total * energy[0][layer.surface().layer] : 0);
      }
    }
    return {{layers_.heights(survey), layers.front().wavenumbers(bins)}, {spectra}};
  }

 private:
  static std::array<std::vector<double>, 3> in_frames(
      const poise::Survey& survey, const surfaces::Surface& surface,
      const std::array<poise::CellValues, 3>& vector) {
    std::array<std::vector<double>, 3> found;
    for (int d = 0; d < 3; ++d) {
      found[d] = surface.sample(survey.flow(), vector[d]);
    }
    for (std::size_t point = 0; point < surface.size(); ++point) {
      const poise::Vec3 cartesian{found[0][point], found[1][point], found[2][point]};
      for (int d = 0; d < 3; ++d) {
        found[d][point] = dot(cartesian, surface.frames[point][d]);
      }
    }
    return found;
  }

  surfaces::Layers layers_;
  poise::Cadence cadence_;
};

POISE_PLUGIN(Spectra, "spectra",
             "The kinetic energy of layers by wavenumber or spherical degree, in spectra.h5")
