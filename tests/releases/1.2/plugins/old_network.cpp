// Helium burns to carbon by the triple-alpha process. Poise integrates the reactions that you list.
#include <poise/network.hpp>
#include <poise/screening.hpp>

class OldNetwork : public poise::Network {
 public:
  void configure(const poise::Host& /*host*/) override { screening_ = {nuclei(), reactions()}; }

  // Name, mass number, charge, and the atom's mass excess in MeV.
  [[nodiscard]] std::vector<poise::Nucleus> nuclei() const override {
    return {{"he4", 4, 2, 2.4249159}, {"c12", 12, 6, 0}};
  }

  // Reactants, products, and the Q value in MeV.
  [[nodiscard]] std::vector<poise::Reaction> reactions() const override {
    return {{{"he4", "he4", "he4"}, {"c12"}, 7.275}};
  }

  [[nodiscard]] poise::NetworkRange range() const override { return {1e7, 2e9}; }

  // A row for each reaction. This rate is from Caughlan and Fowler (1988). Unlike std::exp,
  // poise::exponential lets the loop be vectorised.
  void rates(const poise::NetworkCells& cells, std::span<const poise::Out> rates) const override {
    poise::vectorized(cells.count, [temperature = cells.temperature, rate = rates[0]](int i) {
      const double t9 = 1e-9 * temperature[i];
      rate[i] = 2.79e-8 / (t9 * t9 * t9) * poise::exponential(-4.4027 / t9);
    });
    screening_.apply(cells, rates);
  }

 private:
  poise::Screening screening_;
};

POISE_PLUGIN(OldNetwork, "old_network", "The triple-alpha process")
