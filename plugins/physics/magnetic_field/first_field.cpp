#include "first_field.hpp"

#include <complex>
#include <random>

#include "calculus.hpp"
#include "names.hpp"

namespace magnetic {

using poise::Vec3;
using poise::constants::pi;

namespace {

/// Sets each bounding point to `value(row, i)`.
template <class Value>
void fill(const Mesh& mesh, Place place, Array& values, const Value& value) {
  mesh.for_rows(place, [&](const Row& row) {
    for (int i = 0; i < row.count; ++i) {
      values[row.at + i] = value(row, i);
    }
  });
}

/// Adds the curl of a potential that is zero in conductors, without the waves that are filtered.
void add_filtered(Workshop& shop, Arrays potential, Arrays& field) {
  if (shop.limits.any()) {
    Arrays change = shop.mesh.arrays(shop.mesh.face_axes);
    add_curl(shop.mesh, nullptr, potential, change);
    shop.solver().project(change, 0, potential);
  }
  add_curl(shop.mesh, &field, potential, field);
}

/// A sum of the longest waves in the three fractions of a grid.
class RandomWaves {
 public:
  RandomWaves(const Shape& shape, std::mt19937& random) : shape_(&shape) {
    const auto uniform = [&] { return std::ldexp(static_cast<double>(random()), -31) - 1; };
    poise::Box{{-most, -most, 0}, {most + 1, most + 1, most + 1}}.for_each(
        [&](const poise::Index& wave) {
          const double real = uniform();
          const std::complex amplitude{real, uniform()};
          const auto fits = [&](int axis) {
            return 4 * std::abs(wave[axis]) <= shape.axes[axis].cells;
          };
          if (fits(0) && fits(1) && fits(2)) {
            waves_.emplace_back(
                wave, amplitude / (1 + std::pow(norm(Vec3(wave[0], wave[1], wave[2])), 2)));
          }
        });
  }

  /// Moves to the row that holds a point.
  void enter(const poise::Index& halves) {
    along_row_ = {};
    const double first = fraction(1, halves[1]);
    const double second = fraction(2, halves[2]);
    for (const auto& [wave, amplitude] : waves_) {
      along_row_[wave[0] + most] += amplitude * envelope(1, first) * envelope(2, second) *
                                    std::polar(1.0, 2 * pi * (wave[1] * first + wave[2] * second));
    }
  }
  [[nodiscard]] double at(int half) const {
    const double bottom = shape_->height(0);
    const double up =
        (shape_->height(half) - bottom) / (shape_->height(2 * shape_->axes[0].cells) - bottom);
    double sum = 0;
    for (int wave = -most; wave <= most; ++wave) {
      sum += (along_row_[wave + most] * std::polar(1.0, 2 * pi * wave * up)).real();
    }
    return sum * envelope(0, up);
  }

 private:
  static constexpr int most = 2;

  [[nodiscard]] double fraction(int axis, int half) const {
    return 0.5 * half / shape_->axes[axis].cells;
  }
  [[nodiscard]] double envelope(int axis, double fraction) const {
    return shape_->axes[axis].periodic()
               ? 1
               : std::pow(std::sin(pi * std::min(fraction, 1 - fraction)), 2);
  }

  const Shape* shape_;
  std::vector<std::pair<poise::Index, std::complex<double>>> waves_;
  std::array<std::complex<double>, 2 * most + 1> along_row_{};
};

}  // namespace

void require_uniform_fits(const Shape& shape, const Vec3& uniform) {
  if (!shape.solid && uniform[2] != 0) {
    throw poise::InputError(
        "`uniform` has a component along z, but the gas of a 2D grid cannot move that way. Use a "
        "3D grid, which may have one cell along an axis, or an axisymmetric one");
  }
  if (!shape.holds_uniform(uniform)) {
    throw poise::InputError(
        "`uniform` is not periodic on this grid. On a wedge or an axisymmetric grid it must lie "
        "along z");
  }
}

Arrays uniform_field(const Mesh& mesh, const Vec3& uniform) {
  const Shape& shape = mesh.shape;
  Arrays field = mesh.arrays(mesh.face_axes);
  for (const int axis : mesh.face_axes) {
    const Place place = Place::face(axis);
    mesh.for_rows(place, [&](const Row& row) {
      const Vec3 unit = shape.frame(shape.closed_fraction(mesh.halves(place, row, 0)))[axis];
      std::fill_n(&field[axis][row.at], row.count,
                  dot(unit, uniform) / (axis == 1 ? shape.kept_in_mean[1] : 1));
    });
  }
  return field;
}

bool has_potential(const Shape& shape, const poise::Problem& problem) {
  return std::ranges::any_of(potential_names, [&](const char* name) {
    return problem.profile(name, shape.grid.site_at(shape.fraction({1, 1, 1}))).has_value();
  });
}

void add_problems_field(Workshop& shop, const poise::Problem& problem, Arrays& field) {
  const Mesh& mesh = shop.mesh;
  const Shape& shape = mesh.shape;
  const std::array<std::string, 3> names{potential_names[0], potential_names[1],
                                         potential_names[2]};
  Arrays in_walls = mesh.arrays(mesh.edge_axes);
  Arrays within = in_walls;
  for (const int axis : mesh.edge_axes) {
    const Place place = Place::edge(axis);
    const Measure length = mesh.step(axis, place);
    const Measure free = mesh.free(place);
    fill(mesh, place, within[axis], [&](const Row& row, int i) {
      const Vec3 fraction = shape.closed_fraction(mesh.halves(place, row, i));
      const poise::Site site = shape.grid.site_at(fraction);
      const auto part = [&](int d) { return problem.profile(names[d], site).value_or(0); };
      const double value =
          length(row)[i] * dot(shape.frame(fraction)[axis], {part(0), part(1), part(2)});
      in_walls[axis][row.at + i] = value * (1 - free(row)[i]);
      return value * free(row)[i];
    });
  }
  add_curl(mesh, &field, in_walls, field);
  add_filtered(shop, std::move(within), field);
}

void add_seed(Workshop& shop, double rms, int seed, Arrays& field) {
  const Mesh& mesh = shop.mesh;
  std::mt19937 random(seed);
  Arrays potential = mesh.arrays(mesh.edge_axes);
  for (const int axis : mesh.edge_axes) {
    RandomWaves waves(mesh.shape, random);
    fill(mesh, Place::edge(axis), potential[axis], [&](const Row& row, int i) {
      const poise::Index halves = mesh.halves(Place::edge(axis), row, i);
      if (i == 0) {
        waves.enter(halves);
      }
      return mesh.length[axis](row)[i] * waves.at(halves[0]);
    });
    shop.neighbours.fill(potential[axis], Place::edge(axis), 1);
  }
  Arrays seeded = mesh.arrays(mesh.face_axes);
  add_filtered(shop, std::move(potential), seeded);
  Array ones = mesh.array();
  std::ranges::fill(ones, 1.0);
  std::array sums{2 * four_pi * energy_of(mesh, seeded),
                  sum_of_products(mesh, Place::cell(), mesh.volume, ones, ones)};
  shop.neighbours.ranks().sum(sums);
  if (!(sums[0] > 0)) {
    throw poise::InputError("physics/magnetic_field: this grid has too few cells for a `seed`");
  }
  for (const int axis : mesh.face_axes) {
    std::ranges::transform(field[axis], seeded[axis], field[axis].begin(),
                           [scale = rms * std::sqrt(sums[1] / sums[0])](
                               double first, double added) { return first + scale * added; });
  }
}

bool add_carried_field(Workshop& shop, poise::PhysicsState& state, Arrays& field) {
  const Mesh& mesh = shop.mesh;
  Arrays change = mesh.arrays(mesh.face_axes);
  Arrays upper = change;
  state.for_each_row(0, [&](const poise::StateRow& row) {
    shop.rows.read_field(row, change);
    shop.rows.read_upper_faces(row, upper);
  });
  if (!state.ranks().any(energy_of(mesh, change) > 0)) {
    return false;
  }
  for (const int axis : mesh.face_axes) {
    const Place place = Place::face(axis);
    shop.neighbours.fill(change[axis], place, 0);
    shop.neighbours.fill(upper[axis], Place::cell(), 1);
    const Measure free = mesh.free(place);
    // The two cells beside a face each have a value for it.
    const Measure share = mesh.measure(place, [&](int along, int half) {
      return along != axis ? 1 : mesh.shape.factor(axis, axis, half - 1) > 0 ? 0.5 : 0;
    });
    fill(mesh, place, change[axis], [&](const Row& row, int i) {
      const std::ptrdiff_t at = row.at + i;
      const double mean =
          std::lerp(change[axis][at], upper[axis][at - mesh.strides[axis]], share(row)[i]);
      return free(row)[i] * (mean - field[axis][at]);
    });
  }
  Arrays potential = mesh.arrays(mesh.edge_axes);
  shop.solver().clean(change, potential);
  add_curl(mesh, &field, potential, field);
  shop.solver().project(change, 0, potential);
  add_curl(mesh, &field, potential, field);
  return true;
}

}  // namespace magnetic
