// The state and the motion of each layer, and the fluctuations about them.
#include <algorithm>
#include <poise/analysis.hpp>

#include "../physics/magnetic_field/names.hpp"

using poise::In;
using poise::Vec3;
using poise::vector_at;

class LayerMeans : public poise::Analysis {
 public:
  void setup(const poise::Grid& grid, const std::vector<poise::Species>& species) override {
    species_ = species;
    const std::optional<int> vertical = grid.vertical_axis();
    has_colatitude_ = grid.dimension() == 3 && !grid.repeats_along(1);
    for (int axis = 0; axis < grid.dimension() && vertical; ++axis) {
      if (axis != vertical) {
        directions_.emplace_back(grid.axis_names()[axis], axis);
      }
    }
    if (!vertical && grid.dimension() > 1) {
      directions_.emplace_back("phi", about_z);
    }
  }

  [[nodiscard]] std::vector<poise::Series> profiles(const poise::Survey& survey) const override {
    std::vector<poise::Series> series;
    const std::vector<double> density = add_state(survey, series);
    add_motion(survey, density, series);
    add_composition(survey, density, series);
    if (magnetic::present(survey.flow())) {
      add_field(survey, series);
    }
    return series;
  }

 private:
  static constexpr int about_z = -1;

  static std::vector<double> over(std::vector<double> values, const std::vector<double>& divisors) {
    std::ranges::transform(values, divisors, values.begin(), std::divides());
    return values;
  }
  static std::vector<double> root(std::vector<double> values) {
    std::ranges::transform(values, values.begin(), [](double x) { return std::sqrt(x); });
    return values;
  }

  /// Returns the mean density.
  static std::vector<double> add_state(const poise::Survey& survey,
                                       std::vector<poise::Series>& series) {
    const std::array<std::string, 4> names{"density", "pressure", "temperature", "entropy"};
    const std::array units{"g/cm^3", "erg/cm^3", "K", "1"};
    const poise::CellValues entropy = survey.field("entropy_deviation");
    const auto deviations = [&](const poise::SurveyRow& cells) {
      return std::array<In, 4>{cells.deviation.density, cells.deviation.pressure,
                               cells.deviation.temperature, &entropy[cells.offset]};
    };
    const auto means = survey.means(7, [&](const poise::SurveyRow& cells, auto values) {
      const auto own = deviations(cells);
      const std::array rows{own[0],
                            own[1],
                            own[2],
                            own[3],
                            cells.background.density,
                            cells.background.pressure,
                            cells.background.temperature};
      for (std::size_t k = 0; k < rows.size(); ++k) {
        std::copy_n(rows[k], cells.count, values[k]);
      }
    });
    // In a pass of their own, since a mean may be far larger than the fluctuations about it.
    const auto variances = survey.means(4, [&](const poise::SurveyRow& cells, auto values) {
      const auto own = deviations(cells);
      for (std::size_t k = 0; k < own.size(); ++k) {
        for (int i = 0; i < cells.count; ++i) {
          const double fluctuation = own[k][i] - means[k][cells.layer[i]];
          values[k][i] = fluctuation * fluctuation;
        }
      }
    });
    for (std::size_t k = 0; k < names.size(); ++k) {
      const std::string name = "profiles/" + names[k];
      if (k + 4 < means.size()) {
        std::vector<double> whole = means[k];
        std::ranges::transform(whole, means[k + 4], whole.begin(), std::plus());
        series.push_back({name, units[k], whole});
      }
      series.push_back({name + "_deviation", units[k], means[k]});
      series.push_back({name + "_rms", units[k], root(variances[k])});
    }
    return series.front().values;
  }

  static void add_field(const poise::Survey& survey, std::vector<poise::Series>& series) {
    const auto squares = survey.means(2, [&](const poise::SurveyRow& cells, auto values) {
      const magnetic::VectorRow field(survey.flow(), magnetic::field_name, cells);
      for (int i = 0; i < cells.count; ++i) {
        values[0][i] = dot(field[i], field[i]);
        values[1][i] = std::pow(dot(field[i], vector_at(cells.up, i)), 2);
      }
    });
    series.push_back({"profiles/magnetic_field_rms", "G", root(squares[0])});
    series.push_back({"profiles/magnetic_field_vertical_rms", "G", root(squares[1])});
  }

  static Vec3 direction(const poise::SurveyRow& cells, int i, int axis) {
    if (axis != about_z) {
      return vector_at(cells.frame[axis], i);
    }
    const Vec3 around{-cells.position[1][i], cells.position[0][i]};
    return norm(around) > 0 ? (1 / norm(around)) * around : around;
  }

  // Across layers and colatitudes, the cells' means may zig-zag without moving any mass. So these
  // two take the mass flux from the faces.
  static std::vector<double> rising_mass(const poise::Survey& survey) {
    std::vector<double> flow = survey.mass_flow();
    std::transform(flow.begin(), flow.end() - 1, flow.begin() + 1, flow.begin(),
                   [](double below, double above) { return 0.5 * (below + above); });
    flow.pop_back();
    return over(flow, survey.layers().areas);
  }

  static std::vector<double> southward_mass(const poise::RingFlows& rings) {
    std::vector<double> flow(rings.layers);
    std::vector<double> area(rings.layers);
    for (int n = 0; n < rings.layers; ++n) {
      for (int j = 0; j < rings.colatitudes; ++j) {
        for (const std::size_t face : {rings.at(n, j), rings.at(n, j + 1)}) {
          flow[n] += rings.faces[1].mass[face];
          area[n] += rings.faces[1].area[face];
        }
      }
    }
    return over(flow, area);
  }

  void add_motion(const poise::Survey& survey, const std::vector<double>& density,
                  std::vector<poise::Series>& series) const {
    enum { vertical, horizontal, mach, falling, first_direction };
    const int count = first_direction + static_cast<int>(directions_.size());
    const auto means = survey.means(count, [&](const poise::SurveyRow& cells, auto values) {
      for (int i = 0; i < cells.count; ++i) {
        const Vec3 v = vector_at(cells.deviation.velocity, i);
        const double w = dot(v, vector_at(cells.up, i));
        const Vec3 across = v - w * vector_at(cells.up, i);
        const double rho = cells.density(i);
        values[vertical][i] = rho * w * w;
        values[horizontal][i] = rho * dot(across, across);
        values[mach][i] = rho * dot(v, v) / (cells.sound_speed[i] * cells.sound_speed[i]);
        values[falling][i] = w < 0 ? 1 : 0;
        for (std::size_t d = 0; d < directions_.size(); ++d) {
          values[first_direction + d][i] = rho * dot(v, direction(cells, i, directions_[d].second));
        }
      }
    });
    series.insert(
        series.end(),
        {{"profiles/velocity_vertical_rms", "cm/s", root(over(means[vertical], density))},
         {"profiles/velocity_horizontal_rms", "cm/s", root(over(means[horizontal], density))},
         {"profiles/mach_rms", "1", root(over(means[mach], density))},
         {"profiles/downflow_fraction", "1", means[falling]},
         {"profiles/mean_flow_vertical", "cm/s", over(rising_mass(survey), density)}});
    const std::optional<poise::RingFlows> rings =
        has_colatitude_ ? survey.ring_flows() : std::nullopt;
    for (std::size_t d = 0; d < directions_.size(); ++d) {
      series.push_back(
          {"profiles/mean_flow_" + directions_[d].first, "cm/s",
           over(rings && d == 0 ? southward_mass(*rings) : means[first_direction + d], density)});
    }
  }

  void add_composition(const poise::Survey& survey, const std::vector<double>& density,
                       std::vector<poise::Series>& series) const {
    const int count = static_cast<int>(species_.size());
    if (count == 0) {
      return;
    }
    const auto means = survey.means(count + 1, [&](const poise::SurveyRow& cells, auto values) {
      for (int s = 0; s < count; ++s) {
        for (int i = 0; i < cells.count; ++i) {
          values[s][i] =
              cells.density(i) * (cells.background.species[s][i] + cells.deviation.species[s][i]);
        }
      }
      std::copy_n(cells.nuclear_heating, cells.count, values[count]);
    });
    for (int s = 0; s < count; ++s) {
      series.push_back({"profiles/species_" + species_[s].name, "1", over(means[s], density)});
    }
    if (!survey.burnt(0).empty()) {
      series.push_back({"profiles/nuclear_energy_rate", "erg/(g s)", over(means[count], density)});
    }
  }

  std::vector<poise::Species> species_;
  bool has_colatitude_ = false;                          ///< if it has rings
  std::vector<std::pair<std::string, int>> directions_;  ///< horizontal ones, with their axes
};

POISE_PLUGIN(LayerMeans, "layer_means",
             "Each layer's mean state and flow, and the fluctuations; on by default")
