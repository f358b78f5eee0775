#include "io/summary.hpp"

#include <fstream>

#include "releases/releases.hpp"
#include "text/json.hpp"

namespace poise {
namespace {

/// What is not finite becomes null.
Json object_of(const Figures& figures) {
  Json object = Json::object();
  for (const auto& [name, value] : figures) {
    object[name] = value;
  }
  return object;
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

template <class Visit>
void for_each_plugin(const Simulation& simulation, const Visit& visit) {
  const Case& setup = simulation.setup();
  visit(setup.problem);
  visit(setup.grid);
  visit(setup.eos);
  visit(setup.flux);
  visit(setup.reconstruction);
  visit(setup.wellbalance);
  std::ranges::for_each(setup.sources, visit);
  if (setup.network) {
    visit(*setup.network);
  }
  std::ranges::for_each(setup.analyses, visit);
  std::ranges::for_each(setup.physics, visit);
  visit(setup.integrator);
  if (const Chosen<Preconditioner>* preconditioner = simulation.preconditioner()) {
    visit(*preconditioner);
  }
}

Json plugins_of(const Simulation& simulation) {
  Json plugins = Json::array();
  for_each_plugin(simulation, [&](const auto& chosen) {
    plugins.push_back({{"kind", chosen->kind}, {"name", chosen.name}, {"library", chosen.library}});
  });
  return plugins;
}

Json references_of(const Simulation& simulation) {
  Json references = Json::array();
  const auto add = [&](const std::string& part, const std::string& work) {
    references.push_back({{"for", part}, {"cite", work}});
  };
  add("Poise", "Edelmann et al. (2021), A&A 652, A53");
  for_each_plugin(simulation, [&](const auto& chosen) {
    for (const std::string& work : chosen->references()) {
      add(releases::cited_as(chosen->kind, chosen.name), work);
    }
  });
  return references;
}

}  // namespace

void write_summary(const Path& path, const Simulation& simulation, const Summary& summary) {
  const Model& model = simulation.model();
  const Counters& counters = simulation.counters();
  Json iterations;
  for (const auto& [name, kind] : Iterations::kinds) {
    iterations[name] = counters.iterations.*kind;
  }
  const Json json{
      {"format_version", format_version},
      {"version", POISE_VERSION},
      {"status", std::array{"finished", "stopped", "failed"}[static_cast<int>(summary.status)]},
      {"reason", text_or_null(summary.reason)},
      {"time", counters.time},
      {"steps", counters.steps},
      {"rejected_steps", counters.rejected_steps},
      {"cells", model.block.global_count()},
      {"ranks", model.mesh.ranks.size()},
      {"rhs_evaluations", counters.rhs_evaluations},
      {"solver_iterations", counters.solver_iterations},
      {"iterations", iterations},
      {"preconditioner", text_or_null(simulation.method())},
      {"background_updates", counters.background_updates},
      {"solve_seconds", counters.solve_seconds},
      {"output_seconds", summary.output_seconds},
      {"wall_seconds", summary.wall_seconds},
      {"timing", object_of(counters.seconds)},
      {"peak_bytes_per_cell", summary.peak_memory / model.block.global_count()},
      {"final", object_of(summary.last_row)},
      {"results", object_of(summary.results)},
      {"plugins", plugins_of(simulation)},
      {"references", references_of(simulation)}};
  write_text(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

std::optional<double> read_finishing_time(const Path& path) {
  std::ifstream file(path);
  Json json = Json::parse(file, nullptr, false);
  if (json.is_object() && json["status"] == "finished" && json["time"].is_number()) {
    return json["time"].get<double>();
  }
  return std::nullopt;
}

}  // namespace poise
