// The longest horizontal modes of a layer, often enough to find their frequencies.
#include "../brief.hpp"
#include "oscillations/profile.hpp"
#include "surfaces/harmonics.hpp"
#include "waves/expected.hpp"

class Waves : public poise::Analysis {
 public:
  void declare(poise::Parameters& parameters) override {
    layers_.declare(parameters);
    parameters.add("wavenumbers", wavenumbers_, "How many wavenumbers or degrees, beside the mean")
        .at_least(1)
        .at_most(1e6);
    parameters.add("fields", fields_,
                   "What to record beside the vertical velocity and the pressure: `temperature`, "
                   "`velocity_horizontal`, or any other field that a snapshot can hold");
    cadence_.declare(parameters);
  }
  void configure(const poise::Host& host) override { host_ = &host; }
  void setup(const poise::Grid& grid, const std::vector<poise::Species>& /*species*/) override {
    layers_.setup(grid);
    grid_ = &grid;
    if (grid.is_curved() && grid.dimension() == 2) {
      host_->warn(std::string("output.waves: ") + oscillations::ring_warning);
    }
  }
  [[nodiscard]] std::optional<poise::Cadence> cadence() const override { return cadence_; }

  void observe(const poise::Survey& survey) override {
    const double time = survey.flow().time();
    if (clock_.empty()) {
      clock_ = {time, 0, 0};
      return;
    }
    const bool first = clock_[step] == 0;
    clock_[step] = time - std::exchange(clock_[last_time], time);
    if (expected(survey).buoyancy == 0) {
      return;
    }
    if (first) {
      host_->note(cells_resolve(survey) + "; " + steps_resolve());
    }
    if (clock_[warned] == 0 && !(resolved(survey) > 0) && std::isfinite(lowest(survey))) {
      clock_[warned] = 1;
      host_->warn("output.waves: " + steps_resolve() +
                  ", and so none of the gravity waves that the cells hold. For all of "
                  "those, set time.step.dt to " +
                  brief(1 / (waves::fewest_steps * expected(survey).buoyancy)));
    }
  }
  [[nodiscard]] std::vector<std::vector<double>*> memory() override { return {&clock_}; }

  [[nodiscard]] poise::Figures history(const poise::Survey& survey) const override {
    const double least = lowest(survey);
    return {{"waves_highest_degree", resolved(survey)},
            {"waves_lowest_frequency", std::isfinite(least) ? least : 0},
            {"waves_highest_frequency", highest_frequency()}};
  }

  [[nodiscard]] poise::Record record(const poise::Survey& survey) const override {
    const std::vector<surfaces::Harmonics>& layers = layers_(survey);
    std::vector<double> bin_of_mode;
    poise::Record entry{{layers_.heights(survey), wavenumbers(survey)}, {}, true};
    const auto add = [&](const std::string& name, const std::string& field) {
      const bool horizontal = field == "velocity_horizontal";
      const std::array<poise::CellValues, 3> values =
          horizontal ? velocity_of(survey) : std::array<poise::CellValues, 3>{survey.field(field)};
      std::vector<double> amplitudes;
      for (const surfaces::Harmonics& layer : layers) {
        std::array<std::vector<double>, 3> sampled;
        for (int d = 0; d < (horizontal ? 3 : 1); ++d) {
          sampled[d] = layer.surface().sample(survey.flow(), values[d]);
        }
        bin_of_mode.clear();
        for (const auto& mode : horizontal ? layer.spreading_modes(sampled, bins(survey))
                                           : layer.modes(sampled[0], bins(survey))) {
          amplitudes.insert(amplitudes.end(), {mode.amplitude.real(), mode.amplitude.imag()});
          bin_of_mode.push_back(mode.bin);
        }
      }
      survey.flow().sum(amplitudes);
      entry.series.push_back({name,
                              horizontal ? "cm/s" : survey.units_of(field),
                              amplitudes,
                              {layers.size(), bin_of_mode.size(), 2}});
    };
    add("amplitude", "velocity_vertical");
    add("pressure", "pressure_deviation");
    for (const std::string& name : fields_) {
      add("fields/" + name, name == "temperature" ? "temperature_deviation" : name);
    }
    poise::Series areas{"area", grid_->dimension() == 3 ? "cm^2" : "cm", {}, {layers.size()}};
    for (const surfaces::Harmonics& layer : layers) {
      areas.values.push_back(survey.layers().areas[layer.surface().layer]);
    }
    entry.constants.insert(entry.constants.end(), {{"bin", "1", bin_of_mode}, areas});
    std::ranges::move(expected(survey).datasets(), std::back_inserter(entry.constants));
    return entry;
  }

 private:
  enum Clock { last_time, step, warned };

  static std::string brief(double value) { return plugins::brief(value, 3); }
  static std::array<poise::CellValues, 3> velocity_of(const poise::Survey& survey) {
    std::array<poise::CellValues, 3> velocity;
    survey.flow().for_each_cell([&](const poise::FlowRow& row, int i) {
      for (int d = 0; d < 3; ++d) {
        velocity[d].push_back(row.deviation.velocity[d][i]);
      }
    });
    return velocity;
  }

  [[nodiscard]] int bins(const poise::Survey& survey) const {
    return std::min(wavenumbers_ + 1, layers_(survey).front().bins());
  }
  [[nodiscard]] poise::Series wavenumbers(const poise::Survey& survey) const {
    return layers_(survey).front().wavenumbers(bins(survey));
  }
  [[nodiscard]] const waves::Expected& expected(const poise::Survey& survey) const {
    if (!expected_) {
      expected_.emplace(survey, *grid_, wavenumbers(survey).values,
                        (1 + 1e-9) * layers_(survey).front().spanning(waves::fewest_cells));
    }
    return *expected_;
  }

  /// Of the longest wave.
  [[nodiscard]] double lowest(const poise::Survey& survey) const {
    return bins(survey) > 1 ? expected(survey).lowest[1] : NAN;
  }
  /// Zero before the first step.
  [[nodiscard]] double highest_frequency() const {
    return clock_.empty() || clock_[step] == 0 ? 0 : 1 / (waves::fewest_steps * clock_[step]);
  }
  /// The last bin in which the cells resolve a frequency below this.
  [[nodiscard]] std::size_t last_bin(const poise::Survey& survey, double frequency) const {
    return std::ranges::count_if(expected(survey).lowest,
                                 [=](double least) { return least < frequency; });
  }
  /// The highest wavenumber at which cells and steps resolve any frequency.
  [[nodiscard]] double resolved(const poise::Survey& survey) const {
    return wavenumbers(survey).values[last_bin(survey, highest_frequency())];
  }

  [[nodiscard]] std::string cells_resolve(const poise::Survey& survey) const {
    const std::size_t last = last_bin(survey, INFINITY);
    if (last == 0) {
      return "the cells are too wide to resolve any gravity wave";
    }
    const std::vector<double> waves = wavenumbers(survey).values;
    const std::string word = grid_->is_curved() ? "degree " : "wavenumber ";
    const auto limit = [&](std::size_t bin) {
      return brief(1e6 * expected(survey).lowest[bin]) + " microHz at " + word + brief(waves[bin]);
    };
    return "the cells resolve gravity waves up to " + word + brief(waves[last]) +
           (last + 1 == waves.size() ? ", the last that is recorded" : "") + ", and from N, " +
           brief(1e6 * expected(survey).buoyancy) + " microHz, down to " + limit(1) +
           (last > 1 ? " and " + limit(last) : "");
  }
  [[nodiscard]] std::string steps_resolve() const {
    return "steps of " + brief(clock_[step]) + " s resolve waves below " +
           brief(1e6 * highest_frequency()) + " microHz";
  }

  surfaces::Layers layers_;
  int wavenumbers_ = 16;
  std::vector<std::string> fields_;
  poise::Cadence cadence_{.steps = 1};

  const poise::Host* host_ = nullptr;
  const poise::Grid* grid_ = nullptr;
  mutable std::optional<waves::Expected> expected_;
  std::vector<double> clock_;
};

POISE_PLUGIN(
    Waves, "waves",
    "Horizontal modes against time, for wave diagrams and the waves' luminosity, in waves.h5")
