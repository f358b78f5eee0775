#include "case/review.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "case/layers.hpp"
#include "case/sections.hpp"
#include "poise/text.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

bool is_close(const Json& first, const Json& second) {
  if (first.is_array() && second.is_array()) {
    return std::ranges::equal(first, second, is_close);
  }
  return first.is_number() && second.is_number()
             ? std::abs(first.get<double>() - second.get<double>()) <=
                   1e-9 * std::abs(first.get<double>())
             : first == second;
}

std::string in_words(const Json& value) {
  return value.is_number() ? number_text(value.get<double>()) : shown(value);
}

void warn_of_idle_key(const std::string& key, const Json& value, const std::string& reason,
                      const Host& host) {
  host.warn(key + " is " + in_words(value) + ", but has no effect, since " + reason);
}

void warn_of_idle_settings(const Case& chosen, const CaseLayers& layers, const Host& host) {
  Settings untouched;
  const Json usual = merged(read_settings(Json::object(), untouched, {}), layers.defaults);
  const auto check = [&](const std::string& key, bool idle, const std::string& reason) {
    if (const Json value = value_at(layers.resolved, key); idle && value != value_at(usual, key)) {
      warn_of_idle_key(key, value, reason, host);
    }
  };
  const Settings& settings = chosen.settings;
  const bool solves = settings.time.implicit || !settings.from.empty();
  const std::string is_explicit = "the integrator " + chosen.integrator.name + " is explicit";
  for (const char* key : {"solver.method", "solver.tolerance", "solver.max_iterations"}) {
    check(key, !solves, is_explicit);
  }
  check("solver.preconditioner", !solves && chosen.names_preconditioner, is_explicit);
  check("solver.burn_tolerance", !chosen.network, "the case has no network");
  check("solver.eos_tolerance", chosen.eos->gamma_law().has_value(),
        chosen.eos.label() + " is used exactly");
  check("output.profile_steps", settings.output.profile_interval.has_value(),
        "output.profile_interval is set");
  check("seed", chosen.problem->noise() == 0 && chosen.physics.empty(),
        chosen.problem.label() + " has no noise");
}

void warn_of_long_step(const Case& chosen, const Host& host) {
  const TimeSettings& time = chosen.settings.time;
  const double rate = norm(Equations(chosen).frame_rotation());
  if (const double longest = (time.implicit ? 1 : 0.25) / rate;
      time.step.dt.value_or(0) > longest) {
    std::ostringstream message;
    message.precision(3);
    message << "time.step.dt is " << time.step.dt.value_or(0) << " s, but the frame turns at "
            << rate << " rad/s, so steps over " << longest << " s cannot follow its inertial waves";
    host.warn(message.str());
  }
}

void warn_of_dropped_sources(const Case& chosen, const Json& defaults, const Host& host) {
  for (const Json& source : value_at(defaults, "sources")) {
    const Json type = value_at(source, "type");
    if (type.is_string() && std::ranges::none_of(chosen.sources, [&](const auto& kept) {
          return match_name(type.get<std::string>(), {kept.name}).has_value();
        })) {
      host.warn(
          "sources leaves out " + shown(type) + ", which " + chosen.problem.label() +
          " has by default. A list replaces the problem's whole, so name all that should act");
    }
  }
}

}  // namespace

Json Review::bind(Plugin& plugin, const Json& given, const Place& place) {
  Parameters parameters(place.defaults_version);
  plugin.declare(parameters);
  std::vector<Json> before;
  std::ranges::transform(parameters.list(), std::back_inserter(before), value_of);
  Json values = poise::bind(parameters, given, place, {"type"});
  for (std::size_t n = 0; const Parameter& parameter : parameters.list()) {
    if (const Json& value = values[parameter.name]; value != before[n++]) {
      changed_.push_back(
          {key_path(place.key, parameter.name), value, parameter.is_idle, parameter.why_idle});
    }
  }
  return values;
}

/// A resolved case gives every key. So the problem's own counts only if it is typed, or is not its
/// default; and a rival that is typed over a file is meant to win.
void Review::judge(const CaseDefaults::Rival& rival, const CaseLayers& layers, const Place& top,
                   const Host& host) const {
  const Place own = top / Problem::kind / rival.own_key;
  const Json value = value_at(layers.resolved, rival.key);
  const Json expected = value_at(layers.defaults, rival.key);
  const bool typed = std::ranges::count(top.typed_keys, own.key) > 0;
  const bool meant = typed || (std::ranges::count(changed_, own.key, &Changed::key) > 0 &&
                               (rival.fatal || !(top / rival.key).is_typed()));
  if (!meant || value.is_null() || is_close(value, expected)) {
    return;
  }
  const std::string message =
      own.key + " is " + in_words(value_at(layers.resolved, own.key)) + ", but " + rival.key +
      " is " + in_words(value) + ", which overrides it. Remove one of them" +
      (expected.is_null() ? "" : ", or make " + rival.key + " " + in_words(expected));
  rival.fatal ? host.object(message + ".") : host.warn(message);
}

void Review::speak(const Case& chosen, const CaseLayers& layers, const Place& top,
                   const Host& host) const {
  for (const CaseDefaults::Rival& rival : layers.rivals) {
    judge(rival, layers, top, host);
  }
  warn_of_dropped_sources(chosen, layers.defaults, host);
  warn_of_idle_settings(chosen, layers, host);
  warn_of_long_step(chosen, host);

  // A source may ask the problem for a profile only when it comes to a site.
  const Site site = chosen.grid->site_at({0.5, 0.5, 0.5});
  const auto visit = [&](const auto& plugin) {
    std::ignore = plugin->cell_coefficients(site);
    std::ignore = plugin->face_coefficients(site);
  };
  if (std::ranges::any_of(changed_,
                          [](const Changed& one) { return one.is_idle && one.is_idle(); })) {
    std::ranges::for_each(chosen.sources, visit);
    std::ranges::for_each(chosen.physics, visit);
  }
  for (const Changed& one : changed_) {
    if (one.is_idle && one.is_idle() && one.value != value_at(layers.defaults, one.key)) {
      warn_of_idle_key(one.key, one.value, one.why_idle, host);
    }
  }
}

}  // namespace poise
