#include <doctest/doctest.h>

#include "fixtures/plugins.hpp"

namespace poise {
namespace {

TEST_CASE("a plugin is found in any letter case, and only under its own kind") {
  const Registry& registry = test::registry();
  CHECK(registry.find("Integrator/RK3").label() == "integrator/rk3");
  CHECK(registry.names("preconditioner") ==
        std::vector<std::string>{"elimination", "fft", "harmonics", "schur"});
  CHECK_THROWS_WITH_AS(std::ignore = registry.find("source/burning"),
                       doctest::Contains("unknown source plugin"), InputError);
}

}  // namespace
}  // namespace poise
