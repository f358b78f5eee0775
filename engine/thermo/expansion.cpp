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
              local(row, i, reference).pressure_from_heat(heat[i] * reference(at::per_pressure));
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
          const Completed found =
              completed(row, {row.density_deviation, row.ion_deviation, row.electron_deviation},
                        pressure_deviation, i, reference);
          enthalpy_deviation[i] = found.enthalpy;
          sound_speed[i] = found.sound_speed;
          return found.reach;
        },
        [&](int i, const Totals& point, double share) {
          const ThermoState state = from_pressure(row, i, point, pressure_deviation[i]);
          const double reference = point.reference_energy + row.pressure[i] / row.density[i];
          blend(enthalpy_deviation[i], state.enthalpy() - reference, share);
          blend(sound_speed[i], state.sound_speed(), share);
        });
  }

  void complete(const ThermoRow& row, const std::array<ThermoSide, 2>& sides) const override {
    const bool beyond = falls_short(row, [&row, &sides](int i, auto reference) {
      // Both are found before either is stored, so that the coefficients are read once.
      const auto find = [&](const ThermoSide& side) {
        return completed(row, {side.density, side.ions, side.electrons}, side.pressure, i,
                         reference);
      };
      const std::array found{find(sides[0]), find(sides[1])};
      for (int end = 0; end < 2; ++end) {
        sides[end].enthalpy[i] = found[end].enthalpy + sides[end].kinetic_energy(i);
        sides[end].sound_speed[i] = found[end].sound_speed;
      }
      return found[0].reach <= 1 ? found[1].reach : found[0].reach;
    });
    for (int end = 0; end < 2 && beyond; ++end) {
      const ThermoSide& side = sides[end];
      ThermoRow points = row;
      points.density_deviation = side.density;
      points.ion_deviation = side.ions;
      points.electron_deviation = side.electrons;
      enthalpy_and_sound_speed(points, side.pressure, side.enthalpy, side.sound_speed);
      vectorized(row.count, [&side](int i) { side.enthalpy[i] += side.kinetic_energy(i); });
    }
  }

  void temperature_from_pressure(const ThermoRow& row, In pressure_deviation,
                                 Out temperature_deviation) const override {
    evaluate(
        row,
        [=](int i, auto reference) {
          const Estimate t =
              local(row, i, reference)
                  .temperature_from_pressure(pressure_deviation[i] * reference(at::per_pressure));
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

  struct Deviations {
    In density;
    In ions;
    In electrons;
  };
  struct Completed {
    double enthalpy;
    double sound_speed;
    double reach;
  };

  template <class Reference>
  static expansion::Local<Mixing, Reference> local(const Deviations& rows, int i,
                                                   Reference reference) {
    const double x = rows.density[i] * reference(at::per_density);
    if constexpr (Mixing) {
      expansion::Deviation d{.a = rows.ions[i] * reference(at::abar), .b = rows.electrons[i]};
      const double extra =
          (1 + x) * (d.a + reference(at::abar) * d.b) * reference(at::per_particles);
      d.x = x + extra;
      return {reference, d, reference(at::enthalpy) * extra};
    } else {
      return {reference, {x}};
    }
  }
  template <class Reference>
  static auto local(const ThermoRow& row, int i, Reference reference) {
    return local(Deviations{row.density_deviation, row.ion_deviation, row.electron_deviation}, i,
                 reference);
  }

  template <class Reference>
  static Completed completed(const ThermoRow& row, const Deviations& rows, In pressure, int i,
                             Reference reference) {
    const auto near = local(rows, i, reference);
    const double p = pressure[i] * reference(at::per_pressure);
    const double p0_volume =
        row.pressure[reference.index] / (row.density[reference.index] + rows.density[i]);
    const Estimate heat = near.heat_from_pressure(p);
    return {(heat.value + p) * p0_volume, std::sqrt(near.gamma1(p) * (1 + p) * p0_volume),
            heat.reach};
  }

  /// Whether `fast`, as below, has left any point to the full equation of state.
  template <class Fast>
  static bool falls_short(const ThermoRow& row, const Fast& fast) {
    const auto loop = [&](const auto& reference) {
      return any_outside(row.count, [=](int i) { return fast(i, reference(i)); });
    };
    const SharedReference shared{row.shared_coefficients};
    return shared.coefficients != nullptr ? loop([=](int /*i*/) { return shared; })
                                          : loop([&row](int i) { return own(row, i); });
  }

  /// `fast(i, reference)` writes the results of the expansion about a reference, and returns its
  /// reach. `full(i, point, share)` blends those of the full equation of state into them.
  template <class Fast, class Full>
  static void evaluate(const ThermoRow& row, const Fast& fast, const Full& full) {
    if (!falls_short(row, fast)) {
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
