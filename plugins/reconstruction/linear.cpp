// A straight line in each cell. The limiters are minmod (Roe 1986), van Leer's (1974) harmonic
// mean, and his (1977) monotonised central slope.
#include <cmath>
#include <poise/reconstruction.hpp>

using poise::lesser;

class Linear : public poise::Reconstruction {
 public:
  void declare(poise::Parameters& parameters) override {
    Reconstruction::declare(parameters);
    parameters.add("limiter", limiter_, "Slope limiter; without one the slope is centred")
        .one_of({"none", "minmod", "van_leer", "mc"});
    parameters
        .add("species_limiter", species_limiter_,
             "Limiter for the species, if not the same; far cheaper in implicit runs")
        .one_of({"same", "none", "minmod", "van_leer", "mc"});
  }

  void configure(const poise::Host& /*host*/) override {
    flow_ = named(limiter_);
    species_ = species_limiter_ == "same" ? flow_ : named(species_limiter_);
  }

  [[nodiscard]] int reach() const override { return 2; }
  [[nodiscard]] bool bounds_species() const override { return species_ != Limiter::none; }
  [[nodiscard]] bool bounds_flow() const override { return flow_ != Limiter::none; }
  [[nodiscard]] std::vector<double> jump_weights() const override {
    return bounds_flow() ? std::vector<double>() : std::vector{0.25, 0.25};
  }

  void reconstruct(int count, const poise::Stencil& cells, poise::Out left,
                   poise::Out right) const override {
    draw_lines(flow_, count, cells, left, right);
  }
  void reconstruct_species(int count, const poise::Stencil& cells, poise::Out left,
                           poise::Out right) const override {
    draw_lines(species_, count, cells, left, right);
  }

 private:
  enum class Limiter { none, minmod, van_leer, mc };

  static Limiter named(const std::string& name) {
    return name == "minmod"     ? Limiter::minmod
           : name == "van_leer" ? Limiter::van_leer
           : name == "mc"       ? Limiter::mc
                                : Limiter::none;
  }

  static void draw_lines(Limiter limiter, int count, const poise::Stencil& cells, poise::Out left,
                         poise::Out right) {
    // `size(a, b)` is the slope's size, given those of two differences of one sign.
    const auto limited = [&](auto size) {
      poise::reconstruct_edges(
          count, cells, left, right, [size](double behind, double here, double ahead) {
            const double back = here - behind;
            const double front = ahead - here;
            const double slope = std::copysign(size(std::abs(back), std::abs(front)), front);
            return here + (back * front > 0 ? 0.5 * slope : 0.0);
          });
    };
    switch (limiter) {
      case Limiter::none:
        poise::reconstruct_edges(count, cells, left, right,
                                 [](double behind, double here, double ahead) {
                                   return here + 0.25 * (ahead - behind);
                                 });
        break;
      case Limiter::minmod:
        limited([](double a, double b) { return lesser(a, b); });
        break;
      case Limiter::van_leer:
        poise::reconstruct_edges(count, cells, left, right,
                                 [](double behind, double here, double ahead) {
                                   const double back = here - behind;
                                   const double front = ahead - here;
                                   const double product = back * front;
                                   return here + (product > 0 ? product / (back + front) : 0.0);
                                 });
        break;
      case Limiter::mc:
        limited([](double a, double b) { return lesser(2 * lesser(a, b), 0.5 * (a + b)); });
        break;
    }
  }

  std::string limiter_ = "none";
  std::string species_limiter_ = "same";
  Limiter flow_ = Limiter::none;
  Limiter species_ = Limiter::none;
};

POISE_PLUGIN(Linear, "linear", "A slope in each cell, centred or limited; second order")
