#include "run/limits.hpp"

#include <atomic>
#include <csignal>

namespace poise {
namespace {

/// A signal handler can reach nothing but a global.
std::atomic<int> received_signal = 0;

std::string signal_name(int number) {
  return number == SIGTERM ? "SIGTERM" : number == SIGINT ? "SIGINT" : "SIGUSR1";
}

}  // namespace

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) { received_signal = number; };
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) {
    sigaction(number, &action, nullptr);
  }
  // A limit on the size of files then gives an error, and a closed log does not end the run.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

Limits::Limits(const Settings& settings, long long first_step, Stopwatch wall)
    : settings_(&settings), first_step_(first_step), wall_(wall) {}

Limits::Verdict Limits::check(long long step, const Communicator& ranks) const {
  std::array seen{static_cast<double>(received_signal), wall_.seconds(),
                  since_checkpoint_.seconds()};
  ranks.max(seen);
  const auto [number, elapsed, unsaved] = seen;
  const TimeSettings& time = settings_->time;
  const OutputSettings& output = settings_->output;
  if (number != 0) {
    return {signal_name(static_cast<int>(number))};
  }
  if (time.max_steps && step - first_step_ >= *time.max_steps) {
    return {"time.max_steps"};
  }
  // A submission takes at least one step, however long its set-up took.
  if (step == first_step_) {
    return {};
  }
  if (time.max_wall_seconds && elapsed >= *time.max_wall_seconds) {
    return {"time.max_wall_seconds"};
  }
  return {"", (output.checkpoint_steps && step % *output.checkpoint_steps == 0) ||
                  (output.checkpoint_wall_seconds && unsaved >= *output.checkpoint_wall_seconds)};
}

}  // namespace poise
