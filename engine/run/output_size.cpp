#include "run/output_size.hpp"

#include <sstream>

#include "diagnostics/fields.hpp"
#include "io/journal.hpp"

namespace poise {
namespace {

std::string size_text(double bytes) {
  constexpr std::array units{"kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (bytes /= 1000; bytes >= 999.5 && unit + 1 < units.size(); ++unit) {
    bytes /= 1000;
  }
  std::ostringstream text;
  text.precision(3);
  text << bytes << ' ' << units[unit];
  return text.str();
}

}  // namespace

GrowingFile::GrowingFile(const Figures& row, Cadence when) : cadence(when) {
  constexpr double usual_number = 18;  // letters
  for (const auto& [name, value] : row) {
    entry_bytes += usual_number;
    fixed_bytes += static_cast<double>(name.size() + 1);
  }
}

GrowingFile::GrowingFile(const Record& sample, Cadence when) : cadence(when), is_journal(true) {
  constexpr double structure = 3000;  // bytes for each series
  for (const Series& series : sample.series) {
    entry_bytes += static_cast<double>(series.values.size() *
                                       (sample.single_precision ? sizeof(float) : sizeof(double)));
    fixed_bytes += structure;
  }
  for (const Series& constant : sample.constants) {
    fixed_bytes += static_cast<double>(constant.values.size() * sizeof(double));
  }
}

double GrowingFile::bytes(double entries) const {
  std::size_t room = 0;
  while (is_journal && static_cast<double>(room) < std::min(entries, 1e15)) {
    room = Journal::capacity_for(room);
  }
  return fixed_bytes + entry_bytes * std::max(entries, static_cast<double>(room));
}

OutputSize::OutputSize(const Simulation& simulation, const std::vector<GrowingFile>& files,
                       double time)
    : snapshots_(time > 0 ? 1 : 2),
      timed_(simulation.setup().settings.time.max_wall_seconds.has_value()) {
  const TimeSettings& settings = simulation.setup().settings.time;
  const std::optional<double> duration =
      settings.end ? std::optional(std::max(*settings.end - time, 0.0)) : std::nullopt;
  count_snapshots(simulation, duration);
  certain_bytes_ = bytes_;

  const std::optional<double> dt = simulation.steady_step();
  const bool counted = duration && dt;
  const double limit = settings.max_steps ? *settings.max_steps : HUGE_VAL;
  const double steps = counted ? std::min(std::ceil(*duration / *dt), limit) : limit;
  // Such a run is meant to be stopped, so the files that every run writes do not stand in its way.
  const bool open_ended = steps > 1e8;
  for (const GrowingFile& file : files) {
    const std::optional<double>& interval = file.cadence.interval;
    const auto bytes_after = [&](double taken, double most) {
      const double due =
          interval ? std::min(duration.value_or(0) / *interval, most) : taken / file.cadence.steps;
      return file.bytes(std::max(1 + std::floor(due), file.follows_snapshots ? snapshots_ : 0));
    };
    const bool certain = counted && !(open_ended && file.follows_snapshots);
    // An analysis shortens no step, so it has no more entries than there are steps.
    certain_bytes_ +=
        bytes_after(certain ? steps : 0, certain || file.follows_snapshots ? steps : 0);
    bytes_ += bytes_after(std::isfinite(steps) ? steps : 0, steps);
    bytes_a_step_ += std::isfinite(steps) || interval ? 0 : file.entry_bytes / file.cadence.steps;
  }
}

void OutputSize::count_snapshots(const Simulation& simulation, std::optional<double> duration) {
  const Case& setup = simulation.setup();
  const Settings& settings = setup.settings;
  more_snapshots_ = settings.output.interval && !duration;
  if (duration && settings.output.interval) {
    constexpr double sliver = 1e-6;  // of an interval, which gets no snapshot of its own
    const double more = std::ceil(*duration / *settings.output.interval - sliver) - 1;
    const double steps = settings.time.max_steps ? *settings.time.max_steps - 1.0 : more;
    snapshots_ += std::max(std::min(more, steps), 0.0);
    cause_ = " With time.end at " + number_text(settings.time.end.value_or(0)) +
             " s, choose a longer output.interval than " + number_text(*settings.output.interval) +
             " s.";
  }
  const Model& model = simulation.model();
  const Block& block = model.block;
  double nodes = 3;
  for (int axis = 0; axis < block.axes; ++axis) {
    nodes *= block.cells[axis] + 1;
  }
  const auto cells = static_cast<double>(block.global_count());
  const double fields = cells * static_cast<double>(snapshot_fields(setup, model).size());
  const double grid = sizeof(double) * (cells * (2 + block.dimension) + nodes);
  constexpr double structure = 1.5e4;  // bytes in a file, beside its arrays
  // Compression is not counted on.
  const bool packed = settings.output.packed();
  snapshot_bytes_ = structure + (packed ? sizeof(float) * fields : sizeof(double) * fields + grid);
  const double checkpoint = sizeof(double) * cells * model.layout.fields() *
                            static_cast<double>(1 + setup.integrator->traits().kept_rates.size());
  bytes_ =
      snapshots_ * snapshot_bytes_ + checkpoint + (packed ? grid + sizeof(double) * fields : 0);
}

std::string OutputSize::text() const {
  return number_text(snapshots_) + (snapshots_ == 1 ? " snapshot" : " snapshots") +
         " and the other files, about " + size_text(bytes_) +
         (more_snapshots_ ? ", and " + size_text(snapshot_bytes_) + " for each further snapshot"
                          : "") +
         (bytes_a_step_ > 0 ? ", and " + size_text(1000 * bytes_a_step_) + " for each 1000 steps"
                            : "");
}

void OutputSize::warn_of_many(const Host& host) const {
  constexpr double many = 2000;
  if (snapshots_ >= many) {
    host.warn("the run would write " + text() + "." + cause_);
  }
}

std::string OutputSize::lack_of_room(const Path& folder, double replaced) const {
  std::error_code error;
  Path nearest = std::filesystem::absolute(folder, error);
  while (!std::filesystem::exists(nearest, error) && nearest.has_relative_path()) {
    nearest = nearest.parent_path();
  }
  const std::filesystem::space_info disk = std::filesystem::space(nearest, error);
  // Some file systems do not know their size.
  const double room = static_cast<double>(disk.available) + replaced;
  if (error || disk.capacity == 0 || certain_bytes_ <= room ||
      (timed_ && 2 * snapshot_bytes_ < room)) {
    return "";
  }
  const bool by_snapshots = !cause_.empty() && 2 * snapshots_ * snapshot_bytes_ > certain_bytes_;
  return "the run would write " + text() + ", but the disk of " + folder.string() +
         " has room for " + size_text(room) + "." +
         (by_snapshots ? cause_ : " Write less, or choose another --output.");
}

}  // namespace poise
