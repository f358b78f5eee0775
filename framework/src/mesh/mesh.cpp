#include "mesh/mesh.hpp"

#include <sstream>

#include "poise/flow.hpp"

namespace poise {

Mesh::Mesh(const Grid& grid, const Boundaries& boundaries, int reach, Communicator communicator)
    : ranks(std::move(communicator)),
      block(grid, reach, ranks.rank(), ranks.size()),
      geometry(grid, boundaries),
      pool(std::make_shared<RowPool>(block)) {
  ranks.together([&] {
    for (int axis = 0; axis < block.dimension; ++axis) {
      faces_[axis] = {block, *pool, block.faces(axis), [&](const Index& face, auto&) {
                        return face_shape(block.global(face), axis);
                      }};
    }
    cells_ = {block, *pool, block.owned(),
              [&](const Index& cell, auto&) { return cell_shape(cell); }};
  });
  aligned = !ranks.any(!aligned);
}

FaceShape<double> Mesh::face_shape(const Index& face, int axis) {
  const Vec3 vector = geometry.face_vector(face, axis);
  const double area = norm(vector);
  if (!(area > 0)) {
    throw InputError("grid: a face of " + describe(face) +
                     " has no area; keep the grid away from poles and from the centre");
  }
  if (geometry.periodic(axis) && face[axis] == block.cells[axis]) {
    Vec3 opposite = geometry.face_vector(geometry.image(face, axis), axis);
    opposite = geometry.periodic_turn(face, axis).value_or(cartesian_frame) * opposite;
    if (norm(opposite - vector) > 1e-9 * area) {
      throw InputError("boundaries." + geometry.grid().axis_names()[axis] +
                       ": \"periodic\" needs ends of the same shape, and this grid's differ; use "
                       "\"wall\", \"dirichlet\" or \"outflow\"");
    }
  }
  const Vec3 normal{vector[0] / area, vector[1] / area, vector[2] / area};
  aligned = aligned && normal == cartesian_frame[axis];

  Vec3 tangent{-normal[1], normal[0]};
  if (block.dimension == 3) {
    const Frame frame = geometry.grid().frame(geometry.fraction(face, axis));
    const Vec3 first = cross(normal, frame[(axis + 1) % 3]);
    tangent = norm(first) > 0.5 ? first : cross(normal, frame[(axis + 2) % 3]);
    tangent = (1 / norm(tangent)) * tangent;
  }
  return {area, normal, tangent};
}

CellShape<double> Mesh::cell_shape(const Index& cell) const {
  const Index global = block.global(cell);
  const double volume = geometry.volume(global);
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
    shape.crossing[axis] = crossing;
    shape.inverse_width[axis] = norm(crossing);
  }
  return shape;
}

std::string Mesh::describe(const Index& global) const {
  const Vec3 position = geometry.site(global).position;
  std::ostringstream indices;
  std::ostringstream coordinates;
  for (int axis = 0; axis < block.dimension; ++axis) {
    indices << (axis > 0 ? ", " : "") << global[axis];
    coordinates << (axis > 0 ? ", " : "") << position[axis];
  }
  return "cell (" + indices.str() + ") at (" + coordinates.str() + ") cm";
}

}  // namespace poise
