// KEPLER's tables: a line of titles that starts with "grid", maybe one of units, and numbered rows.
// The first two may be comments. A title has single blanks in it, and dashes stand for what a zone
// does not have.
#include <algorithm>
#include <map>

#include "formats.hpp"

namespace star {
namespace {

struct Title {
  std::string text;
  std::ptrdiff_t end;  ///< the column at which it and its values end
};

std::vector<Title> titles_of(const Words& words, std::string_view line) {
  std::vector<Title> titles;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string_view word = words[k];
    const std::string_view before = k > 0 ? words[k - 1] : "";
    // A long title has only a single blank before it.
    const bool begins = word == "NETWORK" || (word == "stability" && before != "cell") ||
                        (word == "cell" && before != "outer") ||
                        (word == "outer" && before != "cell");
    const std::ptrdiff_t start = word.data() - line.data();
    if (k < 2 || begins || start > titles.back().end + 1 || line[start - 1] != ' ') {
      titles.emplace_back();
    }
    titles.back().text.append(titles.back().text.empty() ? "" : " ").append(word);
    titles.back().end = start + std::ssize(word);
  }
  return titles;
}

std::string usual_name(const Title& title) {
  static const std::map<std::string, std::string> known{
      {"totalmass", "mass_grams"},  {"radius", "radius_cm"}, {"luminosity", "lum_erg_s"},
      {"stability", "mixing_type"}, {"neutrons", "neut"},    {"nt1", "neut"},
      {"'fe'", "iron_group"},       {"mass", "cell_mass"},   {"spec.nulossrate", "eps_nu"}};
  std::string name = run_together(title.text);
  for (const std::string_view prefix : {"outer", "cell", "outer"}) {
    name.erase(0, name.starts_with(prefix) ? prefix.size() : 0);
  }
  const auto found = known.find(name);
  return found == known.end() ? name : found->second;
}

bool is_void(std::string_view cell) {
  return cell.find_first_not_of('-') == cell.npos || lowered(cell) == "nan";
}

}  // namespace

std::optional<ProfileFile> read_kepler(const std::string& path, std::string_view text) {
  Lines lines(text);
  Words words = lines.next_or_comment();
  for (int tried = 0; tried < 100 && !words.empty() && lowered(words[0]) != "grid"; ++tried) {
    words = lines.next_or_comment();
  }
  const std::vector<Title> titles = titles_of(words, lines.text());
  if (std::ranges::count(titles, "cell outer radius", &Title::text) == 0) {
    return std::nullopt;
  }
  ProfileFile file(path, Format::kepler);
  for (const Title& title : titles) {
    file.add_column(usual_name(title));
  }
  const auto place_of = [&](const char* name) {
    return std::ranges::find(file.names(), name) - file.names().begin();
  };
  const auto stability = place_of("mixing_type");
  const auto density = place_of("density");
  for (Words cells = lines.next_or_comment(); !cells.empty(); cells = lines.next_or_comment()) {
    for (const Title& unit :
         cells[0] == "unit" ? titles_of(cells, lines.text()) : std::vector<Title>()) {
      const auto nearest = std::ranges::min_element(
          titles, {}, [&](const Title& title) { return std::abs(title.end - unit.end); });
      file.set_unit(nearest - titles.begin(), unit.text);
    }
    // The inner boundary and the wind are not zones.
    const bool empty =
        density < std::ssize(cells) && !lines.is_unfinished() && is_void(cells[density]);
    if (lines.is_comment() || cells[0] == "unit" || cells[0] == "0:" ||
        cells[0].starts_with("wind") || empty) {
      continue;
    }
    std::ranges::replace_if(cells, is_void, "0.0000000000000000E+00");
    if (stability < std::ssize(cells)) {
      cells[stability] = cells[stability].starts_with("conv") ? "1" : "-1";
    }
    file.add_row(std::move(cells), lines);
  }
  return file;
}

}  // namespace star
