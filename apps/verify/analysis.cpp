#include <list>

#include "diagnostics/analyses.hpp"
#include "diagnostics/fields.hpp"
#include "verify/trial.hpp"

namespace poise::verify {
namespace {

/// The analysis of one trial, which may be shown the flow of another.
class Observation {
 public:
  Observation(const Subject& subject, const std::string& keys, int dimension, double amplitude)
      : trial_(layer_case(
            subject,
            keys + R"("species": [{"name": "dye", "above": 1, "height": 0.5, "width": 0.2}],
                             "output": {")" +
                subject.info.name + "\": true}",
            "output." + subject.info.name, std::vector(dimension, 10), amplitude)),
        tools_(trial_.model),
        own_(&*std::ranges::find(trial_.setup.analyses, subject.info.name,
                                 &Chosen<Analysis>::name)) {
    try_analyses(at(0));
  }

  [[nodiscard]] SurveyView at(double time) {
    return {tools_, trial_.setup, trial_.residual(), time};
  }
  [[nodiscard]] Analysis& analysis() const { return **own_; }
  void observe(const Survey& survey) const {
    analysis().observe(survey);
    analysis().prepare_profiles(survey);
  }

  /// All that it gives, by name.
  [[nodiscard]] SavedValues outputs(const SurveyView& survey) const {
    SavedValues found;
    for (const auto& [name, value] : analysis().history(survey)) {
      found["column " + name] = {value};
    }
    for (const Series& series : analysis().profiles(survey)) {
      found[series.name] = series.values;
    }
    for (const Quantity& field : analysis().fields()) {
      found["field " + field.name] = analysis().field(survey, field.name);
    }
    if (analysis().cadence()) {
      for (const Series& series : record_of(survey, *own_).series) {
        found["record " + series.name] = series.values;
      }
    }
    return found;
  }

 private:
  Trial trial_;
  SurveyTools tools_;
  const Chosen<Analysis>* own_;
};

void compare(Worst& worst, const SavedValues& first, const SavedValues& second, bool values) {
  worst.add(first.size() == second.size() ? 0 : 1);
  for (const auto& [name, own] : first) {
    const auto other = second.find(name);
    const bool same =
        other != second.end() && std::ranges::equal(own, other->second, [&](double a, double b) {
          return !values || a == b || (std::isnan(a) && std::isnan(b));
        });
    worst.add(same ? 0 : 1, "for " + name);
  }
}

}  // namespace

void check_analysis(const Subject& subject, Report& report) {
  // At rest, in a weak flow and in a strong one; and the last again, for a restart.
  std::list<std::list<Observation>> trials;
  const auto add = [&](const std::string& keys, int dimension) {
    std::list<Observation> flows;
    for (const double amplitude : {0.0, 0.01, 0.1, 0.1}) {
      flows.emplace_back(subject, keys, dimension, amplitude);
    }
    trials.push_back(std::move(flows));
  };
  try {
    for_accepted_dimensions([&](int dimension) { add("", dimension); });
  } catch (const InputError&) {  // It may be meant for round grids.
    for_accepted_dimensions([&](int dimension) {
      add((dimension == 3 ? whole_shell : annulus) + (", " + std::string(turning_frame) + ", "),
          dimension);
    });
  }
  const auto on_each = [&](auto check) {
    return [&trials, check](Worst& worst) {
      for (std::list<Observation>& flows : trials) {
        auto flow = flows.begin();
        Observation& rest = *flow++;
        Observation& weak = *flow++;
        check(worst, rest, weak, *flow, flows.back());
      }
    };
  };
  using Seen = Observation;
  report.law("shapes", "names and sizes are the same before and after it has seen a flow", 0,
             on_each([](Worst& worst, Seen& rest, Seen& weak, Seen& /*strong*/, Seen& /*twin*/) {
               const SavedValues before = weak.outputs(rest.at(0));
               weak.observe(weak.at(0));
               compare(worst, before, weak.outputs(weak.at(0)), false);
             }));
  report.law(
      "rest", "nothing is infinite in a gas at rest", 0,
      on_each([](Worst& worst, Seen& rest, Seen& /*weak*/, Seen& /*strong*/, Seen& /*twin*/) {
        for (const double time : {0, 1}) {
          rest.observe(rest.at(time));
          for (const auto& [name, values] : rest.outputs(rest.at(time))) {
            const auto infinite = [](double value) { return std::isinf(value); };
            worst.add(std::ranges::any_of(values, infinite) ? 1 : 0, "for " + name);
          }
        }
      }));
  report.law(
      "repeats", "asking again gives the same", 0,
      on_each([](Worst& worst, Seen& /*rest*/, Seen& weak, Seen& /*strong*/, Seen& /*twin*/) {
        const SavedValues first = weak.outputs(weak.at(0));
        compare(worst, first, weak.outputs(weak.at(0)), true);
      }));
  report.law("memory", "all that observing a flow changes is saved for a restart", 0,
             on_each([](Worst& worst, Seen& /*rest*/, Seen& weak, Seen& strong, Seen& twin) {
               strong.observe(weak.at(0));
               strong.observe(strong.at(1));
               const auto saved = strong.analysis().memory();
               const auto restored = twin.analysis().memory();
               for (std::size_t k = 0; k < saved.size(); ++k) {
                 *restored.at(k) = *saved[k];
               }
               strong.observe(weak.at(2));
               twin.observe(weak.at(2));
               compare(worst, strong.outputs(weak.at(2)), twin.outputs(weak.at(2)), true);
             }));
}

}  // namespace poise::verify
