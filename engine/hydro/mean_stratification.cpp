#include "hydro/mean_stratification.hpp"

namespace poise {
namespace {

enum Mean : std::size_t {
  density,
  pressure,
  log_density,
  log_pressure,
  density_deviation,
  pressure_deviation,
  compliance,  ///< 1/Gamma1
  compliance_deviation,
  stratified,  ///< the share of the cells that are not neutral
  means
};

std::vector<double> layer_means(const Model& model, const Flow& flow) {
  std::vector<double> sums(model.layers.count() * means);
  const bool gamma_law = model.equations.eos->gamma_law().has_value();
  for (int row = 0; row < flow.rows(); ++row) {
    const FlowRow cells = flow.row(row);
    const CellRow::BackgroundRows& background = cells.background;
    for (Index cell = model.block.row_start(row); cell[0] < cells.count; ++cell[0]) {
      const int i = cell[0];
      const int layer = model.layers.of(cell);
      const double share = cells.volume[i] / model.layers.volumes()[layer];
      const double rounding =
          buoyancy_rounding(norm(vector_at(background.gravity, i)), cells.thickness[i]);
      const double stiffness = cells.density(i) * cells.sound_speed[i] * cells.sound_speed[i];
      const std::array<double, means> values{
          background.density[i],
          background.pressure[i],
          std::log(background.density[i]),
          std::log(background.pressure[i]),
          cells.deviation.density[i],
          cells.deviation.pressure[i],
          1 / background.gamma1[i],
          gamma_law ? 0 : cells.pressure(i) / stiffness - 1 / background.gamma1[i],
          std::abs(background.buoyancy_frequency_squared[i]) < rounding ? 0.0 : 1.0};
      for (std::size_t k = 0; k < means; ++k) {
        sums[layer * means + k] += share * values[k];
      }
    }
  }
  flow.sum(sums);
  return sums;
}

}  // namespace

MeanStratification::MeanStratification(const Model& model, const Flow& flow) {
  const std::vector<double> all = layer_means(model, flow);
  for (std::size_t n = means; n < all.size(); n += means) {
    const In below = &all[n - means];
    const In above = &all[n];
    const auto middle = [&](Mean mean) { return 0.5 * (below[mean] + above[mean]); };
    const auto rise = [&](Mean mean) { return above[mean] - below[mean]; };
    const auto log_rise = [&](Mean change, Mean of) {
      return std::log1p(above[change] / above[of]) - std::log1p(below[change] / below[of]);
    };
    background.push_back(
        middle(stratified) > 0 ? middle(compliance) * rise(log_pressure) - rise(log_density) : 0);
    deviation.push_back(middle(compliance_deviation) * rise(log_pressure) +
                        (middle(compliance) + middle(compliance_deviation)) *
                            log_rise(pressure_deviation, pressure) -
                        log_rise(density_deviation, density));
  }
}

std::vector<double> MeanStratification::mixed() const {
  // A barely stable layer says little by itself, so two neighbours on either side count too.
  const auto count = static_cast<int>(background.size());
  std::vector<double> shares;
  for (int layer = 0; layer <= count; ++layer) {
    double before = 0;
    double lost = 0;
    for (int n = std::max(layer - 2, 0); n < std::min(layer + 2, count); ++n) {
      before += background[n];
      lost -= deviation[n];
    }
    shares.push_back(before > 0 ? std::clamp(lost / before, 0.0, 1.0) : 0);
  }
  return shares;
}

}  // namespace poise
