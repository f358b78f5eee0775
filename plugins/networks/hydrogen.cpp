// Steady hydrogen burning, by the pp chains and the CNO cycle. The rates follow from the S factors
// of Adelberger et al. (2011, Rev. Mod. Phys. 83, 195), by their formulas for reactions without
// resonances. Nuclei that last no time are left out, as MESA leaves them out of its models. The
// masses are from NUBASE2020 (Kondev et al. 2021, Chin. Phys. C 45, 030001).
#include "screened.hpp"

using poise::exponential;

namespace {

/// The thermal mean of a cross-section S(E)/E times the chance of tunnelling.
class Gamow {
 public:
  /// The nuclei's masses in amu. S is in MeV barn, and its two derivatives are by MeV.
  Gamow(double charges, double mass1, double mass2, double s, double slope = 0, double bend = 0) {
    const double mass = mass1 * mass2 / (mass1 + mass2);
    barrier_ = 4.2487 * std::cbrt(charges * charges * mass);
    scale_ = 7.8324e9 * std::cbrt(charges / mass);
    constexpr double thermal = 0.086173;  // MeV at 1e9 K
    const double peak = barrier_ * thermal / 3;
    series_ = {s,
               s * 5 / (12 * barrier_),
               slope * peak,
               slope * thermal * 35 / 36,
               bend * peak * peak / 2,
               bend * peak * thermal * 89 / 72};
  }

  /// Of T9^(1/3).
  double operator()(double root) const {
    const auto& c = series_;
    const double s =
        c[0] + root * (c[1] + root * (c[2] + root * (c[3] + root * (c[4] + root * c[5]))));
    const double inverse = 1 / root;
    return scale_ * s * inverse * inverse * exponential(-barrier_ * inverse);
  }

 private:
  double barrier_;
  double scale_;
  std::array<double, 6> series_{};
};

}  // namespace

class Hydrogen : public networks::Screened {
 public:
  void declare(poise::Parameters& parameters) override {
    Screened::declare(parameters);
    parameters
        .add("nitrogen_rate", nitrogen_rate_,
             "That of N14 + p: as LUNA measured it, or NACRE's, which MESA uses and is 1.9 times "
             "that")
        .one_of({"recent", "nacre"});
  }

  void configure(const poise::Host& /*host*/) override { prepare_screening(); }

  [[nodiscard]] std::vector<poise::Nucleus> nuclei() const override {
    return {{"h1", 1, 1, 7.2889711}, {"he3", 3, 2, 14.9312189}, {"he4", 4, 2, 2.4249159},
            {"c12", 12, 6, 0},       {"n14", 14, 7, 2.8634168}, {"o16", 16, 8, -4.7370021}};
  }

  /// Each is a chain, from its slowest step to the next nucleus that lasts.
  [[nodiscard]] std::vector<poise::Reaction> reactions() const override {
    return {{{"h1", "h1"}, {"he3"}, 6.936, 1, 0.265, {"h1"}},
            {{"h1", "h1"}, {"he3"}, 6.936, 1, 1.442, {"h1"}},  // pep
            {{"he3", "he3"}, {"he4", "h1", "h1"}, 12.860},
            {{"he3", "he4"}, {"he4", "he4"}, 19.795, 1, 0.814, {"h1"}},  // through Li7
            {{"he3", "he4"}, {"he4", "he4"}, 19.795, 1, 6.7, {"h1"}},    // through B8
            {{"h1", "c12"}, {"n14"}, 11.715, 1, 0.707, {"h1"}},
            {{"h1", "n14"}, {"c12", "he4"}, 15.016, 1, 0.997, {"h1"}},
            {{"h1", "n14"}, {"o16"}, 22.178, 1, 0.997, {"h1"}},
            {{"h1", "o16"}, {"n14", "he4"}, 4.553, 1, 0.999, {"h1"}}};
  }

  /// In hotter gas resonances count, and so does the time that the decays take.
  [[nodiscard]] poise::NetworkRange range() const override { return {1e6, 1e8}; }

  [[nodiscard]] std::vector<std::string> references() const override {
    std::vector<std::string> works{"Adelberger et al. (2011), Rev. Mod. Phys. 83, 195",
                                   "Kondev et al. (2021), Chin. Phys. C 45, 030001"};
    if (nitrogen_rate_ == "nacre") {
      works.emplace_back("Angulo et al. (1999), Nucl. Phys. A 656, 3");
    }
    return with_screening(works);
  }

  void rates(const poise::NetworkCells& cells, std::span<const poise::Out> rates) const override {
    std::array<poise::Out, 9> out{};
    std::ranges::copy(rates, out.begin());
    poise::vectorized(cells.count, [cells, out, hydrogen = cells.abundances[0], f = fits_](int i) {
      const double t6 = 1e-6 * cells.temperature[i];
      const double root = exponential(poise::logarithm(1e-3 * t6) / 3);
      const double captures = cells.density[i] * cells.electrons[i] / std::sqrt(t6);
      out[0][i] = f.pp(root);
      out[1][i] = out[0][i] * 1.130e-4 * captures * (1 + 0.02 * t6);
      out[2][i] = f.he3_he3(root);
      const double to_lithium = 5.60e-9 * captures * (1 + 0.004 * (t6 - 16)) + 1e-300;
      const double to_boron = cells.density[i] * hydrogen[i] * f.be7(root);
      const double beryllium = f.he3_he4(root) / (to_lithium + to_boron);
      out[3][i] = beryllium * to_lithium;
      out[4][i] = beryllium * to_boron;
      out[5][i] = f.c12(root);
      const double nitrogen = f.n14(root);
      out[6][i] = (1 - leak) * nitrogen;
      out[7][i] = leak * nitrogen;
      out[8][i] = f.o16(root);
    });
    if (nitrogen_rate_ == "nacre") {
      poise::vectorized(cells.count, [cells, out](int i) {
        const double t = 1e-9 * cells.temperature[i];
        const double w = exponential(poise::logarithm(t) / -3);
        const double nitrogen = 4.83e7 * w * w * exponential(-15.231 * w - t * t / 0.64) *
                                (1 + t * (-2 + t * (3.41 - 2.43 * t)));
        out[6][i] = (1 - leak) * nitrogen;
        out[7][i] = leak * nitrogen;
      });
    }
    screen(cells, rates);
  }

 private:
  static constexpr double leak = 36.0 / 7.3e4;  // the S factors of N15 + p, to O16 and to C12
  static constexpr double proton = 1.00728;
  struct Fits {
    Gamow pp{1, proton, proton, 4.01e-25, 4.49e-24};
    Gamow he3_he3{4, 3.01493, 3.01493, 5.21, -4.9, 22};
    Gamow he3_he4{4, 3.01493, 4.00151, 5.6e-4, -3.6e-4, 1.51e-4};
    Gamow be7{4, proton, 7.01474, 2.08e-5, -3.1e-5, 2.3e-4};
    Gamow c12{6, proton, 11.99671, 1.34e-3, 2.6e-3, 8.3e-2};
    Gamow n14{7, proton, 13.99923, 1.66e-3, -3.3e-3, 4.4e-2};
    Gamow o16{8, proton, 15.99053, 1.06e-2, -5.4e-2, 0.3};
  };
  Fits fits_;
  std::string nitrogen_rate_ = "recent";
};

POISE_PLUGIN(Hydrogen, "hydrogen",
             "Hydrogen burning by the pp chains and the CNO cycle; needs no file")
