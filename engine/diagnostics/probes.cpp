#include "diagnostics/probes.hpp"

namespace poise {
namespace {

/// By global index; of equally near cells the first, whatever the number of ranks.
Index nearest_cell(const Mesh& mesh, const Vec3& point) {
  const Block& block = mesh.block;
  std::pair nearest{std::numeric_limits<double>::infinity(), block.global_count() - 1};
  block.owned().for_each([&](const Index& cell) {
    const double distance = norm(vector_at(mesh.cells(cell).position, cell[0]) - point);
    nearest = std::min(nearest, {distance, block.number(block.global(cell))});
  });
  const bool best = -mesh.ranks.max(-nearest.first) == nearest.first;
  const long long number = -mesh.ranks.max(best ? -nearest.second : -block.global_count());
  return {static_cast<int>(number % block.cells[0]),
          static_cast<int>(number / block.cells[0] % block.cells[1]),
          static_cast<int>(number / block.cells[0] / block.cells[1])};
}

/// Whether a point is further from a cell than the cell is wide, along any of its axes.
bool far_from(const Mesh& mesh, const Index& cell, const Vec3& point) {
  const Geometry& geometry = mesh.geometry;
  const Vec3 away = point - geometry.site(cell).position;
  for (int axis = 0; axis < mesh.block.dimension; ++axis) {
    const Vec3 face =
        geometry.face_vector(cell, axis) + geometry.face_vector(shifted(cell, axis, 1), axis);
    if (!(std::abs(dot(away, face)) <= 2 * geometry.volume(cell))) {
      return true;
    }
  }
  return false;
}

}  // namespace

Probes::Probes(const Case& setup, const Model& model) {
  for (const std::vector<double>& position : setup.settings.output.probes) {
    Vec3 point;
    std::copy(position.begin(), position.end(), point.begin());
    if (model.block.axisymmetric()) {
      point = position.size() == 2 ? Vec3{std::abs(point[0]), 0, point[1]}
                                   : Vec3{std::hypot(point[0], point[1]), 0, point[2]};
    }
    const Index cell = nearest_cell(model.mesh, point);
    if (far_from(model.mesh, cell, point)) {
      throw InputError("output.probes." + std::to_string(cells_.size()) +
                       " lies outside the grid, whose nearest part is " +
                       model.mesh.describe(cell) + ". Positions are Cartesian, in cm.");
    }
    cells_.push_back(model.block.local(cell));
  }

  fields_.push_back(find_field(setup, model, "velocity_vertical"));
  for (const OutputField& field : output_fields(model)) {
    if (field.probed) {
      fields_.push_back(field);
    }
  }
}

Figures Probes::row(const Simulation& simulation) const {
  const Block& block = simulation.model().block;
  const FlowView flow = simulation.flow();
  Rows work(block, 1);
  std::vector<double> values(cells_.size() * fields_.size());
  for (std::size_t probe = 0; probe < cells_.size(); ++probe) {
    if (block.owned().contains(cells_[probe])) {
      const int index = block.row(cells_[probe]);
      const FlowRow cells = flow.row(index);
      for (std::size_t field = 0; field < fields_.size(); ++field) {
        fields_[field].evaluate(flow, index, cells, work[0]);
        values[probe * fields_.size() + field] = work[0][cells_[probe][0]];
      }
    }
  }
  flow.sum(values);

  Figures figures{{"step", simulation.counters().steps}, {"time", simulation.counters().time}};
  for (std::size_t n = 0; n < values.size(); ++n) {
    figures.emplace_back(
        "probe" + std::to_string(n / fields_.size()) + "_" + fields_[n % fields_.size()].name,
        values[n]);
  }
  return figures;
}

}  // namespace poise
