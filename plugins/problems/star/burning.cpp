#include "burning.hpp"

#include <array>

namespace star {

Stage stage_of(const Model& model, const Span& span) {
  double place = span.bottom;
  double most = 0;
  for (const double r : model.burning.x) {
    const double power = model.burning(r) * model.density(r) * r * r;
    if (r >= span.bottom && r <= span.top && power > most) {
      most = power;
      place = r;
    }
  }
  const double temperature = model.temperature(place);
  return temperature < 8e7 ? Stage::hydrogen : temperature < 4e8 ? Stage::helium : Stage::advanced;
}

namespace {

bool lists(const Model& model, const std::string& name) {
  return std::ranges::any_of(model.constituents,
                             [&](const Constituent& one) { return one.species.name == name; });
}

/// The model's isotopes, and those that last too short a time for it to list them.
std::string nuclei_of(const Model& model, const Span& span, Stage stage) {
  constexpr double negligible = 1e-10;
  std::vector<std::string> names;
  for (const Constituent& constituent : model.constituents) {
    const std::string& name = constituent.species.name;
    const bool present = std::ranges::any_of(constituent.fraction.x, [&](double r) {
      return r >= span.bottom && r <= span.top && constituent.fraction(r) > negligible;
    });
    // Heavier nuclei only stand by while hydrogen or helium burns.
    const double heaviest = stage == Stage::hydrogen ? 18 : stage == Stage::helium ? 24 : 300;
    if (present && name.find_first_of("0123456789") != std::string::npos &&
        constituent.species.mass_number <= heaviest) {
      names.push_back(name);
    }
  }
  const std::array<std::vector<std::string>, 3> between{
      {{"h1", "d", "he3", "he4", "li7", "be7", "b8", "c12", "c13", "n13", "n14", "n15", "o15",
        "o16", "o17", "f17"},
       {"he4", "c12", "o16", "o18", "f18", "ne20", "ne22"},
       {"h1", "he4", "c12", "o16", "ne20", "na23", "mg24", "al27", "si28", "p31", "s32"}}};
  std::ranges::copy_if(
      between.at(static_cast<std::size_t>(stage)), std::back_inserter(names),
      [own = names](const auto& name) { return std::ranges::count(own, name) == 0; });
  std::string list;
  for (const std::string& name : names) {
    list += (list.empty() ? "[\"" : ", \"") + name + '"';
  }
  return list + ']';
}

}  // namespace

void set_network(poise::CaseDefaults& defaults, const Model& model, const Span& span,
                 bool like_model) {
  if (!model.composition_is_given || model.constituents.empty()) {
    throw poise::InputError(R"(`heating_from` is "network", but )" + model.path +
                            " has no isotopes to burn. Add their columns (h1, he4, c12, ...)");
  }
  const Stage stage = stage_of(model, span);
  const std::string type = defaults.network(stage == Stage::hydrogen ? "hydrogen"
                                            : stage == Stage::helium ? "helium"
                                                                     : "");
  if (type.empty()) {
    throw poise::InputError(
        "these layers burn carbon or heavier fuel, which needs a file of rates. Give "
        R"("network": {"type": "reaclib", "file": FILE})");
  }
  defaults.set("network.type", type);
  if (type == "reaclib") {
    defaults.set_json("network.suggested_nuclei", nuclei_of(model, span, stage));
  }
  if (like_model && model.header.has_version &&
      (type == "hydrogen" || type == "helium" || type == "reaclib")) {
    defaults.set("network.screening_method", "chugunov");
  }
  if (like_model && model.header.by_mesa && (type == "hydrogen" || type == "helium")) {
    defaults.set("network.nitrogen_rate", "nacre");
  }
  if (like_model && type == "helium" && (lists(model, "o18") || lists(model, "ne22"))) {
    defaults.set("network.nitrogen_ash", "ne22");
  }
}

double neutrino_cooling(const Model& model, const Span& cell) {
  const double r = cell.middle();
  return model.neutrino_loss.empty() ? 0 : model.neutrino_loss(r) * model.density(r);
}

double nuclear_luminosity(const poise::Flow& flow, const Resolution& resolution) {
  std::array<double, 2> sums{};
  const int missing = 2 - resolution.area_power;
  flow.for_each_cell([&](const poise::FlowRow& row, int i) {
    const double r = row.height[i];
    const double weight = row.volume[i] * (missing == 0 ? 1 : missing == 1 ? r : r * r);
    sums = {sums[0] + weight * row.nuclear_heating[i], sums[1] + weight};
  });
  flow.sum(sums);
  const auto [bottom, top] = resolution.span;
  return sums[0] / sums[1] * 4 * poise::constants::pi / 3 *
         (std::pow(top, 3) - std::pow(bottom, 3));
}

}  // namespace star
