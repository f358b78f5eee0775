#include "case/layers.hpp"

#include <algorithm>
#include <optional>

#include "poise/errors.hpp"
#include "registry/registry.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

std::optional<std::size_t> list_index(const std::string& name) {
  if (name.empty() || name.size() > 9 ||
      name.find_first_not_of("0123456789") != std::string::npos) {
    return std::nullopt;
  }
  return std::stoul(name);
}

/// Whether the value at `key` is chosen by its `type`.
bool has_type(const std::string& key) {
  static const std::vector<std::string> kinds = plugin_kinds();
  return key == "time.step" || std::ranges::any_of(kinds, [&](const std::string& kind) {
           const std::string own = key_of_kind(kind);
           return is_listed(kind)
                      ? key.starts_with(own + '.') && list_index(key.substr(own.size() + 1))
                      : key == own && kind != "analysis";
         });
}

/// Spells out the short forms.
Json expanded(Json value, const std::string& key) {
  if (value.is_string() && has_type(key)) {
    return {{"type", value}};
  }
  if (key == "time.step" && value.contains("dt") && !value.contains("type")) {
    value["type"] = "fixed";
  }
  if (value.is_structured()) {
    for (const auto& item : value.items()) {
      item.value() = expanded(item.value(), key_path(key, item.key()));
    }
  }
  return value;
}

bool changes_type(const Json& lower, const Json& upper) {
  const Json before = value_at(lower, "type");
  const Json after = value_at(upper, "type");
  return before.is_string() && after.is_string() &&
         !match_name(before.get<std::string>(), {std::string(trimmed(after.get<std::string>()))});
}

void merge_into(Json& lower, const Json& upper, const std::string& key) {
  if (!lower.is_object() || !upper.is_object()) {
    lower = upper;
    return;
  }
  if (has_type(key) && changes_type(lower, upper)) {
    // Every plugin of these kinds has the same key.
    const std::string common = key == "grid" ? "cells" : key == "reconstruction" ? "variables" : "";
    lower = lower.contains(common) ? Json{{common, lower[common]}} : Json::object();
  }
  for (auto item = upper.begin(); item != upper.end(); ++item) {
    merge_into(lower[item.key()], *item, key_path(key, item.key()));
  }
}

Json& list_element(Json& list, std::size_t index, const std::string& key, const Edit& edit) {
  if (list.is_null()) {
    list = Json::array();
  }
  if (list.is_string() && key.starts_with("boundaries.")) {
    list = Json::array({list, list});
  }
  if ((list.is_object() || list.empty()) && key.starts_with("walls.")) {
    const Json both = list.is_object() ? list : Json::object();
    list = Json::array({both, both});
  }
  if (!list.is_array() || index > list.size()) {
    throw InputError(edit.key + " does not exist: " + key + " is " + shown(list) +
                     ". Lists count from 0, and the next free index adds an entry.");
  }
  return list[index];
}

void apply(const Edit& edit, const Json& below, Json& layer) {
  Json* node = &layer;
  std::string key;
  const std::vector<std::string> names = split(edit.key, '.');
  for (const std::string& name : names) {
    if (const auto index = list_index(name); index && !key.empty()) {
      if (node->is_null()) {
        *node = value_at(below, key);
      }
      node = &list_element(*node, *index, key, edit);
    } else {
      if (!node->is_null() && !node->is_object()) {
        throw InputError(edit.key + " does not exist: " + key + " is " + shown(*node) + "." +
                         (node->is_array() ? " Give an index, as in " + key + ".0" : ""));
      }
      if (name == "type" && names.size() > 1 && key_path(key, name) == edit.key) {
        merge_into(*node, {{"type", edit.value}}, key);
        return;
      }
      node = &(*node)[name];
    }
    key = key_path(key, name);
  }
  merge_into(*node, expanded(edit.value, key), key);
}

}  // namespace

Edit parse_edit(const std::string& text) {
  const auto equals = text.find('=');
  const std::string key(trimmed(text.substr(0, equals)));
  const std::vector<std::string> names = split(key, '.');
  const std::string origin = "--set " + excerpt(text) + ": ";
  if (equals == std::string::npos || std::count(names.begin(), names.end(), "") > 0) {
    throw InputError(origin + "write KEY=VALUE, as in --set time.end=100.");
  }
  if (names.size() > max_json_depth) {
    throw InputError(origin + "the nesting is too deep; the limit is " +
                     std::to_string(max_json_depth) + " levels.");
  }
  try {
    return {key, parse_value(text.substr(equals + 1))};
  } catch (const InputError& error) {
    throw InputError(origin + error.what());
  }
}

Json layer_of(const std::vector<Edit>& edits, const Json& below) {
  Json layer = Json::object();
  for (const Edit& edit : edits) {
    apply(edit, below, layer);
  }
  return layer;
}

Json merged(const Json& lower, const Json& upper) {
  Json result = expanded(lower, "");
  merge_into(result, expanded(upper, ""), "");
  return result;
}

Json value_at(const Json& document, const std::string& key) {
  const Json* node = &document;
  for (const std::string& name : split(key, '.')) {
    if (!node->contains(name)) {
      return {};
    }
    node = &node->at(name);
  }
  return *node;
}

}  // namespace poise
