#include "text/table.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "poise/errors.hpp"
#include "text/text.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

std::string refusal(std::string_view text, const std::vector<std::string>& wanted = {}) {
  try {
    parse_table(text, wanted);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

/// Writes a table in a randomly chosen dialect.
std::string spelt(const Table& table, std::mt19937& random) {
  const std::vector<std::string> separators{",", ", ", ";", "\t", "   "};
  const std::string& separator = separators[random() % separators.size()];
  const std::string quote = random() % 4 == 0 ? "\"" : "";
  const std::string end = random() % 2 == 0 ? "\r\n" : "\n";
  const bool decimal_comma = separator == ";" && random() % 2 == 0;
  const auto line = [&](const std::vector<std::string>& cells) {
    return quote + join(cells, quote + separator + quote) + quote + end +
           (random() % 4 == 0 ? separator + end : "");
  };
  const std::vector<std::string> preambles{"", "\xEF\xBB\xBF", "# ", "States, run 3; final" + end,
                                           "# made by hand" + end + end};
  std::string text = preambles[random() % preambles.size()] + line(table.names);
  for (std::size_t row = 0; row < table.columns[0].size(); ++row) {
    std::vector<std::string> cells;
    for (const auto& column : table.columns) {
      std::string& cell = cells.emplace_back(number_text(column[row]));
      std::replace(cell.begin(), cell.end(), '.', decimal_comma ? ',' : '.');
    }
    text += line(cells);
  }
  return text;
}

TEST_CASE("a table reads back exactly in any dialect") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 500; ++trial) {
    Table table{{"rho", "T", "abar", "zbar"}, {}};
    table.names.resize(2 + random() % 3);
    table.columns.assign(table.names.size(), std::vector<double>(1 + random() % 4));
    for (auto& column : table.columns) {
      for (double& value : column) {
        value = uniform(random) * std::pow(10, 30 * uniform(random));
      }
    }
    const std::string text = spelt(table, random);
    CAPTURE(text);
    const Table read = parse_table(decode_text(text));
    REQUIRE(read.names == table.names);
    REQUIRE(read.columns == table.columns);
  }
}

TEST_CASE("columns of text are left out") {
  const Table table = parse_table("note,rho,T\n\"cold, \"\"dense\"\"\ngas\",1,2\n,3,4\n");
  CHECK(table.names == std::vector<std::string>{"rho", "T"});
  CHECK(table.columns[1] == std::vector<double>{2, 4});
  CHECK(parse_table("id,rho\n1,5\nb,6\n", {"RHO"}).names == std::vector<std::string>{"rho"});
}

TEST_CASE("a faulty or ambiguous table is refused, naming the line") {
  CHECK(refusal("a,b\n1,2\n3,x\n").starts_with("line 3: column \"b\" holds \"x\""));
  CHECK(refusal("a,b\n1,2\n3\n").starts_with("line 3: column \"b\" is empty"));
  CHECK(refusal("a,b\nx,y\n1,2\n3,4\n", {"a"}).starts_with("line 2: column \"a\" holds \"x\""));
  CHECK(refusal("a,b\n1,2\nx,y\n3,4\n5,6\n").starts_with("line 3"));
  CHECK(refusal("a,b\n1,nan\n", {"b"}).starts_with("line 2"));
  CHECK(refusal("a,b\n1,5,2,5\n").starts_with("line 2: there are 4 cells"));
  CHECK(refusal("a;b\n1,234;2\n").find("decimals or thousands") != std::string::npos);
  CHECK(refusal("a;b\n1.234;2,5\n").find("one decimal mark") != std::string::npos);
  CHECK(refusal("a,b\n1,2\n#N/A,4\n").starts_with("line 3"));
  CHECK(refusal("a,a\n1,2\n").find("twice") != std::string::npos);
  CHECK(refusal("1,2\n3,4\n").starts_with("found no table"));
}

TEST_CASE("numbers as Fortran and people write them") {
  CHECK(parse_number(" +1.5D+003 ") == 1500);
  CHECK(parse_number("2.5-100") == 2.5e-100);
  CHECK(parse_number("\u22121e\u22123") == -1e-3);
  for (const char* text : {"", "1e", "0x10", "inf", "1e999", "1 000", "2024-100", "+-1"}) {
    CHECK_MESSAGE(!parse_number(text), text);
  }
}

}  // namespace
}  // namespace poise
