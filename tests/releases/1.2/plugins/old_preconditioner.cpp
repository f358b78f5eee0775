// Jacobi's method: a few sweeps that divide by P's diagonal. It suits any grid, but only steps in
// which sound crosses about a cell.
#include <algorithm>
#include <cmath>
#include <poise/preconditioner.hpp>

using poise::CellValues;

namespace jacobi {

class Sweeps : public poise::Inverse {
 public:
  // The stage outlives this object, but the Jacobian does not.
  Sweeps(poise::Jacobian& jacobian, int sweeps)
      : lattice_(jacobian.stage().lattice),
        sweeps_(sweeps),
        diagonal_(jacobian.stage().count(), CellValues(lattice_.count())) {
    std::vector<CellValues> sums = diagonal_;
    for (poise::Coupling& term : jacobian.stencil()) {
      if (term.row == term.column && term.offset == poise::Index{}) {
        diagonal_[term.row] = term.values;
        continue;
      }
      for (std::size_t n = 0; n < term.values.size(); ++n) {
        fastest_ = std::max(fastest_, sums[term.row][n] += std::abs(term.values[n]));
      }
      others_.push_back(std::move(term));
    }
    fastest_ = jacobian.stage().ranks.max(fastest_);
    for (std::size_t n = 0; n < diagonal_.size(); ++n) {
      ghosts_.push_back(jacobian.stage().make_ghosts());
    }
  }

  void factor(double a) override { a_ = a; }
  // In a longer one the sweeps might diverge.
  [[nodiscard]] double longest_step() const override { return 2 / fastest_; }

  void apply(const poise::StageVector& vector) override {
    // Each unknown's cells follow those of the last, so that a row's unknowns are `cells` apart.
    const auto cells = static_cast<std::ptrdiff_t>(lattice_.count());
    const std::ptrdiff_t width = lattice_.size[0];
    std::vector<double> given(cells * diagonal_.size());
    for (int row = 0; row < lattice_.rows(); ++row) {
      vector.read(row, &given[row * width], cells);
    }
    std::vector<double> x = given;
    divide(x);
    for (int sweep = 1; sweep < sweeps_; ++sweep) {
      for (std::ptrdiff_t n = 0; n < std::ssize(ghosts_); ++n) {
        ghosts_[n]->load({x.begin() + n * cells, x.begin() + (n + 1) * cells});
      }
      x = given;
      for (const poise::Coupling& term : others_) {
        for (int row = 0; row < lattice_.rows(); ++row) {
          const poise::Index beside = poise::shifted(lattice_.row_start(row), term.offset);
          poise::vectorized(
              lattice_.size[0],
              [a = a_, out = &x[term.row * cells + row * width], rate = &term.values[row * width],
               in = ghosts_[term.column]->at(beside)](int i) { out[i] += a * rate[i] * in[i]; });
        }
      }
      divide(x);
    }
    for (int row = 0; row < lattice_.rows(); ++row) {
      vector.write(row, &x[row * width], cells);
    }
  }

 private:
  void divide(std::vector<double>& x) const {
    auto value = x.begin();
    for (const CellValues& rates : diagonal_) {
      for (const double rate : rates) {
        *value++ /= 1 - a_ * rate;
      }
    }
  }

  const poise::Lattice& lattice_;
  int sweeps_;
  std::vector<CellValues> diagonal_;  // of J, by unknown
  std::vector<poise::Coupling> others_;
  std::vector<std::unique_ptr<poise::Ghosts>> ghosts_;
  double fastest_ = 0;
  double a_ = 0;
};

}  // namespace jacobi

class OldPreconditioner : public poise::Preconditioner {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("sweeps", sweeps_, "Sweeps in each application").at_least(1);
  }
  [[nodiscard]] std::string obstacle(const poise::StageGrid& stage) const override {
    return stage.last_modes.empty() ? "" : "it does not know the filter at the poles";
  }
  [[nodiscard]] std::unique_ptr<poise::Inverse> build(poise::Jacobian& jacobian,
                                                      bool /*chosen*/) const override {
    return std::make_unique<jacobi::Sweeps>(jacobian, sweeps_);
  }

 private:
  int sweeps_ = 4;
};

POISE_PLUGIN(OldPreconditioner, "old_preconditioner", "Jacobi sweeps, for short steps")
