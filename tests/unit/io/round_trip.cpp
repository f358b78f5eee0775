#include <doctest/doctest.h>
#include <unistd.h>

#include "fixtures/physics.hpp"
#include "io/checkpoint.hpp"
#include "io/csv.hpp"
#include "io/journal.hpp"
#include "verify/saved_copy.hpp"

namespace poise {
namespace {

/// A folder that all ranks share.
class Scratch {
 public:
  Scratch() {
    std::string name = std::filesystem::temp_directory_path() / "poise-test-XXXXXX";
    path = ranks_.first(ranks_.rank() == 0 ? mkdtemp(name.data()) : "");
  }
  ~Scratch() {
    if (std::error_code ignored; ranks_.any(true) && ranks_.rank() == 0) {
      std::filesystem::remove_all(path, ignored);
    }
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] Path own(const std::string& name) const {
    return path / (std::to_string(ranks_.rank()) + name);
  }

  Path path;

 private:
  Communicator ranks_ = test::world();
};

TEST_CASE("a checkpoint gives back every bit, and only to a case with the same fields") {
  const Scratch scratch;
  const Path file = scratch.path / "checkpoint.h5";
  const Overrides keys{"problem.temperature_wave=0.1", "time.step.dt=0.01"};
  const Case setup = test::resolve_with<test::Diffusing>(test::still_gas, keys);
  Simulation simulation(setup, test::world());
  test::advance(simulation, 0.02, 1);
  write_checkpoint(file, simulation, simulation.save());

  const std::unique_ptr<Simulation> restored = Checkpoint(file, setup, test::world()).restore();
  CHECK(restored->counters().time == 0.02);
  CHECK(restored->counters().iterations.anderson == simulation.counters().iterations.anderson);
  CHECK(verify::SavedCopy(simulation).difference(verify::SavedCopy(*restored)).empty());

  const Case without = test::resolve(test::still_gas, keys);
  CHECK_THROWS_WITH_AS(std::ignore = Checkpoint(file, without, test::world()).restore(),
                       doctest::Contains("they were arrow_x, arrow_y, ink, and are now none"),
                       InputError);
}

TEST_CASE("a table keeps all digits, and goes back to an earlier length") {
  const Scratch scratch;
  const Path file = scratch.own("log.csv");
  std::size_t length = 0;
  {
    CsvLog log(file, 0);
    log.append({{"a", 0.1}, {"b", 1e-300 / 3}});
    length = log.length();
    log.append({{"a", 5}, {"b", 6}});
  }
  CsvLog(file, length).append({{"b", -2.0 / 3}, {"a", 1e22}});
  const Table table = test::host().read_table(file);
  CHECK(table.names == std::vector<std::string>{"a", "b"});
  CHECK(table.columns == std::vector<std::vector<double>>{{0.1, 1e22}, {1e-300 / 3, -2.0 / 3}});
}

TEST_CASE("a journal keeps its entries as it outgrows its file") {
  const Scratch scratch;
  const auto entry = [](double time) {
    return Record{{}, {{"values", "g", {time, time / 7}}, Series::number("time", "s", time)}};
  };
  std::vector<double> expected;
  {
    Journal journal(scratch.own("journal.h5"), entry(0), 0);
    for (int n = 0; n < 50; ++n) {
      journal.append(entry(n));
      expected.insert(expected.end(), {1.0 * n, n / 7.0});
    }
  }
  CHECK(hdf5::File::read(scratch.own("journal.h5")).dataset("values").read() == expected);
}

}  // namespace
}  // namespace poise
