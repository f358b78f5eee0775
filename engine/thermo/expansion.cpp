// Any equation of state, a row at a time: one vectorised pass with the local expansions, and then
// the full equation of state for the few points, if any, that are beyond their radius.
#include <cmath>
#include <cstdint>

#include "poise/eos_inversion.hpp"
#include "thermo/expansion_local.hpp"
#include "thermo/thermodynamics.hpp"

namespace poise {
namespace {

using expansion::Estimate;
namespace at = expansion::at;

/// The reach at which the full equation of state has taken over entirely.
constexpr double full_reach = 1.4;

/// Runs `body(i)`, which returns a reach, and tells whether any was beyond the radius or NaN.
template <class Body>
bool any_outside(int count, const Body& shared) {
  return with_widest_vectors([count, &shared] {
    const Body body = shared;
    std::int64_t outside = 0;  // As wide as a double, so that the lanes match.
    POISE_INDEPENDENT
    for (int i = 0; i < count; ++i) {
      outside |= body(i) <= 1 ? 0 : 1;
    }
    return outside > 0;
  });
}

/// The full equation of state's share of the result. Its slope is continuous, for Newton's sake.
double full_share(double reach) {
  const double s = (reach - 1) / (full_reach - 1);
  return s < 1 ? s * s * (3 - 2 * s) : 1;
}

void blend(double& value, double full, double share) {
  value = share < 1 ? value + share * (full - value) : full;
}

/// The reference state of one point.
struct OwnReference {
  const In* coefficients;
  int index;

  double operator()(std::size_t place) const { return coefficients[place][index]; }
};

/// Reading the coefficients is most of the cost, and along a layer one point's serve for all.
struct SharedReference {
  In coefficients;
  static constexpr int index = 0;

  double operator()(std::size_t place) const { return coefficients[place]; }
};

/// One point of a row in totals, for the full equation of state.
struct Totals {
  double density;
  Composition composition;
  double reference_energy;
};

template <bool Mixing>
class ExpandedEos final : public Thermodynamics {
 public:
  ExpandedEos(const Eos& eos, double tolerance) : eos_(&eos), tolerance_(tolerance) {}

  [[nodiscard]] std::vector<double> coefficients(const ThermoState& reference,
                                                 const Composition& composition) const override {
    return expansion::fit(*eos_, reference, composition, Mixing, tolerance_);
  }

  void pressure_from_heat(const ThermoRow& row, In heat, Out pressure_deviation) const override {
    evaluate(
        row,
        [=](int i, auto reference) {
          const Estimate p =
              local(row, i, reference).pressure_from_heat(heat[i] / row.pressure[reference.index]);
          pressure_deviation[i] = p.value * row.pressure[reference.index];
          return p.reach;
        },
        [&](int i, const Totals& point, double share) {
          const double work = row.pressure[i] * row.density_deviation[i] / row.density[i];
          const ThermoState state = state_from_energy(
              *eos_, point.density, point.reference_energy + (heat[i] + work) / point.density,
              point.composition, temperature_guess(row, i, pressure_deviation[i]));
          blend(pressure_deviation[i], state.pressure - row.pressure[i], share);
        });
  }

  void enthalpy_and_sound_speed(const ThermoRow& row, In pressure_deviation, Out enthalpy_deviation,
                                Out sound_speed) const override {
    evaluate(
        row,
        [=](int i, auto reference) {
          const auto near = local(row, i, reference);
          const double p = pressure_deviation[i] / row.pressure[reference.index];
          const double p0_volume = row.pressure[reference.index] /
                                   (row.density[reference.index] + row.density_deviation[i]);
          const Estimate heat = near.heat_from_pressure(p);
          enthalpy_deviation[i] = (heat.value + p) * p0_volume;
          sound_speed[i] = std::sqrt(near.gamma1(p) * (1 + p) * p0_volume);
          return heat.reach;
        },
        [&](int i, const Totals& point, double share) {
          const ThermoState state = from_pressure(row, i, point, pressure_deviation[i]);
          const double reference = point.reference_energy + row.pressure[i] / row.density[i];
          blend(enthalpy_deviation[i], state.enthalpy() - reference, share);
          blend(sound_speed[i], state.sound_speed(), share);
        });
  }

  void temperature_from_pressure(const ThermoRow& row, In pressure_deviation,
                                 Out temperature_deviation) const override {
    evaluate(
        row,
        [=](int i, auto reference) {
          const Estimate t =
              local(row, i, reference)
                  .temperature_from_pressure(pressure_deviation[i] / row.pressure[reference.index]);
          temperature_deviation[i] = t.value * row.temperature[reference.index];
          return t.reach;
        },
        [&](int i, const Totals& point, double share) {
          const ThermoState state = from_pressure(row, i, point, pressure_deviation[i]);
          blend(temperature_deviation[i], state.temperature - row.temperature[i], share);
        });
  }

  void pressure_from_temperature(const ThermoRow& row, In temperature_deviation,
                                 Out pressure_deviation) const override {
    evaluate(
        row,
        [=](int i, auto reference) {
          const Estimate p = local(row, i, reference)
                                 .pressure_from_temperature(temperature_deviation[i] /
                                                            row.temperature[reference.index]);
          pressure_deviation[i] = p.value * row.pressure[reference.index];
          return p.reach;
        },
        [&](int i, const Totals& point, double share) {
          const ThermoState state = eos_->state(
              point.density, row.temperature[i] + temperature_deviation[i], point.composition);
          blend(pressure_deviation[i], state.pressure - row.pressure[i], share);
        });
  }

 private:
  static OwnReference own(const ThermoRow& row, int i) { return {row.coefficients.data(), i}; }

  template <class Reference>
  static expansion::Local<Mixing, Reference> local(const ThermoRow& row, int i,
                                                   Reference reference) {
    const double x = row.density_deviation[i] / row.density[reference.index];
    if constexpr (Mixing) {
      expansion::Deviation d{.a = row.ion_deviation[i] * reference(at::abar),
                             .b = row.electron_deviation[i]};
      const double extra = (1 + x) * d.per_gram({reference(at::abar), reference(at::zbar)});
      d.x = x + extra;
      return {reference, d, reference(at::enthalpy) * extra};
    } else {
      return {reference, {x}};
    }
  }

  /// `fast(i, reference)` writes the results of the expansion about a reference, and returns its
  /// reach. `full(i, point, share)` blends those of the full equation of state into them.
  template <class Fast, class Full>
  static void evaluate(const ThermoRow& row, const Fast& fast, const Full& full) {
    const auto loop = [&](const auto& reference) {
      return any_outside(row.count, [=](int i) { return fast(i, reference(i)); });
    };
    const SharedReference shared{row.shared_coefficients};
    if (!(shared.coefficients != nullptr ? loop([=](int /*i*/) { return shared; })
                                         : loop([row](int i) { return own(row, i); }))) {
      return;
    }
    for (int i = 0; i < row.count; ++i) {
      const double reach = fast(i, own(row, i));
      if (reach <= 1) {
        continue;
      }
      const auto near = local(row, i, own(row, i));
      const Totals point{row.density[i] + row.density_deviation[i],
                         near.d.applied_to({near.c(at::abar), near.c(at::zbar)}),
                         near.c(at::energy)};
      try {
        full(i, point, full_share(reach));
      } catch (const StateError& error) {
        throw PointError(i, error.what());
      }
    }
  }

  static double temperature_guess(const ThermoRow& row, int i, double pressure_deviation) {
    const double t = local(row, i, own(row, i))
                         .temperature_from_pressure(pressure_deviation / row.pressure[i])
                         .value;
    return row.temperature[i] * (std::abs(t) < 0.5 ? 1 + t : 1);
  }

  [[nodiscard]] ThermoState from_pressure(const ThermoRow& row, int i, const Totals& point,
                                          double pressure_deviation) const {
    return state_from_pressure(*eos_, point.density, row.pressure[i] + pressure_deviation,
                               point.composition, temperature_guess(row, i, pressure_deviation));
  }

  const Eos* eos_;
  double tolerance_;
};

}  // namespace

std::unique_ptr<Thermodynamics> make_expansion(const Eos& eos, bool composition_varies,
                                               double tolerance) {
  if (composition_varies) {
    return std::make_unique<ExpandedEos<true>>(eos, tolerance);
  }
  return std::make_unique<ExpandedEos<false>>(eos, tolerance);
}

}  // namespace poise
