// Reads the framework's own keys of a case into Settings.
#pragma once

#include <string>
#include <vector>

#include "case/binding.hpp"
#include "case/settings.hpp"
#include "poise/grid.hpp"
#include "text/json.hpp"

namespace poise {

/// In the order of `Boundary`.
std::vector<std::string> boundary_names();

/// Throws InputError, naming `key`, for a species that cannot be.
void check_species(const Species& species, const std::string& key);

/// Checks the top-level keys of `document`, and reads all but the plugins and the boundaries.
/// `output` may also hold the keys `analyses`. Returns what it read, defaults filled in. Throws
/// InputError.
Json read_settings(const Json& document, Settings& settings,
                   const std::vector<std::string>& analyses, const Place& top = {});

/// The same for `boundaries`. Entries of `defaults` for axes that the grid lacks are dropped.
Json read_boundaries(const Json& given, const Json& defaults, const Grid& grid,
                     Boundaries& boundaries);

}  // namespace poise
