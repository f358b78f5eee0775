// A run's state, as analyses see it.
#pragma once

#include "diagnostics/gradient.hpp"
#include "time/simulation.hpp"

namespace poise {

/// What all surveys of a model share. Called on all ranks.
struct SurveyTools {
  explicit SurveyTools(const Model& model);

  LayerSet layers;
  std::unique_ptr<Gradient> gradient;  ///< made when it is first needed
};

class SurveyView final : public Survey {
 public:
  SurveyView(SurveyTools& tools, const Simulation& simulation);
  /// Of the state that `residual` has loaded, as the first of a run.
  SurveyView(SurveyTools& tools, const Case& setup, Residual& residual, double time);

  [[nodiscard]] const Case& setup() const { return *setup_; }
  [[nodiscard]] const Model& model() const { return residual_->model(); }

  [[nodiscard]] const FlowView& flow() const override { return flow_; }
  [[nodiscard]] long long step() const override { return step_; }
  [[nodiscard]] long long background_updates() const override { return background_updates_; }
  [[nodiscard]] const LayerSet& layers() const override { return tools_->layers; }
  [[nodiscard]] SurveyRow row(int index) const override;
  [[nodiscard]] std::vector<std::vector<double>> means(int count,
                                                       const Terms& terms) const override;
  [[nodiscard]] CellValues field(const std::string& name) const override;
  [[nodiscard]] std::string units_of(const std::string& field) const override;
  [[nodiscard]] std::array<CellValues, 3> gradient(const CellValues& values) const override;
  [[nodiscard]] const std::vector<double>& buoyancy_frequency_squared() const override;
  [[nodiscard]] SourceRates source_rates() const override;
  [[nodiscard]] std::span<const double> burnt(int species) const override;
  [[nodiscard]] std::vector<double> mass_flow() const override { return budget().mass_flow; }
  [[nodiscard]] std::optional<RingFlows> ring_flows() const override;
  [[nodiscard]] Sounding sounding(const Site& site) const override {
    return model().background.sounding(site);
  }
  [[nodiscard]] double attraction(int degree) const override {
    return model().equations.attraction(degree);
  }
  [[nodiscard]] const EnergyBudget& budget() const;

 private:
  SurveyTools* tools_;
  const Case* setup_;
  Residual* residual_;
  FlowView flow_;
  long long step_ = 0;
  long long background_updates_ = 0;
  mutable std::vector<int> row_layers_;
  mutable std::vector<double> buoyancy_;
  mutable std::optional<EnergyBudget> budget_;
};

}  // namespace poise
