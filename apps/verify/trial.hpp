// A small case, for laws that need the real residual.
#pragma once

#include "hydro/flow_view.hpp"
#include "hydro/residual.hpp"
#include "verify/laws.hpp"

namespace poise::verify {

/// Of density, momentum and total energy, potential included.
using Rates = std::array<double, 5>;

/// A case with its initial state loaded.
class Trial {
 public:
  explicit Trial(Case resolved, const Communicator& ranks = {});

  /// dU/dt, in the order of Layout. Throws if a plugin did.
  [[nodiscard]] std::vector<double> rates(const Terms& terms = {});
  /// Calls `visit(position, volume, rates)` for each cell.
  void for_each_rate(const std::function<void(const Vec3&, double, const Rates&)>& visit);
  [[nodiscard]] FlowView flow() { return {model, residual_.primitives(), 0}; }
  [[nodiscard]] In state() const { return state_.data(); }
  [[nodiscard]] Residual& residual() { return residual_; }

  const Case setup;
  const Model model;

 private:
  Residual residual_;
  std::vector<double> state_;
};

/// A stable layer of ideal gas in the unit box, under uniform gravity and between walls, with a
/// smooth flow in it. It offers every profile that a source may ask for. With `edge`, the gas is
/// neutral below that height and isothermal above.
class TrialLayer : public Problem {
 public:
  void declare(Parameters& parameters) override;
  void defaults(CaseDefaults& defaults) const override;
  void setup(const Eos& eos, const Grid& grid) override;
  [[nodiscard]] Background background(const Site& site) const override;
  [[nodiscard]] Perturbation perturbation(const Site& site,
                                          const Background& background) const override;
  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const Site& site) const override;

  /// By the Euler equations.
  [[nodiscard]] Rates exact_rates(const Vec3& position) const;

 private:
  [[nodiscard]] Site site_at(const Vec3& position) const;
  [[nodiscard]] Rates flux(const Vec3& position, int axis) const;

  double amplitude_ = 0;
  std::optional<double> edge_;
  const Eos* eos_ = nullptr;
  int dimension_ = 0;
};

/// The name of a grid that `layer_case` knows: the unit square, with its inner nodes pushed along a
/// diagonal so that gravity is oblique to the cells.
inline constexpr const char* sheared_grid = "sheared_grid_of_verify";

/// Keys for `layer_case`: an annulus, a whole shell, and a frame that turns at 0.3 rad/s.
inline constexpr const char* annulus = R"("grid": "polar")";
inline constexpr const char* whole_shell =
    R"("grid": {"type": "spherical", "theta_min": 0, "theta_max": 3.1416, "phi_min": 0, "phi_max": 6.2832})";
inline constexpr const char* turning_frame = R"("sources": ["turning_frame_of_verify"])";

/// The default plugins on a TrialLayer, with `choice` (members of a JSON object) and then the
/// subject's overrides on top. The subject stands at `key`.
Case layer_case(const Subject& subject, const std::string& choice, const std::string& key,
                const std::vector<int>& cells, double amplitude, std::optional<double> edge = {});

}  // namespace poise::verify
