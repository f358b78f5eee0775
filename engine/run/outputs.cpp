#include "run/outputs.hpp"

#include "diagnostics/analyses.hpp"
#include "diagnostics/profiles.hpp"
#include "io/first_rank.hpp"
#include "io/run_folder.hpp"
#include "io/snapshot.hpp"

namespace poise {

Outputs::Outputs(Path folder, const Simulation& simulation, const Host& host, SavedValues saved)
    : folder_(std::move(folder)),
      simulation_(&simulation),
      host_(&host),
      ranks_(simulation.model().mesh.ranks),
      probes_(simulation.setup(), simulation.model()),
      journals_(folder_, survey(), saved),
      due_{simulation.counters().time, saved.empty() ? simulation.counters().time : -1} {
  serialize({saved, Archive::restore});
  try_analyses(survey());
}

void Outputs::serialize(const Archive& archive) {
  const auto remember_mark = [&](const std::string& name, Mark& mark) {
    archive("output/" + name + "_step", mark.step);
    archive("output/" + name + "_length", mark.length);
  };
  remember_mark("history", history_mark_);
  remember_mark("probes", probe_mark_);
  remember_mark("profiles", profile_mark_);
  archive("output/snapshot_times", snapshot_times_);
  archive("output/next_snapshot_time", due_.snapshot);
  archive("output/next_profile_time", due_.profiles);
  archive("output/observed_step", observed_step_);
  archive("output/prepared_step", prepared_step_);
  remember_analyses(simulation_->setup(), archive);
  history_.serialize(archive);
}

SurveyView Outputs::survey() {
  const long long updates = simulation_->counters().background_updates;
  if (std::exchange(tools_updates_, updates) != updates) {
    tools_.emplace(simulation_->model());
  }
  return {tools_.value(), *simulation_};
}

int Outputs::history_steps() const {
  const Settings& settings = simulation_->setup().settings;
  return settings.output.history_steps.value_or(settings.time.implicit ? 1 : 10);
}

OutputSize Outputs::size(double time) {
  const SurveyView now = survey();
  const OutputSettings& output = simulation_->setup().settings.output;
  std::vector<GrowingFile> files{
      {history_row(now), Cadence{history_steps()}},
      {profiles(now), Cadence{output.profile_steps, output.profile_interval}}};
  if (!probes_.empty()) {
    files.emplace_back(probes_.row(*simulation_), Cadence{1});
  }
  for (const Chosen<Analysis>& analysis : simulation_->setup().analyses) {
    if (const std::optional<Cadence> cadence = analysis->cadence()) {
      files.emplace_back(record_of(now, analysis), *cadence).follows_snapshots = false;
    }
  }
  return {*simulation_, files, time};
}

void Outputs::before_background_update() { poise::before_background_update(survey()); }

Figures Outputs::history_row(const SurveyView& survey) {
  Figures row = history_.row(*simulation_, *host_);
  add_columns(survey, row);
  history_.add_spin(*simulation_, *host_, row);
  return row;
}

Record Outputs::profiles(const SurveyView& survey) const {
  return with_profiles(survey, measure_profiles(*simulation_, survey));
}

void Outputs::open() {
  const SurveyView now = survey();
  const Record sample = profiles(now);
  journals_.open(now);
  write_series();
  on_first_rank(ranks_, [&] {
    // From the last one back, so that a kill leaves no gap.
    std::size_t end = snapshot_times_.size();
    while (std::filesystem::exists(folder_ / snapshot_name(end))) {
      ++end;
    }
    while (end > snapshot_times_.size()) {
      std::filesystem::remove(folder_ / snapshot_name(--end));
    }
    history_log_.emplace(folder_ / file_name::history, history_mark_.length);
    if (!probes_.empty() || std::filesystem::exists(folder_ / file_name::probes)) {
      probe_log_.emplace(folder_ / file_name::probes, probe_mark_.length);
    }
    profile_log_.emplace(folder_ / file_name::profiles, sample, profile_mark_.length);
  });
}

void Outputs::record(bool all) {
  const Settings& settings = simulation_->setup().settings;
  const Counters& counters = simulation_->counters();
  const SurveyView now = survey();
  if (std::exchange(observed_step_, counters.steps) != counters.steps) {
    observe_analyses(now);
  }
  const auto add = [&](Mark& mark, bool due, auto& log, const auto& measure) {
    if (mark.step != counters.steps && (all || due)) {
      const auto entry = measure();
      on_first_rank(ranks_, [&] {
        log->append(entry);
        mark.length = log->length();
      });
      mark.step = counters.steps;
    }
  };
  if (all && (snapshot_times_.empty() || snapshot_times_.back() != counters.time)) {
    add_snapshot(now);
  }
  if (!probes_.empty()) {
    add(probe_mark_, true, probe_log_, [&] { return probes_.row(*simulation_); });
  }
  const OutputSettings& output = settings.output;
  add(profile_mark_,
      output.profile_interval ? counters.time == due_.profiles
                              : counters.steps % output.profile_steps == 0,
      profile_log_, [&] {
        if (std::exchange(prepared_step_, counters.steps) != counters.steps) {
          prepare_profiles(now);
        }
        return profiles(now);
      });
  journals_.record_due(now);
  add(history_mark_, counters.steps % history_steps() == 0, history_log_,
      [&] { return history_row(now); });
}

void Outputs::record_all() {
  record(true);
  if (listed_ != snapshot_times_.size()) {
    write_series();
  }
}

void Outputs::add_snapshot(const SurveyView& survey) {
  write_snapshot(folder_ / snapshot_name(snapshot_times_.size()), *simulation_, survey);
  snapshot_times_.push_back(simulation_->counters().time);
  // The whole list is written anew, so a long one may lag by a hundredth until the run ends.
  if (snapshot_times_.size() > listed_ + listed_ / 100) {
    write_series();
  }
}

void Outputs::write_series() {
  on_first_rank(ranks_, [&] {
    if (!snapshot_times_.empty()) {
      series_.write(folder_ / file_name::series, simulation_->model().block, snapshot_times_);
    }
  });
  listed_ = snapshot_times_.size();
}

void Outputs::save(SavedValues& values) {
  on_first_rank(ranks_, [&] {
    history_log_->sync();
    profile_log_->sync();
    if (probe_log_) {
      probe_log_->sync();
    }
  });
  journals_.save(values);
  serialize({values, Archive::save});
}

}  // namespace poise
