#include "io/identity.hpp"

#include <sstream>

#include "background/layer_sums.hpp"
#include "io/hash.hpp"
#include "text/json.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

constexpr std::string_view species_prefix = "identity/nucleus/";

bool is_path(const Json& value) {
  return value.is_string() && value.get_ref<const std::string&>().starts_with('/');
}

/// A key that only one side has comes from another plugin, or from another version of Poise.
void collect(const std::string& key, const Json& before, const Json& now,
             std::vector<Change>& changes) {
  const bool lists = before.is_array() && now.is_array() && before.size() == now.size() &&
                     !now.empty() && now[0].is_object();
  if (lists || (before.is_object() && now.is_object())) {
    for (const auto& item : now.items()) {
      const Json::json_pointer place = Json::json_pointer() / item.key();
      if (before.contains(place)) {
        collect(key_path(key, item.key()), before[place], item.value(), changes);
      }
    }
  } else if (before != now && !(is_path(before) && is_path(now))) {
    changes.push_back({key, shown(before), shown(now)});
  }
}

/// A property of the cells, whose means over the layers stand for it.
struct Trait {
  enum Of { grid, background, eos };
  Of of;
  std::string name;
  /// Whether it is compared layer by layer, rather than against its largest value.
  bool positive;
  std::function<double(const Index&)> value;
};

std::vector<Trait> traits_of(const Equilibrium& model) {
  const auto shape = [&](const Index& cell) -> auto& { return model.mesh.cells(cell); };
  const auto reference = [&](In ReferenceValues<In>::*member) {
    return [&model, member](const Index& c) { return (model.reference(c).values.*member)[c[0]]; };
  };
  // Size and direction in one number, which cannot cancel.
  const auto gist = [](const std::array<In, 3>& rows, const Index& cell) {
    const Vec3 vector = vector_at(rows, cell[0]);
    return norm(vector) + dot(vector, {0.2, 0.3, 0.5});
  };
  std::vector<Trait> traits{
      {Trait::grid, "position", false, [=](const Index& c) { return gist(shape(c).position, c); }},
      {Trait::grid, "volume", true, [=](const Index& c) { return shape(c).volume[c[0]]; }},
      {Trait::background, "density", true, reference(&ReferenceValues<In>::density)},
      {Trait::background, "pressure", true, reference(&ReferenceValues<In>::pressure)},
      {Trait::background, "gravity", false,
       [&model, gist](const Index& c) { return gist(model.gravity(c), c); }},
      {Trait::background, "velocity", false,
       [&model, gist](const Index& c) { return gist(model.reference(c)->velocity, c); }}};
  for (int s = 0; s < model.layout.species; ++s) {
    traits.push_back({Trait::background, "species_" + model.background.species()[s].name, false,
                      [&model, s](const Index& c) {
                        return model.reference(c).scalars[model.layout.carried + s][c[0]];
                      }});
  }
  traits.push_back({Trait::eos, "temperature", true, reference(&ReferenceValues<In>::temperature)});
  traits.push_back({Trait::eos, "gamma1", true, reference(&ReferenceValues<In>::gamma1)});
  traits.push_back({Trait::eos, "gruneisen", true, reference(&ReferenceValues<In>::gruneisen)});
  return traits;
}

/// The cells have random weights, so that differences within a layer show too.
LayerSums fingerprint(const Equilibrium& model, const std::vector<Trait>& traits) {
  const Block& block = model.block;
  LayerSums means(model, static_cast<int>(traits.size()));
  std::vector<double> values(block.size[0]);
  for (int row = 0; row < block.rows(); ++row) {
    means.enter_row(row);
    for (std::size_t t = 0; t < traits.size(); ++t) {
      for (int i = 0; i < block.size[0]; ++i) {
        const Index cell = shifted(block.row_start(row), 0, i);
        const double weight = 0.5 + scramble(block.number(block.global(cell))) % 1024 / 1024.0;
        values[i] = weight * traits[t].value(cell);
      }
      means.add(static_cast<int>(t), values.data());
    }
  }
  means.average();
  return means;
}

/// The largest relative difference, and its layer.
std::pair<double, std::size_t> compare(std::span<const double> before, std::span<const double> now,
                                       bool positive) {
  if (before.size() != now.size()) {
    return {1, 0};
  }
  const auto size = [&](std::size_t n) { return std::max(std::abs(before[n]), std::abs(now[n])); };
  double scale = 0;
  for (std::size_t n = 0; n < now.size(); ++n) {
    scale = std::max(scale, size(n));
  }
  std::pair<double, std::size_t> largest;
  for (std::size_t n = 0; n < now.size() && scale > 0; ++n) {
    largest = std::max(largest, {std::abs(now[n] - before[n]) / (positive ? size(n) : scale), n});
  }
  return largest;
}

/// Each one's place in the order, its mass number and its charge.
SavedValues nuclei_of(const std::vector<Species>& species) {
  SavedValues nuclei;
  for (const Species& one : species) {
    const double place = nuclei.size();
    nuclei[std::string(species_prefix) + one.name] = {place, one.mass_number, one.charge};
  }
  return nuclei;
}

std::string nuclei_text(const SavedValues& values) {
  std::map<double, std::string> ordered;
  for (const auto& [name, nucleus] : values) {
    if (name.starts_with(species_prefix)) {
      ordered[nucleus.at(0)] = name.substr(species_prefix.size()) + " (A " +
                               number_text(nucleus.at(1)) + ", Z " + number_text(nucleus.at(2)) +
                               ")";
    }
  }
  std::string text;
  for (const auto& [place, words] : ordered) {
    text += (text.empty() ? "" : ", ") + words;
  }
  return text.empty() ? "none" : text;
}

void check_fields(const Fields& fields, const SavedValues& values) {
  const std::string_view prefix = "checksums/state/field_";
  std::vector<std::string> before;
  for (const auto& [name, checksum] : values) {
    if (name.starts_with(prefix)) {
      before.push_back(name.substr(prefix.size()));
    }
  }
  std::vector<std::string> now;
  std::ranges::transform(fields.evolving(), std::back_inserter(now), &Component::name);
  std::ranges::transform(fields.advanced(), std::back_inserter(now), &Component::name);
  std::ranges::sort(now);
  if (now != before) {
    const auto text = [](const std::vector<std::string>& names) {
      return names.empty() ? "none" : join(names);
    };
    throw Misfit("set of the physics' fields: they were " + text(before) + ", and are now " +
                 text(now) + ". A new run can take over its state with --from");
  }
}

}  // namespace

Changes::Changes(const std::string& before, const std::string& now) {
  std::array cases{parse_json(before), parse_json(now)};
  for (Json& one : cases) {
    // A case leaves these out unless it uses them.
    one.emplace("network", nullptr);
    one.emplace("physics", nullptr);
    one.emplace("walls", nullptr);
  }
  collect("", cases[0], cases[1], changes_);
}

std::string Changes::under(std::initializer_list<std::string_view> keys) const {
  std::vector<std::string> words;
  for (const Change& change : changes_) {
    if (std::any_of(keys.begin(), keys.end(), [&](std::string_view key) {
          return (change.key + '.').starts_with(std::string(key) + '.');
        })) {
      words.push_back(change.key + " was " + change.before + " and is now " + change.now);
    }
  }
  return join(words, "; ");
}

void save_identity(const Equilibrium& model, SavedValues& values) {
  values.merge(nuclei_of(model.background.species()));
  const std::vector<Trait> traits = traits_of(model);
  const LayerSums means = fingerprint(model, traits);
  for (int t = 0; t < std::ssize(traits); ++t) {
    values["identity/" + traits[t].name].assign(means[t].begin(), means[t].end());
  }
}

std::string other_physics(const Case& setup, const SavedValues& values, const Changes& changes,
                          bool any_grid) {
  for (const auto& [what, key] :
       {std::pair("problem and background: ", "problem.type"), std::pair("grid: ", "grid.type"),
        std::pair("equation of state: ", "eos.type")}) {
    if (const std::string difference = changes.under({key});
        !difference.empty() && !(any_grid && key == std::string_view("grid.type"))) {
      return what + difference;
    }
  }
  const std::string before = nuclei_text(values);
  const std::string now = nuclei_text(nuclei_of(setup.species()));
  return now == before ? "" : "set of species: they were " + before + ", and are now " + now;
}

void check_case_identity(const Case& setup, const SavedValues& values, const Changes& changes) {
  if (const std::string difference = other_physics(setup, values, changes); !difference.empty()) {
    throw Misfit(difference);
  }
  if (const std::string difference = changes.under({"grid.cells"}); !difference.empty()) {
    throw Misfit("grid: " + difference + ". A new run can take over its state with --from");
  }
}

void check_model_identity(const Equilibrium& model, const SavedValues& values,
                          const Changes& changes) {
  check_fields(model.fields, values);
  // Room for another order of summation, and for another machine's mathematical functions.
  constexpr double tolerance = 1e-10;
  const std::vector<Trait> traits = traits_of(model);
  const LayerSums means = fingerprint(model, traits);
  for (int t = 0; t < std::ssize(traits); ++t) {
    const Trait& trait = traits[t];
    const auto saved = values.find("identity/" + trait.name);
    if (saved == values.end()) {
      continue;
    }
    const auto [difference, layer] = compare(saved->second, means[t], trait.positive);
    if (difference > tolerance) {
      const std::string keys = changes.under({"problem", "grid", "eos", "species"});
      std::ostringstream text;
      text.precision(3);
      text << (trait.of == Trait::grid ? "the cells' " : "the background's ") << trait.name
           << " differs by " << 100 * difference << "% at a height of "
           << model.layers.heights()[layer] << " cm" << (keys.empty() ? "" : ", as " + keys);
      // The equation of state may shape the background, and both may shape the grid.
      const bool by_eos = trait.of == Trait::eos || !changes.under({"eos"}).empty();
      throw Misfit((by_eos                    ? "equation of state: "
                    : trait.of == Trait::grid ? "grid: "
                                              : "background: ") +
                   text.str());
    }
  }
}

}  // namespace poise
