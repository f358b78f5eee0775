// The names of nuclei.
#pragma once

#include <optional>
#include <poise/network.hpp>
#include <string_view>

namespace reaclib {

/// As the library spells it: "h1" and "H1" become "p".
std::string library_name(std::string_view name);
/// With no mass yet. Empty if the library's name is none of a nucleus.
std::optional<poise::Nucleus> nucleus_named(std::string_view name);

template <class Names>
std::string joined(const Names& names, const std::string& link) {
  std::string text;
  for (const std::string& name : names) {
    text += (text.empty() ? "" : link) + name;
  }
  return text;
}

}  // namespace reaclib
