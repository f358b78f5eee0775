#include "run/earlier_run.hpp"

#include <sstream>

#include "case/resolve.hpp"
#include "io/checkpoint.hpp"
#include "io/run_folder.hpp"
#include "text/json.hpp"

namespace poise {
namespace {

/// The earlier case reads the files that the next one names: any that have moved since, or `all`.
void borrow_paths(Json& earlier, const Json& next, bool all) {
  if (earlier.is_string() && next.is_string() && earlier.get<std::string>().starts_with('/') &&
      (all || !std::filesystem::exists(earlier.get<std::string>()))) {
    earlier = next;
  } else if (earlier.is_object() && next.is_object()) {
    for (const auto& item : next.items()) {
      if (earlier.contains(item.key())) {
        borrow_paths(earlier[item.key()], item.value(),
                     all || item.key() == Problem::kind || item.key() == Eos::kind);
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
  // An axisymmetric flow fills any range of azimuth.
  const auto position = [&](const Grid& grid, const Vec3& fraction) {
    const Vec3 point = grid.position(fraction);
    return earlier.axisymmetric() ? Vec3{std::hypot(point[0], point[1]), 0, point[2]} : point;
  };
  Box places{{}, {1, 1, 1}};
  std::fill_n(places.upper.begin(), next.dimension(), samples + 1);
  double size = 0;
  double apart = 0;
  places.for_each([&](const Index& place) {
    const Vec3 fraction = (1.0 / samples) * Vec3(place[0], place[1], place[2]);
    size = std::max(size, norm(next.position(fraction) - next.position({})));
    apart = std::max(apart, norm(position(next, fraction) - position(earlier, fraction)));
  });
  if (apart > 1e-4 * size) {
    throw InputError("its grid lies up to " + number_text(apart) +
                     " cm from this one. Only grid.cells may differ: take the grid's other keys, "
                     "with any spacing, from its case.json");
  }
}

/// Of two problems on one grid. Keys that only smooth a background change it in few places, so the
/// median counts.
void require_same_background(const Case& earlier, const Case& next, const std::string& changes) {
  const auto apart = [](double a, double b) {
    return a == b ? 0 : std::abs(a - b) / std::max(a, b);
  };
  constexpr int samples = 32;
  std::vector<double> differences;
  for (int n = 0; n < samples; ++n) {
    const Site site = earlier.grid->site_at((n + 0.5) / samples * Vec3{1, 1, 1});
    const Background before = earlier.problem->background(site);
    const Background now = next.problem->background(site);
    differences.push_back(
        std::max({apart(before.density, now.density), apart(before.pressure, now.pressure),
                  apart(norm(before.gravity), norm(now.gravity))}));
  }
  std::ranges::sort(differences);
  if (const double typical = differences[samples / 2]; typical > 5e-3) {
    std::ostringstream text;
    text.precision(3);
    text << "background, which differs from this one by " << 100 * typical << "%, as " << changes;
    throw Misfit(text.str());
  }
}

}  // namespace

Path checkpoint_at(const Path& from) {
  std::error_code ignored;
  return std::filesystem::is_directory(from, ignored) ? from / file_name::checkpoint : from;
}

EarlierRun::EarlierRun(const Case& next, const Registry& registry, const Communicator& ranks) {
  host_.mute();
  host_.let_objections_pass();
  const std::string start = "cannot start from " + next.settings.from + ": ";
  try {
    load(next, registry, ranks);
  } catch (const Misfit& misfit) {
    throw InputError(start + "it was made with another " + misfit.difference);
  } catch (const InputError& error) {
    throw InputError(start + error.what());
  }
}

void EarlierRun::load(const Case& next, const Registry& registry, const Communicator& ranks) {
  const Path file = checkpoint_at(next.settings.from);
  const auto resolve = [&](const Json& document) {
    return parse_case(registry, host_, pretty_json(document), {}, "its case",
                      defaults_version_of(file));
  };
  Json earlier;
  ranks.together([&] {
    if (!std::filesystem::exists(file)) {
      throw InputError("there is no " + file.string());
    }
    earlier = parse_json(case_of(file));
    borrow_paths(earlier, parse_json(next.json), false);
    setup_ = resolve(earlier);
  });
  Checkpoint checkpoint(file, setup_, ranks);
  checkpoint.require_same_physics(next);
  checkpoint.forget_scheme();
  simulation_ = checkpoint.restore();
  require_same_extent(*setup_.grid, *next.grid);
  if (const std::string changes = Changes(setup_.json, next.json).under({Problem::kind});
      !changes.empty()) {
    // The next problem, on the earlier cells.
    Json crossed = parse_json(next.json);
    for (const char* key : {Grid::kind, "boundaries", "walls", Physics::kind, "output"}) {
      crossed.erase(key);
      if (earlier.contains(key)) {
        crossed[key] = earlier[key];
      }
    }
    require_same_background(setup_, resolve(crossed), changes);
  }
  const double time = simulation_->counters().time;
  if (const std::optional<double>& noted = next.settings.from_time; noted && *noted != time) {
    throw InputError("it has reached " + number_text(time) + " s, but from_time is " +
                     number_text(*noted) + " s. To start from where it is now, give --from");
  }
  if (const std::optional<double>& end = next.settings.time.end; end && *end < time) {
    throw InputError("it has reached " + number_text(time) +
                     " s and this run goes on from there, but time.end is " + number_text(*end) +
                     " s");
  }
}

}  // namespace poise
