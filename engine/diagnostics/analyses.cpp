#include "diagnostics/analyses.hpp"

#include <set>

#include "diagnostics/fields.hpp"
#include "diagnostics/plugin_errors.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

template <class Work>
void for_each_analysis(const Case& setup, const Work& work) {
  for (const Chosen<Analysis>& analysis : setup.analyses) {
    name_in_errors(analysis, [&] { work(*analysis); });
  }
}

/// The names in a file. Each ends in a slash, so that a group's is the start of its members'.
class Names {
 public:
  explicit Names(const Record& record) {
    for (const std::vector<Series>* list : {&record.constants, &record.series}) {
      for (const Series& series : *list) {
        take(series.name);
      }
    }
  }

  /// False if it is there already, or is the group of one, or lies in a group that is a dataset.
  bool take(const std::string& name) {
    const std::string path = name + '/';
    const auto after = paths_.lower_bound(path);
    if ((after != paths_.end() && after->starts_with(path)) ||
        (after != paths_.begin() && path.starts_with(*std::prev(after)))) {
      return false;
    }
    paths_.insert(after, path);
    return true;
  }

 private:
  std::set<std::string> paths_{"step/", "time/"};
};

void admit(Series added, std::size_t layers, Names& names, std::vector<Series>& list) {
  const auto refuse_it = [&](const std::string& why) {
    throw InputError("its dataset \"" + added.name + "\" " + why);
  };
  if (!std::ranges::all_of(split(added.name, '/'), is_plain)) {
    refuse_it("needs a name of letters, digits and _ + - ., with / between groups");
  }
  if (!names.take(added.name)) {
    refuse_it("has a name that is taken");
  }
  if (added.values.empty() ||
      added.values.size() != std::accumulate(added.shape.begin(), added.shape.end(), std::size_t{1},
                                             std::multiplies())) {
    refuse_it("is empty, or does not have as many values as its shape says");
  }
  if (added.name.starts_with("profiles/") && added.shape != std::vector{layers}) {
    refuse_it("does not have one value for each layer");
  }
  list.push_back(std::move(added));
}

/// The time comes last, so an entry that has a time is whole.
Record stamped(const SurveyView& survey, Record entry) {
  entry.series.push_back(Series::number("step", "1", static_cast<double>(survey.step())));
  entry.series.push_back(Series::number("time", "s", survey.flow().time()));
  for (std::vector<Series>* list : {&entry.constants, &entry.series}) {
    for (Series& series : *list) {
      series.units = survey.setup().settings.labelled(series.units);
    }
  }
  return entry;
}

}  // namespace

void observe_analyses(const SurveyView& survey) {
  for_each_analysis(survey.setup(), [&](Analysis& analysis) { analysis.observe(survey); });
}

void prepare_profiles(const SurveyView& survey) {
  for_each_analysis(survey.setup(), [&](Analysis& analysis) { analysis.prepare_profiles(survey); });
}

void before_background_update(const SurveyView& survey) {
  for_each_analysis(survey.setup(),
                    [&](Analysis& analysis) { analysis.before_background_update(survey); });
}

void remember_analyses(const Case& setup, const Archive& archive) {
  for (const Chosen<Analysis>& analysis : setup.analyses) {
    const std::vector<std::vector<double>*> memory = analysis->memory();
    for (std::size_t k = 0; k < memory.size(); ++k) {
      archive("analysis/" + analysis.name + "/" + std::to_string(k), *memory[k]);
    }
  }
}

void add_columns(const SurveyView& survey, Figures& row) {
  for_each_analysis(survey.setup(), [&](const Analysis& analysis) {
    for (const auto& figure : analysis.history(survey)) {
      if (std::ranges::count(row, figure.first, &Figures::value_type::first) > 0) {
        throw InputError("its column \"" + figure.first + "\" has a name that is taken");
      }
      row.push_back(figure);
    }
  });
}

Record with_profiles(const SurveyView& survey, Record entry) {
  Names names(entry);
  for_each_analysis(survey.setup(), [&](const Analysis& analysis) {
    for (Series& added : analysis.profiles(survey)) {
      admit(std::move(added), survey.layers().count(), names, entry.series);
    }
  });
  return stamped(survey, std::move(entry));
}

Record record_of(const SurveyView& survey, const Chosen<Analysis>& analysis) {
  return name_in_errors(analysis, [&] {
    Record given = analysis->record(survey);
    Record entry{{}, {}, given.single_precision};
    Names names(entry);
    for (const auto list : {&Record::constants, &Record::series}) {
      for (Series& added : given.*list) {
        admit(std::move(added), survey.layers().count(), names, entry.*list);
      }
    }
    return stamped(survey, std::move(entry));
  });
}

void try_analyses(const SurveyView& survey) {
  Figures row;
  add_columns(survey, row);
  std::ignore = with_profiles(survey, {});
  for (const Chosen<Analysis>& analysis : survey.setup().analyses) {
    if (analysis->cadence()) {
      std::ignore = record_of(survey, analysis);
    }
  }
  for (const OutputField& field : snapshot_fields(survey.setup(), survey.model())) {
    if (field.analysis != nullptr) {
      std::ignore = survey.field(field.name);
    }
  }
}

}  // namespace poise
