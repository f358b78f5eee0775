#include "background/check.hpp"

#include <sstream>

#include "background/model.hpp"

namespace poise {
namespace {

void check_periodic(const Model& model, int axis) {
  const Geometry& geometry = model.mesh.geometry;
  Box ends = model.block.owned();
  ends.upper[axis] = model.block.offset[axis] == 0 ? 1 : 0;
  ends.for_each([&](const Index& cell) {
    const Index face = model.block.global(cell);
    const double lower = model.background.at(geometry.site(face, axis)).pressure;
    const double upper =
        model.background.at(geometry.site(shifted(face, axis, model.block.cells[axis]), axis))
            .pressure;
    if (std::abs(upper / lower - 1) > 1e-6 && model.background.shift().heights.empty()) {
      std::ostringstream message;
      message << "boundaries." << geometry.grid().axis_names()[axis]
              << ": \"periodic\" needs the same background at both ends, but the pressure of "
              << model.equations.problem.label() << " is " << lower << " at one and " << upper
              << " at the other; use \"wall\", \"dirichlet\" or \"outflow\"";
      throw InputError(message.str());
    }
  });
}

bool gravity_is_uniform(const Model& model) {
  const Vec3 first = model.background.at(model.mesh.geometry.site({})).gravity;
  bool uniform = true;
  model.block.owned().for_each([&](const Index& cell) {
    const Vec3 gravity = vector_at(model.gravity(cell), cell[0]);
    uniform = uniform && norm(gravity - first) <= 1e-12 * norm(first);
  });
  return uniform;
}

}  // namespace

void check_background(const Model& model) {
  const std::string method = model.equations.wellbalance.label();
  const std::string problem = model.equations.problem.label();
  model.mesh.ranks.together([&] {
    if (model.traits.needs_background_at_rest && model.background_moves) {
      throw InputError("wellbalance: " + method + " needs a background at rest, and that of " +
                       problem + " moves; pick another method");
    }
    if (model.traits.needs_uniform_gravity && !gravity_is_uniform(model)) {
      throw InputError("wellbalance: " + method + " needs uniform gravity, and that of " + problem +
                       " varies; pick another method");
    }
    for (int axis = 0; axis < model.block.dimension; ++axis) {
      if (model.mesh.geometry.periodic(axis)) {
        check_periodic(model, axis);
      }
    }
  });
}

}  // namespace poise
