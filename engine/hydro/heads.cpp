#include "hydro/heads.hpp"

namespace poise {

bool point_at_heads(const Equilibrium& model, const Primitives& primitives, const Terms& terms,
                    int axis, const Index& start, Heads& heads) {
  const bool turns =
      model.turning.through_faces && terms.sources && axis + 1 < model.layout.dimension;
  const Component* field = terms.physics ? model.fields.head : nullptr;
  if (!turns && field == nullptr) {
    return false;
  }
  const In zeros = model.mesh.pool->zeros();
  const int reach = model.block.ghosts[axis];
  for (int k = 0; k < 2 * reach; ++k) {
    const Index cell = shifted(start, axis, k - reach);
    heads.values[k] = turns ? primitives(cell, primitives.spin) : zeros;
    heads.plain[k] = field != nullptr ? primitives.own(*field, cell, nullptr) : zeros;
    for (int side = 0; side < 2 && k > 0; ++side) {
      heads.factors[k - 1][side] = turns ? model.turning.step(cell, axis, side) + cell[0] : zeros;
    }
  }
  return true;
}

void reconstruct_heads(const BalanceFaces& faces, const Heads& heads, Out left, Out right) {
  // The two cells beside the face give their own heads, and the others follow by the jumps.
  const int middle = faces.stencil_size / 2 - 1;
  Stencil cells{};
  for (const int side : {0, 1}) {
    const int outward = 2 * side - 1;
    int k = middle + side;
    vectorized(faces.count, [out = faces.scratch[k], factor = heads.factors[middle][side],
                             value = heads.values[k], plain = heads.plain[k]](int i) {
      out[i] = factor[i] * value[i] + plain[i];
    });
    for (cells[k] = faces.scratch[k]; k > 0 && k + 1 < faces.stencil_size; k += outward) {
      vectorized(faces.count, [out = faces.scratch[k + outward], before = cells[k],
                               near = heads.values[k], far = heads.values[k + outward],
                               near_plain = heads.plain[k], far_plain = heads.plain[k + outward],
                               near_factor = heads.factors[k + side - 1][1 - side],
                               far_factor = heads.factors[k + side - 1][side]](int i) {
        out[i] = before[i] + far_factor[i] * far[i] - near_factor[i] * near[i] +
                 (far_plain[i] - near_plain[i]);
      });
      cells[k + outward] = faces.scratch[k + outward];
    }
  }
  faces.reconstruction->reconstruct(faces.count, cells, left, right);
}

}  // namespace poise
