#include "case/binding.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "poise/errors.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

template <class T>
constexpr bool is_list = false;
template <class T>
constexpr bool is_list<std::vector<T>> = true;
template <class T>
constexpr bool is_optional = false;
template <class T>
constexpr bool is_optional<std::optional<T>> = true;

std::filesystem::path absolute_path(const std::string& name, const Place& place) {
  namespace fs = std::filesystem;
  if (const char* home = std::getenv("HOME"); home != nullptr && name.starts_with("~/")) {
    return fs::path(home) / name.substr(2);
  }
  // A name on the command line was often completed by the shell, from the working directory.
  const fs::path beside_case = place.folder / name;
  std::error_code error;
  const bool is_here =
      place.is_typed() && !fs::exists(beside_case, error) && fs::exists(name, error);
  return fs::absolute(is_here ? fs::path(name) : beside_case);
}

/// Each `read` returns false if the value does not suit the parameter.
class Reader {
 public:
  Reader(const Parameter& parameter, const Place& place) : parameter_(parameter), place_(place) {}

  bool read(const Json& value, double& member) const {
    const auto number = value.is_string()   ? parse_number(value.get<std::string>())
                        : value.is_number() ? std::optional(value.get<double>())
                                            : std::nullopt;
    if (!number) {
      return false;
    }
    member = *number;
    const auto& lower = parameter_.lower;
    const auto& upper = parameter_.upper;
    return (!lower || member > lower->value || (lower->inclusive && member == lower->value)) &&
           (!upper || member < upper->value || (upper->inclusive && member == upper->value));
  }

  bool read(const Json& value, int& member) const {
    double number = 0;
    if (!read(value, number) || number != std::floor(number)) {
      return false;
    }
    constexpr int largest = std::numeric_limits<int>::max();
    if (std::abs(number) > largest) {
      refuse(place_.key, value, "no larger than the limit, " + std::to_string(largest));
    }
    member = static_cast<int>(number);
    return true;
  }

  static bool read(const Json& value, bool& member) {
    const std::string word =
        lower_case(value.is_string() ? value.get<std::string>() : shown(value));
    member = word == "true";
    return member || word == "false";
  }

  bool read(const Json& value, std::string& member) const {
    if (!value.is_string()) {
      return false;
    }
    member = value.get<std::string>();
    if (parameter_.is_path && !member.empty()) {
      member = absolute_path(member, place_);
    }
    if (parameter_.choices.empty()) {
      return !(member.empty() && parameter_.is_required);
    }
    const auto choice = match_name(member, parameter_.choices);
    if (!choice) {
      throw InputError(place_.key + " cannot be " + shown(value) + ". " +
                       suggest(member, parameter_.choices));
    }
    member = *choice;
    return true;
  }

  template <class T>
  bool read(const Json& value, std::optional<T>& member) const {
    member.reset();
    return value.is_null() ? !parameter_.is_required : read(value, member.emplace());
  }

  template <class T>
  bool read(const Json& value, std::vector<T>& member) const {
    member.clear();
    if (std::is_same_v<T, std::string> && value.is_string()) {
      return read(parse_value('[' + value.get<std::string>() + ']'), member);
    }
    return value.is_array() && std::all_of(value.begin(), value.end(), [&](const Json& item) {
             return read(item, member.emplace_back());
           });
  }

 private:
  const Parameter& parameter_;
  const Place& place_;
};

template <class T>
ValueType type_of_member() {
  if constexpr (is_list<T> || is_optional<T>) {
    return {type_of_member<typename T::value_type>().element, is_list<T>, is_optional<T>};
  } else if constexpr (std::is_same_v<T, bool>) {
    return {"boolean"};
  } else if constexpr (std::is_arithmetic_v<T>) {
    return {std::is_integral_v<T> ? "integer" : "number"};
  } else {
    return {"string"};
  }
}

void check_keys(const Parameters& parameters, const Json& given, const Place& place,
                std::vector<std::string> keys) {
  for (const Parameter& parameter : parameters.list()) {
    keys.push_back(parameter.name);
  }
  if (!given.is_object()) {
    refuse(place.key, given, "an object, {...}, with keys from: " + join(keys));
  }
  for (auto item = given.begin(); item != given.end(); ++item) {
    if (std::find(keys.begin(), keys.end(), item.key()) == keys.end()) {
      const std::string owner = given.contains("type") ? " for " + shown(given["type"]) : "";
      throw InputError(key_path(place.key, excerpt(item.key())) + " is an unknown key" + owner +
                       ". " + suggest(item.key(), keys));
    }
  }
}

}  // namespace

bool Place::is_typed() const {
  return std::ranges::any_of(
      typed_keys, [&](const std::string& typed) { return (key + ".").starts_with(typed + "."); });
}

Json bind(const Parameters& parameters, const Json& given, const Place& place,
          const std::vector<std::string>& other_keys) {
  check_keys(parameters, given, place, other_keys);
  Json values = Json::object();
  for (const Parameter& parameter : parameters.list()) {
    const auto value = given.find(parameter.name);
    if (value == given.end() && parameter.is_required) {
      throw InputError(key_path(place.key, parameter.name) + " is missing. It must be " +
                       allowed_values(parameter) + ": " + parameter.help + ".");
    }
    // The default is always allowed, so that a resolved case can be read again.
    if (value != given.end() &&
        (parameter.is_required || parameter.is_path || *value != value_of(parameter))) {
      assign(parameter, *value, place / parameter.name);
    }
    values[parameter.name] = value_of(parameter);
  }
  return values;
}

void assign(const Parameter& parameter, const Json& value, const Place& place) {
  const Reader reader(parameter, place);
  if (!std::visit([&](auto* member) { return reader.read(value, *member); }, parameter.target)) {
    const std::string unit = parameter.units.empty() ? "" : " (in " + parameter.units + ")";
    refuse(place.key, value, allowed_values(parameter) + unit);
  }
}

Json value_of(const Parameter& parameter) {
  const Json value = std::visit(
      []<class T>(const T* member) {
        if constexpr (is_optional<T>) {
          return *member ? Json(**member) : Json();
        } else {
          return Json(*member);
        }
      },
      parameter.target);
  // JSON has no infinity.
  return value.is_number_float() && !std::isfinite(value.get<double>()) ? Json() : value;
}

ValueType type_of(const Parameter& parameter) {
  return std::visit([]<class T>(const T* /*member*/) { return type_of_member<T>(); },
                    parameter.target);
}

std::string allowed_values(const Parameter& parameter) {
  const ValueType type = type_of(parameter);
  if (!parameter.choices.empty()) {
    return "one of " + join(parameter.choices);
  }
  if (type.element == "boolean") {
    return "true or false";
  }
  if (type.element == "string") {
    return type.is_list ? "a list of names" : parameter.is_path ? "a file name" : "a string";
  }
  std::vector<std::string> bounds;
  if (const auto& lower = parameter.lower) {
    bounds.push_back((lower->inclusive ? "at least " : "above ") + number_text(lower->value));
  }
  if (const auto& upper = parameter.upper) {
    bounds.push_back((upper->inclusive ? "at most " : "below ") + number_text(upper->value));
  }
  const std::string noun = type.element == "integer" ? "whole number" : "number";
  const std::string link = type.is_list ? ", each " : ", ";
  return (type.is_list ? "a list of " + noun + "s" : "a " + noun) +
         (bounds.empty() ? "" : link + join(bounds, " and "));
}

}  // namespace poise
