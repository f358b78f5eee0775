// The readers. Each gives nothing if the text is not in its format, and throws InputError if it is
// but cannot serve. They name their columns as MESA does.
#pragma once

#include "profile_file.hpp"

namespace star {

std::optional<ProfileFile> read_mesa(const std::string& path, std::string_view text);
std::optional<ProfileFile> read_gyre(const std::string& path, std::string_view text);
std::optional<ProfileFile> read_fgong(const std::string& path, std::string_view text);
std::optional<ProfileFile> read_kepler(const std::string& path, std::string_view text);
std::optional<ProfileFile> read_amrex(const std::string& path, std::string_view text);
/// Of an HDF5 file.
ProfileFile read_gsm(const std::string& path, std::string bytes);

/// GYRE's older formats have a column w, the mass below a point over that above it.
void add_mass_from_ratio(ProfileFile& file, double total_mass);

/// Any of these, or else a plain table. The content tells which, not the name.
ProfileFile read_profile_file(const poise::Host& host, const std::string& path);

/// In lower case, as `poise model --json` has it.
std::string format_name(Format format);
/// "a MESA profile".
std::string format_description(Format format);

}  // namespace star
