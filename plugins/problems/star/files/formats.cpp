#include "formats.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <poise/errors.hpp>

namespace star {
namespace {

/// CESAM's has a line that counts and names its isotopes, and then one of whole numbers.
bool is_osc(std::string_view text) {
  Lines lines(text);
  bool after_isotopes = false;
  for (int tried = 0; tried < 8; ++tried) {
    const Words words = lines.next();
    if (after_isotopes && words.size() >= 4 &&
        std::all_of(words.begin(), words.begin() + 4, whole_number)) {
      return true;
    }
    after_isotopes = words.size() > 1 && whole_number(words[0]) && !fortran_number(words[1]);
  }
  return false;
}

/// One record of Fortran's: its length, the model's number, the points, 8 constants and the rest.
bool is_adipls(std::string bytes) {
  std::array<std::uint32_t, 3> start{};
  for (int order = 0; order < 2 && bytes.size() > sizeof(start); ++order) {
    std::memcpy(start.data(), bytes.data(), sizeof(start));
    const std::uint64_t length = start[0];
    const std::uint64_t row = std::uint64_t{8} * start[2];
    if (row > 8 && length > 72 && length + 8 <= bytes.size() && (length - 72) % row == 0) {
      return true;
    }
    std::reverse(bytes.begin(), bytes.begin() + 4);
    std::reverse(bytes.begin() + 8, bytes.begin() + 12);
  }
  return false;
}

[[noreturn]] void refuse_format(const std::string& path, const std::string& what) {
  throw poise::InputError(path + ": this is " + what + ". Give the same model in the FGONG format");
}

/// Files that are easily taken for a model that Poise reads.
void refuse_relatives(const std::string& path, std::string_view text) {
  const std::string start = lowered(text.substr(0, 4000));
  const auto has = [&](const char* words) { return start.find(words) != std::string::npos; };
  const char* what = has("model for mesa/star") || (has("n_shells") && has("net_name"))
                         ? "a saved MESA model (.mod), which has no pressure. Load it in MESA, and "
                           "have that write"
                     : has("lines hold model number")       ? "MESA's index of profiles. Give"
                     : has("&star_job") || has("&controls") ? "a MESA inlist. Give"
                                                            : nullptr;
  if (what != nullptr) {
    throw poise::InputError(path + ": this is " + what + " a profile, such as LOGS/profile1.data");
  }
  if (has("tlumx") || start.starts_with("mod2") || start.starts_with("nmod")) {
    refuse_format(path, "a model that YREC has saved, which Poise does not read");
  }
  if (is_osc(text)) {
    refuse_format(path, "a model in CESAM's format OSC, which Poise does not read");
  }
}

/// Nothing, if it is not a binary file that is known.
std::optional<ProfileFile> read_binary(const poise::Host& host, const std::string& path) {
  std::error_code ignored;
  std::string bytes = std::filesystem::is_regular_file(path, ignored) ? host.read_bytes(path) : "";
  if (bytes.starts_with("\x89HDF\r\n")) {
    return read_gsm(path, std::move(bytes));
  }
  if (is_adipls(std::move(bytes))) {
    refuse_format(path, "a model for ADIPLS (amdl), which has no temperature or luminosity");
  }
  return std::nullopt;
}

ProfileFile plain_table(const std::string& path, poise::Table table) {
  ProfileFile file(path, Format::table);
  for (std::size_t k = 0; k < table.names.size(); ++k) {
    const std::string& name = table.names[k];
    const auto opening = std::min(name.find_first_of("[("), name.size());
    const auto unit = std::min(opening + 1, name.size());
    file.add_column(name.substr(0, name.substr(0, opening).find_last_not_of(' ') + 1),
                    std::move(table.columns[k]), name.substr(unit, name.find_last_of("])") - unit));
  }
  if (file.has("star_age") && file.has("model_number")) {
    file.refuse(
        "this is a history, with a row for each time. Give a profile, with a row for each radius");
  }
  return file;
}

struct Names {
  const char* name;
  const char* description;
};
constexpr std::array<Names, 7> names{{{"table", "a plain table"},
                                      {"mesa", "a MESA profile"},
                                      {"gyre", "a model in GYRE's format"},
                                      {"fgong", "a model in the FGONG format"},
                                      {"kepler", "a table from KEPLER"},
                                      {"gsm", "a model in GYRE's format GSM"},
                                      {"amrex", "an initial model of AMReX-Astro's"}}};

ProfileFile read_any(const poise::Host& host, const std::string& path) {
  std::string text;
  try {
    text = host.read_text(path);
  } catch (const poise::InputError&) {
    if (std::optional<ProfileFile> file = read_binary(host, path)) {
      return std::move(*file);
    }
    throw;
  }
  if (text.find_first_not_of(" \t\n") == std::string::npos) {
    throw poise::InputError(path + ": the file is empty");
  }
  for (const auto reader : {read_amrex, read_mesa, read_kepler, read_gyre, read_fgong}) {
    if (std::optional<ProfileFile> file = reader(path, text)) {
      return std::move(*file);
    }
  }
  refuse_relatives(path, text);
  poise::Table table;
  try {
    table = host.read_table(path);
  } catch (const poise::InputError& error) {
    throw poise::InputError(
        error.what() +
        std::string(text.ends_with('\n') ? ""
                                         : " The file ends within a line, so it may be cut off.") +
        " A stellar model must be a MESA profile, a GYRE, FGONG, KEPLER or AMReX-Astro file, or a "
        "table.");
  }
  return plain_table(path, std::move(table));
}

}  // namespace

ProfileFile read_profile_file(const poise::Host& host, const std::string& path) {
  ProfileFile file = read_any(host, path);
  file.set_host(host);
  return file;
}

std::string format_name(Format format) { return names.at(static_cast<std::size_t>(format)).name; }

std::string format_description(Format format) {
  return names.at(static_cast<std::size_t>(format)).description;
}

}  // namespace star
