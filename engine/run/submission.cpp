#include "run/submission.hpp"

#include "io/checkpoint.hpp"
#include "io/run_folder.hpp"
#include "releases/releases.hpp"
#include "run/earlier_run.hpp"
#include "text/json.hpp"

namespace poise {
namespace {

/// The keys `from` and `from_time` of the run in a folder; empty if it has none.
Json origin_of(const Path& folder, const Host& host) {
  try {
    const Json stored = parse_json(host.read_text(folder / file_name::resolved_case));
    if (stored.contains("from") && stored["from"].is_string()) {
      return {{"from", stored["from"]}, {"from_time", stored.value("from_time", Json())}};
    }
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): no run has begun there.
  }
  return Json::object();
}

void refuse_own_folder(const Path& from, const Path& folder) {
  if (std::error_code missing;
      std::filesystem::equivalent(from, folder, missing) ||
      std::filesystem::equivalent(from, folder / file_name::checkpoint, missing)) {
    throw InputError("--from names the run's own folder, " + folder.string() +
                     ", whose results would be lost. Choose another --output.");
  }
}

}  // namespace

Case Submission::load(const Registry& registry, ConsoleHost& host, const Room* room) const {
  const Path checkpoint = folder / file_name::checkpoint;
  std::error_code ignored;
  const bool goes_on = resume && std::filesystem::exists(checkpoint, ignored);
  Json origin = resume ? origin_of(folder, host) : Json::object();
  if (from) {
    refuse_own_folder(*from, folder);
  }
  if (from && !goes_on) {
    origin = {{"from", std::filesystem::absolute(*from, ignored).string()}, {"from_time", nullptr}};
  }
  Overrides all = overrides;
  for (const auto& [key, value] : origin.items()) {
    all.push_back(key + "=" + pretty_json(value));
  }

  int version = CaseDefaults::newest_version;
  if (goes_on) {
    version = defaults_version_of(checkpoint);
    if (version < CaseDefaults::newest_version) {
      host.let_objections_pass();
    }
  } else if (!origin.empty()) {
    version = releases::defaults_after(
        defaults_version_of(checkpoint_at(origin["from"].get<std::string>())));
  }
  Case setup = load_case(registry, host, file, all, version,
                         [&](const Settings& settings, const Grid& grid) {
                           if (room != nullptr) {
                             room->require(settings, grid);
                           }
                         });

  Settings& settings = setup.settings;
  if (!settings.from.empty() && !goes_on) {
    refuse_own_folder(settings.from, folder);
    if (const std::optional<double> reached = time_of(checkpoint_at(settings.from));
        reached && !settings.from_time) {
      settings.from_time = reached;
      Json resolved = parse_json(setup.json);
      resolved["from_time"] = *reached;
      setup.json = pretty_json(resolved);
    }
  }
  return setup;
}

}  // namespace poise
