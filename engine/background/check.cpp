#include "background/check.hpp"

#include <unistd.h>

#include <iomanip>
#include <limits>
#include <sstream>

#include "background/model.hpp"

namespace poise {
namespace {

/// The ranks that share this one's memory.
int ranks_on_node(const Communicator& ranks) {
  int count = 1;
  if (ranks.size() > 1) {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(ranks.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &count);
    MPI_Comm_free(&node);
  }
  return count;
}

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

void check_size(const Case& setup, const Communicator& ranks) {
  double cells = 1;
  for (const int count : setup.grid->cells()) {
    cells *= count;
  }
  const double flow = setup.grid->dimension() + 2;
  const auto species =
      static_cast<double>(setup.settings.species.size() + setup.problem->species().size());
  const double values = cells * (flow + species) / ranks.size();
  // The values of a cell that a run cannot do without; docs/clusters.md has typical totals.
  const double held =
      setup.settings.time.implicit ? 18 * flow + 6 * species : 2.5 * (flow + species);
  const double needed = cells / ranks.size() * held * sizeof(double) * ranks_on_node(ranks);
  const double memory =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  ranks.together([&] {
    std::ostringstream message;
    message << std::setprecision(3) << "grid.cells: " << cells << " cells ";
    if (needed > memory) {
      message << "need at least " << needed / 1e9 << " GB of memory on this machine, which has "
              << memory / 1e9 << " GB; use fewer cells or more machines";
      throw InputError(message.str());
    }
    if (values > std::numeric_limits<int>::max()) {
      message << "give a rank more than 2^31 unknowns; use more ranks";
      throw InputError(message.str());
    }
  });
}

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
