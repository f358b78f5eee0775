#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>

#include "fixtures/plugins.hpp"
#include "poise/eos_inversion.hpp"
#include "thermo/expansion_check.hpp"

namespace {

using poise::Composition;
using poise::Eos;
using poise::ThermoState;

double relative(double value, double exact) { return std::abs(value / exact - 1); }

/// Calls `visit(state, composition)` all over the table, edges included, where a state exists.
template <class Visit>
void scan(const Eos& eos, const Visit& visit) {
  constexpr int steps = 47;
  for (const Composition composition : {Composition{1, 1}, Composition{56, 26}}) {
    const poise::EosRange range = eos.range(composition);
    const auto between = [](double low, double high, int step) {
      return std::min(low * std::pow(high / low, 1.0 * step / steps), high);
    };
    for (int point = 0; point < (steps + 1) * (steps + 1); ++point) {
      ThermoState state;
      try {
        state =
            eos.state(between(range.min_density, range.max_density, point % (steps + 1)),
                      between(range.min_temperature, range.max_temperature, point / (steps + 1)),
                      composition);
      } catch (const poise::StateError&) {
        continue;
      }
      visit(state, composition);
    }
  }
}

class HostWithTable : public poise::ConsoleHost {
 public:
  explicit HostWithTable(std::string path) : path_(std::move(path)) {}
  [[nodiscard]] std::string data_file(const std::string& /*name*/) const override { return path_; }

 private:
  std::string path_;
};

}  // namespace

TEST_CASE("helmholtz: inversions meet their goal over the whole table, from poor guesses") {
  for (const std::string coulomb : {"coulomb=false", "coulomb=true"}) {
    const auto eos = poise::test::plugin<Eos>("helmholtz", {coulomb});
    double misfit = 0;
    int states = 0;
    scan(*eos, [&](const ThermoState& s, const Composition& composition) {
      ++states;
      for (const double guess : {0.0, 1e-30, 1e30}) {
        misfit = std::max(
            {misfit,
             relative(state_from_energy(*eos, s.density, s.energy, composition, guess).energy,
                      s.energy),
             relative(state_from_pressure(*eos, s.density, s.pressure, composition, guess).pressure,
                      s.pressure),
             relative(state_from_pressure_temperature(*eos, s.pressure, s.temperature, composition,
                                                      guess)
                          .pressure,
                      s.pressure)});
      }
    });
    CHECK(states > 4000);
    CHECK(misfit < 1e-11);
  }
}

TEST_CASE("helmholtz: derivatives and Maxwell's relations agree with differences of states") {
  for (const std::string coulomb : {"coulomb=false", "coulomb=true"}) {
    const auto eos = poise::test::plugin<Eos>("helmholtz", {coulomb});
    const Composition carbon{12, 6};
    for (const auto& [rho, t] :
         {std::pair{1.1e-3, 1.3e6}, {151.0, 1.6e7}, {2.3e6, 4e7}, {1.7e9, 6e9}, {3e4, 1.1e9}}) {
      constexpr double h = 1e-5;
      const ThermoState s = eos->state(rho, t, carbon);
      const auto by = [&, rho = rho, t = t](double drho, double dt, double ThermoState::*member) {
        return (eos->state(rho + drho, t + dt, carbon).*member -
                eos->state(rho - drho, t - dt, carbon).*member) /
               (2 * (drho + dt));
      };
      CAPTURE(s.density);
      CHECK(relative(by(0, h * t, &ThermoState::energy), s.cv) < 1e-6);
      CHECK(relative(by(0, h * t, &ThermoState::entropy), s.cv / t) < 1e-6);
      CHECK(relative(by(0, h * t, &ThermoState::pressure), s.dp_dt) < 1e-6);
      CHECK(relative(by(h * rho, 0, &ThermoState::pressure), s.dp_drho) < 1e-4);
      CHECK(relative(by(h * rho, 0, &ThermoState::entropy), -s.dp_dt / (rho * rho)) < 1e-6);
      CHECK(relative(rho * rho * by(h * rho, 0, &ThermoState::energy) + t * s.dp_dt, s.pressure) <
            1e-7);
    }
  }
}

TEST_CASE("helmholtz: the expansion holds from a massive star's core to a white dwarf") {
  const auto eos = poise::test::plugin<Eos>("helmholtz", {"coulomb=true"});
  for (const auto& [rho, t] : {std::pair{0.035, 1.5e7},
                               {3.9, 3.7e7},
                               {151.0, 1.6e7},
                               {1.8e6, 2e9},
                               {2e9, 6e8},
                               {1e6, 1e7}}) {
    for (const bool mixing : {false, true}) {
      const ExpandedPoint point(*eos, rho, t,
                                rho < 1e3 ? Composition{1.3, 1.1} : Composition{14, 7}, mixing);
      CAPTURE(point.reference().density);
      CHECK(point.largest_error(1000) < 1e-6);
    }
  }
}

TEST_CASE("helmholtz: a missing or damaged table is named, with the way to rebuild it") {
  namespace fs = std::filesystem;
  const std::string good = poise::test::host().data_file("helmholtz.table");
  const std::string path =
      fs::temp_directory_path() / ("poise-table-" + std::to_string(std::random_device()()));
  const auto check_refusal = [&](const char* fault) {
    const HostWithTable host(path);
    std::string message;
    try {
      (void)poise::make_plugin<Eos>(poise::test::registry(), host, "helmholtz");
    } catch (const poise::InputError& error) {
      message = error.what();
    }
    CHECK(message.find(path + " is " + fault) != std::string::npos);
    CHECK(message.find("poise-helmholtz-table") != std::string::npos);
  };
  check_refusal("missing");
  fs::copy_file(good, path);
  std::fstream(path, std::ios::in | std::ios::out | std::ios::binary).seekp(100000) << "spoilt";
  check_refusal("damaged");
  fs::resize_file(path, 5000);
  check_refusal("cut off");
  fs::resize_file(path, 0);
  check_refusal("not a table");
  fs::remove(path);
}
