#include "io/csv.hpp"

#include <fcntl.h>

#include <algorithm>
#include <charconv>
#include <fstream>

namespace poise {
namespace {

/// On one line, and such that a spreadsheet does not take it for a formula.
std::string header_cell(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  if (name.find_first_of("=+-@") == 0) {
    name.insert(0, "'");
  }
  if (name.find_first_of(",\"") == std::string::npos) {
    return name;
  }
  std::string quoted = "\"";
  for (const char letter : name) {
    quoted.append(letter == '"' ? 2 : 1, letter);
  }
  return quoted + '"';
}

std::vector<std::string> split_header(const std::string& line) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : line) {
    quoted = quoted != (letter == '"');
    if (letter == ',' && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
  return cells;
}

std::string number_cell(double value) {
  if (std::isnan(value)) {
    return "nan";
  }
  std::array<char, 32> digits{};
  char* const first = digits.data();
  return {first,
          std::to_chars(first, first + digits.size(), value, std::chars_format::general, 17).ptr};
}

template <class Cell>
std::string line_of(std::size_t count, const Cell& cell) {
  std::string line;
  for (std::size_t column = 0; column < count; ++column) {
    line += column > 0 ? "," : "";
    line += cell(column);
  }
  return line + '\n';
}

}  // namespace

void write_table(const Path& path, const Table& table) {
  const std::size_t width = table.names.size();
  std::string text = line_of(width, [&](std::size_t c) { return header_cell(table.names[c]); });
  for (std::size_t row = 0; width > 0 && row < table.columns.at(0).size(); ++row) {
    text += line_of(width, [&](std::size_t c) { return number_cell(table.columns.at(c).at(row)); });
  }
  write_text(path, text);
}

CsvLog::CsvLog(const Path& path, std::size_t bytes) : file_(path, O_WRONLY | O_CREAT | O_APPEND) {
  std::ifstream old(path, std::ios::binary);
  for (std::string line; std::getline(old, line) && !old.eof() && bytes_ + line.size() < bytes;) {
    if (bytes_ == 0) {
      header_ = split_header(line);
    }
    bytes_ += line.size() + 1;
  }
  file_.truncate(bytes_);
}

void CsvLog::append(const Figures& row) {
  std::vector<std::string> names;
  for (const auto& figure : row) {
    names.push_back(header_cell(figure.first));
  }
  std::string text;
  if (bytes_ == 0) {
    header_ = names;
    text = line_of(header_.size(), [&](std::size_t column) { return header_[column]; });
  }
  text += line_of(header_.size(), [&](std::size_t column) {
    const std::size_t at =
        column < names.size() && names[column] == header_[column]
            ? column
            : std::find(names.begin(), names.end(), header_[column]) - names.begin();
    return number_cell(at < row.size() ? row[at].second : std::nan(""));
  });
  try {
    file_.write(text);
  } catch (...) {
    file_.truncate(bytes_);  // A full disk leaves half a row.
    throw;
  }
  bytes_ += text.size();
}

}  // namespace poise
