// The diffusion coefficient that would move a tracer as the flow does. docs/analysis.md has the
// method.
#include <algorithm>
#include <numeric>
#include <poise/analysis.hpp>
#include <utility>

#include "../physics/mixing_tracers/names.hpp"

class Mixing : public poise::Analysis {
 public:
  [[nodiscard]] std::string needed_physics() const override { return "mixing_tracers"; }
  void setup(const poise::Grid& grid, const std::vector<poise::Species>& /*species*/) override {
    power_ = grid.is_curved() ? grid.dimension() - 1 : 0;
  }

  /// The deviation of the density is about to lose what the background takes up.
  void before_background_update(const poise::Survey& survey) override {
    take_in(survey);
    last_.clear();
  }
  void observe(const poise::Survey& survey) override {
    if (last_.empty()) {
      last_ = contents(survey, measure(survey));
    }
    if (since_.empty()) {
      since_ = {survey.flow().time()};
    }
  }

  void prepare_profiles(const poise::Survey& survey) override {
    observe(survey);
    const Means means = take_in(survey);
    const std::vector<double>& faces = survey.layers().face_heights;
    const std::size_t count = faces.size() - 1;
    const double duration = survey.flow().time() - std::exchange(since_[0], survey.flow().time());
    diffusivity_.assign(count + 1, NAN);
    for (std::size_t face = 1; face < count && duration > 0; ++face) {
      const bool stable = means[stability][face - 1] > 0.5 && means[stability][face] > 0.5;
      const double area =
          survey.layers().volumes[face] * (power_ + 1) * std::pow(faces[face], power_) /
          (std::pow(faces[face + 1], power_ + 1) - std::pow(faces[face], power_ + 1));
      const double mass = 0.5 * (means[density][face - 1] + means[density][face]) * area;
      diffusivity_[face] =
          sunk(std::span(gained_).subspan(stable ? count : 0, count), face) / (mass * duration);
    }
    gained_.clear();
  }

  [[nodiscard]] std::vector<std::vector<double>*> memory() override {
    return {&since_, &last_, &gained_, &diffusivity_};
  }

  [[nodiscard]] std::vector<poise::Series> profiles(const poise::Survey& survey) const override {
    const Means means = measure(survey);
    std::vector<double> diffusivity = diffusivity_;
    diffusivity.resize(survey.layers().face_heights.size(), NAN);
    return {{"mixing/diffusivity", "cm^2/s", diffusivity},
            {"mixing/stable", "1", means[stability]},
            {"mixing/gravity", "cm/s^2", means[gravity]},
            {"mixing/pressure_over_density", "cm^2/s^2", means[warmth]}};
  }

 private:
  using Means = std::vector<std::vector<double>>;
  enum Mean {
    stability = mixing::tracers,
    density,
    excess_density,
    gravity,
    warmth,
    count_of_means
  };

  static Means measure(const poise::Survey& survey) {
    return survey.means(count_of_means, [&](const poise::SurveyRow& cells, auto values) {
      const int row = static_cast<int>(cells.offset / cells.count);
      for (int k = 0; k <= stability; ++k) {
        const char* name = k < stability ? mixing::amounts[k] : mixing::stable;
        std::copy_n(survey.flow().field(name, row), cells.count, values[k]);
      }
      for (int i = 0; i < cells.count; ++i) {
        values[density][i] = cells.density(i);
        values[excess_density][i] = cells.deviation.density[i];
        values[gravity][i] =
            -dot(poise::vector_at(cells.background.gravity, i), poise::vector_at(cells.up, i));
        values[warmth][i] = cells.pressure(i) / cells.density(i);
      }
    });
  }

  /// What each tracer's fluctuations have brought into each layer. Its amount there also holds what
  /// the layers' own rising and sinking has, which mixes nothing.
  static std::vector<double> contents(const poise::Survey& survey, const Means& means) {
    const poise::LayerSet& layers = survey.layers();
    std::vector<double> found;
    for (int k = 0; k < mixing::tracers; ++k) {
      double below = 0;
      for (int n = 0; n < layers.count(); ++n) {
        const double own = layers.volumes[n] * means[excess_density][n];
        const double rise = (k == 0 ? 1 : means[stability][n]) *
                            (layers.face_heights[n + 1] - layers.face_heights[n]);
        found.push_back(layers.volumes[n] * means[k][n] - rise * (below + own / 2));
        below += own;
      }
    }
    return found;
  }

  /// Adds what the layers have gained since they were last looked at.
  Means take_in(const poise::Survey& survey) {
    Means means = measure(survey);
    std::vector<double> now = contents(survey, means);
    gained_.resize(now.size());
    for (std::size_t n = 0; n < last_.size(); ++n) {
      gained_[n] += now[n] - last_[n];
    }
    last_ = std::move(now);
    return means;
  }

  /// What has gone down through a face. The quieter side knows that to more digits.
  static double sunk(std::span<const double> gained, std::size_t face) {
    const auto size = [](std::span<const double> part) {
      return std::accumulate(part.begin(), part.end(), 0.0,
                             [](double sum, double one) { return sum + std::abs(one); });
    };
    const std::span<const double> below = gained.first(face);
    const std::span<const double> above = gained.subspan(face);
    return size(below) < size(above) ? std::accumulate(below.begin(), below.end(), 0.0)
                                     : -std::accumulate(above.begin(), above.end(), 0.0);
  }

  int power_ = 0;  ///< a layer's area grows as this power of its height
  std::vector<double> since_;
  /// By tracer and layer: the contents at the last look, and their gains since the last entry.
  std::vector<double> last_;
  std::vector<double> gained_;
  std::vector<double> diffusivity_;
};

POISE_PLUGIN(Mixing, "mixing",
             "The flow's effective diffusion coefficient, from tracers of its own")
