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
    : meridian_(&meridian),
      odd_(odd_along(*meridian.stage, azimuth)),
      terms_(meridian.fields),
      ghosts_(meridian.column->size() > 1 ? meridian.stage->reach : 0),
      width_(meridian.levels + 2 * ghosts_) {
  const std::size_t cells = std::size_t{1} * width_ * meridian.slab.size[colatitude];
  CellValues wide(cells);
  std::map<std::array<int, 4>, std::array<CellValues, 2>> pairs;
  for (const StencilMatrix::Term& term : meridian.matrix.terms) {
    const int shift = term.offset[colatitude] * width_ + term.offset[0];
    const int ahead = term.offset[azimuth];
    auto& [sum, difference] = pairs[{term.row, term.column, shift, std::abs(ahead)}];
    sum.resize(cells);
    difference.resize(cells);
    widen(term.values, wide.data());
    add_scaled(sum, 1, wide);
    add_scaled(difference, std::clamp(ahead, -1, 1), wide);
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
  padded_.resize(2 * (meridian.fields * cells + margin_));
  sums_.fill(CellValues(cells));
  if (ghosts_ > 0) {
    plan_halo();
  }
}

void ModeProduct::plan_halo() {
  const Lattice& own = meridian_->slab;
  const std::size_t rings = std::size_t{2} * meridian_->fields * own.size[colatitude];
  // The levels that one slab has and another sees, from this slab's first.
  const auto shared = [&](const Lattice& owner, const Lattice& viewer) {
    const int first = std::max(owner.offset[0], viewer.offset[0] - ghosts_);
    const int last =
        std::min(owner.offset[0] + owner.size[0], viewer.offset[0] + viewer.size[0] + ghosts_);
    return first < last && owner.place != viewer.place
               ? Stretch{static_cast<std::size_t>(margin_ + ghosts_ + first - own.offset[0]),
                         static_cast<std::size_t>(last - first), rings,
                         static_cast<std::size_t>(width_)}
               : Stretch{};
  };
  std::vector<Stretch> sent;
  std::vector<Stretch> received;
  for (int rank = 0; rank < own.ranks[0]; ++rank) {
    sent.push_back(shared(own, own.of_rank(rank)));
    received.push_back(shared(own.of_rank(rank), own));
  }
  halo_ = meridian_->column->plan(sent, received);
}

void ModeProduct::widen(const CellValues& values, Out to) const {
  const std::size_t length = ghosts_ > 0 ? meridian_->levels : values.size();
  for (std::size_t first = 0; first < values.size(); first += length, to += width_) {
    std::copy_n(&values[first], length, to + ghosts_);
  }
}

void ModeProduct::add_narrowed(In from, CellValues& values) const {
  const std::size_t length = ghosts_ > 0 ? meridian_->levels : values.size();
  for (std::size_t first = 0; first < values.size(); first += length, from += width_) {
    vectorized(static_cast<int>(length),
               [out = &values[first], in = from + ghosts_](int i) { out[i] += in[i]; });
  }
}

void ModeProduct::subtract(int m, double a, const ModeValues& x, ModeValues& y) {
  const int fields = meridian_->fields;
  const double phase = 2 * std::numbers::pi * m / meridian_->stage->lattice.cells[azimuth];
  const std::array<int, 2> rings = meridian_->rings_with(m);
  const int first = rings[0] * width_;
  const int cells = rings[1] * width_ - first;
  for (std::size_t field = 0; field < x.size(); ++field) {
    widen(x[field], padded(field));
    add_scaled(y[field], -1, x[field]);
  }
  if (halo_) {
    sent_ = padded_;
    halo_->forward(sent_.data(), padded_.data());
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
      const In real = padded(term.column) + first + term.shift;
      const In imaginary = padded(term.column + fields) + first + term.shift;
      if (std::abs(factor) > 1e-12) {
        actions.push_back(turns % 2 == 0
                              ? Action{&term.values[first], {real, imaginary}, {size, size}}
                              : Action{&term.values[first], {imaginary, real}, {-size, size}});
      }
    }
    std::span<const Action> left = actions;
    std::array<Out, 2> sums{y[row].data(), y[row + fields].data()};
    for (int part = 0; part < 2 && halo_; ++part) {
      std::ranges::fill(sums_[part], 0.0);
      sums[part] = sums_[part].data();
    }
    add<3>(left, cells, {sums[0] + first, sums[1] + first});
    add<1>(left, cells, {sums[0] + first, sums[1] + first});
    for (int part = 0; part < 2 && halo_; ++part) {
      add_narrowed(sums[part], y[row + part * fields]);
    }
  }
}

}  // namespace poise
