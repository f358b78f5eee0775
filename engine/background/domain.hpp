// One rank's cells, and the fields on them.
#pragma once

#include "background/fields.hpp"
#include "mesh/layers.hpp"
#include "mesh/mesh.hpp"

namespace poise {

class Domain {
 public:
  /// Called on all ranks. Throws InputError on all of them if the case cannot work.
  Domain(const Equations& equations, const Communicator& ranks)
      : mesh(*equations.grid, equations.conditions.boundaries, equations.reconstruction->reach(),
             ranks),
        block(mesh.block),
        layers(mesh),
        fields(equations, block, equations.species()),
        layout(fields.layout) {}
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;

  const Mesh mesh;
  const Block& block;
  const Layers layers;
  const Fields fields;
  const Layout layout;

  [[nodiscard]] const Grid& grid() const { return mesh.geometry.grid(); }
  /// Where a local cell's value of one of `fields.kept` lies among them all.
  [[nodiscard]] std::size_t kept_at(const Index& cell, const Component& one) const {
    return (block.row(cell) * fields.kept.size() + one.index) * layout.width + cell[0];
  }
};

}  // namespace poise
