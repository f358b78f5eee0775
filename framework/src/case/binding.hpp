// Moves values between JSON and the members that parameters are bound to.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "poise/parameters.hpp"
#include "text/json.hpp"

namespace poise {

/// Where an object stands: its dotted key, and the folder that relative paths start from.
struct Place {
  std::string key;
  std::filesystem::path folder = {};
  std::vector<std::string> typed_keys = {};  ///< those that the command line gave
  int defaults_version = CaseDefaults::newest_version;

  [[nodiscard]] Place operator/(const std::string& name) const {
    return {key_path(key, name), folder, typed_keys, defaults_version};
  }
  /// Whether the command line gave it, or an object that holds it.
  [[nodiscard]] bool is_typed() const;
};

/// Checks the object `given` and stores its values. It may also hold `other_keys`, which are left
/// to the caller. Returns every parameter's value. Throws InputError.
Json bind(const Parameters& parameters, const Json& given, const Place& place,
          const std::vector<std::string>& other_keys = {});

/// The same for anything that has `declare`.
template <class Declarer>
Json bind_members(Declarer& declarer, const Json& given, const Place& place,
                  const std::vector<std::string>& other_keys = {}) {
  Parameters parameters(place.defaults_version);
  declarer.declare(parameters);
  return poise::bind(parameters, given, place, other_keys);
}

/// Checks and stores one value.
void assign(const Parameter& parameter, const Json& value, const Place& place);
/// What the member holds now; null if it is unset.
Json value_of(const Parameter& parameter);

struct ValueType {
  std::string element;  ///< "number", "integer", "boolean" or "string"
  bool is_list = false;
  bool is_optional = false;
};
ValueType type_of(const Parameter& parameter);
/// In words: "a number above 0 and at most 1".
std::string allowed_values(const Parameter& parameter);

}  // namespace poise
