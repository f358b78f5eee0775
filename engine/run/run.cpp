#include "run/run.hpp"

#include <sys/resource.h>

#include <iostream>

#include "background/room.hpp"
#include "background/time_scales.hpp"
#include "diagnostics/plugin_errors.hpp"
#include "io/checkpoint.hpp"
#include "io/first_rank.hpp"
#include "regrid/takeover.hpp"
#include "run/earlier_run.hpp"
#include "run/schedule.hpp"

namespace poise {

Run::Run(const Case& setup, const Communicator& ranks, const Host& host, RunOptions options)
    : setup_(&setup), host_(&host), ranks_(ranks), options_(std::move(options)) {
  on_first_rank(ranks_, [&] {
    const auto tables = name_problem_in_errors(setup, [&] { return setup.problem->tables(); });
    folder_.emplace(options_.folder, host, tables, journal_names(setup));
    opening_ =
        folder_->choose_opening(options_.resume, options_.overwrite, setup.settings.time.end);
  });
  opening_ = static_cast<Opening>(ranks_.max(static_cast<int>(opening_)));
  refuse_without_memory([&] {
    if (opening_ == Opening::resume) {
      resume_simulation();
    } else if (opening_ == Opening::fresh) {
      start_simulation();
    }
  });
}

void Run::start_simulation() {
  try {
    simulation_ = setup_->settings.from.empty() ? std::make_unique<Simulation>(*setup_, ranks_)
                                                : start_from_earlier();
    outputs_.emplace(options_.folder, *simulation_, *host_, SavedValues());
    heat_watch_.emplace(*simulation_, *host_, SavedValues());
  } catch (const InputError& error) {
    throw InputError(setup_->file + ": " + error.what());
  }
  claim_folder();
}

std::unique_ptr<Simulation> Run::start_from_earlier() const {
  EarlierRun earlier(*setup_, *options_.registry, ranks_);
  return take_over(*setup_, earlier.simulation(), *host_);
}

void Run::resume_simulation() {
  const Path path = options_.folder / file_name::checkpoint;
  try {
    const Checkpoint checkpoint(path, *setup_, ranks_);
    simulation_ = checkpoint.restore();
    SavedValues values = checkpoint.values();
    serialize({values, Archive::restore});
    earlier_wall_seconds_ = summary_.wall_seconds;
    heat_watch_.emplace(*simulation_, *host_, values);
    outputs_.emplace(options_.folder, *simulation_, *host_, std::move(values));
  } catch (const InputError& error) {
    throw InputError("cannot resume " + setup_->file + " from " + path.string() + ": " +
                     error.what());
  }

  const double time = simulation_->counters().time;
  const std::optional<double>& end = setup_->settings.time.end;
  if (finished() && ranks_.any(folder_ && folder_->finishing_time() == time)) {
    opening_ = Opening::none;
  } else if (end && *end < time) {
    throw InputError("time.end is " + number_text(*end) + " s, but " + path.string() +
                     " has already reached " + number_text(time) + " s.");
  } else {
    claim_folder();
  }
}

void Run::claim_folder() {
  const OutputSize size = outputs_->size(simulation_->counters().time);
  on_first_rank(ranks_, [&] {
    const double replaced = opening_ == Opening::fresh ? folder_->bytes_held() : 0;
    if (const std::string lack = size.lack_of_room(options_.folder, replaced); !lack.empty()) {
      throw InputError(lack);
    }
    folder_->claim();
  });
  size.warn_of_many(*host_);
}

Status Run::execute(const Failures& failures) {
  const std::string folder = options_.folder.string();
  if (opening_ == Opening::none) {
    say(folder + " has finished already; nothing to do.");
    return Status::finished;
  }
  const auto work = [&] {
    timed([&] { open_folder(); });
    advance();
    conclude();
  };
  const auto last_words = [&](const Failure& failure) {
    summary_.status = Status::failed;
    summary_.reason = failure.message;
    save_summary();
  };
  if (const std::optional<Failure> failure = failures.guard(work, last_words)) {
    salvage(*failure, failures);
  } else if (summary_.status == Status::stopped) {
    say("Stopped by " + summary_.reason + "; --resume continues the run in " + folder);
  } else {
    say("Finished; the results are in " + folder);
  }
  return summary_.status;
}

void Run::open_folder() {
  on_first_rank(ranks_, [&] { folder_->open(opening_, setup_->json); });
  outputs_->open();
  recording_ = true;
  outputs_->record_due();
}

void Run::advance() {
  const Counters& counters = simulation_->counters();
  Limits limits(setup_->settings, counters.steps, options_.wall);
  Progress progress(ranks_.rank() == 0 && !options_.quiet);
  while (!finished()) {
    const Limits::Verdict verdict = limits.check(counters.steps, ranks_);
    if (!verdict.stop.empty()) {
      summary_.status = Status::stopped;
      summary_.reason = verdict.stop;
      break;
    }
    if (verdict.checkpoint) {
      save_checkpoint();
      limits.note_checkpoint();
    }
    progress.update(*simulation_);
    const Stops stops = next_stops(setup_->settings, counters);
    outputs_->expect(stops);
    stepping_ = true;
    simulation_->step(stops.profiles, [&] { outputs_->before_background_update(); });
    stepping_ = false;
    timed([&] {
      heat_watch_->follow();
      outputs_->record_due();
    });
  }
  progress.finish(*simulation_);
}

void Run::conclude() {
  // What a stop adds to the outputs comes after its checkpoint, so that resuming removes it again.
  if (summary_.status == Status::stopped) {
    save_checkpoint();
    checkpointed_ = true;
  }
  timed([&] { outputs_->record_all(); });
  if (summary_.status == Status::finished) {
    save_checkpoint();
  }
  heat_watch_->follow(true);
  gather_results();
  on_first_rank(ranks_, [&] { save_summary(); });
}

void Run::salvage(const Failure& failure, const Failures& failures) {
  summary_.status = Status::failed;
  summary_.reason = failure.message;
  const auto succeeds = [&](const std::function<void()>& work) { return !failures.guard(work); };
  const bool saved = checkpointed_ || (recording_ && succeeds([&] { save_checkpoint(); }));
  if (saved) {
    succeeds([&] { outputs_->record_all(); });
  }
  succeeds([&] { gather_results(); });
  succeeds([&] { on_first_rank(ranks_, [&] { save_summary(); }); });
  if (ranks_.rank() == 0) {
    const std::string path = options_.folder / file_name::checkpoint;
    Failure{failure.message + (saved ? "\nThe last good state is in " + path : "")}.print();
  }
}

void Run::serialize(const Archive& archive) {
  archive("run/wall_seconds", summary_.wall_seconds);
  archive("run/output_seconds", summary_.output_seconds);
}

void Run::save_checkpoint() {
  timed([&] {
    SavedState saved = simulation_->save();
    if (stepping_) {
      // The step has collapsed, and would fail whatever cure the next submission brings.
      std::erase_if(saved.values,
                    [](const auto& entry) { return entry.first.starts_with("step_control/"); });
    }
    outputs_->save(saved.values);
    heat_watch_->serialize({saved.values, Archive::save});
    summary_.wall_seconds = earlier_wall_seconds_ + options_.wall.seconds();
    serialize({saved.values, Archive::save});
    write_checkpoint(options_.folder / file_name::checkpoint, *simulation_, std::move(saved));
  });
}

void Run::gather_results() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  summary_.peak_memory = ranks_.sum(1024.0 * usage.ru_maxrss);
  const Model& model = simulation_->model();
  summary_.results = {{"brunt_vaisala_time", brunt_vaisala_time(model)},
                      {"sound_crossing_time", sound_crossing_time(model)},
                      {"heat_carried_over_given", heat_watch_->ratio()}};
  summary_.last_row = outputs_->history_row();
  const Figures own = name_problem_in_errors(
      *setup_, [&] { return setup_->problem->results(simulation_->flow()); });
  summary_.results.insert(summary_.results.begin(), own.begin(), own.end());
}

void Run::save_summary() {
  summary_.wall_seconds = earlier_wall_seconds_ + options_.wall.seconds();
  write_summary(options_.folder / file_name::summary, *simulation_, summary_);
}

void Run::timed(const std::function<void()>& output) {
  const Stopwatch watch;
  output();
  summary_.output_seconds += watch.seconds();
}

void Run::say(const std::string& text) const {
  if (ranks_.rank() == 0 && !options_.quiet) {
    std::cerr << text + '\n';
  }
}

bool Run::finished() const { return fraction_done(*setup_, simulation_->counters()) >= 1; }

}  // namespace poise
