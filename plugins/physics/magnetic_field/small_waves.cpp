#include "small_waves.hpp"

#include "calculus.hpp"
#include "first_field.hpp"

namespace magnetic {
namespace {

/// How much sooner than any true wave of its length a false one dies away.
constexpr double haste = 100;

/// With which false waves die away.
struct Scales {
  double diffusivity;
  double rate;
};

Scales scales_of(Workshop& shop, const Gas& gas, double field, double diffusivity) {
  const Shape& shape = shop.mesh.shape;
  const double depth =
      (shape.height(2 * shape.axes[0].cells) - shape.height(0)) / shape.axes[0].cells;
  // Alfven's speed in 1 G keeps a gas at rest without a field from having no scale at all.
  const double speed =
      std::max(field, 1.0) * shop.neighbours.ranks().max(std::ranges::max(gas.slowness));
  const double whole = haste * (diffusivity + speed * depth);
  return {whole, whole / (depth * depth)};
}

/// Lets monopoles diffuse.
void add_cleaning(Workshop& shop, const Arrays& field, double diffusivity, Arrays& rate) {
  const Mesh& mesh = shop.mesh;
  Array divergence = mesh.array();
  mesh.for_rows(Place::cell(), [&](const Row& row) {
    find_outflow(mesh, field, row, &divergence[row.at]);
    for (int i = 0; i < row.count; ++i) {
      divergence[row.at + i] /= mesh.volume(row)[i];
    }
  });
  shop.neighbours.fill(divergence, Place::cell(), 1);
  for (const int axis : mesh.face_axes) {
    const Measure slope = mesh.free(Place::face(axis)) * mesh.reach[axis].inverse();
    mesh.for_rows(Place::face(axis), [&](const Row& row) {
      for (std::ptrdiff_t i = 0, at = row.at; i < row.count; ++i, ++at) {
        rate[axis][at] += diffusivity * slope(row)[static_cast<int>(i)] *
                          (divergence[at] - divergence[at - mesh.strides[axis]]);
      }
    });
  }
}

}  // namespace

void find_rates(Workshop& shop, const poise::Vec3& uniform, double diffusivity,
                poise::PhysicsState& state) {
  const Mesh& mesh = shop.mesh;
  const Rows& rows = shop.rows;
  Gas gas = shop.new_gas();
  Arrays change = mesh.arrays(mesh.face_axes);
  state.for_each_row(0, [&](const poise::StateRow& row) {
    rows.read_gas(row.index, state.cells(row.index), gas);
    rows.read_field(row, change);
  });
  shop.complete(gas);
  State whole{uniform_field(mesh, uniform), mesh.arrays(mesh.edge_axes)};
  for (const int axis : mesh.face_axes) {
    const Measure free = mesh.free(Place::face(axis));
    shop.neighbours.fill(change[axis], Place::face(axis), 0);
    mesh.for_rows(Place::face(axis), [&](const Row& row) {
      for (int i = 0; i < row.count; ++i) {
        whole.field[axis][row.at + i] += change[axis][row.at + i] *= free(row)[i];
      }
    });
  }
  shop.neighbours.close_poles(change);
  shop.complete(whole);

  Arrays gain = whole.current;
  shop.find_gain(whole, gas, {1, std::nullopt}, gain, nullptr);
  shop.resist(gain, whole.current, diffusivity, gain);
  Arrays rate = change;
  add_curl(mesh, nullptr, gain, rate);
  const Scales scales = scales_of(shop, gas, norm(uniform), diffusivity);
  add_cleaning(shop, change, scales.diffusivity, rate);
  shop.neighbours.close_poles(rate);
  Arrays force = change;
  shop.find_force(whole, force);

  // What the cells hold beyond the faces' own values decays.
  const int advanced = rows.slots.force();
  const std::size_t width = state.lattice().size[0];
  std::vector<double> values(advanced * width);
  std::vector<Out> written(advanced);
  for (int n = 0; n < advanced; ++n) {
    written[n] = &values[n * width];
  }
  state.for_each_row(0, [&](const poise::StateRow& row) {
    rows.write_force(row, force, gas.velocity);
    const auto add = [&](const Arrays& field, double kept, double factor) {
      rows.write_field(row.index, field, written);
      for (int n = 0; n < advanced; ++n) {
        for (int i = 0; i < row.count; ++i) {
          row.fields[n][i] = kept * row.fields[n][i] + factor * written[n][i];
        }
      }
    };
    add(change, -scales.rate, scales.rate);
    add(rate, 1, 1);
  });
}

}  // namespace magnetic
