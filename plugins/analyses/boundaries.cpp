// The edges of the convection zone, and how it eats into the stable gas.
#include <algorithm>
#include <limits>
#include <poise/analysis.hpp>

#include "boundaries/edges.hpp"

using edges::Profile;
using poise::vector_at;

namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// The layers' means, and the zone's edges.
class Zone {
 public:
  Zone(const poise::Survey& survey, int species, std::optional<int> marker)
      : layers_(&survey.layers()), survey_(&survey) {
    means_ = survey.means(first_species + species, [&](const poise::SurveyRow& cells, auto values) {
      for (int i = 0; i < cells.count; ++i) {
        const poise::Vec3 v = vector_at(cells.deviation.velocity, i);
        const double w = dot(v, vector_at(cells.up, i));
        const double rho = values[density][i] = cells.density(i);
        values[pressure][i] = cells.pressure(i);
        values[weight][i] = rho * norm(vector_at(cells.background.gravity, i));
        values[speed_squared][i] = rho * dot(v, v);
        values[vertical_squared][i] = rho * w * w;
        for (int axis = 0; axis < 3; ++axis) {
          values[momentum + axis][i] = rho * dot(v, vector_at(cells.frame[axis], i));
        }
        for (int s = 0; s < species; ++s) {
          values[first_species + s][i] =
              rho * (cells.background.species[s][i] + cells.deviation.species[s][i]);
        }
      }
    });
    for (int s = 0; s < species; ++s) {
      fractions_.push_back(per_mass(first_species + s));
    }
    if (marker) {
      edges = {layers_->heights.front(),
               edges::steepest_change(layers_->heights, {fractions_[*marker]})};
    } else {
      Profile speed = per_mass(vertical_squared);
      std::ranges::transform(speed, speed.begin(), [](double x) { return std::sqrt(x); });
      const auto [bottom, top] =
          edges::convection_zone(layers_->heights, survey.buoyancy_frequency_squared(), speed);
      edges = {bottom.height, top.height};
      is_reach = {bottom.is_reach, top.is_reach};
    }
  }

  std::array<double, 2> edges{};
  std::array<bool, 2> is_reach{};

  /// Whether an edge lies within the grid, with stable gas beyond it.
  [[nodiscard]] bool has_edge(int end) const {
    return edges[end] > layers_->heights.front() && edges[end] < layers_->heights.back();
  }
  [[nodiscard]] double composition_step() const {
    return edges::steepest_change(layers_->heights, fractions_);
  }
  [[nodiscard]] double area(int end) const { return at(layers_->areas, edges[end]); }
  [[nodiscard]] double scale_height(int end) const {
    return at(means_[pressure], edges[end]) / at(means_[weight], edges[end]);
  }

  /// Of all the gas or of one species, from the grid's bottom up to an edge.
  [[nodiscard]] double mass_below(int end, std::optional<int> species) const {
    double mass = std::isnan(edges[end]) ? none : 0;
    for (int n = 0; n < layers_->count(); ++n) {
      mass += share(n, -INFINITY, edges[end]) * layers_->volumes[n] *
              means_[species ? first_species + *species : density][n];
    }
    return mass;
  }

  /// The rms about each layer's mean, weighted by mass, of the layers between two heights.
  [[nodiscard]] double speed(double bottom, double top) const {
    double mass = 0;
    double square = 0;
    for (int n = 0; n < layers_->count(); ++n) {
      if (layers_->heights[n] > bottom && layers_->heights[n] < top) {
        const poise::Vec3 mean{means_[momentum][n], means_[momentum + 1][n],
                               means_[momentum + 2][n]};
        mass += layers_->volumes[n] * means_[density][n];
        square +=
            layers_->volumes[n] * (means_[speed_squared][n] - dot(mean, mean) / means_[density][n]);
      }
    }
    return mass > 0 ? std::sqrt(std::max(square, 0.0) / mass) : none;
  }

  /// The jump in buoyancy over half a pressure scale height, times that length, over speed^2.
  [[nodiscard]] double richardson(int end, double speed) const {
    const double length = scale_height(end) / 2;
    double jump = 0;
    for (int n = 0; n < layers_->count(); ++n) {
      jump += share(n, edges[end] - length / 2, edges[end] + length / 2) * depth(n) *
              survey_->buoyancy_frequency_squared()[n];
    }
    return speed > 0 && std::isfinite(length) ? jump * length / (speed * speed) : none;
  }

 private:
  enum { density, pressure, weight, speed_squared, vertical_squared, momentum };
  static constexpr int first_species = momentum + 3;

  [[nodiscard]] Profile per_mass(int quantity) const {
    Profile values = means_[quantity];
    std::ranges::transform(values, means_[density], values.begin(), std::divides());
    return values;
  }
  [[nodiscard]] double depth(int n) const {
    return layers_->face_heights[n + 1] - layers_->face_heights[n];
  }
  /// Of a layer, that lies between two heights.
  [[nodiscard]] double share(int n, double bottom, double top) const {
    const double overlap =
        std::min(top, layers_->face_heights[n + 1]) - std::max(bottom, layers_->face_heights[n]);
    return overlap > 0 ? overlap / depth(n) : 0;
  }
  [[nodiscard]] double at(const Profile& values, double height) const {
    const Profile& heights = layers_->heights;
    const std::size_t n = std::ranges::upper_bound(heights, height) - heights.begin();
    return n == 0 || n == heights.size()
               ? values[n == 0 ? 0 : n - 1]
               : std::lerp(values[n - 1], values[n],
                           (height - heights[n - 1]) / (heights[n] - heights[n - 1]));
  }

  const poise::LayerSet* layers_;
  const poise::Survey* survey_;
  std::vector<Profile> means_;
  std::vector<Profile> fractions_;
};

}  // namespace

class Boundaries : public poise::Analysis {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("marker", marker_name_,
                   "A species that marks the stable gas above a zone which begins at the grid's "
                   "bottom. The top is then where it rises most steeply, and what is entrained is "
                   "its mass below that");
    parameters
        .add("margin", margin_,
             "Layers this near an edge count in neither side's speed; by default a tenth of the "
             "pressure scale height there")
        .unit("cm")
        .at_least(0);
    parameters.add("history", in_history_, "Also follow the top in history.csv");
  }

  void setup(const poise::Grid& /*grid*/, const std::vector<poise::Species>& species) override {
    species_ = static_cast<int>(species.size());
    std::string names;
    for (int s = 0; s < species_; ++s) {
      marker_ = species[s].name == marker_name_ ? s : marker_;
      names += (s > 0 ? ", " : "") + species[s].name;
    }
    if (!marker_name_.empty() && !marker_) {
      throw poise::InputError("`marker` is \"" + marker_name_ + "\", but the case has " +
                              (names.empty() ? "no species" : "only the species " + names));
    }
  }

  void prepare_profiles(const poise::Survey& survey) override {
    const Zone zone(survey, species_, marker_);
    const double time = survey.flow().time();
    const double method = marker_.value_or(-1);
    if (last_.empty() || last_[marked] != method) {
      first_ = {none, none};
      last_ = {none, none, none, method};
    }
    rates_.assign(2, none);
    for (const int end : {0, 1}) {
      const double mass = zone.has_edge(end) ? enclosed(zone, end) : none;
      first_[end] = std::isnan(first_[end]) ? (marker_ ? 0 : mass) : first_[end];
      if (time > last_[moment]) {
        rates_[end] = (mass - last_[end]) / (time - last_[moment]) / zone.area(end);
      }
      last_[end] = mass;
    }
    last_[moment] = time;
  }

  [[nodiscard]] std::vector<std::vector<double>*> memory() override {
    return {&first_, &last_, &rates_};
  }

  [[nodiscard]] std::vector<poise::Series> profiles(const poise::Survey& survey) const override {
    const Zone zone(survey, species_, marker_);
    std::vector<poise::Series> series;
    const auto add = [&](const std::string& name, const std::string& units, double value) {
      series.push_back(poise::Series::number(name, units, value));
    };
    const double speed = convective_speed(zone);
    add("entrainment/velocity_convective", "cm/s", speed);
    for (const int end : {0, 1}) {
      const std::string side = end == 0 ? "_bottom" : "_top";
      add("boundaries/convective" + side, "cm", zone.edges[end]);
      add("boundaries/" + side.substr(1) + "_is_reach", "1", zone.is_reach.at(end) ? 1 : 0);
      add("entrainment/mass" + side, "g/cm^2", entrained(zone, end));
      add("entrainment/rate" + side, "g/(cm^2 s)", rates_.empty() ? none : rates_[end]);
      add("entrainment/richardson" + side, "1",
          zone.has_edge(end) ? zone.richardson(end, speed) : none);
      add("entrainment/velocity_stable" + side, "cm/s", stable_speed(zone, end));
    }
    if (species_ > 0) {
      add("boundaries/composition", "cm", zone.composition_step());
    }
    return series;
  }

  [[nodiscard]] poise::Figures history(const poise::Survey& survey) const override {
    if (!in_history_) {
      return {};
    }
    const Zone zone(survey, species_, marker_);
    return {{"boundary", zone.edges[1]},
            {"entrained_mass", entrained(zone, 1)},
            {"velocity_convective", convective_speed(zone)},
            {"velocity_stable", stable_speed(zone, 1)}};
  }

 private:
  /// Of `last_`, after the enclosed masses of the two ends.
  enum { moment = 2, marked };

  /// It grows as the zone does.
  [[nodiscard]] double enclosed(const Zone& zone, int end) const {
    return (2 * end - 1) * zone.mass_below(end, marker_);
  }
  [[nodiscard]] double entrained(const Zone& zone, int end) const {
    const double before = marker_ ? 0 : first_.empty() ? none : first_[end];
    return zone.has_edge(end) ? (enclosed(zone, end) - before) / zone.area(end) : none;
  }
  [[nodiscard]] double margin(const Zone& zone, int end) const {
    return margin_.value_or(zone.scale_height(end) / 10);
  }
  [[nodiscard]] double convective_speed(const Zone& zone) const {
    // A thin zone keeps its middle half.
    const auto inset = [&](int end) {
      return std::min(margin(zone, end), (zone.edges[1] - zone.edges[0]) / 4);
    };
    return std::isnan(zone.edges[1])
               ? none
               : zone.speed(zone.has_edge(0) ? zone.edges[0] + inset(0) : -INFINITY,
                            zone.has_edge(1) ? zone.edges[1] - inset(1) : INFINITY);
  }
  [[nodiscard]] double stable_speed(const Zone& zone, int end) const {
    return !zone.has_edge(end) ? none
           : end == 0          ? zone.speed(-INFINITY, zone.edges[0] - margin(zone, 0))
                               : zone.speed(zone.edges[1] + margin(zone, 1), INFINITY);
  }

  std::string marker_name_;
  std::optional<double> margin_;
  bool in_history_ = false;
  int species_ = 0;
  std::optional<int> marker_;

  std::vector<double> first_;  ///< the enclosed masses when the edges were first seen
  std::vector<double> last_;
  std::vector<double> rates_;
};

POISE_PLUGIN(
    Boundaries, "boundaries",
    "The convection zone's edges, the mass that it entrains, and its speeds; on by default")
