#include <cmath>
#include <poise/preconditioner.hpp>

#include "faulty.hpp"

/// Two terms of the series: P^-1 is nearly I + a J.
class Series : public poise::Inverse {
 public:
  struct Faults {
    double offset, sign, drift, hides_nan;
  };
  Series(poise::Jacobian& jacobian, const Faults& faults)
      : stage_(jacobian.stage()), terms_(jacobian.stencil()), faults_(faults) {}

  void factor(double a) override { a_ = faults_.sign * a + faults_.drift * a_; }
  void apply(const poise::StageVector& vector) override {
    const poise::Lattice& lattice = stage_.lattice;
    const auto cells = static_cast<std::ptrdiff_t>(lattice.count());
    const std::ptrdiff_t width = lattice.size[0];
    std::vector<double> x(cells * stage_.count());
    for (int row = 0; row < lattice.rows(); ++row) {
      vector.read(row, &x[row * width], cells);
    }
    std::vector<std::unique_ptr<poise::Ghosts>> given;
    for (auto first = x.begin(); first != x.end(); first += cells) {
      given.emplace_back(stage_.make_ghosts())->load({first, first + cells});
    }
    for (const poise::Coupling& term : terms_) {
      for (int row = 0; row < lattice.rows(); ++row) {
        const poise::In beside =
            given[term.column]->at(poise::shifted(lattice.row_start(row), term.offset));
        for (int i = 0; i < width; ++i) {
          x[term.row * cells + row * width + i] += a_ * term.values[row * width + i] * beside[i];
        }
      }
    }
    for (double& value : x) {
      value = faults_.hides_nan > 0 && std::isnan(value) ? 0 : value + faults_.offset;
    }
    for (int row = 0; row < lattice.rows(); ++row) {
      vector.write(row, &x[row * width], cells);
    }
  }

 private:
  const poise::StageGrid& stage_;
  std::vector<poise::Coupling> terms_;
  Faults faults_;
  double a_ = 0;
};

class Broken : public Faulty<poise::Preconditioner> {
 public:
  [[nodiscard]] std::string obstacle(const poise::StageGrid& stage) const override {
    return is("grids") == 0 && stage.lattice.dimension == 1 ? "" : "it is fussy";
  }
  [[nodiscard]] std::unique_ptr<poise::Inverse> build(poise::Jacobian& jacobian,
                                                      bool /*chosen*/) const override {
    return std::make_unique<Series>(
        jacobian, Series::Faults{1e-20 * is("zero"), 1 - 2 * is("inverse"), 1e-3 * is("repeats"),
                                 is("not a number")});
  }
};

POISE_PLUGIN(Broken, "broken", "For the tests of verify")
