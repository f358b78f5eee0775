// A MESA file has two blocks, the header and the columns. Each is a line that counts 1, 2, 3, ...,
// a line of names, and the values.
#include <algorithm>

#include "formats.hpp"

namespace star {
namespace {

bool counts_up(const Words& words) {
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (whole_number(words[k]) != k + 1) {
      return false;
    }
  }
  return !words.empty();
}

/// Moves past the first line that counts up, which a short title may precede.
bool find_start(Lines& lines) {
  for (int tried = 0; tried < 5; ++tried) {
    const Words words = lines.next();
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

std::optional<ProfileFile> read_mesa(const std::string& path, std::string_view text) {
  Lines lines(text);
  if (!find_start(lines)) {
    return std::nullopt;
  }
  ProfileFile file(path, Format::mesa);
  const Words keys = lines.next();
  Words values = lines.next();
  values = values.size() < keys.size() ? parted(values) : values;
  for (std::size_t k = 0; k < std::min(keys.size(), values.size()); ++k) {
    if (const std::optional<double> value = fortran_number(values[k])) {
      file.set_header(keys[k], *value);
    } else if (keys[k] == "version_number") {
      file.set_header(keys[k], 0);  // It is in quotes, and only its presence counts.
    }
  }
  const Words count = lines.next();
  const Words titles = lines.next();
  if (lines.at_end()) {
    file.refuse_as_cut_off("it ends at " + lines.place() + ", before any zone");
  }
  if (!counts_up(count)) {
    file.refuse(
        "it starts like a MESA profile, but the header's three lines are not followed by a "
        "line that numbers the columns");
  }
  for (const std::string_view title : titles) {
    file.add_column(title);
  }
  if (!file.header("num_zones") && (file.has("model_number") || file.has("star_age"))) {
    file.refuse(
        "this is a MESA history file, with a row for each time step. Give a profile, such as "
        "LOGS/profile1.data, with a row for each zone");
  }
  if (file.has("re(omega)") || file.has("re(freq)")) {
    file.refuse("this is a table of GYRE's modes. Give the model that GYRE has read");
  }
  for (Words cells = lines.next(); !cells.empty(); cells = lines.next()) {
    file.add_row(std::move(cells), lines);
  }
  // MESA may write a thinned profile, but its last row is still the innermost zone.
  const double zones = file.header("num_zones").value_or(0);
  if (const std::vector<double> zone = file.column("zone"); zone.empty() || zone.back() != zones) {
    file.require_rows(zones);
  }
  return file;
}

}  // namespace star
