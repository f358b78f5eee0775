#include "shell/mode_product.hpp"

#include <algorithm>
#include <map>
#include <numbers>

namespace poise {
namespace {

/// A term as it acts on the real and on the imaginary part.
struct Action {
  In values;
  std::array<In, 2> from;
  std::array<double, 2> factors;
};

/// Several at a time, to spare passes over the sums.
template <int Count>
void add(std::span<const Action>& actions, int cells, const std::array<Out, 2>& sums) {
  for (; actions.size() >= Count; actions = actions.subspan(Count)) {
    std::array<Action, Count> some{};
    std::copy_n(actions.begin(), Count, some.begin());
    vectorized(cells, [some, sums](int i) {
      for (int part = 0; part < 2; ++part) {
        double sum = sums[part][i];
        for (int n = 0; n < Count; ++n) {
          sum += some[n].factors[part] * some[n].values[i] * some[n].from[part][i];
        }
        sums[part][i] = sum;
      }
    });
  }
}

}  // namespace

ModeProduct::ModeProduct(const MeridianJacobian& meridian)
    : meridian_(&meridian), odd_(odd_along(*meridian.stage, azimuth)), terms_(meridian.fields) {
  const std::size_t cells = meridian.matrix.cells;
  std::map<std::array<int, 4>, std::array<CellValues, 2>> pairs;
  for (const StencilMatrix::Term& term : meridian.matrix.terms) {
    const int shift = term.offset[colatitude] * meridian.levels + term.offset[0];
    const int ahead = term.offset[azimuth];
    auto& [sum, difference] = pairs[{term.row, term.column, shift, std::abs(ahead)}];
    sum.resize(cells);
    difference.resize(cells);
    add_scaled(sum, 1, term.values);
    add_scaled(difference, std::clamp(ahead, -1, 1), term.values);
    margin_ = std::max(margin_, std::abs(shift));
  }
  for (auto& [key, both] : pairs) {
    const auto size = [](const CellValues& values) {
      return std::max(std::ranges::max(values), -std::ranges::min(values));
    };
    const double rounding = 1e-12 * std::max(size(both[0]), size(both[1]));
    for (const int kind : {0, 1}) {
      if (size(both[kind]) > rounding) {
        terms_[key[0]].push_back({key[1], key[2], key[3], kind == 1, std::move(both[kind])});
      }
    }
  }
  padded_.assign(std::size_t{2} * meridian.fields, CellValues(cells + std::size_t{2} * margin_));
}

void ModeProduct::subtract(int m, double a, const ModeValues& x, ModeValues& y) {
  const int fields = meridian_->fields;
  const double phase = 2 * std::numbers::pi * m / meridian_->stage->lattice.cells[azimuth];
  const std::array<int, 2> rings = meridian_->rings_with(m);
  const int first = rings[0] * meridian_->levels;
  const int cells = rings[1] * meridian_->levels - first;
  for (std::size_t field = 0; field < x.size(); ++field) {
    std::ranges::copy(x[field], padded_[field].begin() + margin_);
    add_scaled(y[field], -1, x[field]);
  }
  std::vector<Action> actions;
  for (int row = 0; row < fields; ++row) {
    actions.clear();
    for (const Term& term : terms_[row]) {
      const double angle = phase * term.distance;
      const double factor = term.difference ? std::sin(angle) : std::cos(angle);
      // The term counts with so many factors of i.
      const int turns = (term.difference ? 1 : 0) + odd_[term.column] - odd_[row];
      const double size = (turns == 2 || turns == -1 ? -a : a) * factor;
      const In real = &padded_[term.column][margin_ + first + term.shift];
      const In imaginary = &padded_[term.column + fields][margin_ + first + term.shift];
      if (std::abs(factor) > 1e-12) {
        actions.push_back(turns % 2 == 0
                              ? Action{&term.values[first], {real, imaginary}, {size, size}}
                              : Action{&term.values[first], {imaginary, real}, {-size, size}});
      }
    }
    std::span<const Action> left = actions;
    add<3>(left, cells, {&y[row][first], &y[row + fields][first]});
    add<1>(left, cells, {&y[row][first], &y[row + fields][first]});
  }
}

}  // namespace poise
