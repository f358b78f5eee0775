// All the reactions that a REACLIB file has between the listed nuclei.
#include <poise/text.hpp>
#include <tuple>

#include "reaclib/energies.hpp"
#include "reaclib/links.hpp"
#include "reaclib/names.hpp"
#include "reaclib/repeats.hpp"
#include "screened.hpp"

using poise::InputError;

class Reaclib : public networks::Screened {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("file", file_, "Rates in either of REACLIB's formats, gzipped or not")
        .path()
        .required();
    parameters.add("nuclei", names_, "Those that burn, such as [he4, c12, o16]");
    parameters
        .add("suggested_nuclei", suggested_,
             "If `nuclei` is empty: those of these that the file has. `star` fills it in")
        .idle_if([this] { return !names_.empty(); }, "`nuclei` is given");
    Screened::declare(parameters);
  }

  void configure(const poise::Host& host) override {
    const std::string text = host.read_text(file_);
    std::vector<reaclib::Set> library;
    try {
      library = reaclib::parse_library(text);
    } catch (const InputError& error) {
      throw InputError(file_ + ": " + error.what());
    }
    choose_nuclei(library, host);
    choose_reactions(library, host);
    report_links(library, host);
    const auto [worst, error] = reaclib::fit_masses(reactions_, nuclei_);
    if (constexpr double worrying = 0.2; std::abs(error) > worrying) {
      host.warn(file_ + ": its Q values disagree with each other, by up to " +
                poise::number_text(std::round(100 * std::abs(error)) / 100) +
                " MeV in a reaction of " + reactions_[worst].reactants.back());
    }
    prepare_screening();
  }

  [[nodiscard]] std::vector<poise::Nucleus> nuclei() const override { return nuclei_; }
  [[nodiscard]] std::vector<poise::Reaction> reactions() const override { return reactions_; }
  [[nodiscard]] poise::NetworkRange range() const override { return {1e6, 1e10}; }

  [[nodiscard]] std::vector<std::string> references() const override {
    return with_screening(
        {"Cyburt et al. (2010), ApJS 189, 240, and the date of your copy of the library"});
  }

  void rates(const poise::NetworkCells& cells, std::span<const poise::Out> rates) const override {
    for (int first = 0; first < cells.count; first += piece) {
      poise::with_widest_vectors(
          [&] { add_up(cells, rates, first, std::min(piece, cells.count - first)); });
    }
    screen(cells, rates);
  }

 private:
  static constexpr int piece = 32;
  /// The fits end here, in 1e9 K. Below it some blow up, so none may exceed its value there.
  static constexpr double coldest_fit = 0.01;

  /// The logarithm of a term that no screening could make matter. Most are below it in cool gas.
  static constexpr double negligible = -250;

  struct Term {
    std::array<double, 7> coefficients;
    double cold_limit;  ///< of the logarithm
  };
  struct Fit {
    std::vector<Term> terms;
    bool captures_electron;
  };

  /// "a; b; and 3 more"
  static std::string first_of(std::vector<std::string> phrases, std::size_t most) {
    if (const std::size_t count = phrases.size(); count > most) {
      phrases.resize(most);
      phrases.push_back("and " + std::to_string(count - most) + " more");
    }
    return reaclib::joined(phrases, "; ");
  }

  void choose_nuclei(const std::vector<reaclib::Set>& library, const poise::Host& host) {
    std::set<std::string> known;
    for (const reaclib::Set& set : library) {
      known.insert(set.reactants.begin(), set.reactants.end());
      known.insert(set.products.begin(), set.products.end());
    }
    if (names_.empty() && suggested_.empty()) {
      throw InputError("`nuclei` is empty. List those that burn, as in [he4, c12, o16]");
    }
    std::string absent;
    for (const std::string& name : names_.empty() ? suggested_ : names_) {
      const std::string spelt = reaclib::library_name(name);
      std::optional<poise::Nucleus> nucleus = reaclib::nucleus_named(spelt);
      if (!nucleus) {
        throw InputError("\"" + name + "\" is no nucleus. Names look like p, n, he4 and si28");
      }
      if (!known.contains(spelt)) {
        absent += (absent.empty() ? "" : ", ") + name;
      } else if (places_.emplace(spelt, nuclei_.size()).second) {
        nucleus->name = spelt == "al-6" ? "al26g" : spelt == "al*6" ? "al26m" : name;
        nuclei_.push_back(*nucleus);
      } else if (!names_.empty()) {
        throw InputError("`nuclei` has " + name + " twice");
      }
    }
    if (!absent.empty() && !names_.empty()) {
      throw InputError(file_ + " has no reaction of " + absent);
    }
    if (!absent.empty()) {
      host.note(file_ + " has no reaction of " + absent + ", which will not burn");
    }
  }

  void choose_reactions(const std::vector<reaclib::Set>& library, const poise::Host& host) {
    using Names = std::vector<std::string>;
    std::map<std::tuple<Names, Names, bool>, std::size_t> found;
    const auto listed = [&](const std::string& name) { return places_.contains(name); };
    std::vector<std::vector<reaclib::Set>> sets;  // by reaction
    for (reaclib::Set set : library) {
      if (!std::ranges::all_of(set.reactants, listed) ||
          !std::ranges::all_of(set.products, listed)) {
        continue;
      }
      for (Names* side : {&set.reactants, &set.products}) {
        std::ranges::sort(*side, {}, [&](const std::string& name) {
          return std::pair(nuclei_[places_.at(name)].mass_number, name);
        });
      }
      const auto [place, is_new] = found.emplace(
          std::tuple(set.reactants, set.products, set.captures_electron), fits_.size());
      if (is_new) {
        fits_.push_back({{}, set.captures_electron});
        reactions_.push_back(reaction_of(set));
        sets.emplace_back();
      }
      fits_[place->second].terms.push_back({set.coefficients, set.log_rate(coldest_fit)});
      sets[place->second].push_back(std::move(set));
    }
    if (const std::string twice = first_of(reaclib::held_twice(sets), 4); !twice.empty()) {
      host.warn(file_ + " holds " + twice +
                ". All are added up, so remove those that are not meant");
    }
  }

  [[nodiscard]] poise::Reaction reaction_of(const reaclib::Set& set) const {
    poise::Reaction reaction{set.reactants, set.products, set.q_value};
    for (const auto& [side, sign] : {std::pair{&set.reactants, 1}, {&set.products, -1}}) {
      for (const std::string& name : *side) {
        reaction.weak_steps += sign * nuclei_[places_.at(name)].charge;
      }
    }
    if (reaction.weak_steps != 0) {
      reaction.neutrino_energy = reaclib::neutrino_energy(reaction, set.captures_electron);
    }
    for (std::vector<std::string>* side : {&reaction.reactants, &reaction.products}) {
      for (std::string& name : *side) {
        name = nuclei_[places_.at(name)].name;
      }
    }
    return reaction;
  }

  void report_links(const std::vector<reaclib::Set>& library, const poise::Host& host) const {
    std::set<std::string> listed;
    for (const auto& place : places_) {
      listed.insert(place.first);
    }
    const std::string missing = first_of(reaclib::missing_links(library, listed), 8);
    const std::string text = missing.empty() ? "" : ": " + missing;
    if (reactions_.empty()) {
      throw InputError(file_ + " has no reaction between these nuclei" + text);
    }
    if (!text.empty()) {
      host.warn("`nuclei` leaves out links of " + file_ + text);
    }
  }

  void add_up(const poise::NetworkCells& cells, std::span<const poise::Out> rates, int first,
              int count) const {
    std::array<std::array<double, piece>, 7> powers;
    std::array<double, piece> sum;
    std::array<double, piece> logs;
    POISE_INDEPENDENT
    for (int i = 0; i < count; ++i) {
      const double t9 = cells.temperature[first + i] / 1e9;
      const double log = poise::logarithm(t9);
      const double root = poise::exponential(log / 3);
      powers[0][i] = t9 < coldest_fit ? 0 : 1e300;  // lifts the limit
      powers[1][i] = 1 / t9;
      powers[2][i] = 1 / root;
      powers[3][i] = root;
      powers[4][i] = t9;
      powers[5][i] = t9 * root * root;
      powers[6][i] = log;
    }
    for (std::size_t r = 0; r < fits_.size(); ++r) {
      sum.fill(0);
      for (const Term& term : fits_[r].terms) {
        const auto a = term.coefficients;
        const double limit = term.cold_limit;
        double counted = 0;  // Clang 14 vectorises a sum, but no maximum.
#pragma omp simd reduction(+ : counted)
        for (int i = 0; i < count; ++i) {
          const double log =
              ((a[0] + a[1] * powers[1][i]) + (a[2] * powers[2][i] + a[3] * powers[3][i])) +
              ((a[4] * powers[4][i] + a[5] * powers[5][i]) + a[6] * powers[6][i]);
          logs[i] = poise::lesser(log, limit + powers[0][i]);
          counted += logs[i] > negligible ? 1.0 : 0.0;
        }
        if (counted > 0) {
          POISE_INDEPENDENT
          for (int i = 0; i < count; ++i) {
            sum[i] += logs[i] > negligible ? poise::exponential(logs[i]) : 0;
          }
        }
      }
      const bool captures = fits_[r].captures_electron;
      const poise::Out rate = rates[r] + first;
      POISE_INDEPENDENT
      for (int i = 0; i < count; ++i) {
        const double electrons = cells.density[first + i] * cells.electrons[first + i];
        rate[i] = captures ? electrons * sum[i] : sum[i];
      }
    }
  }

  std::string file_;
  std::vector<std::string> names_;
  std::vector<std::string> suggested_;

  std::map<std::string, std::size_t> places_;  ///< of the nuclei, by the library's names
  std::vector<poise::Nucleus> nuclei_;
  std::vector<poise::Reaction> reactions_;
  std::vector<Fit> fits_;
};

POISE_PLUGIN(Reaclib, "reaclib", "Any nuclei, with the rates of your own REACLIB file")
