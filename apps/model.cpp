#include <iostream>

#include "case/resolve.hpp"
#include "python.hpp"
#include "run/rehearsal.hpp"
#include "text/json.hpp"

namespace poise {
namespace {

/// Lets a problem try out the runs that it would recommend.
class TrialHost final : public ConsoleHost {
 public:
  explicit TrialHost(const Registry& registry) : registry_(&registry) {}

  [[nodiscard]] std::string refusal_of(const Overrides& keys) const override {
    ConsoleHost silent;
    silent.mute();
    try {
      rehearse(parse_case(*registry_, silent, "{}", keys, ""), *registry_, silent);
    } catch (const InputError& error) {
      // Less the name of the case, and of the plugin.
      const std::string message = error.what();
      const std::size_t start = message.find(": ", message.find(": ") + 1);
      return start == std::string::npos ? message : message.substr(start + 2);
    }
    return "";
  }

 private:
  const Registry* registry_;
};

/// Asks the problems in turn, until one can read the file.
ModelReport report_on(const std::string& path, Invocation& invocation) {
  const TrialHost host(invocation.registry());
  std::string refusal;
  for (const std::string& name : invocation.registry().names(Problem::kind)) {
    const std::unique_ptr<Plugin> plugin = invocation.registry().find(Problem::kind, name).create();
    try {
      if (auto report = static_cast<Problem&>(*plugin).describe_model(host, path)) {
        return std::move(*report);
      }
    } catch (const InputError& error) {
      refusal += (refusal.empty() ? "" : "\n") + std::string(error.what());
    }
  }
  throw InputError(refusal.empty() ? "no installed problem reads model files." : refusal);
}

Json json_of(const ModelReport::Record& record) {
  Json object = Json::object();
  for (const auto& entry : record) {
    std::visit([&](const auto& value) { object[entry.first] = value; }, entry.second);
  }
  return object;
}

std::string printed(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

int model(Invocation& invocation) {
  const std::optional<Picture> picture = Picture::asked_for(invocation);
  const ModelReport report = report_on(invocation.operands()[0], invocation);
  Json json = json_of(report.facts);
  json["zones"] = Json::array();
  for (const ModelReport::Record& zone : report.zones) {
    json["zones"].push_back(json_of(zone));
  }
  std::cout << (invocation.has("json") ? printed(json) : report.text);
  if (picture) {
    for (std::size_t k = 0; k < report.profiles.names.size(); ++k) {
      json["profiles"][report.profiles.names[k]] = report.profiles.columns[k];
    }
    picture->draw("model", printed(json));
  }
  return exit_status::done;
}

const Registration registration({
    .name = "model",
    .summary = "Say what a model file holds, and list the zones that can be run",
    .operands = {"FILE"},
    .options = {{"json", "", "Print JSON, in cgs units"},
                {"output", "FILE", "Also draw the model with its zones: .png, .svg or .pdf"}},
    .details = python_help,
    .run = model,
});

}  // namespace
}  // namespace poise
