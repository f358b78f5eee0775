#include "run/output_size.hpp"

#include <sstream>

#include "diagnostics/fields.hpp"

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

OutputSize::OutputSize(const Case& setup, const Model& model, double time)
    : snapshots_(time > 0 ? 1 : 2),
      timed_(setup.settings.time.max_wall_seconds.has_value() &&
             setup.settings.output.interval.has_value()) {
  const Settings& settings = setup.settings;
  if (settings.time.end && settings.output.interval) {
    constexpr double sliver = 1e-6;  // of an interval, which gets no snapshot of its own
    const double more =
        std::ceil((*settings.time.end - time) / *settings.output.interval - sliver) - 1;
    const double steps = settings.time.max_steps ? *settings.time.max_steps - 1.0 : more;
    snapshots_ += std::max(std::min(more, steps), 0.0);
    cause_ = " With time.end at " + number_text(*settings.time.end) +
             " s, choose a longer output.interval than " + number_text(*settings.output.interval) +
             " s.";
  }
  const Block& block = model.block;
  double nodes = 3;
  for (int axis = 0; axis < block.dimension; ++axis) {
    nodes *= block.cells[axis] + 1;
  }
  const auto cells = static_cast<double>(block.global_count());
  const double fields = cells * static_cast<double>(snapshot_fields(setup, model).size());
  const double grid = sizeof(double) * (cells * (2 + block.dimension) + nodes);
  constexpr double structure = 1.5e4;  // bytes in a file, beside its arrays
  // Compression is not counted on.
  const bool packed = settings.output.packed();
  const double snapshot =
      structure + (packed ? sizeof(float) * fields : sizeof(double) * fields + grid);
  const double checkpoint = sizeof(double) * cells * model.layout.fields() *
                            static_cast<double>(1 + setup.integrator->traits().kept_rates.size());
  bytes_ = snapshots_ * snapshot + checkpoint + (packed ? grid + sizeof(double) * fields : 0);
}

std::string OutputSize::text() const {
  return number_text(snapshots_) + (snapshots_ == 1 ? " snapshot" : " snapshots") +
         " and a checkpoint, about " + size_text(bytes_);
}

void OutputSize::warn_of_many(const Host& host) const {
  constexpr double many = 2000;
  if (snapshots_ >= many) {
    host.warn("the run would write " + text() + "." + cause_);
  }
}

void OutputSize::require_room(const Path& folder, double replaced) const {
  std::error_code error;
  Path nearest = std::filesystem::absolute(folder, error);
  while (!std::filesystem::exists(nearest, error) && nearest.has_relative_path()) {
    nearest = nearest.parent_path();
  }
  const std::filesystem::space_info disk = std::filesystem::space(nearest, error);
  // Some file systems do not know their size.
  const double room = static_cast<double>(disk.available) + replaced;
  if (!error && disk.capacity > 0 && bytes_ > room && !timed_) {
    throw InputError("the run would write " + text() + ", but the disk of " + folder.string() +
                     " has room for " + size_text(room) + "." +
                     (cause_.empty() ? " Choose another --output." : cause_));
  }
}

}  // namespace poise
