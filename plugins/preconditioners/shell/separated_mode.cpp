#include "shell/separated_mode.hpp"

#include <algorithm>
#include <set>

#include "columns/column_lu.hpp"

namespace poise {
namespace {

using column_lu::Lanes;
using column_lu::Pair;

constexpr int first_horizontal = Unknown::momentum + 1;
bool is_horizontal(int field) { return field == first_horizontal || field == first_horizontal + 1; }
/// Between the fields of a meridian and those of a column, which has only the vertical momentum.
int in_column(int field) { return field < first_horizontal ? field : field - 2; }

bool has_other_vectors(const MeridianJacobian& meridian) {
  return std::ranges::count(meridian.stage->unknowns, azimuth, &Unknown::axis) > 1;
}

ColumnPattern pattern_of(const MeridianJacobian& meridian, bool with_momenta) {
  ColumnJacobian column;
  column.levels = meridian.slab.cells[0];
  const int spheroidal = meridian.fields - 2;
  column.fields = with_momenta ? spheroidal + 2 : spheroidal;
  std::set<std::array<int, 3>> kinds;
  for (int pair = 0; pair < spheroidal * spheroidal; ++pair) {
    kinds.insert({pair / spheroidal, pair % spheroidal, 0});
  }
  for (const StencilMatrix::Term& term : meridian.matrix.terms) {
    const int row = is_horizontal(term.row) ? spheroidal : in_column(term.row);
    const int other = is_horizontal(term.column) ? spheroidal : in_column(term.column);
    if (std::max(row, other) < column.fields) {
      kinds.insert({row, other, term.offset[0]});
    }
    if (with_momenta && std::min(row, other) == spheroidal) {
      kinds.insert({row + 1, other + 1, term.offset[0]});
    }
  }
  for (const auto& [row, other, step] : kinds) {
    for (int level = std::max(-step, 0); level < column.levels - std::max(step, 0); ++level) {
      column.terms.push_back({level, row, level + step, other, {}, 1});
    }
  }
  return ColumnPattern(column);
}

}  // namespace

bool ShellColumns::rub(const MeridianJacobian& meridian, double a) {
  const auto friction = [&](int field) { return meridian.matrix.largest_neighbour(field, field); };
  return meridian.stage->ranks.any(
      a * std::max(friction(first_horizontal), friction(first_horizontal + 1)) > 0.01);
}

ShellColumns::ShellColumns(const MeridianJacobian& meridian, bool with_momenta)
    : jacobian(&meridian),
      keeps_momenta(with_momenta),
      fields(meridian.fields - (with_momenta ? 0 : 2)),
      pattern(pattern_of(meridian, with_momenta)),
      level_stride(round_up(meridian.levels) | simd_lanes),
      momentum(meridian.matrix.cells) {
  const std::size_t harmonics = round_up(meridian.stage->lattice.cells[colatitude]);
  by_level.resize(harmonics * 2 * fields * meridian.levels);
  by_harmonic.resize(harmonics * 2 * fields * level_stride);
  const int sharing = meridian.column->size();
  const std::size_t share = round_up((static_cast<int>(harmonics) + sharing - 1) / sharing);
  unknowns.resize(share * 2 * fields * meridian.slab.cells[0]);
  whole.resize(sharing > 1 ? unknowns.size() : 0);
}

SeparatedMode::SeparatedMode(ShellColumns& columns, int m, const StencilMatrix& matrix, double a)
    : columns_(&columns),
      levels_(columns.jacobian->levels),
      rings_(columns.jacobian->rings_with(m)),
      a_(a),
      halves_(m == 0 && !columns.keeps_momenta && !has_other_vectors(*columns.jacobian) ? 1 : 2) {
  const std::array<bool, 2>& walls = columns.jacobian->stage->walls[colatitude];
  const StencilMatrix reduced = eliminate(matrix);
  // A closed layer's mean pressure is set by its mass, and is far softer than any other harmonic.
  find_harmonics(reduced, m == 0 && walls[0] && walls[1]);
  shares_.emplace(*columns.jacobian, harmonics_.stride, halves_ * columns.fields);
  if (columns.keeps_momenta) {
    on_momenta_ = by_momenta_ = {};
    own_values_.clear();
    find_vector_harmonics(matrix);
    factor(matrix, a);
  } else {
    factor(reduced, 1);
  }
}

std::vector<SeparatedMode::Part> SeparatedMode::parts() const {
  std::vector<Part> found;
  for (int field = 0; field < columns_->jacobian->fields; ++field) {
    if (!is_horizontal(field)) {
      found.push_back({field, in_column(field), &harmonics_});
    } else if (vectors_) {
      found.push_back(
          {field, columns_->fields - 2, &vectors_->spheroidal[field - first_horizontal]});
      found.push_back({field, columns_->fields - 1, &vectors_->toroidal[field - first_horizontal]});
    }
  }
  return found;
}

std::array<int, 2> SeparatedMode::cells_with(int rings) const {
  const int first = rings_[0] + std::max(-rings, 0);
  return {first * levels_, std::max(rings_[1] - std::max(rings, 0), first) * levels_};
}

/// Most terms are the same for all modes, and are best read from one place.
In SeparatedMode::stored(const StencilMatrix::Term& term) {
  const auto [first, last] = cells_with(term.offset[1]);
  for (const StencilMatrix::Term& shared : columns_->jacobian->matrix.terms) {
    if (shared.offset == term.offset &&
        std::equal(term.values.data() + first, term.values.data() + last,
                   shared.values.data() + first)) {
      return shared.values.data();
    }
  }
  return own_values_.emplace_back(term.values).data();
}

StencilMatrix SeparatedMode::eliminate(const StencilMatrix& matrix) {
  StencilMatrix reduced{{}, matrix.cells};
  for (const StencilMatrix::Term& term : matrix.terms) {
    if (!is_horizontal(term.row) && !is_horizontal(term.column)) {
      add_scaled(reduced.at(term.row, term.column, term.offset), a_, term.values);
    } else if (is_horizontal(term.row) != is_horizontal(term.column) && term.offset[0] == 0) {
      (is_horizontal(term.row) ? on_momenta_ : by_momenta_)
          .push_back({term.row, term.column, term.offset[1], stored(term)});
    }
  }
  for (const int h : {0, 1}) {
    CellValues drag = matrix.row_sum(first_horizontal + h, first_horizontal + h);
    if (!columns_->keeps_momenta &&
        columns_->jacobian->column->any(a_ * std::ranges::min(drag) < -1e-6)) {
      std::ranges::transform(drag, drag.begin(),
                             [&](double rate) { return 1 / (1 - a_ * std::min(rate, 0.0)); });
      per_diagonal_[h] = std::move(drag);
    }
  }
  const CellValues ones(matrix.cells, 1);
  for (const Link& effect : by_momenta_) {
    const CellValues& scale = per_diagonal_[effect.column - first_horizontal];
    for (const Link& cause : on_momenta_) {
      if (cause.row != effect.column) {
        continue;
      }
      const auto [first, last] = cells_with(effect.rings);
      const int beside = first + effect.rings * levels_;
      CellValues& sum = reduced.at(effect.row, cause.column, {0, effect.rings + cause.rings, 0});
      vectorized(last - first,
                 [square = a_ * a_, out = sum.data() + first, x = effect.values + first,
                  per = (scale.empty() ? ones : scale).data() + beside,
                  y = cause.values + beside](int i) { out[i] += square * x[i] * per[i] * y[i]; });
    }
  }
  return reduced;
}

void SeparatedMode::find_harmonics(const StencilMatrix& reduced, bool uniform) {
  const int count = rings_[1] - rings_[0];
  const std::optional<int> level = typical_level();
  std::vector<double> matrix(std::size_t{1} * count * count);
  for (int ring = 0; ring < count && level; ++ring) {
    const int cell = (rings_[0] + ring) * levels_ + *level;
    for (const StencilMatrix::Term& term : reduced.terms) {
      const int other = ring + term.offset[1];
      if (term.row == Unknown::pressure && term.column == Unknown::pressure &&
          term.offset[0] == 0 && other >= 0 && other < count) {
        matrix[ring * count + other] -= term.values[cell];
      }
    }
  }
  columns_->jacobian->column->sum(matrix);
  harmonics_ = {std::move(matrix), ring_volumes(), uniform};
}

std::optional<int> SeparatedMode::typical_level() const {
  const int level = columns_->jacobian->typical_level - columns_->jacobian->slab.offset[0];
  return level >= 0 && level < levels_ ? std::optional(level) : std::nullopt;
}

std::vector<double> SeparatedMode::ring_volumes() const {
  const std::optional<int> level = typical_level();
  std::vector<double> volumes;
  for (int ring = rings_[0]; ring < rings_[1]; ++ring) {
    volumes.push_back(level ? columns_->jacobian->volume[ring * levels_ + *level] : 0);
  }
  columns_->jacobian->column->sum(volumes);
  return volumes;
}

void SeparatedMode::find_vector_harmonics(const StencilMatrix& matrix) {
  const int count = harmonics_.count;
  std::vector<double> gradient(std::size_t{2} * count * count);
  std::vector<double> friction(2 * gradient.size());
  const std::optional<int> level = typical_level();
  for (const StencilMatrix::Term& term : matrix.terms) {
    for (int ring = 0; ring < count && level && is_horizontal(term.row); ++ring) {
      const int row = (term.row - first_horizontal) * count + ring;
      const int other = ring + term.offset[1];
      const double value = term.values[(rings_[0] + ring) * levels_ + *level];
      if (other >= 0 && other < count && term.column == Unknown::pressure) {
        gradient[row * count + other] += value;
      } else if (other >= 0 && other < count && is_horizontal(term.column)) {
        friction[(2 * row + term.column - first_horizontal) * count + other] += value;
      }
    }
  }
  columns_->jacobian->column->sum(gradient);
  columns_->jacobian->column->sum(friction);
  vectors_.emplace(harmonics_, gradient, friction, ring_volumes());
}

void SeparatedMode::project(const StencilMatrix::Term& term, double scale, const Part& row,
                            const Part& column, const ColumnShares& shares) {
  const std::ptrdiff_t stride = harmonics_.stride;
  const int step = term.offset[0];
  const auto [first, last] = cells_with(term.offset[1]);
  const int rings = (last - first) / levels_;
  const std::ptrdiff_t from = first / levels_ - rings_[0];
  if (rings == 0) {
    return;
  }
  AlignedDoubles products(rings * stride);
  const Out projected = columns_->by_level.data();
  vectorized(rings * harmonics_.stride,
             [scale, out = products.data(), left = &row.basis->analysis[from * stride],
              right = &column.basis->synthesis[(from + term.offset[1]) * stride]](int i) {
               out[i] = scale * left[i] * right[i];
             });
  MatrixProduct{levels_,         rings,  harmonics_.stride, {&term.values[first], 1, levels_},
                products.data(), stride, projected,         stride}
      .set();
  const In whole = shares.to_columns(projected, columns_->whole.data());
  const std::ptrdiff_t own = shares.own;
  const int levels = columns_->jacobian->slab.cells[0];
  for (int level = std::max(-step, 0); level < levels - std::max(step, 0) && own > 0; ++level) {
    const int entry =
        columns_->pattern.entry({level, row.in_column, level + step, column.in_column, {0, 0}, 0});
    vectorized(shares.own, [out = &factors_[entry * own], in = whole + level * own](int l) {
      out[l] -= in[l];
    });
  }
}

void SeparatedMode::factor(const StencilMatrix& matrix, double scale) {
  const ColumnPattern& pattern = columns_->pattern;
  const ColumnShares shares(*columns_->jacobian, harmonics_.stride, 1);
  const std::ptrdiff_t stride = shares.own;
  factors_.assign(pattern.columns.size() * stride, 0.0);
  const std::vector<Part> all = parts();
  const auto is_toroidal = [&](const Part& part) {
    return vectors_ && part.in_column == columns_->fields - 1;
  };
  for (const StencilMatrix::Term& term : matrix.terms) {
    for (const Part& row : all) {
      for (const Part& column : all) {
        if (row.in_meridian == term.row && column.in_meridian == term.column &&
            is_toroidal(row) == is_toroidal(column)) {
          project(term, scale, row, column, shares);
        }
      }
    }
  }
  std::vector<int> entry_of_column(pattern.rows.size());
  with_widest_vectors([&] {
    column_lu::decompose(
        column_lu::Factors<Lanes>{pattern, reinterpret_cast<Lanes*>(factors_.data()),
                                  stride / simd_lanes},
        entry_of_column.data(), [](int /*entry*/) {});
  });
}

void SeparatedMode::add(const Link& coupling, In from, Out to) const {
  const auto [first, last] = cells_with(coupling.rings);
  vectorized(last - first, [a = a_, out = to + first, values = coupling.values + first,
                            in = from + (first + coupling.rings * levels_)](int i) {
    out[i] += a * values[i] * in[i];
  });
}

void SeparatedMode::solve(ModeValues& x) const {
  const int fields = columns_->jacobian->fields;
  const auto divide = [&](int h, In from, Out to) {
    const auto [first, last] = cells_with(0);
    vectorized(last - first, [per = per_diagonal_[h].data() + first, in = from + first,
                              out = to + first](int i) { out[i] = per[i] * in[i]; });
  };
  for (int part = 0; part < halves_ * fields; part += fields) {
    for (const int h : {0, 1}) {
      In momentum = x[part + first_horizontal + h].data();
      if (!per_diagonal_[h].empty()) {
        divide(h, std::exchange(momentum, columns_->momentum.data()), columns_->momentum.data());
      }
      for (const Link& coupling : by_momenta_) {
        if (coupling.column == first_horizontal + h) {
          add(coupling, momentum, x[part + coupling.row].data());
        }
      }
    }
  }
  solve_columns(x);
  for (const int part : {0, fields}) {
    for (const Link& coupling : on_momenta_) {
      if (part < halves_ * fields) {
        add(coupling, x[part + coupling.column].data(), x[part + coupling.row].data());
      }
    }
    for (const int h : {0, 1}) {
      if (!per_diagonal_[h].empty()) {
        divide(h, x[part + first_horizontal + h].data(), x[part + first_horizontal + h].data());
      }
    }
  }
}

void SeparatedMode::solve_columns(ModeValues& x) const {
  const int count = harmonics_.count;
  const int fields = columns_->fields;
  const std::ptrdiff_t stride = harmonics_.stride;
  const std::ptrdiff_t level_stride = columns_->level_stride;
  const std::vector<Part> all = parts();
  const auto values = [&](int imaginary, const Part& part) {
    return x[imaginary * columns_->jacobian->fields + part.in_meridian].data() + cells_with(0)[0];
  };
  const auto by_level = [=, levels = levels_, first = columns_->by_level.data()](int n) {
    return first + stride * n * levels;
  };
  const auto by_harmonic = [=, first = columns_->by_harmonic.data()](int n) {
    return first + stride * n * level_stride;
  };
  for (int imaginary = 0; imaginary < halves_; ++imaginary) {
    for (const Part& part : all) {
      const Out rings = values(imaginary, part);
      if (part.basis->halves.size() > 1) {
        RingRows{rings, count, levels_, levels_}.fold(1);
      }
      for (const auto& [first, own] : part.basis->halves) {
        MatrixProduct{levels_,
                      own,
                      first + own == count ? harmonics_.stride - first : own,
                      {rings + std::ptrdiff_t{first} * levels_, 1, levels_},
                      &part.basis->analysis[first * stride + first],
                      stride,
                      by_level(imaginary * fields + part.in_column) + first,
                      stride}
            .run(part.in_meridian == first_horizontal + 1);
      }
    }
  }
  const ColumnShares& shares = shares_.value();
  const Out whole = shares.to_columns(by_level(0), columns_->whole.data());
  const auto lanes = [whole, chunks = shares.own / simd_lanes,
                      levels = columns_->jacobian->slab.cells[0]](int part, int level) {
    return reinterpret_cast<Lanes*>(whole) + (std::ptrdiff_t{part} * levels + level) * chunks;
  };
  const column_lu::Factors<Lanes> factors{
      columns_->pattern, reinterpret_cast<Lanes*>(factors_.data()), shares.own / simd_lanes};
  with_widest_vectors([&] {
    if (halves_ == 1) {
      column_lu::substitute(
          factors, reinterpret_cast<Lanes*>(columns_->unknowns.data()),
          [=](const ColumnPattern::Row& row, int chunk, Lanes& to) {
            copy(lanes(row.field, row.level)[chunk], to);
          },
          [=](const ColumnPattern::Row& row, int chunk, const Lanes& from) {
            copy(from, lanes(row.field, row.level)[chunk]);
          });
      return;
    }
    column_lu::substitute(
        factors, reinterpret_cast<Pair*>(columns_->unknowns.data()),
        [=](const ColumnPattern::Row& row, int chunk, Pair& to) {
          copy(lanes(row.field, row.level)[chunk], to.real);
          copy(lanes(row.field + fields, row.level)[chunk], to.imaginary);
        },
        [=](const ColumnPattern::Row& row, int chunk, const Pair& from) {
          copy(from.real, lanes(row.field, row.level)[chunk]);
          copy(from.imaginary, lanes(row.field + fields, row.level)[chunk]);
        });
  });
  shares.to_levels(whole, by_level(0));
  for (int n = 0; n < halves_ * fields; ++n) {
    transpose(levels_, harmonics_.stride, by_level(n), stride, by_harmonic(n), level_stride);
  }
  for (int imaginary = 0; imaginary < halves_; ++imaginary) {
    for (const Part& part : all) {
      const Out rings = values(imaginary, part);
      for (const auto& [first, own] : part.basis->halves) {
        MatrixProduct{own,
                      own,
                      levels_,
                      {&part.basis->synthesis[first * stride + first], stride, 1},
                      by_harmonic(imaginary * fields + part.in_column) + first * level_stride,
                      level_stride,
                      rings + std::ptrdiff_t{first} * levels_,
                      levels_}
            .run(vectors_ && part.in_column == fields - 1);
      }
      if (part.basis->halves.size() > 1) {
        RingRows{rings, count, levels_, levels_}.unfold();
      }
    }
  }
}

}  // namespace poise
