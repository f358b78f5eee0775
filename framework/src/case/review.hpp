// What a careful colleague would say of a valid case: keys that do nothing, or undo each other.
#pragma once

#include "case/binding.hpp"
#include "case/case.hpp"

namespace poise {

/// The layers of a case, as the resolver has found them.
struct CaseLayers {
  Json defaults;  ///< the framework's and the problem's
  Json resolved;
  std::vector<CaseDefaults::Rival> rivals;
};

class Review {
 public:
  /// Binds a plugin's parameters, and notes those that leave their defaults.
  Json bind(Plugin& plugin, const Json& given, const Place& place);
  /// Once the case is set up. Throws InputError for a fatal contradiction.
  void speak(const Case& chosen, const CaseLayers& layers, const Place& top,
             const Host& host) const;

 private:
  struct Changed {
    std::string key;
    Json value;
    std::function<bool()> is_idle;
    std::string why_idle;
  };

  void judge(const CaseDefaults::Rival& rival, const CaseLayers& layers, const Place& top,
             const Host& host) const;

  std::vector<Changed> changed_;
};

}  // namespace poise
