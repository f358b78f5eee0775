// Couples the case's network to the flow, by Strang splitting with the heat rebalanced (Speth et
// al. 2013, SIAM J. Numer. Anal. 51, 3084). The cells burn for half a step before the flow's step,
// and for half after it. Heat that is put into cells all at once would make sound. So the flow's
// step gets the latest rate of heating as a steady source, and the burns put in only the
// difference.
#include <numeric>
#include <poise/physics.hpp>

#include "burning/row_burner.hpp"

using poise::In;
using poise::Out;
using poise::StateRow;
using poise::vectorized;

class Burning : public poise::Physics {
 public:
  [[nodiscard]] poise::PhysicsTraits traits() const override {
    return {.uses_network = true, .splits_step = true};
  }
  void setup(const poise::PhysicsSetup& setup) override {
    burner_ = std::make_unique<poise::burn::RowBurner>(setup);
    species_ = static_cast<int>(setup.species.size());
  }

  [[nodiscard]] std::vector<poise::Field> fields() const override {
    const auto kept = [](const char* name, const char* units) {
      return poise::Field{
          .name = name, .units = units, .role = poise::Field::Role::kept, .shown = false};
    };
    return {kept("delivered_heating", "erg/(cm^3 s)"), kept("late_heat", "erg/cm^3"),
            kept("nuclear_heating", "erg/(cm^3 s)")};
  }

  void add_to_cells(const poise::PhysicsCells& batch) const override {
    vectorized(batch.cells.count,
               [energy = batch.energy, rate = batch.fields[batch.whole ? release : delivered]](
                   int i) { energy[i] += rate[i]; });
  }

  void start(poise::PhysicsState& state) override {
    last_dt_ = {0};
    try {
      const std::vector<double> nothing = state.for_each_row(species_, [&](const StateRow& row) {
        burner_->find_rates(state.gas(row.index));
        std::copy_n(burner_->released(), row.count, row.fields[release]);
      });
      made_.resize(nothing.size());
    } catch (const poise::StateError& error) {
      throw poise::InputError(std::string("the initial state cannot be burnt in ") + error.what());
    }
  }

  void before_step(poise::PhysicsState& state, double /*time*/, double dt) override {
    const double half = dt / 2;
    burn(state, half, [&](const StateRow& row) {
      vectorized(row.count, [=, gain = burner_->heat(), energy = burner_->released(),
                             per_time = 1 / (half + last_dt_.at(0) / 2), heat = row.heat,
                             source = row.fields[delivered], late = row.fields[late_heat],
                             released = row.fields[release]](int i) {
        const double rate = source[i] = (late[i] + gain[i]) * per_time;
        late[i] = gain[i];
        released[i] = energy[i];
        heat[i] += gain[i] - rate * half;
      });
    });
  }

  void after_step(poise::PhysicsState& state, double /*time*/, double dt) override {
    const double half = dt / 2;
    std::vector<double> fastest(state.lattice().size[0]);
    burn(state, half, [&](const StateRow& row) {
      vectorized(
          row.count, [=, gain = burner_->heat(), energy = burner_->released(),
                      sensitivity = burner_->sensitivity(), per_time = 1 / dt,
                      warming = fastest.data(), heat = row.heat, source = row.fields[delivered],
                      late = row.fields[late_heat], released = row.fields[release]](int i) {
            const double whole = late[i] + gain[i];
            warming[i] = poise::greater(warming[i], std::abs(whole * sensitivity[i]) * per_time);
            late[i] = gain[i];
            released[i] = (released[i] + energy[i]) * per_time;
            heat[i] += gain[i] - source[i] * half;
          });
    });
    warming_ = {state.ranks().max(std::ranges::max(fastest))};
    last_dt_ = {dt};
  }

  /// However stiff the network, only its heat counts.
  [[nodiscard]] double longest_step() const override {
    constexpr double most_warming = 5e-3;  // A steep rate then changes by a sixth.
    return warming_.at(0) > 0 ? most_warming / warming_.at(0) : Physics::longest_step();
  }

  [[nodiscard]] std::map<std::string, std::vector<double>*> memory() override {
    return {{"dt", &last_dt_},
            {"warming", &warming_},
            {"released", &released_},
            {"neutrinos", &neutrinos_},
            {"made", &made_}};
  }

  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    std::vector<double> sums;
    for (int index = 0; index < flow.rows(); ++index) {
      const poise::FlowRow row = flow.row(index);
      sums.resize(row.count);
      add_integral(row.count, row.volume, row.nuclear_heating, sums.data());
    }
    double power = std::accumulate(sums.begin(), sums.end(), 0.0);
    flow.sum({&power, 1});
    return {{"nuclear_power", power},
            {"nuclear_energy", released_.at(0)},
            {"neutrino_energy", neutrinos_.at(0)}};
  }

  [[nodiscard]] std::vector<poise::Quantity> quantities() const override {
    return {{"nuclear_energy_rate", "erg/(g s)"}};
  }
  void measure(int /*quantity*/, const poise::FlowRow& cells, std::span<const In> fields,
               Out values) const override {
    for (int i = 0; i < cells.count; ++i) {
      values[i] = fields[release][i] / cells.density(i);
    }
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Sandu et al. (1997), Atmos. Environ. 31, 3459",
            "Speth et al. (2013), SIAM J. Numer. Anal. 51, 3084"};
  }

 private:
  enum Row {
    delivered,  ///< the source in the flow's step
    late_heat,  ///< what the last burn has given the heat
    release,    ///< the last step's mean, less the neutrinos'
  };

  static void add_integral(int count, In volume, In values, Out sums) {
    vectorized(count, [=](int i) { sums[i] += volume[i] * values[i]; });
  }

  /// Calls `settle(row)` after each row.
  template <class Settle>
  void burn(poise::PhysicsState& state, double duration, const Settle& settle) {
    std::vector<double> heat(state.lattice().size[0]);
    std::vector<double> lost(heat.size());
    const std::vector<double> made = state.for_each_row(species_, [&](const StateRow& row) {
      const poise::GasRow gas = state.gas(row.index);
      for (int s = 0; s < species_; ++s) {
        std::copy_n(row.species[s], row.count, row.means[s]);
      }
      burner_->burn(gas, duration, row.fields[delivered], row.species);
      for (int s = 0; s < species_; ++s) {
        vectorized(row.count, [now = row.species[s], change = row.means[s]](int i) {
          change[i] = now[i] - change[i];
        });
      }
      add_integral(row.count, row.volume, burner_->released(), heat.data());
      add_integral(row.count, row.volume, burner_->neutrino_energy(), lost.data());
      settle(row);
    });
    std::array totals{std::accumulate(heat.begin(), heat.end(), 0.0),
                      std::accumulate(lost.begin(), lost.end(), 0.0)};
    state.ranks().sum(totals);
    released_.at(0) += totals[0];
    neutrinos_.at(0) += totals[1];
    std::ranges::transform(made_, made, made_.begin(), std::plus());
  }

  std::unique_ptr<poise::burn::RowBurner> burner_;
  int species_ = 0;
  std::vector<double> last_dt_{0};
  std::vector<double> warming_{0};  ///< the fastest in the last step, in ln T/s
  // Since the run began.
  std::vector<double> released_{0};   ///< erg, less the neutrinos'
  std::vector<double> neutrinos_{0};  ///< erg
  std::vector<double> made_;          ///< g/cm^3, by species and then by layer
};

POISE_PLUGIN(Burning, "burning",
             "Burns the case's network; a case with a network has it without asking")
