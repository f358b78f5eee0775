#include "stability/wave_operator.hpp"

#include <map>
#include <numbers>

#include "solver/linearization.hpp"
#include "stability/noise.hpp"

namespace poise {
namespace {

ColumnJacobian probe(const Model& model, bool& exact) {
  Residual residual(model);
  const StageCells cells(model);
  Linearization linearization(residual, cells, {});
  exact = !residual.rounds_background();
  return ColumnJacobian(linearization);
}

}  // namespace

WaveOperator::WaveOperator(const Model& model)
    : column_(probe(model, exact_)),
      cells_{model.block.cells[column_.horizontal[0]], model.block.cells[column_.horizontal[1]]} {
  double largest = 0;
  for (const ColumnJacobian::Term& term : column_.terms) {
    largest = std::max(largest, finite_size(term.value));
  }
  noise_ = growth_noise(largest, exact_);
  std::erase_if(column_.terms, [&](const ColumnJacobian::Term& term) {
    return term.row_field == model.layout.heat() && is_rounded_heat(term.value, largest);
  });
}

Complex WaveOperator::phase(int field) const {
  return column_.sideways[field] != 0 ? Complex(0, 1) : 1;
}

SquareMatrix WaveOperator::matrix(const WaveVector& wave) const {
  const int fields = column_.fields;
  SquareMatrix result(column_.levels * fields);
  for (const ColumnJacobian::Term& term : column_.terms) {
    const double angle = 2 * std::numbers::pi * wave[0] * term.offset[0] / cells_[0] +
                         2 * std::numbers::pi * wave[1] * term.offset[1] / cells_[1];
    result(term.row_level * fields + term.row_field,
           term.column_level * fields + term.column_field) += term.value * std::polar(1.0, angle) *
                                                              phase(term.column_field) *
                                                              std::conj(phase(term.row_field));
  }
  return result;
}

bool WaveOperator::symmetric(bool reversed) const {
  const int first = Layout::momentum + column_.horizontal[0];
  const int second = Layout::momentum + column_.horizontal[1];
  const auto key = [](const ColumnJacobian::Term& term) {
    return std::array{term.row_level,    term.row_field, term.column_level,
                      term.column_field, term.offset[0], term.offset[1]};
  };
  std::map<std::array<int, 6>, double> differences;
  for (ColumnJacobian::Term term : column_.terms) {
    differences[key(term)] += term.value;
    for (int* field : {&term.row_field, &term.column_field}) {
      if (reversed && *field == second) {
        term.value = -term.value;
      } else if (!reversed && (*field == first || *field == second)) {
        *field = first + second - *field;
      }
    }
    if (!reversed) {
      std::swap(term.offset[0], term.offset[1]);
    } else if (2 * std::abs(term.offset[1]) != cells_[1]) {
      term.offset[1] = -term.offset[1];
    }
    differences[key(term)] -= term.value;
  }
  return std::ranges::all_of(differences,
                             [&](const auto& entry) { return std::abs(entry.second) <= noise_; });
}

std::vector<WaveVector> WaveOperator::distinct_waves(int limit) const {
  const bool mirrored = column_.dimension < 3 || symmetric(true);
  const bool square = column_.dimension == 3 && cells_[0] == cells_[1] && symmetric(false);
  std::vector<WaveVector> waves;
  // The opposite wave always has the conjugate eigenvalues.
  for (int k = 0; k <= std::min(limit, cells_[0] / 2); ++k) {
    const bool own_opposite = 2 * k % cells_[0] == 0;
    const int lowest = mirrored || own_opposite ? 0 : -std::min(limit, (cells_[1] - 1) / 2);
    for (int l = lowest; l <= std::min(square ? k : limit, cells_[1] / 2); ++l) {
      waves.push_back({k, l});
    }
  }
  return waves;
}

}  // namespace poise
