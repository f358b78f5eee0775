// Means round the axis, and over the time between two entries of the profiles: the differential
// rotation, the meridional flow, the Reynolds stresses, and the budget of angular momentum.
#include <algorithm>
#include <utility>

#include "../physics/magnetic_field/names.hpp"
#include "zonal_means/sample.hpp"

class ZonalMeans : public poise::Analysis {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("steps", steps_, "Steps between the samples of which the means are made")
        .at_least(1);
  }

  void setup(const poise::Grid& grid, const std::vector<poise::Species>& /*species*/) override {
    const int last = grid.dimension() - 1;
    if (last == 0 || !grid.is_curved() || grid.vertical_axis() != 0 || !grid.repeats_along(last)) {
      throw poise::InputError(needs_rings);
    }
    shape_ = {last == 2 ? grid.cells()[1] : 1, grid.cells()[0]};
    for (int j = 0; j <= shape_[0] && last == 2; ++j) {
      colatitudes_.push_back(std::acos(grid.up({0.5, 1.0 * j / shape_[0], 0.5})[2]));
    }
  }

  void observe(const poise::Survey& survey) override {
    if (last_.empty() || survey.step() % steps_ == 0) {
      advance(survey);
    }
  }

  void prepare_profiles(const poise::Survey& survey) override {
    if (last_.empty() || clock_[last_time] != survey.flow().time()) {
      advance(survey);
    }
    means_ = std::exchange(integrals_, std::vector<double>(last_.size()));
    const double duration = std::exchange(clock_[span], 0);
    // The first entry is of one moment, and has no rate of change.
    for (std::size_t n = 0; n < means_.size(); ++n) {
      means_[n] = duration > 0 ? means_[n] / duration : n < size() ? NAN : last_[n];
    }
  }

  [[nodiscard]] std::vector<std::vector<double>*> memory() override {
    return {&clock_, &last_, &integrals_, &means_};
  }

  [[nodiscard]] std::vector<poise::Series> profiles(const poise::Survey& survey) const override {
    using namespace zonal;
    const bool sphere = !colatitudes_.empty();
    std::vector<poise::Series> series{poise::Series::number("zonal_means/frame_rotation", "rad/s",
                                                            survey.flow().frame_rotation()[2]),
                                      dataset(volume, "volume", sphere ? "cm^3" : "cm^2"),
                                      dataset(density, "density", "g/cm^3"),
                                      dataset(angular_velocity, "angular_velocity", "rad/s"),
                                      dataset(velocity_r, "velocity_r", "cm/s"),
                                      dataset(entropy, "entropy_deviation", "1"),
                                      dataset(stress_rr, "stress_r_r", stress),
                                      dataset(stress_phi_phi, "stress_phi_phi", stress),
                                      dataset(stress_r_phi, "stress_r_phi", stress)};
    if (sphere) {
      series.insert(series.end(), {{"zonal_means/face_colatitude", "rad", colatitudes_},
                                   dataset(velocity_theta, "velocity_theta", "cm/s"),
                                   dataset(stream_function, "stream_function", "g/s"),
                                   dataset(stress_theta_theta, "stress_theta_theta", stress),
                                   dataset(stress_r_theta, "stress_r_theta", stress),
                                   dataset(stress_theta_phi, "stress_theta_phi", stress)});
    }
    poise::Series rest = series.emplace_back(dataset(content, "budget/change", stress));
    rest.name = "zonal_means/budget/rest";
    std::vector<std::pair<Slot, const char*>> torques{
        {reynolds, "reynolds"}, {circulation, "circulation"}, {coriolis, "coriolis"},
        {viscous, "viscous"},   {sources, "sources"},         {numerical, "numerical"}};
    if (magnetic::present(survey.flow())) {
      torques.emplace_back(lorentz, "magnetic");
      add_field_datasets(sphere, series);
    }
    for (const auto& [slot, name] : torques) {
      const poise::Series& term =
          series.emplace_back(dataset(slot, std::string("budget/") + name, stress));
      std::ranges::transform(rest.values, term.values, rest.values.begin(), std::minus());
    }
    series.push_back(std::move(rest));
    return series;
  }

 private:
  enum Clock { last_time, span };
  static constexpr const char* needs_rings =
      "it needs a grid that turns about the z axis: polar, axisymmetric or spherical";
  static constexpr const char* stress = "erg/cm^3";

  /// Of one slot.
  [[nodiscard]] std::size_t size() const {
    return std::size_t{1} * (shape_[0] + 1) * (shape_[1] + 1);
  }

  void advance(const poise::Survey& survey) {
    const std::optional<poise::RingFlows> flows = survey.ring_flows();
    if (!flows) {
      throw poise::InputError(needs_rings);
    }
    std::vector<double> now = zonal::sample(survey, *flows);
    if (magnetic::present(survey.flow())) {
      zonal::add_field(survey, *flows, now);
    }
    if (last_.empty()) {
      clock_ = {0, 0};
      integrals_.assign(now.size(), 0);
    } else {
      const double dt = survey.flow().time() - clock_[last_time];
      for (std::size_t n = 0; n < now.size(); ++n) {
        integrals_[n] += n < size() ? now[n] - last_[n] : 0.5 * dt * (now[n] + last_[n]);
      }
      clock_[span] += dt;
    }
    clock_[last_time] = survey.flow().time();
    last_ = std::move(now);
  }

  void add_field_datasets(bool sphere, std::vector<poise::Series>& series) const {
    const std::array<std::string, 3> axes{"_r", "_theta", "_phi"};
    for (int c = 0; c < 3; c += sphere ? 1 : 2) {
      series.push_back(dataset(zonal::field_r + c, magnetic::field_name + axes[c], "G"));
    }
    for (int slot = zonal::maxwell_rr; const auto& [a, b] : zonal::pairs) {
      if (sphere || (a != 1 && b != 1)) {
        series.push_back(dataset(slot, "maxwell" + axes[a] + axes[b], stress));
      }
      ++slot;
    }
  }

  [[nodiscard]] poise::Series dataset(int slot, const std::string& name,
                                      const std::string& units) const {
    const std::size_t more = slot == zonal::stream_function ? 1 : 0;
    poise::Series series{"zonal_means/" + name, units, {}, {shape_[0] + more, shape_[1] + more}};
    for (std::size_t j = 0; j < series.shape[0]; ++j) {
      for (std::size_t n = 0; n < series.shape[1]; ++n) {
        series.values.push_back(means_.empty() ? NAN
                                               : means_[slot * size() + j * (shape_[1] + 1) + n]);
      }
    }
    return series;
  }

  int steps_ = 4;
  std::array<int, 2> shape_{};  ///< colatitudes and layers
  std::vector<double> colatitudes_;
  std::vector<double> clock_;
  /// The latest sample, what has happened since the last entry, and that entry.
  std::vector<double> last_;
  std::vector<double> integrals_;
  std::vector<double> means_;
};

POISE_PLUGIN(
    ZonalMeans, "zonal_means",
    "Differential rotation, meridional flow, Reynolds stresses and the budget of angular momentum")
