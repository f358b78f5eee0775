#include "calculus.hpp"

#include <numeric>

#include "names.hpp"

namespace magnetic {

using poise::vectorized;

void add_curl(const Mesh& mesh, const Arrays* from, const Arrays& potential, Arrays& to) {
  const std::vector<double> zeros(mesh.lattice.size[0] + 2);
  for (const int axis : mesh.face_axes) {
    const int b = after(axis);
    const int c = after(axis, 2);
    const std::ptrdiff_t along_b = mesh.shape.has_edges(c) ? mesh.strides[b] : 0;
    const std::ptrdiff_t along_c = mesh.shape.has_edges(b) ? mesh.strides[c] : 0;
    mesh.for_rows(Place::face(axis), [&](const Row& row) {
      const auto edges = [&](int own) {
        return mesh.shape.has_edges(own) ? &potential[own][row.at] : zeros.data();
      };
      vectorized(row.count, [=, on_b = edges(b), on_c = edges(c), out = &to[axis][row.at],
                             first = from != nullptr ? &(*from)[axis][row.at] : zeros.data(),
                             per_area = mesh.per_area[axis](row)](int i) {
        out[i] = first[i] +
                 ((on_c[i + along_b] - on_c[i]) - (on_b[i + along_c] - on_b[i])) * per_area[i];
      });
    });
  }
}

void find_current(const Mesh& mesh, const Arrays& field, int axis, const Row& row, Out current) {
  const int a = after(axis);
  const int b = after(axis, 2);
  vectorized(row.count, [=, on_a = &field[a][row.at], on_b = &field[b][row.at],
                         along_a = mesh.strides[a], along_b = mesh.strides[b],
                         a_here = mesh.reach[a](row), a_back = mesh.reach[a](row, b),
                         b_here = mesh.reach[b](row), b_back = mesh.reach[b](row, a)](int i) {
    current[i] = (on_b[i] * b_here[i] - on_b[i - along_a] * b_back[i]) -
                 (on_a[i] * a_here[i] - on_a[i - along_b] * a_back[i]);
  });
}

void find_outflow(const Mesh& mesh, const Arrays& field, const Row& row, Out outflow) {
  std::fill_n(outflow, row.count, 0.0);
  for (const int axis : mesh.face_axes) {
    vectorized(row.count,
               [=, values = &field[axis][row.at], stride = mesh.strides[axis],
                lower = mesh.area[axis](row), upper = mesh.area[axis].above(row, axis)](int i) {
                 outflow[i] += values[i + stride] * upper[i] - values[i] * lower[i];
               });
  }
}

double sum_of_products(const Mesh& mesh, Place place, const Measure& weight, const Array& one,
                       const Array& other) {
  std::vector<double> sums(mesh.owned(place)[0]);
  mesh.for_rows(mesh.owned(place), [&](const Row& row) {
    vectorized(row.count, [out = sums.data(), weights = weight(row), x = &one[row.at],
                           y = &other[row.at]](int i) { out[i] += weights[i] * x[i] * y[i]; });
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

double energy_of(const Mesh& mesh, const Arrays& field) {
  double sum = 0;
  for (const int axis : mesh.face_axes) {
    sum += sum_of_products(mesh, Place::face(axis), mesh.area[axis] * mesh.reach[axis], field[axis],
                           field[axis]);
  }
  return sum / (2 * four_pi);
}

std::array<double, 2> divergence_squares(const Mesh& mesh, const Arrays& field,
                                         const Arrays& means) {
  const int width = mesh.lattice.size[0];
  std::vector<double> work(std::size_t{5} * width);
  const Out own = work.data();
  const Out plain = own + width;
  const Out sides = plain + width;
  const Out sums = sides + width;
  mesh.for_rows(Place::cell(), [&](const Row& row) {
    find_outflow(mesh, field, row, own);
    std::fill(plain, sums, 0.0);
    for (const int axis : mesh.face_axes) {
      vectorized(mesh.shape.flat(axis) ? 0 : width,
                 [=, values = &means[axis][row.at], stride = mesh.strides[axis],
                  lower = mesh.area[axis](row), upper = mesh.area[axis].above(row, axis)](int i) {
                   plain[i] += 0.5 * ((values[i + stride] + values[i]) * upper[i] -
                                      (values[i] + values[i - stride]) * lower[i]);
                   sides[i] += 0.5 * (lower[i] + upper[i]);
                 });
    }
    vectorized(width, [=, volume = mesh.volume(row)](int i) {
      const double weight = volume[i] / (sides[i] * sides[i]);
      sums[i] += weight * own[i] * own[i];
      sums[width + i] += weight * plain[i] * plain[i];
    });
  });
  return {std::accumulate(sums, sums + width, 0.0),
          std::accumulate(sums + width, sums + 2 * width, 0.0)};
}

}  // namespace magnetic
