// The quartic through the means of five cells. The flow's limiter is the monotonicity-preserving
// one of Suresh and Huynh (1997, J. Comput. Phys. 136, 83), which spares smooth extrema.
#include <cmath>
#include <poise/reconstruction.hpp>

using poise::greater;
using poise::lesser;

class FifthOrder : public poise::Reconstruction {
 public:
  void declare(poise::Parameters& parameters) override {
    Reconstruction::declare(parameters);
    parameters
        .add("limiter", limiter_,
             "`mp` preserves monotonicity, and spares smooth extrema; `bounded` allows no new "
             "extremum at all. Those of `linear` are taken as `bounded`")
        .one_of({"none", "mp", "bounded", "minmod", "van_leer", "mc"});
    parameters
        .add("species_limiter", species_limiter_,
             "Limiter for the species, if not the same; far cheaper in implicit runs")
        .one_of({"same", "none", "mp", "bounded", "minmod", "van_leer", "mc"});
  }

  void configure(const poise::Host& /*host*/) override {
    flow_ = named(limiter_);
    species_ = species_limiter_ == "same" ? flow_ : named(species_limiter_);
  }

  [[nodiscard]] int reach() const override { return 3; }
  [[nodiscard]] bool bounds_species() const override { return species_ == Limiter::bounded; }
  [[nodiscard]] bool bounds_flow() const override { return flow_ == Limiter::bounded; }
  [[nodiscard]] std::vector<double> jump_weights() const override {
    return flow_ != Limiter::none ? std::vector<double>()
                                  : std::vector{-2.0 / 60, 11.0 / 60, 24.0 / 60, -3.0 / 60};
  }

  void reconstruct(int count, const poise::Stencil& cells, poise::Out left,
                   poise::Out right) const override {
    draw(flow_, count, cells, left, right);
  }
  void reconstruct_species(int count, const poise::Stencil& cells, poise::Out left,
                           poise::Out right) const override {
    draw(species_, count, cells, left, right);
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Suresh and Huynh (1997), J. Comput. Phys. 136, 83"};
  }

 private:
  enum class Limiter { none, mp, bounded };

  /// The differences between five cells, from upwind to downwind. The face lies in `front`.
  struct Jumps {
    double far_back;
    double back;
    double front;
    double far_front;

    /// From the middle cell to the face.
    [[nodiscard]] double rise() const {
      return ((11 * back - 2 * far_back) + (24 * front - 3 * far_front)) * (1.0 / 60);
    }
  };

  static Limiter named(const std::string& name) {
    return name == "none" ? Limiter::none : name == "mp" ? Limiter::mp : Limiter::bounded;
  }

  static double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
  }
  static double minmod(double a, double b) { return clamp(a, lesser(b, 0), greater(b, 0)); }

  static double bounded(const Jumps& d) { return minmod(d.rise(), minmod(d.back, d.front)); }

  static double preserving(const Jumps& d) {
    constexpr double steepest = 2;  // It holds up to a Courant number of 1/(1 + this).
    const auto bend = [](double one, double other) {
      return minmod(minmod(4 * one - other, 4 * other - one), minmod(one, other));
    };
    const double middle = d.front - d.back;
    const double between = 0.5 * (d.front - bend(middle, d.far_front - d.front));
    const double curved = 0.5 * d.back + (4.0 / 3) * bend(middle, d.back - d.far_back);
    const double steep = steepest * d.back;
    return clamp(d.rise(),
                 greater(lesser(lesser(d.front, between), 0), lesser(lesser(steep, curved), 0)),
                 lesser(greater(greater(d.front, between), 0), greater(greater(steep, curved), 0)));
  }

  static void draw(Limiter limiter, int count, const poise::Stencil& cells, poise::Out left,
                   poise::Out right) {
    const auto with = [&](auto rise) {
      poise::vectorized(count, [&cells, left, right, rise](int i) {
        const double near_left = cells[2][i];
        const double near_right = cells[3][i];
        const double first = cells[1][i] - cells[0][i];
        const double second = near_left - cells[1][i];
        const double middle = near_right - near_left;
        const double fourth = cells[4][i] - near_right;
        const double fifth = cells[5][i] - cells[4][i];
        left[i] = near_left + rise(Jumps{first, second, middle, fourth});
        right[i] = near_right - rise(Jumps{fifth, fourth, middle, second});
      });
    };
    switch (limiter) {
      case Limiter::none:
        with([](const Jumps& d) { return d.rise(); });
        break;
      case Limiter::mp:
        with([](const Jumps& d) { return preserving(d); });
        break;
      case Limiter::bounded:
        with([](const Jumps& d) { return bounded(d); });
        break;
    }
  }

  std::string limiter_ = "none";
  std::string species_limiter_ = "same";
  Limiter flow_ = Limiter::none;
  Limiter species_ = Limiter::none;
};

POISE_PLUGIN(FifthOrder, "fifth_order",
             "An upwind-biased quartic, unlimited or limited; fifth order on a line")
