#include "mesh/mesh.hpp"

#include <numbers>
#include <sstream>

#include "poise/flow.hpp"

namespace poise {

Mesh::Mesh(const Grid& grid, const Boundaries& boundaries, int reach, Communicator communicator)
    : ranks(std::move(communicator)),
      geometry(grid, boundaries),
      block(grid, {geometry.periodic(0), geometry.periodic(1), geometry.periodic(2)}, reach,
            ranks.rank(), ranks.size()),
      rings(geometry),
      pool(std::make_shared<RowPool>(block)) {
  Shapes shapes(geometry);
  ranks.together([&] {
    for (int axis = 0; axis < block.dimension; ++axis) {
      faces_[axis] = {block, *pool, block.faces(axis), [&](const Index& face, auto&) {
                        return face_shape(shapes, block.global(face), axis);
                      }};
    }
    cells_ = {block, *pool, block.owned(),
              [&](const Index& cell, auto&) { return cell_shape(shapes, cell); }};
  });
  aligned = !ranks.any(!aligned);
  for (int row = 0; row < block.rows() && geometry.shell(); ++row) {
    const FaceShape<In>& first = faces(block.row_start(row), 0);
    const Vec3 up = vector_at(first.normal, 0);
    const Vec3 around = vector_at(first.tangent, 0);
    row_frames_.push_back({up, cross(around, up), around});
  }
  for (int axis = 0; axis < block.dimension && shapes.straight(); ++axis) {
    face_frames_[axis].resize(block.padded_rows());
    Box rows = block.faces(axis);
    rows.upper[0] = 1;
    rows.for_each([&](const Index& start) {
      const Vec3 normal = vector_at(faces(start, axis).normal, 0);
      const Vec3 tangent = vector_at(faces(start, axis).tangent, 0);
      face_frames_[axis][block.padded_row(start)] = {normal, tangent, cross(normal, tangent)};
    });
  }
}

FaceShape<double> Mesh::face_shape(Shapes& shapes, const Index& face, int axis) {
  const double area = shapes.area(face, axis);
  if (!(area > 0) && !geometry.past_pole(face, axis)) {
    throw InputError("grid: a face of " + describe(face) +
                     " has no area; only a shell's poles may have none, and the lower end of a "
                     "vertical first axis");
  }
  if (geometry.periodic(axis) && face[axis] == block.cells[axis]) {
    Vec3 opposite = geometry.face_vector(geometry.image(face, axis), axis);
    opposite = geometry.periodic_turn(face, axis).value_or(cartesian_frame) * opposite;
    if (norm(opposite - geometry.face_vector(face, axis)) > 1e-9 * area) {
      throw InputError("boundaries." + geometry.grid().axis_names()[axis] +
                       ": \"periodic\" needs ends of the same shape, and this grid's differ; use "
                       "\"wall\", \"dirichlet\" or \"outflow\"");
    }
  }
  const auto [normal, tangent] = shapes.directions(face, axis);
  aligned = aligned && normal == cartesian_frame[axis];
  return {area, normal, tangent};
}

CellShape<double> Mesh::cell_shape(Shapes& shapes, const Index& cell) const {
  const Index global = block.global(cell);
  const double volume = shapes.volume(global);
  if (!(volume > 0) || !std::isfinite(volume)) {
    std::ostringstream message;
    message << "grid: " << describe(global) << " is folded or empty; its volume is " << volume
            << ", and must be positive";
    throw InputError(message.str());
  }
  const Site site = geometry.site(global);
  const Frame frame = geometry.grid().frame(geometry.fraction(global));
  CellShape<double> shape{
      site.position, site.up, site.height, site.top - site.bottom,        volume,
      1 / volume,    {},      {},          {frame[0], frame[1], frame[2]}};
  for (int axis = 0; axis < block.dimension; ++axis) {
    Vec3 crossing;
    for (const Index& face : {cell, shifted(cell, axis, 1)}) {
      const FaceShape<In>& row = faces(face, axis);
      crossing = crossing + (0.5 * row.area[face[0]] / volume) * vector_at(row.normal, face[0]);
    }
    if (axis == Rings::around && !rings.filtered.empty()) {
      crossing = rings.filtered[global[Rings::across]].relief * crossing;
    }
    if (axis == block.axes) {  // Gas that goes round the axis changes only as it turns.
      crossing = (2 * std::numbers::pi / Grid::ring_parts) * crossing;
    }
    shape.crossing[axis] = crossing;
    shape.inverse_width[axis] = shapes.all_round(global, axis, norm(crossing));
  }
  return shape;
}

std::string Mesh::describe(const Index& global) const {
  const Vec3 position = geometry.site(global).position;
  std::ostringstream indices;
  std::ostringstream coordinates;
  for (int axis = 0; axis < block.dimension; ++axis) {
    if (axis < block.axes) {
      indices << (axis > 0 ? ", " : "") << global[axis];
    }
    coordinates << (axis > 0 ? ", " : "") << position[axis];
  }
  return "cell (" + indices.str() + ") at (" + coordinates.str() + ") cm";
}

}  // namespace poise
