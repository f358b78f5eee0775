// The longest horizontal modes of the vertical velocity, often enough to find their frequencies.
#include "surfaces/harmonics.hpp"

class Waves : public poise::Analysis {
 public:
  void declare(poise::Parameters& parameters) override {
    layers_.declare(parameters);
    parameters.add("wavenumbers", wavenumbers_, "How many wavenumbers or degrees, beside the mean")
        .at_least(1)
        .at_most(1e6);
    cadence_.declare(parameters);
  }
  void setup(const poise::Grid& grid, const std::vector<poise::Species>& /*species*/) override {
    layers_.setup(grid);
  }
  [[nodiscard]] std::optional<poise::Cadence> cadence() const override { return cadence_; }

  [[nodiscard]] poise::Record record(const poise::Survey& survey) const override {
    const std::vector<surfaces::Harmonics>& layers = layers_(survey);
    const int bins = std::min(wavenumbers_ + 1, layers.front().bins());
    const poise::CellValues velocity = survey.field("velocity_vertical");
    std::vector<double> amplitudes;
    std::vector<double> bin_of_mode;
    for (const surfaces::Harmonics& layer : layers) {
      bin_of_mode.clear();
      for (const auto& mode : layer.modes(layer.surface().sample(survey.flow(), velocity), bins)) {
        amplitudes.insert(amplitudes.end(), {mode.amplitude.real(), mode.amplitude.imag()});
        bin_of_mode.push_back(mode.bin);
      }
    }
    survey.flow().sum(amplitudes);
    return {{layers_.heights(survey), layers.front().wavenumbers(bins), {"bin", "1", bin_of_mode}},
            {{"amplitude", "cm/s", amplitudes, {layers.size(), bin_of_mode.size(), 2}}},
            true};
  }

 private:
  surfaces::Layers layers_;
  int wavenumbers_ = 16;
  poise::Cadence cadence_{.steps = 1};
};

POISE_PLUGIN(Waves, "waves",
             "Modes of the vertical velocity against time, for wave diagrams, in waves.h5")
