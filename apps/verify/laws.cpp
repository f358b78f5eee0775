#include "verify/laws.hpp"

#include <algorithm>
#include <exception>
#include <map>

#include "registry/paths.hpp"

namespace poise::verify {

Overrides Subject::overrides_at(const std::string& key) const {
  const std::unique_ptr<Plugin> plugin = info.create();
  Parameters parameters;
  plugin->declare(parameters);
  Overrides placed;
  for (std::string text : overrides) {
    const bool prefixed = text.starts_with(info.kind + ".");
    text.erase(0, prefixed ? info.kind.size() + 1 : 0);
    const std::string name = text.substr(0, text.find_first_of(".="));
    const auto is_named = [&](const Parameter& parameter) { return parameter.name == name; };
    const bool in_section = text.find('.') < text.find('=');
    const std::vector<std::string> kinds = plugin_kinds();
    const bool of_case = in_section || std::ranges::count(kinds, name) > 0;
    if (prefixed || !of_case || std::ranges::any_of(parameters.list(), is_named)) {
      text.insert(0, key + ".");
    }
    placed.push_back(text);
  }
  return placed;
}

std::optional<Case> Subject::example(Report& report) const {
  const std::unique_ptr<Plugin> plugin = info.create();
  Parameters parameters;
  plugin->declare(parameters);
  const std::filesystem::path path = data_directory() / "examples" / (info.name + ".json");
  if (!overrides.empty() || !std::filesystem::exists(path) ||
      std::ranges::none_of(parameters.list(), &Parameter::is_required)) {
    return std::nullopt;
  }
  report.note("case", path.string());
  return load_case(registry, host, path);
}

bool needs_mpi(const std::string& kind) {
  return kind == Physics::kind || kind == Preconditioner::kind;
}

void check_laws(const Subject& subject, Report& report) {
  const std::map<std::string, void (*)(const Subject&, Report&)> checks{
      {Analysis::kind, check_analysis},
      {Eos::kind, check_eos},
      {Flux::kind, check_flux},
      {Grid::kind, check_grid},
      {Integrator::kind, check_integrator},
      {Network::kind, check_network},
      {Physics::kind, check_physics},
      {Preconditioner::kind, check_preconditioner},
      {Problem::kind, check_problem},
      {Reconstruction::kind, check_reconstruction},
      {Source::kind, check_source},
      {WellBalance::kind, check_wellbalance}};
  checks.at(subject.info.kind)(subject, report);
}

void for_accepted_dimensions(const std::function<void(int)>& attempt) {
  std::vector<std::exception_ptr> refusals;
  for (const int dimension : {2, 3, 1}) {
    try {
      attempt(dimension);
    } catch (const InputError&) {
      refusals.push_back(std::current_exception());
    }
  }
  if (refusals.size() == 3) {
    std::rethrow_exception(refusals.front());
  }
}

std::vector<Vec3> scattered_points(int count) {
  std::vector<Vec3> points;
  for (int n = 1; n <= count; ++n) {
    const auto spread = [n](double square) { return std::fmod(n * std::sqrt(square), 1.0); };
    points.emplace_back(spread(2), spread(3), spread(7));
  }
  return points;
}

}  // namespace poise::verify
