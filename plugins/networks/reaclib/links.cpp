#include "links.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "names.hpp"

namespace reaclib {
namespace {

using Names = std::set<std::string>;

const std::string& heaviest(const std::vector<std::string>& names) {
  return *std::ranges::max_element(
      names, {}, [](const std::string& name) { return nucleus_named(name).value().mass_number; });
}

Names unlisted(const std::vector<std::string>& names, const Names& listed) {
  Names found;
  std::ranges::copy_if(names, std::inserter(found, found.end()),
                       [&](const std::string& name) { return !listed.contains(name); });
  return found;
}

class Survey {
 public:
  Survey(const std::vector<Set>& library, const Names& listed)
      : idle_(listed), past_pp_(listed.contains("c12") && !listed.contains("he3")) {
    for (const std::string& name : listed) {
      family_[name] = name;
    }
    for (const Set& set : library) {
      const Names lacks = unlisted(set.reactants, listed);
      const Names makes = unlisted(set.products, listed);
      if (lacks.empty() && makes.empty()) {
        link(set);
      } else if (lacks.empty()) {
        note_exit(set, makes);
      } else if (makes.empty() && lacks.size() == 1 && !set.is_reverse) {
        leads_to_[*lacks.begin()].insert(heaviest(set.products));
      }
    }
  }

  std::vector<std::string> sentences() {
    std::map<std::pair<std::string, std::string>, Names> gaps;
    for (const auto& [middle, sources] : comes_from_) {
      for (const std::string& from : sources) {
        for (const std::string& to : leads_to_[middle]) {
          if (family_[from] != family_[to]) {
            gaps[{from, to}].insert(middle);
          }
        }
      }
    }
    std::vector<std::string> found;
    for (const std::string& name : idle_) {
      found.push_back(
          name + " takes part in no reaction" +
          (exits_[name].empty() ? "" : ", which would need " + joined(exits_[name], " or ")));
    }
    for (const auto& [ends, middles] : gaps) {
      found.push_back("nothing links " + ends.first + " to " + ends.second + " without " +
                      joined(middles, " or "));
    }
    for (const auto& [name, products] : decays_) {
      found.push_back(name + " cannot decay without " + joined(products, " and "));
    }
    return found;
  }

 private:
  /// Nuclei that turn into each other are one family. The light ones that they capture are not.
  void link(const Set& set) {
    for (const auto* side : {&set.reactants, &set.products}) {
      for (const std::string& name : *side) {
        idle_.erase(name);
      }
    }
    const std::string old = family_[heaviest(set.reactants)];
    const std::string kept = family_[heaviest(set.products)];
    for (auto& [name, family] : family_) {
      family = family == old ? kept : family;
    }
  }

  void note_exit(const Set& set, const Names& makes) {
    constexpr double hour = 3600;
    const bool fuses_protons = heaviest(set.reactants) == "p" && past_pp_;
    if (makes.size() == 1 && !set.is_reverse && !fuses_protons) {
      comes_from_[*makes.begin()].insert(heaviest(set.reactants));
      exits_[heaviest(set.reactants)].insert(*makes.begin());
    }
    if (set.reactants.size() == 1 && !set.captures_electron && set.q_value > 0 &&
        set.log_rate(0.01) > -std::log(hour) && set.reactants[0] != "n") {
      decays_.emplace(set.reactants[0], makes);
    }
  }

  Names idle_;
  bool past_pp_;  ///< whether the list is for hotter gas than that of the pp chains
  std::map<std::string, std::string> family_;
  std::map<std::string, Names> comes_from_;  ///< by a nucleus that is not listed, as is the next
  std::map<std::string, Names> leads_to_;
  std::map<std::string, Names> exits_;  ///< by a listed one, as is the next
  std::map<std::string, Names> decays_;
};

}  // namespace

std::vector<std::string> missing_links(const std::vector<Set>& library, const Names& listed) {
  return Survey(library, listed).sentences();
}

}  // namespace reaclib
