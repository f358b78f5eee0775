#include "surface.hpp"

#include <poise/constants.hpp>
#include <poise/text.hpp>

namespace surfaces {
namespace {

using poise::Vec3;
using poise::constants::pi;

std::array<double, 2> height_range(const poise::Grid& grid) {
  std::array<double, 2> range{INFINITY, -INFINITY};
  for (int n = 0; n < 27; ++n) {
    const std::array digits{n % 3, n / 3 % 3, n / 9};
    Vec3 fraction;
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      fraction[axis] = 0.5 * digits[axis];
    }
    range = {std::min(range[0], grid.height(fraction)), std::max(range[1], grid.height(fraction))};
  }
  return range;
}

poise::Frame round_frame(const Vec3& position) {
  const Vec3 up = (1 / norm(position)) * position;
  const Vec3 around = (1 / std::hypot(up[0], up[1])) * Vec3{-up[1], up[0]};
  return {up, cross(around, up), around};
}

}  // namespace

void settle_heights(const poise::Grid& grid, std::vector<double>& heights) {
  const auto [bottom, top] = height_range(grid);
  if (heights.empty()) {
    heights = {(bottom + top) / 2};
  }
  for (const double height : heights) {
    const double rounding = 1e-9 * (top - bottom);
    if (height < bottom - rounding || height > top + rounding) {
      throw poise::InputError("`heights` has " + poise::number_text(height) +
                              ", but the grid reaches from " + poise::number_text(bottom) + " to " +
                              poise::number_text(top));
    }
  }
}

Surface::Surface(const poise::Survey& survey, const poise::Grid& grid, int axis, int index) {
  const std::array along{axis == 0 ? 1 : 0, axis == 2 ? 1 : 2};
  std::vector<int> cells = grid.cells();
  cells.resize(3, 1);
  dimension = grid.axes() - (axis < grid.axes() ? 1 : 0);
  axisymmetric = grid.axisymmetric();
  points = {cells[along[0]], cells[along[1]]};
  const auto fraction = [along, axis, level = (index + 0.5) / cells[axis], axes = grid.dimension()](
                            double first, double second) {
    Vec3 found;
    found[axis] = level;
    found[along[0]] = first;
    found[along[1]] = second;
    std::fill(found.begin() + axes, found.end(), 0.0);
    return found;
  };
  place_ = [&grid, fraction, in_plane = axisymmetric && axis != 2](double u, double v) {
    return grid.position(fraction(u, in_plane ? 0.5 : v));
  };
  for (int j = 0; j < points[1]; ++j) {
    for (int i = 0; i < points[0]; ++i) {
      frames.push_back(grid.frame(fraction((i + 0.5) / points[0], (j + 0.5) / points[1])));
    }
  }
  for (int number = 0; number < survey.flow().rows(); ++number) {
    const poise::SurveyRow row = survey.row(number);
    std::array<int, 3> cell = row.first;
    for (int i = 0; i < row.count; ++i, ++cell[0]) {
      if (cell[axis] == index) {
        taps_.push_back({row.offset + i,
                         std::size_t{1} * cell[along[1]] * points[0] + cell[along[0]],
                         row.volume[i]});
      }
    }
  }
  weights = normalize(survey.flow());
}

Surface Surface::at_height(const poise::Survey& survey, const poise::Grid& grid, double height) {
  const std::vector<double>& heights = survey.layers().heights;
  const auto nearest =
      std::ranges::min_element(heights, {}, [&](double own) { return std::abs(own - height); });
  const int layer = static_cast<int>(nearest - heights.begin());
  Surface surface;
  if (const std::optional<int> vertical = grid.vertical_axis()) {
    surface = Surface(survey, grid, *vertical, layer);
  } else {
    double widest = 0;
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      Vec3 from{0.5, 0.5, grid.dimension() == 3 ? 0.5 : 0};
      Vec3 to = from;
      from[axis] = 0;
      to[axis] = 1;
      widest = std::max(widest, norm(grid.position(to) - grid.position(from)) / grid.cells()[axis]);
    }
    surface.place_between_cells(grid, *nearest);
    surface.tap_nearby_cells(survey, *nearest, 1.4 * widest);
  }
  surface.layer = layer;
  return surface;
}

void Surface::place_between_cells(const poise::Grid& grid, double height) {
  const int across = grid.cells()[0];
  dimension = grid.dimension() - 1;
  const bool round = grid.is_curved();
  if (!round) {
    points = {across, dimension == 2 ? grid.cells()[1] : 1};
    place_ = [&grid, height, flat = dimension == 1](double u, double v) {
      const Vec3 fraction = flat ? Vec3{u, 0.5} : Vec3{u, v, 0.5};
      return grid.position(fraction) + (height - grid.height(fraction)) * grid.up(fraction);
    };
  } else if (dimension == 1) {
    points = {2 * across, 1};
    place_ = [height](double u, double /*v*/) {
      return height * Vec3{std::cos(2 * pi * u), std::sin(2 * pi * u)};
    };
  } else {
    points = {across, 2 * across};
    place_ = [height](double u, double v) {
      const double sine = std::sin(pi * u);
      return height *
             Vec3{sine * std::cos(2 * pi * v), sine * std::sin(2 * pi * v), std::cos(pi * u)};
    };
  }
  for (int j = 0; j < points[1]; ++j) {
    for (int i = 0; i < points[0]; ++i) {
      const Vec3 point = position((i + 0.5) / points[0], (j + 0.5) / points[1]);
      frames.push_back(round ? round_frame(point) : poise::cartesian_frame);
      weights.push_back(round ? std::hypot(point[0], point[1]) : 1);
    }
  }
}

void Surface::tap_nearby_cells(const poise::Survey& survey, double height, double reach) {
  std::vector<Vec3> places;
  for (int j = 0; j < points[1]; ++j) {
    for (int i = 0; i < points[0]; ++i) {
      places.push_back(position((i + 0.5) / points[0], (j + 0.5) / points[1]));
    }
  }
  for (int number = 0; number < survey.flow().rows(); ++number) {
    const poise::SurveyRow row = survey.row(number);
    for (int i = 0; i < row.count; ++i) {
      const Vec3 centre = poise::vector_at(row.position, i);
      const bool near = std::abs(row.height[i] - height) < reach;
      for (std::size_t point = 0; near && point < places.size(); ++point) {
        const Vec3 away = centre - places[point];
        if (const double nearness = 1 - dot(away, away) / (reach * reach); nearness > 0) {
          taps_.push_back({row.offset + i, point, row.volume[i] * std::pow(nearness, 3)});
        }
      }
    }
  }
  normalize(survey.flow());
}

std::vector<double> Surface::normalize(const poise::Flow& flow) {
  std::vector<double> sums(size());
  for (const Tap& tap : taps_) {
    sums[tap.point] += tap.weight;
  }
  flow.sum(sums);
  for (Tap& tap : taps_) {
    tap.weight /= sums[tap.point];
  }
  return sums;
}

std::vector<double> Surface::sample(const poise::Flow& flow,
                                    const poise::CellValues& values) const {
  std::vector<double> found(size());
  for (const Tap& tap : taps_) {
    found[tap.point] += tap.weight * values[tap.cell];
  }
  flow.sum(found);
  return found;
}

std::array<Vec3, 2> Surface::tangents(int i, int j) const {
  std::array<Vec3, 2> found;
  for (int direction = 0; direction < dimension; ++direction) {
    const auto point = [&](double by) {
      return position((i + 0.5 + (direction == 0 ? by : 0)) / points[0],
                      (j + 0.5 + (direction == 1 ? by : 0)) / points[1]);
    };
    const Vec3 chord = point(0.25) - point(-0.25);
    found[direction] = (1 / norm(chord)) * chord;
  }
  return found;
}

std::vector<std::size_t> Surface::shape(int plus) const {
  std::vector<std::size_t> sizes;
  for (int direction = dimension - 1; direction >= 0; --direction) {
    sizes.push_back(points[direction] + plus);
  }
  return sizes;
}

poise::Series Surface::nodes(const std::string& name) const {
  poise::Series series{name, "cm", {}, shape(1)};
  series.shape.push_back(3);
  for (int j = 0; j <= (dimension > 1 ? points[1] : 0); ++j) {
    for (int i = 0; i <= (dimension > 0 ? points[0] : 0); ++i) {
      const Vec3 node = position(1.0 * i / points[0], 1.0 * j / points[1]);
      series.values.insert(series.values.end(), node.begin(), node.end());
    }
  }
  return series;
}

}  // namespace surfaces
