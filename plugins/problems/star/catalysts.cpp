#include "catalysts.hpp"

#include <array>
#include <numeric>

#include "burner/zone.hpp"

namespace star {
namespace {

constexpr double year = 3.15576e7;  // s
/// Even a young star has burnt about this much of its mass where it burns at all.
constexpr double least_burnt = 0.01;

template <class First, class Second>
bool is_same(const First& first, const Second& second) {
  return first.mass_number == second.mass_number && first.charge == second.charge;
}

bool is_cno(const poise::Nucleus& nucleus) { return nucleus.charge >= 6 && nucleus.charge <= 8; }

/// The Sun's share of the metals (Grevesse and Sauval 1998, Space Sci. Rev. 85, 161).
double share_of_metals(const poise::Nucleus& nucleus) {
  const int twice = 2 * nucleus.charge;
  return nucleus.mass_number != twice ? 0
         : twice == 12                ? 0.172
         : twice == 14                ? 0.050
         : twice == 16                ? 0.468
                                      : 0;
}

/// A network at unit density, with rates that stay as they are set.
class Steady final : public poise::Network {
 public:
  explicit Steady(const poise::Network& network)
      : network_(&network), nuclei_(network.nuclei()), reactions_(network.reactions()) {}

  [[nodiscard]] std::vector<poise::Nucleus> nuclei() const override { return nuclei_; }
  [[nodiscard]] std::vector<poise::Reaction> reactions() const override { return reactions_; }
  void rates(const poise::NetworkCells& cells, std::span<const poise::Out> rates) const override {
    for (std::size_t r = 0; r < rates.size(); ++r) {
      std::fill_n(rates[r], cells.count, means_[r]);
    }
  }

  /// To the means over the mass of a layer that is mixed, and has these mass fractions.
  void set(const Model& model, const Span& layer, const std::vector<double>& fractions) {
    constexpr int count = 32;
    using Row = std::array<double, count>;
    const poise::NetworkRange range = network_->range();
    Row density{}, temperature{}, mass{}, electrons{}, squares{};
    std::vector<Row> abundances(nuclei_.size());
    for (int i = 0; i < count; ++i) {
      const double r = layer.bottom + (i + 0.5) / count * layer.depth();
      density.at(i) = model.density(r);
      temperature.at(i) =
          std::clamp(model.temperature(r), range.min_temperature, range.max_temperature);
      mass.at(i) = density.at(i) * r * r;
      for (std::size_t n = 0; n < nuclei_.size(); ++n) {
        const double abundance = abundances[n].at(i) = fractions[n] / nuclei_[n].mass_number;
        electrons.at(i) += nuclei_[n].charge * abundance;
        squares.at(i) += nuclei_[n].charge * nuclei_[n].charge * abundance;
      }
    }
    std::vector<Row> rates(reactions_.size());
    std::vector<poise::In> in;
    std::vector<poise::Out> out;
    std::ranges::transform(abundances, std::back_inserter(in), [](Row& row) { return row.data(); });
    std::ranges::transform(rates, std::back_inserter(out), [](Row& row) { return row.data(); });
    network_->rates(
        {count, density.data(), temperature.data(), electrons.data(), squares.data(), in}, out);
    const double total = std::accumulate(mass.begin(), mass.end(), 0.0);
    means_.assign(rates.size(), 0);
    for (std::size_t r = 0; r < rates.size(); ++r) {
      for (int i = 0; i < count; ++i) {
        means_[r] += mass.at(i) / total * rates[r].at(i) *
                     std::pow(density.at(i), reactions_[r].reactants.size() - 1);
      }
    }
  }

 private:
  const poise::Network* network_;
  std::vector<poise::Nucleus> nuclei_;
  std::vector<poise::Reaction> reactions_;
  std::vector<double> means_;
};

class Settler {
 public:
  Settler(const Model& model, const poise::Network& network)
      : nuclei(network.nuclei()), model_(&model), rates_(network), burner_(rates_, 1e-3) {
    for (std::size_t n = 0; n < nuclei.size(); ++n) {
      const auto found = std::ranges::find_if(model.constituents, [&](const Constituent& one) {
        return is_same(one.species, nuclei[n]);
      });
      listed.push_back(found == model.constituents.end() ? nullptr : &found->fraction);
      lists_cno = lists_cno || (is_cno(nuclei[n]) && listed[n] != nullptr);
      proton =
          nuclei[n].mass_number == 1 && nuclei[n].charge == 1 && listed[n] != nullptr ? n : proton;
    }
  }

  std::vector<poise::Nucleus> nuclei;
  std::vector<const Curve*> listed;  ///< null for those that are to be found
  std::optional<std::size_t> proton;
  bool lists_cno = false;

  /// The mass fractions in a layer that is mixed.
  std::vector<double> settle(const Span& layer) {
    const std::vector<double> first = at_birth(layer.middle());
    const std::size_t fuel = proton.value();
    rates_.set(*model_, layer, first);
    poise::burn::Zone zone{1, 1e7, first};
    double to_burn = std::max(std::ranges::max(listed[fuel]->y) - first[fuel], least_burnt);
    const double age = model_->header.age.value_or(0) > 0 ? model_->header.age.value_or(0) : 1e10;
    // Each piece burns too little to change the listed nuclei, which are then put back.
    constexpr int most_pieces = 100;
    double piece = 1e4 * year;
    for (int count = 0; count < most_pieces && to_burn > 0 && zone.time < age * year; ++count) {
      const double pace = -burner_.rates(zone).fractions[fuel];
      const double most = std::min(0.05 * first[fuel], 1.01 * to_burn);
      piece =
          std::min({3 * piece, pace > 0 ? most / pace : 3 * piece, 1.01 * age * year - zone.time});
      burner_.burn(zone, piece);
      to_burn -= first[fuel] - zone.fractions[fuel];
      for (std::size_t n = 0; n < nuclei.size(); ++n) {
        zone.fractions[n] = listed[n] != nullptr ? first[n] : zone.fractions[n];
      }
    }
    // The shortest-lived catch up with that.
    burner_.burn(zone, std::min(1e-4 * piece, year));
    return zone.fractions;
  }

 private:
  [[nodiscard]] std::vector<double> at_birth(double radius) const {
    double helium = 0;
    double unknown = 1;
    for (const Constituent& constituent : model_->constituents) {
      helium += constituent.species.charge == 2 ? constituent.fraction(radius) : 0;
      unknown -= constituent.fraction(radius);
    }
    std::vector<double> fractions;
    for (std::size_t n = 0; n < nuclei.size(); ++n) {
      const bool is_he3 = nuclei[n].mass_number == 3 && nuclei[n].charge == 2;
      fractions.push_back(listed[n] != nullptr ? std::max((*listed[n])(radius), 0.0)
                          : is_he3             ? 1e-4 * helium
                          : lists_cno          ? 0
                                      : share_of_metals(nuclei[n]) * std::max(unknown, 0.0));
    }
    return fractions;
  }

  const Model* model_;
  Steady rates_;
  poise::burn::ZoneBurner burner_;
};

}  // namespace

Catalysts::Catalysts(const Analysis& star, const poise::Network& network,
                     const std::vector<double>& radii) {
  Settler settler(star.model, network);
  std::vector<std::size_t> places;
  std::string lasting;
  for (std::size_t n = 0; n < settler.nuclei.size() && settler.proton; ++n) {
    if (const poise::Nucleus& nucleus = settler.nuclei[n]; settler.listed[n] == nullptr) {
      places.push_back(n);
      species_.push_back({nucleus.name, 1.0 * nucleus.mass_number, 1.0 * nucleus.charge});
      const bool lasts = share_of_metals(nucleus) > 0 || nucleus.mass_number == 3;
      lasting += lasts ? (lasting.empty() ? "" : ", ") + nucleus.name : "";
    }
  }
  if (!lasting.empty()) {
    note_ = star.model.path + " does not list " + lasting +
            ", so the run starts with what steady burning would have left" +
            (settler.lists_cno ? "" : ". The CNO nuclei have the Sun's share of its metals Z");
  }
  fractions_.resize(places.size());
  Span layer{-1, -1};
  std::vector<double> settled;
  for (const double r : places.empty() ? std::vector<double>() : radii) {
    if (r > layer.top) {
      const std::vector<Span>& zones = star.convection.zones;
      const auto zone = std::ranges::lower_bound(zones, r, {}, &Span::top);
      layer = zone != zones.end() && r >= zone->bottom ? *zone : Span{r, r};
      try {
        settled = settler.settle(layer);
      } catch (const poise::StateError& error) {
        throw poise::InputError("the nuclei that " + star.model.path +
                                " does not list cannot be settled at " + brief(r) +
                                " cm: " + error.what());
      }
    }
    for (std::size_t k = 0; k < places.size(); ++k) {
      fractions_[k].add(r, settled[places[k]]);
    }
  }
}

/// Heavy ones were counted among the metals, and all others as helium.
void Catalysts::add(double radius, const std::vector<poise::Species>& listed,
                    const std::vector<double>& amounts, std::vector<double>& change) const {
  change.resize(listed.size());
  const std::size_t metals =
      std::ranges::find(listed, "metals", &poise::Species::name) - listed.begin();
  std::size_t helium = std::ranges::max_element(amounts) - amounts.begin();
  for (std::size_t s = 0; s < listed.size(); ++s) {
    helium = listed[s].mass_number == 4 && listed[s].charge == 2 ? s : helium;
  }
  for (std::size_t k = 0; k < species_.size(); ++k) {
    double owed = change.emplace_back(fractions_[k](radius));
    if (species_[k].charge > 2 && metals < listed.size()) {
      const double taken = std::clamp(amounts[metals] + change[metals], 0.0, owed);
      change[metals] -= taken;
      owed -= taken;
    }
    change[helium] -= owed;
  }
}

}  // namespace star
