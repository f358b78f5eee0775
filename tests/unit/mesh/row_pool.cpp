#include <doctest/doctest.h>

#include "fixtures/cases.hpp"
#include "mesh/row_table.hpp"

namespace poise {
namespace {

TEST_CASE("a short-lived pool shares its parent's rows, and leaves none of its own there") {
  const Case setup = test::resolve(test::still_gas, {});
  const Mesh mesh(*setup.grid, setup.settings.boundaries, 2, test::world());
  RowPool parent(mesh.block);
  const std::vector<double> ones(mesh.block.padded_width(), 1);
  const std::vector<double> twos(ones.size(), 2);
  const In kept = parent.intern(ones);
  RowPool child(&parent);
  CHECK(child.intern(ones) == kept);
  const In own = child.intern(twos);
  CHECK(child.intern(twos) == own);
  CHECK(parent.intern(twos) != own);
}

}  // namespace
}  // namespace poise
