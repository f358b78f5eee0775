// Helium burning, as far as oxygen. The triple-alpha rate is NACRE's (Angulo et al. 1999, Nucl.
// Phys. A 656, 3). C12 + He4 is that of Caughlan and Fowler (1988, ADNDT 40, 283), raised by 1.7
// (Weaver and Woosley 1993, Phys. Rep. 227, 65), and N14 + He4 is JINA REACLIB's fit to Iliadis et
// al. (2010, Nucl. Phys. A 841, 31). The masses are from NUBASE2020 (Kondev et al. 2021, Chin.
// Phys. C 45, 030001).
#include "screened.hpp"

using poise::exponential;

class Helium : public networks::Screened {
 public:
  void declare(poise::Parameters& parameters) override {
    Screened::declare(parameters);
    ash_ = parameters.defaults_version() < 3 ? "o18" : ash_;
    parameters
        .add("nitrogen_ash", ash_,
             "What N14 + He4 leads to at once: Ne20, as in MESA's small networks; or Ne22; or O18")
        .one_of({"ne20", "ne22", "o18"});
    parameters
        .add("nitrogen_rate", nitrogen_rate_,
             "That of N14 + He4: JINA's, or NACRE's, which MESA uses and is some five times that")
        .one_of({"recent", "nacre"});
  }

  void configure(const poise::Host& /*host*/) override { prepare_screening(); }

  [[nodiscard]] std::vector<poise::Nucleus> nuclei() const override {
    std::vector<poise::Nucleus> all{{"he4", 4, 2, 2.4249159},
                                    {"c12", 12, 6, 0},
                                    {"n14", 14, 7, 2.8634168},
                                    {"o16", 16, 8, -4.7370021},
                                    {"o18", 18, 8, -0.7828163}};
    if (ash_ != "o18") {
      all.push_back(ash_ == "ne20" ? poise::Nucleus{ash_, 20, 10, -7.0419322}
                                   : poise::Nucleus{ash_, 22, 10, -8.024716});
    }
    return all;
  }

  /// The nitrogen that the CNO cycle has left becomes F18, which is taken to decay at once.
  [[nodiscard]] std::vector<poise::Reaction> reactions() const override {
    const poise::Reaction nitrogen =
        ash_ == "o18"    ? poise::Reaction{{"he4", "n14"}, {"o18"}, 4.415 + 1.656, 1, 0.38}
        : ash_ == "ne22" ? poise::Reaction{{"he4", "n14"}, {"ne22"}, 15.738, 1, 0.38, {"he4"}}
                         // Each takes one and a half of He4, so the second follows the first.
                         : poise::Reaction{{"he4", "n14"},       {"ne20", "ne20"}, 27.085, 0, 0,
                                           {"n14", "he4", "he4"}};
    return {{{"he4", "he4", "he4"}, {"c12"}, 7.275}, {{"he4", "c12"}, {"o16"}, 7.162}, nitrogen};
  }

  /// In hotter gas neon and carbon burn too.
  [[nodiscard]] poise::NetworkRange range() const override { return {1e6, 6e8}; }

  [[nodiscard]] std::vector<std::string> references() const override {
    return with_screening(
        {"Angulo et al. (1999), Nucl. Phys. A 656, 3", "Caughlan and Fowler (1988), ADNDT 40, 283",
         "Weaver and Woosley (1993), Phys. Rep. 227, 65",
         "Iliadis et al. (2010), Nucl. Phys. A 841, 31", "Cyburt et al. (2010), ApJS 189, 240",
         "Kondev et al. (2021), Chin. Phys. C 45, 030001"});
  }

  void rates(const poise::NetworkCells& cells, std::span<const poise::Out> rates) const override {
    poise::vectorized(cells.count, [temperature = cells.temperature, triple = rates[0],
                                    carbon = rates[1]](int i) {
      const auto square = [](double x) { return x * x; };
      const double t = 1e-9 * temperature[i];
      const double log_t = poise::logarithm(t);
      const double root = exponential(log_t / 3);
      const double u = 1 / t;
      const double w = root * root * u;  // T9^(-1/3)
      const double narrow = u * std::sqrt(u);
      const double beryllium =
          2.43e9 * w * w * (1 + 74.5 * t) * exponential(-13.490 * w - square(t / 0.15)) +
          6.09e5 * narrow * exponential(-1.054 * u);
      const double capture =
          2.76e7 * w * w * (1 + t * (5.47 + 326 * t)) * exponential(-23.570 * w - square(t / 0.4)) +
          narrow * (130.7 * exponential(-3.338 * u) + 2.51e4 * exponential(-20.307 * u));
      const double cold = 3.07e-16 * (1 + t * (1308 * t - 29.1));
      const double hot = 3.44e-16 * (1 + 0.0158 * exponential(-0.65 * log_t));
      triple[i] = beryllium * capture * (t > 0.03 ? hot : cold);
      carbon[i] =
          1.7 * (u * u * exponential(-32.120 * w) *
                     (1.04e8 * exponential(-square(t / 3.496)) / square(1 + 0.0489 * w * w) +
                      1.76e8 / square(1 + 0.2654 * w * w)) +
                 1.25e3 * narrow * exponential(-27.499 * u) +
                 1.43e-2 * t * square(t * t) * exponential(-15.541 * u));
    });
    nitrogen_rates(cells, rates[2]);
    screen(cells, rates);
  }

 private:
  void nitrogen_rates(const poise::NetworkCells& cells, poise::Out rate) const {
    // `fit` takes T9, its inverse, and its powers -1/3 and -3/2.
    const auto fill = [&](const auto& fit) {
      poise::vectorized(cells.count, [=, temperature = cells.temperature,
                                      share = ash_ == "ne20" ? 0.5 : 1.0](int i) {
        const double t = 1e-9 * temperature[i];
        const double u = 1 / t;
        rate[i] = share * fit(t, u, exponential(poise::logarithm(u) / 3), u * std::sqrt(u));
      });
    };
    if (nitrogen_rate_ == "nacre") {
      fill([](double t, double u, double w, double narrow) {
        return 7.93e11 * w * w * exponential(-36.035 * w - t * t / (0.07 * 0.07)) +
               narrow * (1.85e-10 * exponential(-2.750 * u) + 2.62 * exponential(-5.045 * u)) +
               2.93e3 * exponential(0.344 * poise::logarithm(t) - 10.561 * u);
      });
    } else {
      fill([](double t, double u, double w, double narrow) {
        return narrow * (1.218 * exponential(-5.160 * u) +
                         1.088e6 * exponential(-10.966 * u - 5.623 * w)) +
               2.25e9 * w * w * exponential(-36.25 * w - 5 * t * t * w);
      });
    }
  }

  std::string ash_ = "ne20";
  std::string nitrogen_rate_ = "recent";
};

POISE_PLUGIN(Helium, "helium", "Helium burning to carbon and oxygen; needs no file")
