#include <iostream>

#include "case/defaults.hpp"
#include "case/description.hpp"
#include "case/sections.hpp"
#include "command.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

Json object_of(const Json& parameters) {
  Json schema =
      parse_json(R"({"type": "object", "additionalProperties": false, "properties": {}})");
  for (const Json& parameter : parameters) {
    Json& property = schema["properties"][parameter["name"].get<std::string>()];
    const std::string unit = parameter["unit"];
    property = parameter["schema"];
    property["description"] =
        parameter["help"].get<std::string>() + (unit.empty() ? "" : " (" + unit + ")");
    if (!parameter["default"].is_null()) {
      property["default"] = parameter["default"];
    }
  }
  return schema;
}

Json one_key(const std::string& key, const Json& value) { return {{key, value}}; }

Json either(const Json& first, const Json& second) {
  return one_key("anyOf", Json::array({first, second}));
}

Json list_of(const Json& items) { return {{"type", "array"}, {"items", items}}; }

/// No key is required, since the problem may supply it. For the same reason `type` may be left
/// out, and the keys must then be those of some plugin of the kind.
Json plugin_schema(const Registry& registry, const std::string& kind) {
  Json choices = Json::array({one_key("enum", registry.names(kind))});
  for (const std::string& name : registry.names(kind)) {
    const PluginInfo& plugin = registry.find(kind, name);
    Json choice = object_of(describe(plugin)["parameters"]);
    choice["title"] = name;
    choice["properties"]["type"] = {{"const", name}, {"description", plugin.description}};
    if (kind == "problem" || is_listed(kind)) {
      choice["required"] = Json::array({"type"});
    }
    choices.push_back(choice);
  }
  return {{"description", kind_help(kind)}, {"anyOf", choices}};
}

Json analysis_schema(const PluginInfo& plugin) {
  const Json parameters = describe(plugin)["parameters"];
  Json choices =
      Json::array({one_key("type", Json::array({"boolean", "null"})), object_of(parameters)});
  if (!parameters.empty()) {
    choices.push_back(parameters[0]["schema"]);
  }
  return {{"description", plugin.description}, {"anyOf", choices}};
}

Json boundaries_schema() {
  const Json name = one_key("enum", boundary_names());
  Json pair = list_of(name);
  pair["minItems"] = pair["maxItems"] = 2;
  return {{"description", "By axis name: one boundary, or a pair for the two ends"},
          {"type", "object"},
          {"additionalProperties", either(name, pair)}};
}

void add_wall_keys(const Registry& registry, Json& wall) {
  for (const std::string& name : registry.names("physics")) {
    wall["properties"].update(
        object_of(describe(registry.find("physics", name))["wall_parameters"])["properties"]);
  }
}

Json walls_schema(const Json& wall) {
  Json pair = list_of(either(wall, one_key("type", "null")));
  pair["minItems"] = pair["maxItems"] = 2;
  return {{"description", wall["description"]},
          {"type", "object"},
          {"additionalProperties", either(wall, pair)}};
}

Json case_schema(const Registry& registry) {
  Json schema = parse_json(R"({"$schema": "http://json-schema.org/draft-07/schema#",
                               "title": "Poise case", "required": ["problem"]})");
  for (const Section& section : describe_settings()) {
    Json object = object_of(section.parameters);
    if (section.key.empty()) {
      schema.update(object);
      continue;
    }
    object["description"] = section.help;
    Json& properties = schema["properties"];
    if (section.key == "time.step") {
      properties["time"]["properties"]["step"] = either(object["properties"]["type"], object);
    } else if (section.key == "walls") {
      add_wall_keys(registry, object);
      properties["walls"] = walls_schema(object);
    } else {
      properties[section.key] = section.key == "species" ? list_of(object) : object;
    }
  }
  Json& properties = schema["properties"];
  for (const std::string& kind : plugin_kinds()) {
    if (kind == "analysis") {
      continue;
    }
    Json* place = &schema;
    for (const std::string& name : split(key_of_kind(kind), '.')) {
      place = &(*place)["properties"][name];
    }
    *place =
        is_listed(kind) ? list_of(plugin_schema(registry, kind)) : plugin_schema(registry, kind);
  }
  properties["solver"]["properties"]["preconditioner"]["anyOf"].push_back(
      one_key("const", automatic));
  for (const std::string& name : registry.names("analysis")) {
    properties["output"]["properties"][name] = analysis_schema(registry.find("analysis", name));
  }
  properties["network"]["anyOf"].push_back(one_key("type", "null"));
  properties["boundaries"] = boundaries_schema();
  properties["$schema"] = one_key("type", "string");
  return schema;
}

int schema(Invocation& invocation) {
  std::cout << pretty_json(case_schema(invocation.registry())) << '\n';
  return exit_status::done;
}

const Registration registration({
    .name = "schema",
    .summary = "Print a JSON Schema of the case file, for editors",
    .details = R"(Save it, and name it in a case file: "$schema": "poise.schema.json".)",
    .run = schema,
});

}  // namespace
}  // namespace poise
