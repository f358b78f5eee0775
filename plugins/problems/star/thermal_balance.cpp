#include "thermal_balance.hpp"

#include <numeric>

namespace star {

bool ThermalBalance::convects(double radius) const {
  return std::ranges::any_of(structure_->convection_zones(), [&](const Span& zone) {
    return radius > zone.bottom && radius < zone.top;
  });
}

ThermalBalance::Sums ThermalBalance::sum_layers(const poise::Flow& flow) const {
  const std::vector<double> zeros(grid_.faces.size() - 1);
  Sums sums{zeros, zeros, zeros};
  std::size_t layer = 0;
  flow.for_each_cell([&](const poise::FlowRow& row, int i) {
    layer = row.height[i] < grid_.faces[layer] ? 0 : layer;
    while (row.height[i] > grid_.faces[layer + 1]) {
      ++layer;
    }
    sums.volume[layer] += row.volume[i];
    sums.energy[layer] += row.volume[i] * row.pressure(i) / (row.background.gamma1[i] - 1);
    sums.temperature[layer] +=
        row.volume[i] * (row.background.temperature[i] + row.deviation.temperature[i]);
  });
  for (std::vector<double>* sum : {&sums.volume, &sums.energy, &sums.temperature}) {
    flow.sum(*sum);
  }
  return sums;
}

void ThermalBalance::judge(const poise::Flow& flow, const poise::Host& host) {
  const poise::HeatBudget budget = flow.heat_budget().value();
  const Sums sums = sum_layers(flow);
  const std::vector<double>& faces = grid_.faces;
  const int power = grid_.area_power;
  const double per_area = (power + 1) * std::reduce(sums.volume.begin(), sums.volume.end()) /
                          (std::pow(faces.back(), power + 1) - std::pow(faces[0], power + 1));
  // What the gas gains below each face. Within a zone, convection shares that out.
  double gained = 0;
  double least = 0;
  double most = 0;
  double luminosity = 0;
  double stray = 0;  // The most that the model's convection carries where the background is stable.
  std::size_t radiating = 0;
  std::size_t stable = 0;
  for (std::size_t n = 0; n < budget.heating.size(); ++n) {
    const double top = faces[n + 1];
    gained += budget.heating[n] + budget.conducted[n] - budget.conducted[n + 1];
    const double own = keys_->whole_conductivity_boost() * std::abs(model_->flux(top)) * per_area *
                       std::pow(top, power);
    luminosity = std::max(luminosity, own);
    if (!convects(top)) {
      least = std::min(least, gained);
      most = std::max(most, gained);
      stray = std::max(stray, own > 0 ? own * model_->convective_flux(top) / model_->flux(top) : 0);
      ++stable;
      radiating += std::abs(budget.conducted[n + 1]) > 0.1 * own ? 1 : 0;
    }
  }
  const bool conducts = 2 * radiating > stable || (keys_->boost && stable == 1);
  if (!(conducts || keys_->boost) || luminosity == 0) {
    return;
  }
  thermal_time_ = std::reduce(sums.energy.begin(), sums.energy.end()) / luminosity;
  imbalance_ = (most - least) / luminosity;
  inflow_ = budget.conducted[0];
  if (constexpr double tolerated = 0.1; imbalance_ <= tolerated && conducts) {
    host.note("the star's thermal time is " + brief(thermal_time_, 3) +
              " s, and its stable layers begin in balance to " + brief(imbalance_, 2) +
              " of its luminosity");
    return;
  }
  const std::string cause =
      keys_->boost && stray > 0.5 * imbalance_ * luminosity && stray > 0.1 * luminosity
          ? "the model convects in layers that are stable on this grid, where radiation cannot "
            "carry its luminosity. Leave them out with `r_min` and `r_max`, or use `heating_boost`"
          : reason(budget, conducts);
  const std::string fault = "the star cannot balance: some of its layers gain or lose " +
                            brief(100 * imbalance_, 3) + "% of its luminosity, as " + cause;
  if (keys_->boost) {
    throw poise::InputError(fault);
  }
  host.warn(fault + ". Its temperature will drift, on a thermal time of " +
            brief(thermal_time_, 2) + " s. `boost` sets up a star that does balance");
}

std::string ThermalBalance::reason(const poise::HeatBudget& budget, bool conducts) const {
  std::vector<std::string> reasons;
  const auto add = [&](bool holds, const std::string& text) {
    if (holds) {
      reasons.push_back(text);
    }
  };
  const auto differs = [&](std::size_t face, std::size_t inside) {
    return std::abs(budget.conducted[face] - budget.conducted[inside]) >
           0.5 * std::abs(budget.conducted[inside]);
  };
  const std::size_t last = budget.heating.size();
  add(!conducts,
      "the background's temperature is not conducted (`sources` needs thermal_diffusion "
      "with `background_conducts`)");
  add(grid_.area_power != 2, "a sphere's radiative flux does not fit a ring or a plane layer");
  add(conducts && differs(last, last - 1), "the outer wall does not let the star's light out");
  add(conducts && grid_.span.bottom > 0 && differs(0, 1),
      "the inner wall does not let the star's light in");
  add(keys_->whole_heating_boost() != keys_->whole_conductivity_boost(),
      "heating and conductivity are boosted by different factors");
  add(keys_->whole_heating_boost() > 0 &&
          std::ranges::all_of(budget.heating, [](double rate) { return rate == 0; }),
      "no source heats it");
  add(!keys_->boost && keys_->heating_from == "luminosity",
      "the default heating has the background's radiation taken off already");
  add(reasons.empty() && keys_->heating_from != "luminosity",
      R"(its burning is not its whole luminosity (`heating_from` "luminosity" has that))");
  add(reasons.empty(),
      "the background's temperature does not conduct the model's luminosity (see "
      "star_model.csv of a run without `boost`), or the sources are not the star's");
  std::string text = reasons[0];
  for (std::size_t n = 1; n < reasons.size(); ++n) {
    text += (n + 1 < reasons.size() ? "; " : "; and ") + reasons[n];
  }
  return text;
}

poise::Figures ThermalBalance::history(const poise::Flow& flow) const {
  if (thermal_time_ == 0) {
    return {};
  }
  const Sums sums = sum_layers(flow);
  double drift = 0;
  for (std::size_t n = 0; n < sums.volume.size(); ++n) {
    if (const double r = grid_.centres[n]; !convects(r)) {
      const double change = sums.temperature[n] / sums.volume[n] / structure_->temperature(r) - 1;
      drift = std::max(drift, std::abs(change));
    }
  }
  return {{"temperature_drift", drift}};
}

poise::Figures ThermalBalance::results(const poise::Flow& flow) const {
  poise::Figures figures = history(flow);
  if (thermal_time_ > 0) {
    figures.insert(figures.end(),
                   {{"thermal_time", thermal_time_}, {"thermal_imbalance", imbalance_}});
  }
  return figures;
}

}  // namespace star
