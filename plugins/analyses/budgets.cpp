// Reynolds-averaged budgets: means over a layer, and over the time between two entries of the
// profiles. What the resolved terms do not explain is the scheme's own doing.
#include "budgets/sample.hpp"

using budgets::Slot;
using budgets::Table;

class Budgets : public poise::Analysis {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("steps", steps_, "Steps between the samples of which the means are made")
        .at_least(1);
  }

  void setup(const poise::Grid& /*grid*/, const std::vector<poise::Species>& species) override {
    species_ = species;
  }

  void observe(const poise::Survey& survey) override {
    if (last_.empty() || survey.step() % steps_ == 0 ||
        clock_[updates] != static_cast<double>(survey.background_updates())) {
      advance(survey);
    }
  }

  /// Deviations from two backgrounds do not compare, so each has a sample of this moment.
  void before_background_update(const poise::Survey& survey) override { advance(survey); }

  void prepare_profiles(const poise::Survey& survey) override {
    if (last_.empty() || clock_[last_time] != survey.flow().time()) {
      advance(survey);
    }
    means_ = std::exchange(integrals_, std::vector<double>(last_.size()));
    const double duration = std::exchange(clock_[span], 0);
    for (double& value : means_) {
      value = duration > 0 ? value / duration : std::nan("");
    }
  }

  [[nodiscard]] std::vector<std::vector<double>*> memory() override {
    return {&clock_, &last_, &integrals_, &means_};
  }

  [[nodiscard]] std::vector<poise::Series> profiles(const poise::Survey& survey) const override {
    const std::size_t layers = survey.layers().count();
    std::vector<double> means = means_;
    means.resize(Table::size(survey, species_.size()), std::nan(""));
    const Table table(means, layers);
    std::vector<poise::Series> series;
    const int field = budgets::first_species + static_cast<int>(species_.size());
    const bool magnetised = magnetic::present(survey.flow());
    // A budget may also gain one term that a magnetic field loses.
    const auto add = [&](int budget, const std::string& name, const std::string& units,
                         const Terms& terms, const Terms& from_field = {}) {
      const std::string group = "budgets/" + name + "/";
      const std::span<double> change = table(budget, Slot::content);
      std::vector<double> left(change.begin(), change.end());
      series.push_back({group + "change", units, left});
      const auto add_term = [&](const std::string& term, std::span<double> values, double sign) {
        poise::Series& added = series.emplace_back(poise::Series{group + term, units, left});
        for (std::size_t n = 0; n < layers; ++n) {
          left[n] -= added.values[n] = sign * values[n];
        }
      };
      for (const auto& [term, slot] : terms) {
        add_term(term, table(budget, slot), 1);
      }
      for (const auto& [term, slot] : magnetised ? from_field : Terms()) {
        add_term(term, table(field, slot), -1);
      }
      series.push_back({group + "numerical", units, left});
    };
    add(budgets::kinetic, "kinetic_energy", power,
        {{"transport", Slot::transport},
         {"pressure_transport", Slot::pressure_transport},
         {"dilatation", Slot::dilatation},
         {"buoyancy", Slot::buoyancy},
         {"sources", Slot::sources}},
        {{"magnetic", Slot::work}});
    Terms terms{{"transport", Slot::transport},
                {"mean_flow", Slot::mean_flow},
                {"sources", Slot::sources},
                {"burning", Slot::burning}};
    for (int s = 0; s < std::ssize(species_); ++s) {
      add(budgets::first_species + s, "species_" + species_[s].name, "g/(cm^3 s)", terms);
    }
    terms.emplace_back("work", Slot::work);
    add(budgets::heat, "heat", power, terms, {{"magnetic", Slot::sources}});
    if (magnetised) {
      add(field, "magnetic_energy", power,
          {{"transport", Slot::transport}, {"work", Slot::work}, {"dissipation", Slot::sources}});
    }
    return series;
  }

 private:
  using Terms = std::vector<std::pair<std::string, Slot>>;
  static constexpr const char* power = "erg/(cm^3 s)";
  enum Clock { last_time, updates, span };

  void advance(const poise::Survey& survey) {
    std::vector<double> now = budgets::sample(survey, static_cast<int>(species_.size()));
    const auto background = static_cast<double>(survey.background_updates());
    if (last_.empty()) {
      clock_ = {0, background, 0};
      integrals_.assign(now.size(), 0);
    } else if (clock_[updates] == background) {
      const double dt = survey.flow().time() - clock_[last_time];
      integrate(survey.layers(), now, dt);
      clock_[span] += dt;
    }
    clock_[last_time] = survey.flow().time();
    clock_[updates] = background;
    last_ = std::move(now);
  }

  void integrate(const poise::LayerSet& layers, std::vector<double>& sample, double dt) {
    const int count = layers.count();
    const Table before(last_, count);
    const Table now(sample, count);
    const Table sum(integrals_, count);
    // The mass that has crossed each boundary follows from what the layers have gained. Samples of
    // its flux would be swamped by sound.
    const int mass = now.mass();
    std::vector<double> crossed{0.5 * dt *
                                (before(mass, Slot::transport)[0] + now(mass, Slot::transport)[0])};
    for (int n = 0; n < count; ++n) {
      const double gain = now(mass, Slot::content)[n] - before(mass, Slot::content)[n];
      crossed.push_back(crossed.back() - layers.volumes[n] * gain);
    }
    for (int budget = 0; budget < mass; ++budget) {
      for (int slot = 0; slot < Slot::mean_flow; ++slot) {
        const bool is_total =
            slot == Slot::content || (slot == Slot::burning && budget >= budgets::first_species);
        for (int n = 0; n < count; ++n) {
          const double first = before(budget, slot)[n];
          const double second = now(budget, slot)[n];
          sum(budget, slot)[n] += is_total ? second - first : 0.5 * dt * (first + second);
        }
      }
      for (int n = 0; n < count; ++n) {
        // Gas that has the layer's own background enthalpy brings no heat.
        const double level = budget == budgets::heat ? now(mass, Slot::specific)[n] : 0;
        const auto carried = [&](int face) {
          const double value = budgets::at_face(layers, before(budget, Slot::specific), face) +
                               budgets::at_face(layers, now(budget, Slot::specific), face);
          return crossed[face] * (value / 2 - level);
        };
        sum(budget, Slot::mean_flow)[n] += (carried(n) - carried(n + 1)) / layers.volumes[n];
      }
    }
  }

  int steps_ = 10;
  std::vector<poise::Species> species_;

  std::vector<double> clock_;
  /// Tables: the latest sample, what has happened since the last entry, and that entry.
  std::vector<double> last_;
  std::vector<double> integrals_;
  std::vector<double> means_;
};

POISE_PLUGIN(
    Budgets, "budgets",
    "Mean budgets of kinetic and magnetic energy, heat and species, with the numerical dissipation")
