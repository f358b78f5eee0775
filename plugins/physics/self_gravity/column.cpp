#include "column.hpp"

#include <poise/constants.hpp>

namespace gravity {

Column::Column(const Symmetry& symmetry, double wave, bool wraps) {
  const std::vector<double>& faces = symmetry.faces;
  const std::vector<double>& centres = symmetry.centres;
  const int power = symmetry.power;
  const auto area = [power](double height) { return std::pow(height, power); };
  // The potential falls by the share `decay` in a cm of empty space beyond an end.
  const auto leak = [&](double face, double centre, double decay) {
    return area(face) * decay / (1 + decay * std::abs(face - centre));
  };
  const auto per_radius = [power](double height) { return power > 0 ? 1 / height : 1; };
  const double outward = (power == 2 ? wave + 1 : wave) * per_radius(faces.back());
  const double below = wraps || (power > 0 && faces[0] == 0)
                           ? 0
                           : leak(faces[0], centres[0], wave * per_radius(faces[0]));
  // The mean potential of a plane or a cylinder does not fall off. It is zero at the top.
  const double above = outward == 0 ? area(faces.back()) / (faces.back() - centres.back())
                       : wraps      ? 0
                                    : leak(faces.back(), centres.back(), outward);
  const std::size_t count = centres.size();
  const auto link = [&](std::size_t face) {
    return face == 0       ? below
           : face == count ? above
                           : area(faces[face]) / (centres[face] - centres[face - 1]);
  };
  const double square = wave * (power == 2 ? wave + 1 : wave);
  const double attraction =
      4 * poise::constants::pi * poise::constants::gravitation * symmetry.strength(wave);
  for (std::size_t i = 0; i < count; ++i) {
    const double depth = faces[i + 1] - faces[i];
    const double middle = faces[i] + depth / 2;
    const double volume = depth * (area(middle) + (power == 2 ? depth * depth / 12 : 0));
    const double pivot = link(i) + link(i + 1) + square * depth / (power == 1 ? middle : 1) -
                         (i > 0 ? link(i) * link(i) * layers_.back().per_pivot : 0);
    // Round the centre a run filters forces whose Cartesian components are of a degree above 2
    // r/dr. What is left of a gradient would stir the gas, so the potential does without such
    // degrees.
    const bool too_short = power > 0 && wave > 1 && wave + 1 > 2 * middle / depth + 1e-6;
    layers_.push_back({-attraction * volume, link(i), too_short ? 0 : 1 / pivot});
  }
  if (!wraps || count == 1) {
    floats_ = wraps && wave == 0;
    return;
  }

  // The link between the ends is a change of rank one (Sherman and Morrison 1950).
  std::vector<double> response(count);
  response.front() = 1 / layers_.front().source;
  response.back() = -1 / layers_.back().source;
  solve(std::array{Line{this, response.data()}});
  const double gap = (centres[0] - faces[0]) + (faces.back() - centres.back());
  for (const double value : response) {
    loop_.push_back(value / (gap + response.front() - response.back()));
  }
  floats_ = wave == 0;
}

void Column::remove_mean(poise::Out values) const {
  double sum = 0;
  double volume = 0;
  for (std::size_t i = 0; i < layers_.size() && floats_; ++i) {
    sum += layers_[i].source * values[i];
    volume += layers_[i].source;
  }
  for (std::size_t i = 0; i < layers_.size() && floats_; ++i) {
    values[i] -= sum / volume;
  }
}

void Column::close_loop(poise::Out values) const {
  const double difference = values[0] - values[layers_.size() - 1];
  for (std::size_t i = 0; i < loop_.size(); ++i) {
    values[i] -= difference * loop_[i];
  }
}

void Column::solve(std::span<const Line> lines) {
  constexpr std::size_t together = 4;
  for (std::size_t first = 0; first < lines.size(); first += together) {
    const std::span<const Line> group =
        lines.subspan(first, std::min(together, lines.size() - first));
    const std::size_t count = group[0].column->layers_.size();
    std::array<const Layer*, together> layers{};
    std::array<poise::Out, together> values{};
    std::vector<double> spare(group.size() < together ? count : 0);
    for (std::size_t n = 0; n < together; ++n) {
      layers[n] = group[std::min(n, group.size() - 1)].column->layers_.data();
      values[n] = n < group.size() ? group[n].values : spare.data();
    }
    for (const Line& line : group) {
      line.column->remove_mean(line.values);
    }
    std::array<double, together> last{};
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t n = 0; n < together; ++n) {
        const Layer& layer = layers[n][i];
        values[n][i] = last[n] =
            (layer.source * values[n][i] + layer.link * last[n]) * layer.per_pivot;
      }
    }
    for (std::size_t i = count - 1; i > 0; --i) {
      for (std::size_t n = 0; n < together; ++n) {
        last[n] = values[n][i - 1] += layers[n][i].link * layers[n][i - 1].per_pivot * last[n];
      }
    }
    for (const Line& line : group) {
      line.column->close_loop(line.values);
      line.column->remove_mean(line.values);
    }
  }
}

}  // namespace gravity
