#include "background/symmetry.hpp"

namespace poise {

bool background_repeats(const Equilibrium& model, std::span<const int> axes) {
  const auto describe = [&](const Index& cell) {
    const int i = cell[0];
    const ReferenceValues<In>& reference = model.reference(cell).values;
    const auto& frame = model.mesh.cells(cell).frame;
    const Matrix turn{vector_at(frame[0], i), vector_at(frame[1], i), vector_at(frame[2], i)};
    return std::array{Vec3{reference.density[i], 0}, Vec3{reference.pressure[i], 0},
                      turn * vector_at(reference.velocity, i),
                      turn * vector_at(model.gravity(cell), i)};
  };
  const auto same = [](const Vec3& a, const Vec3& b) { return norm(a - b) <= 1e-10 * norm(b); };
  bool repeats = true;
  model.block.owned().for_each([&](const Index& cell) {
    Index first = cell;
    for (const int axis : axes) {
      first[axis] = 0;
    }
    repeats = repeats && std::ranges::equal(describe(cell), describe(first), same);
  });
  return !model.mesh.ranks.any(!repeats);
}

}  // namespace poise
