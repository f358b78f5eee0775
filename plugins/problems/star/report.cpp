#include "report.hpp"

#include <filesystem>
#include <iomanip>
#include <sstream>

#include "domain.hpp"
#include "files/formats.hpp"

namespace star {
namespace {

std::string figure(double value) { return std::isfinite(value) ? brief(value, 3) : "-"; }

std::string with_solar(double value, const std::string& unit, Quantity quantity) {
  return std::isfinite(value) ? brief(value, 4) + " " + unit + " (" +
                                    brief(value / nominal_solar_value(quantity), 4) + " solar)"
                              : "not in the file";
}

std::string verdict(const ZoneFacts& zone) {
  if (zone.obstacle.empty()) {
    return "yes";
  }
  return zone.suits ? "up to " + brief(zone.suited.top, 4) + " cm; above, " + zone.obstacle
                    : "no: " + zone.obstacle;
}

void add_row(std::ostream& out, const std::vector<std::string>& cells) {
  for (std::size_t k = 0; k + 1 < cells.size(); ++k) {
    out << std::setw(k == 0 ? 4 : 11) << cells[k];
  }
  out << (cells.back().empty() ? "" : "  ") << cells.back() << '\n';
}

void add_zones(const Analysis& star, std::ostream& out, poise::ModelReport& report) {
  add_row(out, {"zone", "r_min", "r_max", "pressure", "luminosity", "speed", "Mach", "turnover",
                "Poise suits it"});
  add_row(out, {"", "cm", "cm", "heights", "erg/s", "cm/s", "number", "s", ""});
  for (const ZoneFacts& zone : star.zones) {
    add_row(out,
            {std::to_string(report.zones.size()), brief(zone.span.bottom, 4),
             brief(zone.span.top, 4), figure(zone.scale_heights), figure(zone.luminosity),
             figure(zone.speed), figure(zone.mach), figure(zone.turnover_time()), verdict(zone)});
    report.zones.push_back({{"r_min", zone.span.bottom},
                            {"r_max", zone.span.top},
                            {"pressure_scale_heights", zone.scale_heights},
                            {"mass", zone.mass},
                            {"luminosity", zone.luminosity},
                            {"velocity", zone.speed},
                            {"model_velocity", zone.model_speed},
                            {"mach", zone.mach},
                            {"turnover_time", zone.turnover_time()},
                            {"guessed", star.convection.guessed},
                            {"suitable", zone.suits},
                            {"suitable_r_max", zone.suits ? zone.suited.top : NAN},
                            {"obstacle", zone.obstacle}});
  }
  out << "The luminosity is the most that convection carries. Speeds are from mixing-length "
         "theory.\n";
}

poise::Table profiles_of(const Analysis& star) {
  const Model& model = star.model;
  poise::Table table{{"radius [cm]"}, {model.log_compactness.x}};
  const auto add = [&](const std::string& name, const auto& profile) {
    table.names.push_back(name);
    std::ranges::transform(model.log_compactness.x,
                           std::back_inserter(table.columns.emplace_back()), profile);
  };
  add("density [g/cm^3]", [&](double r) { return model.density(r); });
  add("temperature [K]", [&](double r) { return model.temperature(r); });
  add("mean mass number",
      [&](double r) { return star.mixture.composition(star.mixture.amounts_at(r)).abar; });
  if (!model.specific_luminosity.empty()) {
    add("luminosity [erg/s]", [&](double r) { return model.luminosity(r); });
  }
  return table;
}

/// Why a run of that zone, or of the usual one, would be refused.
std::string refusal_of(const poise::Host& host, const Model& model,
                       std::optional<std::size_t> zone) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(model.path, ignored)) {
    return "";  // A pipe can be read only once.
  }
  // The background depends only on the cells along the radius.
  std::string refusal = host.refusal_of(
      {"problem.type=star", "problem.file=" + std::filesystem::absolute(model.path).string(),
       "problem.zone=" + (zone ? std::to_string(*zone) : "null"), "grid.cells=[128,4]"});
  return refusal.empty() ? "" : "a run with the usual grid is refused: " + refusal;
}

}  // namespace

poise::ModelReport report_on(const poise::Host& host, Analysis star) {
  const Domain domain = choose_domain(star, {});
  std::string default_refusal;
  if (domain.zone && !star.model.specific_luminosity.empty()) {
    default_refusal = refusal_of(host, star.model, std::nullopt);
  }
  for (std::size_t k = 0; k < star.zones.size(); ++k) {
    ZoneFacts& zone = star.zones[k];
    if (const std::string refusal = !zone.suits        ? ""
                                    : k == domain.zone ? default_refusal
                                                       : refusal_of(host, star.model, k);
        !refusal.empty()) {
      zone.suits = false;
      zone.obstacle = refusal;
    }
  }
  const Model& model = star.model;
  const double mass = model.mass(model.extent.top);
  const double radius = model.header.radius.value_or(model.extent.top);
  const double luminosity = model.header.luminosity.value_or(
      model.specific_luminosity.empty() ? NAN : model.luminosity(radius));
  poise::ModelReport report;
  report.facts = {{"format", format_name(model.format)},
                  {"mass", mass},
                  {"radius", radius},
                  {"luminosity", luminosity},
                  {"rows", static_cast<int>(model.log_density.x.size())},
                  {"zones_from", star.convection.evidence}};
  report.profiles = profiles_of(star);

  std::ostringstream out;
  out << model.path << " is " << format_description(model.format) << ", with "
      << model.log_density.x.size() << " rows " << radii_text(model.extent) << ".\n"
      << "  mass        " << with_solar(mass, "g", Quantity::mass) << '\n'
      << "  radius      " << with_solar(radius, "cm", Quantity::radius) << '\n'
      << "  luminosity  " << with_solar(luminosity, "erg/s", Quantity::luminosity) << "\n\n";
  if (star.zones.empty()) {
    out << where_zones_are(star) << ".\n";
  } else {
    out << "Convection zones, " << (star.convection.guessed ? "a guess from " : "from ")
        << star.convection.evidence << ":\n";
    add_zones(star, out, report);
  }
  if (domain.zone && !model.specific_luminosity.empty() && default_refusal.empty()) {
    const Physics physics = star.physics(domain.span);
    out << "\nA case that names only this file runs zone " << *domain.zone << ", on a grid "
        << radii_text(domain.span) << ", with " << physics.name() << ".\n";
    report.facts.insert(report.facts.end(), {{"default_zone", static_cast<int>(*domain.zone)},
                                             {"default_r_min", domain.span.bottom},
                                             {"default_r_max", domain.span.top}});
  }
  report.text = out.str();
  return report;
}

}  // namespace star
