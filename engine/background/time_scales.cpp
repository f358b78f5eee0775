#include "background/time_scales.hpp"

#include "poise/constants.hpp"

namespace poise {
namespace {

double sound_speed(const Equilibrium& model, const Index& cell) {
  const ReferenceRow reference = model.reference(cell);
  const int i = cell[0];
  return std::sqrt(reference->gamma1[i] * reference->pressure[i] / reference->density[i]);
}

double fastest_column(const Equilibrium& model, int vertical) {
  const Block& block = model.block;
  const int first = (vertical + 1) % 3;
  const int second = (vertical + 2) % 3;
  std::vector<double> times(static_cast<std::size_t>(block.size[first]) * block.size[second]);
  block.owned().for_each([&](const Index& cell) {
    times[cell[first] + block.size[first] * cell[second]] +=
        model.mesh.cells(cell).thickness[cell[0]] / sound_speed(model, cell);
  });
  const Communicator& ranks = model.mesh.ranks;
  ranks.split(block.place[first] + block.ranks[first] * block.place[second], block.place[vertical])
      .sum(times);
  return -ranks.max(-*std::min_element(times.begin(), times.end()));
}

double mean_column(const Equilibrium& model) {
  std::array<double, 2> extremes{};
  extremes.fill(std::numeric_limits<double>::lowest());
  model.block.owned().for_each([&](const Index& cell) {
    const Site site = model.mesh.geometry.site(model.block.global(cell));
    extremes = {std::max(extremes[0], -site.bottom), std::max(extremes[1], site.top)};
  });
  model.mesh.ranks.max(extremes);
  const std::vector<double> slowness =
      model.layers.mean([&](const Index& cell) { return 1 / sound_speed(model, cell); });
  const std::vector<double>& heights = model.layers.heights();
  double time = 0;
  double bottom = -extremes[0];
  for (std::size_t n = 0; n < heights.size(); ++n) {
    const double top = n + 1 < heights.size() ? 0.5 * (heights[n] + heights[n + 1]) : extremes[1];
    time += slowness[n] * (top - bottom);
    bottom = top;
  }
  return time;
}

}  // namespace

double brunt_vaisala_time(const Equilibrium& model) {
  double largest = 0;
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const double square = model.balance(cell).buoyancy_frequency_squared[i];
    const double rounding = buoyancy_rounding(norm(vector_at(model.gravity(cell), i)),
                                              model.mesh.cells(cell).thickness[i]);
    largest = square > rounding ? std::max(largest, square) : largest;
  });
  return 2 * constants::pi / std::sqrt(model.mesh.ranks.max(largest));
}

double sound_crossing_time(const Equilibrium& model) {
  const std::optional<int> vertical = model.grid().vertical_axis();
  return 2 * (vertical ? fastest_column(model, *vertical) : mean_column(model));
}

}  // namespace poise
