// How the kinetic and the magnetic energy of a layer are shared between wavenumbers.
#include <numeric>

#include "../physics/magnetic_field/names.hpp"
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
    const surfaces::Harmonics& first = layers_(survey).front();
    poise::Record record{{layers_.heights(survey), first.wavenumbers(first.bins())}, {}};
    record.series.push_back(spectra(survey, "kinetic_energy", [](const poise::SurveyRow& cells) {
      return [&cells](int i) { return cells.velocity(i); };
    }));
    if (magnetic::present(survey.flow())) {
      record.series.push_back(
          spectra(survey, "magnetic_energy", [&](const poise::SurveyRow& cells) {
            return [&cells, field = magnetic::VectorRow(survey.flow(), magnetic::field_name,
                                                        cells)](int i) {
              return (1 / std::sqrt(magnetic::four_pi * cells.density(i))) * field[i];
            };
          }));
    }
    return record;
  }

 private:
  /// Of half the square of a velocity, which is `velocity_of(cells)(i)`.
  template <class VelocityOf>
  [[nodiscard]] poise::Series spectra(const poise::Survey& survey, const std::string& name,
                                      const VelocityOf& velocity_of) const {
    std::array<poise::CellValues, 3> velocity;
    const auto energy = survey.means(1, [&](const poise::SurveyRow& cells, auto values) {
      const auto along_row = velocity_of(cells);
      for (int i = 0; i < cells.count; ++i) {
        const poise::Vec3 v = along_row(i);
        values[0][i] = 0.5 * dot(v, v);
        for (int d = 0; d < 3; ++d) {
          velocity[d].push_back(v[d]);
        }
      }
    });
    const std::vector<surfaces::Harmonics>& layers = layers_(survey);
    const int bins = layers.front().bins();
    poise::Series found{name, "cm^2/s^2", {}, {layers.size(), static_cast<std::size_t>(bins)}};
    for (const surfaces::Harmonics& layer : layers) {
      std::vector<double> power = layer.power(in_frames(survey, layer.surface(), velocity));
      survey.flow().sum(power);
      power.back() = std::max(power.back(), 0.0);  // On a sphere it is a difference.
      // A sphere's quadrature is not the cells' own, and a layer of a ball is interpolated.
      const double total = std::reduce(power.begin(), power.end());
      for (const double part : power) {
        found.values.push_back(total > 0 ? part / total * energy[0][layer.surface().layer] : 0);
      }
    }
    return found;
  }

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

POISE_PLUGIN(
    Spectra, "spectra",
    "The kinetic and magnetic energy of layers by wavenumber or spherical degree, in spectra.h5")
