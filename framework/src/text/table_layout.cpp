#include "text/table_layout.hpp"

#include <algorithm>

#include "poise/errors.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

constexpr std::size_t max_preamble_lines = 1000;
constexpr std::ptrdiff_t max_lines = 10000000;
constexpr std::size_t max_line_length = 100000;

bool holds_numbers(const std::vector<std::string>& cells) {
  return std::any_of(cells.begin(), cells.end(),
                     [](const std::string& cell) { return cell_number(cell).has_value(); });
}

/// NumPy and gnuplot write the header as a comment.
std::string_view uncommented(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of('#'), line.size()));
}

/// A possible header, and how many of the cells in the next lines bear it out.
struct Candidate {
  TableLayout layout;
  std::size_t support = 0;
};

std::size_t support(const std::vector<std::string>& lines, const TableLayout& layout) {
  constexpr int sampled_rows = 50;
  std::size_t numbers = 0;
  int rows = 0;
  for (std::size_t line = layout.first_row; line < lines.size() && rows < sampled_rows; ++line) {
    const auto cells = split_cells(lines[line], layout.separator);
    if (cells.empty() || is_comment(lines[line])) {
      continue;
    }
    const auto count = std::count_if(cells.begin(), cells.end(),
                                     [](const std::string& cell) { return cell_number(cell); });
    if (count == 0) {
      break;
    }
    numbers += cells.size() <= layout.names.size() ? count : 0;
    ++rows;
  }
  // Even rows that do not fit give some support, so that the error can name them.
  return rows == 0 ? 0 : 1 + numbers;
}

Candidate best_header(const std::vector<std::string>& lines, char separator) {
  Candidate best;
  for (std::size_t line = 0; line < std::min(lines.size(), max_preamble_lines); ++line) {
    TableLayout layout{separator, split_cells(uncommented(lines[line]), separator), line + 1};
    if (holds_numbers(layout.names)) {
      // Numbers under a header are data, and no later line may take its place.
      if (!is_comment(lines[line]) && best.support > layout.names.size()) {
        break;
      }
      continue;
    }
    if (layout.names.empty()) {
      continue;
    }
    const std::size_t score = support(lines, layout);
    const bool replaces_comment = best.support > 0 && score == best.support &&
                                  is_comment(lines[best.layout.first_row - 1]) &&
                                  layout.names.size() <= best.layout.names.size();
    if (score > best.support || replaces_comment) {
      best = {std::move(layout), score};
    }
  }
  return best;
}

/// A quotation mark in the middle of a cell, as in 3.5" disk, opens nothing.
bool ends_in_quotes(std::string_view line, bool in_quotes) {
  char previous = ',';
  for (const char letter : line) {
    const bool starts_cell = std::string_view(",;\t\"").find(previous) != std::string_view::npos;
    if (letter == '"' && (in_quotes || starts_cell)) {
      in_quotes = !in_quotes;
    }
    previous = letter;
  }
  return in_quotes;
}

/// Whether a cell looks like a unit, or like the lack of one.
bool is_unit(const std::string& cell) {
  const std::vector<std::string> bare{"cm",   "km",   "m",    "g",   "kg",   "s",  "K",
                                      "MK",   "erg",  "W",    "dyn", "Ba",   "Pa", "bar",
                                      "Rsun", "Msun", "Lsun", "cgs", "none", "%"};
  return cell.empty() || cell.find_first_of("[(-") == 0 ||
         cell.find_first_of("/^") != std::string::npos || std::ranges::count(bare, cell) > 0;
}

/// Whether it is made of cgs units and their powers alone.
bool is_cgs(std::string unit) {
  std::ranges::replace_if(
      unit,
      [](char letter) { return std::string_view("/^*()-").find(letter) != std::string::npos; },
      ' ');
  return std::ranges::all_of(split(unit, ' '), [](std::string word) {
    word.erase(word.find_last_not_of("0123456789") + 1, word.size() > 1 ? word.size() : 0);
    return word.size() < 2 ? std::string_view("Kkgs123").find(word) != std::string::npos
                           : match_name(word, {"cm", "cc", "erg", "dyn", "dyne", "ba", "cgs"}) &&
                                 word.find_first_of("0123456789") == std::string::npos;
  });
}

/// If what looked like the header is a row of units, the names are those on the line above. Each
/// gets its unit in brackets, as headers of one line have them. The `wanted` ones are in cgs units,
/// and keep their plain names if they say so.
std::optional<TableLayout> under_units(const std::vector<std::string>& lines,
                                       const TableLayout& found,
                                       const std::vector<std::string>& wanted) {
  const std::vector<std::string>& units = found.names;
  if (found.first_row < 2 || 2 * std::ranges::count_if(units, is_unit) <= std::ssize(units)) {
    return std::nullopt;
  }
  TableLayout layout{found.separator,
                     split_cells(uncommented(lines[found.first_row - 2]), found.separator),
                     found.first_row};
  if (layout.names.size() < units.size() || holds_numbers(layout.names) ||
      (found.separator == ' ' && layout.names.size() != units.size())) {
    return std::nullopt;
  }
  for (std::size_t i = 0; i < units.size(); ++i) {
    const std::string& unit = units[i];
    const bool enclosed = unit.size() >= 2 && unit.find_first_of("[(") == 0 &&
                          unit.find_last_of("])") == unit.size() - 1;
    const std::string bare = enclosed ? unit.substr(1, unit.size() - 2) : unit;
    if (bare.find_first_not_of('-') != std::string::npos && !layout.names[i].empty() &&
        !(match_name(layout.names[i], wanted) && is_cgs(bare))) {
      layout.names[i] += " [" + bare + "]";
    }
  }
  return layout;
}

bool names_any(const std::vector<std::string>& names, const std::vector<std::string>& wanted) {
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& name) { return match_name(name, wanted); });
}

}  // namespace

std::vector<std::string> table_lines(std::string_view text) {
  if (std::count(text.begin(), text.end(), '\n') > max_lines) {
    throw InputError("there are more lines than the limit, " + std::to_string(max_lines) + ".");
  }
  std::vector<std::string> lines = split(text, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::string& line = lines[i];
    const auto fail = [i](const std::string& reason) {
      throw InputError("line " + std::to_string(i + 1) + ": " + reason);
    };
    line.erase(0, line.find_first_not_of(' '));
    bool is_open = !is_comment(line) && ends_in_quotes(line, false);
    for (std::size_t next = i + 1; is_open; ++next) {
      if (next == lines.size()) {
        fail("a quotation mark is never closed.");
      }
      is_open = ends_in_quotes(lines[next], true);
      line.append(" ").append(lines[next]);
      lines[next].clear();
    }
    if (line.size() > max_line_length) {
      fail("longer than the limit, " + std::to_string(max_line_length) + " bytes.");
    }
    for (auto at = line.find("\u00A0"); at != std::string::npos; at = line.find("\u00A0", at)) {
      line[at] = line[at + 1] = ' ';
    }
  }
  return lines;
}

bool is_comment(std::string_view line) {
  const auto spreadsheet_errors = {"#N/A",  "#DIV/0!", "#VALUE!", "#NUM!",
                                   "#REF!", "#NAME?",  "#NULL!"};
  return line.starts_with('#') &&
         std::none_of(spreadsheet_errors.begin(), spreadsheet_errors.end(),
                      [&](const char* error) { return line.starts_with(error); });
}

std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool in_quotes = false;
  for (const char letter : line) {
    const bool parts = letter == separator || (separator == ' ' && letter == '\t');
    if (letter == '"' && (in_quotes || trimmed(cells.back()).empty())) {
      in_quotes = !in_quotes;
    } else if (!parts || in_quotes) {
      cells.back() += letter;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) {
    cell = std::string(trimmed(cell));
  }
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
  }
  return cells;
}

std::optional<double> cell_number(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  return parse_number(cell);
}

TableLayout find_layout(const std::vector<std::string>& lines,
                        const std::vector<std::string>& wanted) {
  Candidate best;
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    Candidate candidate = best_header(lines, separator);
    if (candidate.support > best.support) {
      best = std::move(candidate);
    }
  }
  if (best.support == 0) {
    throw InputError(
        "found no table. It needs a header line that names the columns, and rows of numbers below "
        "it, parted by commas, semicolons, tabs or spaces.");
  }
  if (const std::optional<TableLayout> layout = under_units(lines, best.layout, wanted)) {
    return *layout;
  }
  if (const std::size_t next = best.layout.first_row; is_comment(lines[next])) {
    const char separator = best.layout.separator;
    const TableLayout below{separator, split_cells(uncommented(lines[next]), separator), next + 1};
    if (const std::optional<TableLayout> layout = under_units(lines, below, wanted)) {
      return *layout;
    }
  }
  // If the names are further up, what looked like the header is a faulty row.
  for (std::size_t line = best.layout.first_row; line > 0; --line) {
    std::vector<std::string> names =
        split_cells(uncommented(lines[line - 1]), best.layout.separator);
    if (names.size() >= best.layout.names.size() && names_any(names, wanted)) {
      return {best.layout.separator, std::move(names), line};
    }
  }
  return best.layout;
}

}  // namespace poise
