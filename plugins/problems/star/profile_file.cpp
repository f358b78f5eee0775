// A MESA file has two blocks, the header and the columns. Each is a line that counts 1, 2, 3, ...,
// a line of names, and the values.
#include "profile_file.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <poise/errors.hpp>
#include <sstream>

namespace star {
namespace {

std::string lowered(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return std::tolower(c); });
  return text;
}

/// So that "Eps Nuc" is "eps_nuc", and "grad_T" is "gradT".
std::string run_together(const std::string& name) {
  std::string letters = lowered(name);
  std::erase_if(letters, [](char c) { return c == ' ' || c == '_'; });
  return letters;
}

/// Text in quotes is one word, even with blanks in it.
std::vector<std::string> words_of(const std::string& line) {
  std::vector<std::string> words;
  constexpr const char* blanks = " \t";
  for (auto start = line.find_first_not_of(blanks); start != std::string::npos;) {
    const auto closing = line[start] == '"' ? line.find('"', start + 1) : start;
    const auto end = line.find_first_of(blanks, closing);
    words.push_back(line.substr(start, end - start));
    start = line.find_first_not_of(blanks, end);
  }
  return words;
}

/// Fortran writes 1.5E+000, 1.5D+00 and, when the exponent is long, 1.5-100.
std::optional<double> fortran_number(const std::string& word) {
  std::string text = lowered(word.substr(word.starts_with('+') ? 1 : 0));
  std::ranges::replace(text, 'd', 'e');
  const auto sign = text.find_first_of("+-", 1);
  if (sign != std::string::npos && text[sign - 1] != 'e') {
    text.insert(sign, 1, 'e');
  }
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool underflows =
      error == std::errc::result_out_of_range && text.find("e-") != std::string::npos;
  const bool good = (error == std::errc() || underflows) && end == text.data() + text.size();
  return good && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool counts_up(const std::vector<std::string>& words) {
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (words[k] != std::to_string(k + 1)) {
      return false;
    }
  }
  return !words.empty();
}

/// Reads the next line that is neither blank nor a comment.
class Lines {
 public:
  explicit Lines(const std::string& text) : stream_(text) {}

  /// Empty at the end of the text.
  std::vector<std::string> next() {
    for (std::string line; std::getline(stream_, line);) {
      ++number_;
      std::vector<std::string> words = words_of(line);
      if (!words.empty() && words[0][0] != '#' && words[0][0] != '!') {
        return words;
      }
    }
    return {};
  }
  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool at_end() { return stream_.peek() == EOF; }

 private:
  std::istringstream stream_;
  int number_ = 0;
};

/// Moves past the first line that counts up, which a short title may precede.
bool find_mesa_start(Lines& lines) {
  for (int tried = 0; tried < 5; ++tried) {
    const std::vector<std::string> words = lines.next();
    if (words.size() > 1 && counts_up(words)) {
      return true;
    }
    if (words.empty() || fortran_number(words.back())) {
      return false;
    }
  }
  return false;
}

}  // namespace

std::string brief(double value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

ProfileFile::ProfileFile(const poise::Host& host, const std::string& path) : path_(path) {
  const std::string text = host.read_text(path);
  Lines lines(text);
  is_mesa_ = find_mesa_start(lines);
  if (is_mesa_) {
    read_mesa(text);
    return;
  }
  poise::Table table;
  try {
    table = host.read_table(path);
  } catch (const poise::InputError& error) {
    throw poise::InputError(
        error.what() + std::string(text.ends_with('\n')
                                       ? ""
                                       : " The file ends within a line, so it may be cut off."));
  }
  read_plain(std::move(table));
}

void ProfileFile::read_plain(poise::Table table) {
  for (const std::string& title : table.names) {
    const std::string name = lowered(title);
    const auto opening = std::min(name.find_first_of("[("), name.size());
    const auto unit = std::min(opening + 1, name.size());
    names_.push_back(name.substr(0, name.substr(0, opening).find_last_not_of(' ') + 1));
    units_.push_back(name.substr(unit, name.find_last_of("])") - unit));
  }
  columns_ = std::move(table.columns);
  faults_.resize(names_.size());
  if (find("star_age") < names_.size() && find("model_number") < names_.size()) {
    refuse(
        "this is a history, with a row for each time. Give a profile, with a row for each radius");
  }
}

void ProfileFile::read_mesa(const std::string& text) {
  Lines lines(text);
  find_mesa_start(lines);
  const std::vector<std::string> keys = lines.next();
  const std::vector<std::string> values = lines.next();
  for (std::size_t k = 0; k < std::min(keys.size(), values.size()); ++k) {
    if (const std::optional<double> value = fortran_number(values[k])) {
      header_[lowered(keys[k])] = *value;
    }
  }
  const std::vector<std::string> count = lines.next();
  const std::vector<std::string> titles = lines.next();
  if (lines.at_end()) {
    refuse("the file is cut off: it ends at line " + std::to_string(lines.number()) +
           ", before any zone. Copy it again");
  }
  if (!counts_up(count)) {
    refuse(
        "it starts like a MESA profile, but the header's three lines are not followed by a "
        "line that numbers the columns");
  }
  std::ranges::transform(titles, std::back_inserter(names_), lowered);
  if (!header("num_zones") &&
      (find("model_number") < names_.size() || find("star_age") < names_.size())) {
    refuse(
        "this is a MESA history file, with a row for each time step. Give a profile, such as "
        "LOGS/profile1.data, with a row for each zone");
  }
  units_.resize(names_.size());
  columns_.resize(names_.size());
  faults_.resize(names_.size());
  std::size_t rows = 0;
  std::size_t last_width = 0;
  for (auto cells = lines.next(); !cells.empty(); cells = lines.next(), ++rows) {
    // A last line without its end may have lost digits that leave it readable.
    const bool clipped = lines.at_end() && !text.ends_with('\n') && text.back() != ' ' &&
                         cells.back().size() + 1 < last_width;
    if (clipped) {
      cells.pop_back();
    }
    add_row(cells, lines.number(), lines.at_end());
    last_width = cells.back().size();
  }
  check_mesa_is_whole(rows);
}

void ProfileFile::add_row(const std::vector<std::string>& cells, int line, bool is_last) {
  const std::string place = "line " + std::to_string(line);
  if (cells.size() != names_.size()) {
    const bool cut = is_last && cells.size() < names_.size();
    refuse((cut ? "the file is cut off: " : "") + place + " has " + std::to_string(cells.size()) +
           " values for " + std::to_string(names_.size()) + " columns" +
           (cut ? ". Copy it again" : ""));
  }
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const std::optional<double> value = fortran_number(cells[k]);
    columns_[k].push_back(value.value_or(0));
    if (!value && faults_[k].empty()) {
      faults_[k] = place + ": column \"" + names_[k] + "\" holds \"" + cells[k].substr(0, 40) +
                   "\", where a finite number is needed";
    }
  }
}

void ProfileFile::check_mesa_is_whole(std::size_t rows) const {
  const double zones = header("num_zones").value_or(0);
  // MESA may write a thinned profile, but its last row is still the innermost zone.
  const std::optional<std::vector<double>> zone = column("zone");
  if (static_cast<double>(rows) < zones && !(rows > 0 && zone && zone->back() == zones)) {
    refuse("the file is cut off: it has " + std::to_string(rows) + " of the " + brief(zones) +
           " zones that its header announces. Copy it again");
  }
}

std::size_t ProfileFile::find(const std::string& name) const {
  const auto exact = std::ranges::find(names_, lowered(name));
  return (exact != names_.end() ? exact
                                : std::ranges::find(names_, run_together(name), run_together)) -
         names_.begin();
}

std::optional<std::vector<double>> ProfileFile::column(const std::string& name) const {
  const std::size_t k = find(name);
  if (k == names_.size()) {
    return std::nullopt;
  }
  if (!faults_[k].empty()) {
    refuse(faults_[k]);
  }
  return columns_[k];
}

std::string ProfileFile::unit(const std::string& name) const { return units_.at(find(name)); }

std::optional<double> ProfileFile::header(const std::string& name) const {
  const auto found = header_.find(name);
  return found == header_.end() ? std::nullopt : std::optional(found->second);
}

void ProfileFile::refuse(const std::string& reason) const {
  throw poise::InputError(path_ + ": " + reason);
}

}  // namespace star
