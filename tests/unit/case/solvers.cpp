// The keys that choose integrators, preconditioners and physics.
#include <doctest/doctest.h>

#include "case/layers.hpp"
#include "fixtures/plugins.hpp"

namespace poise {
namespace {

constexpr const char* bubble = R"({"problem": "hot_bubble"})";

std::vector<std::string> tried(const std::string& choice) {
  std::vector<std::string> names;
  for (const auto& one :
       test::resolve(bubble, {"solver.preconditioner=" + choice}).preconditioners) {
    names.push_back(one.name);
  }
  return names;
}

TEST_CASE("preconditioners are tried by merit, from the named one down") {
  CHECK(tried("Auto") == std::vector<std::string>{"fft", "harmonics", "elimination", "schur"});
  CHECK(tried(R"({"type": "elimination"})") == std::vector<std::string>{"elimination", "schur"});
}

TEST_CASE("a plugin without parameters stays a plain name") {
  const Json resolved = parse_json(test::resolve(bubble, {"time.integrator.type=RK2"}).json);
  CHECK(value_at(resolved, "time.integrator") == "rk2");
  CHECK(value_at(resolved, "solver.preconditioner") == "auto");
  CHECK(!resolved.contains("physics"));
}

TEST_CASE("a network brings its physics, once") {
  const Overrides fuel{
      "network=helium",
      R"(species=[{"name": "he4", "mass_number": 4, "charge": 2, "below": 1, "above": 1}])"};
  CHECK(test::resolve(bubble, fuel).physics.at(0).name == "burning");
  CHECK(test::resolve(bubble, {fuel[0], fuel[1], "physics.0=burning"}).physics.size() == 1);
}

TEST_CASE("what cannot work is refused by its key") {
  for (const auto& [edit, words] :
       {std::pair{"time.integrator=rk33",
                  R"(time.integrator: unknown integrator plugin "rk33". Did you mean "rk3")"},
        {"time.integrator.order=4", "time.integrator.order is an unknown key"},
        {"solver.preconditioner=3", "solver.preconditioner"},
        {"solver.preconditioner=atuo", R"(Did you mean "auto")"},
        {"solver.preconditioner.sweeps=3", "solver.preconditioner.sweeps is an unknown key"},
        {"physics=burning", "a list, [...], of plugins from: burning"},
        {"physics=[rotation]", "source/rotation, which a case lists in `sources`"},
        {"sources=[burning]", "physics/burning, which a case lists in `physics`"},
        {R"(physics=["burning"])", "Give one with the key `network`"}}) {
    const Overrides edits{edit};
    const doctest::Contains expected(words);
    CHECK_THROWS_WITH_AS(test::resolve(bubble, edits), expected, InputError);
  }
}

}  // namespace
}  // namespace poise
