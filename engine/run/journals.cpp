#include "run/journals.hpp"

#include "diagnostics/analyses.hpp"
#include "io/first_rank.hpp"

namespace poise {

Journals::Journals(Path folder, const SurveyView& survey, const SavedValues& saved)
    : folder_(std::move(folder)), ranks_(survey.model().mesh.ranks) {
  const std::string group = "journal/";
  std::ranges::copy_if(saved, std::inserter(marks_, marks_.end()),
                       [&](const auto& value) { return value.first.starts_with(group); });
  for (const Chosen<Analysis>& analysis : survey.setup().analyses) {
    if (const std::optional<Cadence> cadence = analysis->cadence()) {
      std::vector<double>& mark =
          marks_.try_emplace(group + analysis.name, std::vector{0.0, -1.0, 0.0}).first->second;
      entries_.push_back({&analysis, *cadence, &mark});
      if (mark.at(entries) > 0) {
        const Record sample = record_of(survey, analysis);
        on_first_rank(ranks_, [&] { Journal::require_fit(path_of(entries_.back()), sample); });
      }
    }
  }
}

void Journals::open(const SurveyView& survey) {
  for (Entry& entry : entries_) {
    const Record sample = record_of(survey, *entry.analysis);
    double& length = (*entry.mark)[entries];
    on_first_rank(ranks_, [&] {
      entry.journal.emplace(path_of(entry), sample, static_cast<std::size_t>(length));
    });
    length = ranks_.max(entry.journal ? static_cast<double>(entry.journal->length()) : 0);
  }
}

void Journals::record_due(const SurveyView& survey) {
  for (Entry& entry : entries_) {
    std::vector<double>& mark = *entry.mark;
    const std::optional<double>& interval = entry.cadence.interval;
    const auto passed = [&](double moment) {
      return std::floor(moment / interval.value_or(1) + 1e-9);
    };
    const double now = survey.flow().time();
    const bool due = interval ? mark[step] < 0 || passed(now) > passed(mark[time])
                              : survey.step() % entry.cadence.steps == 0;
    if (due && mark[step] != static_cast<double>(survey.step())) {
      const Record record = record_of(survey, *entry.analysis);
      on_first_rank(ranks_, [&] { entry.journal->append(record); });
      mark = {mark[entries] + 1, static_cast<double>(survey.step()), now};
    }
  }
}

void Journals::save(SavedValues& values) const {
  on_first_rank(ranks_, [&] {
    for (const Entry& entry : entries_) {
      entry.journal->sync();
    }
  });
  values.insert(marks_.begin(), marks_.end());
}

}  // namespace poise
