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
  }

  void configure(const poise::Host& /*host*/) override {
    kind_ = limiter_ == "minmod"     ? Limiter::minmod
            : limiter_ == "van_leer" ? Limiter::van_leer
            : limiter_ == "mc"       ? Limiter::mc
                                     : Limiter::none;
  }

  [[nodiscard]] int reach() const override { return 2; }
  [[nodiscard]] bool bounded() const override { return kind_ != Limiter::none; }

  void reconstruct(int count, const poise::Stencil& cells, poise::Out left,
                   poise::Out right) const override {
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
    switch (kind_) {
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
        limited([](double a, double b) { return 2 * (a * b) / (a + b); });
        break;
      case Limiter::mc:
        limited([](double a, double b) { return lesser(2 * lesser(a, b), 0.5 * (a + b)); });
        break;
    }
  }

 private:
  enum class Limiter { none, minmod, van_leer, mc };

  std::string limiter_ = "none";
  Limiter kind_ = Limiter::none;
};

POISE_PLUGIN(Linear, "linear", "A slope in each cell, centred or limited; second order")
