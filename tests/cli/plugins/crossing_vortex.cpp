// A steady Gaussian vortex whose line misses the centre, so that its flow goes through there. It
// carries a blob of dye across. In 3D the line is tilted.
#include <array>
#include <cmath>
#include <poise/problem.hpp>

using poise::Vec3;

class CrossingVortex : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("sharp", sharp_, "Whether the blob has an edge");
    parameters.add("drift", drift_, "Speed at which the whole vortex goes through the centre");
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    defaults.set("time.end", 2 * (drift_ > 0 ? miss / drift_ : start / rate(miss)));
    defaults.set("boundaries.r", "dirichlet");
  }

  void setup(const poise::Eos& /*eos*/, const poise::Grid& grid) override {
    line_ = grid.dimension() == 3 ? Vec3{0.48, -0.36, 0.8} : Vec3{0, 0, 1};
  }

  [[nodiscard]] std::vector<poise::Species> species() const override { return {{"dye"}}; }

  [[nodiscard]] poise::Background background(const poise::Site& /*site*/) const override {
    poise::Background state;
    state.density = state.pressure = 1;
    state.total_enthalpy = 0;
    state.species = {0};
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& /*background*/) const override {
    poise::Perturbation flow;
    flow.velocity = velocity(site.position, 0);
    flow.pressure = -0.5 * std::pow(rate(norm(arm(site.position, 0))) * width, 2);
    flow.species = {dye(site.position, 0)};
    return flow;
  }

  /// Mean errors, over the means of the exact values, within half a centimetre of the centre; and
  /// the largest ones within a tenth.
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    std::array<double, 4> sums{};
    std::array<double, 2> peaks{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const Vec3 place = poise::vector_at(row.position, i);
      const Vec3 exact = velocity(place, flow.time());
      const std::array errors{norm(row.velocity(i) - exact),
                              std::abs(row.deviation.species[0][i] - dye(place, flow.time()))};
      const double volume = norm(place) < 0.5 ? row.volume[i] : 0;
      sums = {sums[0] + volume * errors[0], sums[1] + volume * norm(exact),
              sums[2] + volume * errors[1], sums[3] + volume * dye(place, flow.time())};
      if (norm(place) < 0.1) {
        peaks = {std::max(peaks[0], errors[0] / (spin * width)), std::max(peaks[1], errors[1])};
      }
    });
    flow.sum(sums);
    flow.max(peaks);
    return {{"velocity_error", sums[0] / sums[1]},
            {"dye_error", sums[2] / sums[3]},
            {"central_velocity_error", peaks[0]},
            {"central_dye_error", peaks[1]}};
  }

 private:
  static constexpr double spin = 1e-3;  ///< on the line, 1/s
  static constexpr double width = 0.25;
  static constexpr double miss = 0.25;  ///< how far the line is from the centre
  static constexpr double start = 0.8;  ///< the angle by which the blob is short of the centre
  static constexpr Vec3 towards{0.6, 0.8, 0};  ///< from the line to the centre

  [[nodiscard]] static double rate(double distance) {
    return spin * std::exp(-0.5 * std::pow(distance / width, 2));
  }
  /// From the line.
  [[nodiscard]] Vec3 arm(const Vec3& place, double time) const {
    return place + (miss - drift_ * time) * towards - dot(line_, place) * line_;
  }
  [[nodiscard]] Vec3 velocity(const Vec3& place, double time) const {
    const Vec3 here = arm(place, time);
    return rate(norm(here)) * cross(line_, here) + drift_ * towards;
  }

  [[nodiscard]] double dye(const Vec3& place, double time) const {
    const Vec3 here = arm(place, time);
    const double angle = start - rate(norm(here)) * time;
    const Vec3 away = std::cos(angle) * here + std::sin(angle) * cross(line_, here) -
                      miss * towards + dot(line_, place) * line_;
    const double blob = std::exp(-0.5 * dot(away, away) / (0.15 * 0.15));
    return sharp_ ? static_cast<double>(blob > 0.5) : blob;
  }

  bool sharp_ = false;
  double drift_ = 0;
  Vec3 line_;
};

POISE_PLUGIN(CrossingVortex, "crossing_vortex", "A steady vortex whose flow crosses the centre")
