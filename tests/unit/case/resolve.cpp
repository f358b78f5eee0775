#include <doctest/doctest.h>

#include <filesystem>
#include <random>

#include "fixtures/plugins.hpp"
#include "text/table.hpp"
#include "text/text.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

const std::string& pick(const std::vector<std::string>& choices, std::mt19937& random) {
  return choices[random() % choices.size()];
}

std::string damaged(std::string text, std::mt19937& random) {
  const std::string letters = "{}[]\",;:/*#\\\n 0-e.\xFF";
  for (auto edits = 1 + random() % 3; edits > 0 && !text.empty(); --edits) {
    const std::size_t at = random() % text.size();
    const char letter = random() % 20 == 0 ? '\0' : letters[random() % letters.size()];
    text.replace(at, random() % 3, random() % 2, letter);
  }
  return random() % 10 == 0 ? text.substr(0, random() % text.size()) : text;
}

/// Any exception other than InputError fails the test.
template <class Read>
void check_accepts_some_and_refuses_the_rest(const Read& read) {
  std::mt19937 random(1);
  constexpr int trials = 1500;
  int refused = 0;
  for (int trial = 0; trial < trials; ++trial) {
    try {
      read(random);
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 0);
  CHECK(refused < trials);
}

void check_resolves_to_itself(const Case& resolved) {
  std::string again;
  CHECK_NOTHROW(again = test::resolve(resolved.json).json);
  CHECK(again == resolved.json);
}

TEST_CASE("a damaged case is read or refused") {
  const std::string text =
      test::resolve(R"({"problem": "atmosphere", "sources": ["sponge"]})").json;
  check_accepts_some_and_refuses_the_rest([&](std::mt19937& random) {
    check_resolves_to_itself(test::resolve(decode_text(damaged(text, random))));
  });
}

TEST_CASE("any value for any key is read or refused") {
  const auto keys = split(
      "problem problem.type problem.0 grid grid.type grid.cells grid.cells.0 grid.cells.2 flux "
      "flux.type.x boundaries boundaries.y boundaries.y.1 sources sources.0 sources.0.rate species "
      "species.0 species.0.name time time.integrator time.step time.step.type time.step.dt "
      "time.step.cfl solver output output.probes output.probes.0.0 seed 0 type",
      ' ');
  const auto values = split(
      "null true 0 4 -1 0.5 1e300 x [] {} [4] [[1,2]] [null] {type:3} {type:null} {dt:1} [{}] "
      "sponge wall rk2 fixed [ \xFF [\xFF]",
      ' ');
  check_accepts_some_and_refuses_the_rest([&](std::mt19937& random) {
    Overrides overrides(1 + random() % 2);
    for (std::string& text : overrides) {
      text = pick(keys, random) + "=" + pick(values, random);
    }
    INFO(join(overrides, " "));
    check_resolves_to_itself(test::resolve(R"({"problem": "atmosphere"})", overrides));
  });
}

TEST_CASE("a damaged table is read or refused") {
  check_accepts_some_and_refuses_the_rest([](std::mt19937& random) {
    const Table table =
        parse_table(decode_text(damaged("Title\nrho,\"T\",note\n1.5,2e3,a\n\n3,4,b\n", random)));
    REQUIRE(table.names.size() == table.columns.size());
    for (const auto& column : table.columns) {
      CHECK(column.size() == table.columns[0].size());
    }
  });
}

struct ReadsFile : Source {
  std::string file;
  void declare(Parameters& parameters) override { parameters.add("file", file, "").path(); }
};

TEST_CASE("relative paths start from the case file") {
  namespace fs = std::filesystem;
  Registry registry = test::registry();
  registry.add({"source", "reads", "", "", []() -> Plugin* { return new ReadsFile; }});
  const auto path = [&](const Overrides& overrides) {
    const Case resolved =
        parse_case(registry, test::host(),
                   R"({"problem": "atmosphere", "sources": [{"type": "reads", "file": "."}]})",
                   overrides, "/no such folder/case.json");
    return dynamic_cast<const ReadsFile&>(*resolved.sources.at(0)).file;
  };
  CHECK(path({}) == "/no such folder/.");
  CHECK(path({"sources.0.file=absent"}) == "/no such folder/absent");
  CHECK(path({"sources.0.file=/model"}) == "/model");
  CHECK(fs::equivalent(path({"sources.0.file=."}), fs::current_path()));
}

TEST_CASE("one plugin takes its parameters with or without its kind") {
  CHECK(test::plugin<Eos>("ideal_gas", {"gamma=1.4"})->gamma_law()->gamma == 1.4);
  CHECK(test::plugin<Eos>("Ideal_Gas", {"eos.gamma=2"})->gamma_law()->gamma == 2);
  CHECK_THROWS_AS(test::plugin<Eos>("ideal_gas", {"gamma=1"}), InputError);
}

}  // namespace
}  // namespace poise
