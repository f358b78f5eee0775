#include "run/earlier_run.hpp"

#include "case/resolve.hpp"
#include "io/checkpoint.hpp"
#include "io/run_folder.hpp"
#include "text/json.hpp"

namespace poise {
namespace {

/// Files may have moved since, so the earlier case reads those that the next one names.
void borrow_paths(Json& earlier, const Json& next) {
  if (earlier.is_string() && next.is_string() && earlier.get<std::string>().starts_with('/') &&
      !std::filesystem::exists(earlier.get<std::string>())) {
    earlier = next;
  } else if (earlier.is_object() && next.is_object()) {
    for (const auto& item : next.items()) {
      if (earlier.contains(item.key())) {
        borrow_paths(earlier[item.key()], item.value());
      }
    }
  }
}

/// Old and new cells are matched by their places along the axes.
void require_same_extent(const Grid& earlier, const Grid& next) {
  if (earlier.dimension() != next.dimension()) {
    throw InputError("its grid has " + std::to_string(earlier.dimension()) +
                     " dimensions, and this one has " + std::to_string(next.dimension()));
  }
  const int samples = 4;
  Box places{{}, {1, 1, 1}};
  std::fill_n(places.upper.begin(), next.dimension(), samples + 1);
  double size = 0;
  double apart = 0;
  places.for_each([&](const Index& place) {
    const Vec3 fraction = (1.0 / samples) * Vec3(place[0], place[1], place[2]);
    size = std::max(size, norm(next.position(fraction) - next.position({})));
    apart = std::max(apart, norm(next.position(fraction) - earlier.position(fraction)));
  });
  if (apart > 1e-4 * size) {
    throw InputError("its grid lies up to " + number_text(apart) +
                     " cm from this one. Only grid.cells may differ: take the grid's other keys, "
                     "with any spacing, from its case.json");
  }
}

}  // namespace

EarlierRun::EarlierRun(const Path& path, const Case& next, const Registry& registry,
                       const Communicator& ranks) {
  host_.mute();
  const Path file = std::filesystem::is_directory(path) ? path / file_name::checkpoint : path;
  ranks.together([&] {
    if (!std::filesystem::exists(file)) {
      throw InputError("there is no " + file.string());
    }
    Json earlier = parse_json(case_of(file));
    borrow_paths(earlier, parse_json(next.json));
    setup_ = parse_case(registry, host_, earlier.dump(), {}, "its case", defaults_version_of(file));
    require_same_extent(*setup_.grid, *next.grid);
  });
  Checkpoint checkpoint(file, setup_, ranks);
  checkpoint.require_same_physics(next);
  checkpoint.forget_scheme();
  simulation_ = checkpoint.restore();
  const double time = simulation_->counters().time;
  if (const std::optional<double>& end = next.settings.time.end; end && *end < time) {
    throw InputError("it has reached " + number_text(time) +
                     " s and this run goes on from there, but time.end is " + number_text(*end) +
                     " s");
  }
}

}  // namespace poise
