#include "fft/column_solver.hpp"

#include <cstring>
#include <map>

#include "columns/column_lu.hpp"

namespace poise {
namespace {

using column_lu::Factors;
using column_lu::Lanes;
using column_lu::Pair;

void subtract_scaled(Lanes& sum, double scale, const Lanes& wave) {
  sum.low -= scale * wave.low;
  sum.high -= scale * wave.high;
}
void subtract_scaled(Lanes& sum, double scale, const Pair& wave) {
  subtract_scaled(sum, scale, wave.real);
}
void subtract_scaled(Pair& sum, double scale, const Pair& wave) {
  subtract_scaled(sum.real, scale, wave.real);
  subtract_scaled(sum.imaginary, scale, wave.imaginary);
}

template <class Entry>
void decompose(Factors<Entry> factors, std::span<const ColumnSolver::Term> terms, const Pair* waves,
               double a, int* entry_of_column) {
  const std::ptrdiff_t chunks = factors.chunks;
  auto term = terms.begin();
  column_lu::decompose(factors, entry_of_column, [&](int entry) {
    std::fill_n(factors[entry], chunks, Entry{});
    for (; term != terms.end() && term->entry == entry; ++term) {
      for (int c = 0; c < chunks; ++c) {
        subtract_scaled(factors[entry][c], a * term->value, waves[term->wave * chunks + c]);
      }
    }
  });
}

/// One batch's part of the amplitudes, whose real and imaginary parts alternate.
struct Amplitudes {
  double* values;
  int count;
  int fields;
  std::ptrdiff_t modes;
  const char* turned;

  [[nodiscard]] double* operator[](const ColumnPattern::Row& row) const {
    return values + 2 * (row.level * fields + row.field) * modes;
  }
};

void load(const double* from, int count, bool turned, Pair& to) {
  std::array<double, std::size_t{2} * simd_lanes> padded;
  if (count < simd_lanes) {
    padded.fill(0);
    from = std::copy_n(from, 2 * count, padded.data()) - std::ptrdiff_t{2} * count;
  }
  const auto half = [turned](const double* z, Quad& real, Quad& imaginary) {
    const Quad x{z[0], z[2], z[4], z[6]};
    const Quad y{z[1], z[3], z[5], z[7]};
    real = turned ? y : x;
    imaginary = turned ? -x : y;
  };
  half(from, to.real.low, to.imaginary.low);
  half(from + simd_lanes, to.real.high, to.imaginary.high);
}

void store(const Pair& from, int count, bool turned, double* to) {
  const auto half = [turned](const Quad& real, const Quad& imaginary, double* z) {
    const Quad x = turned ? -imaginary : real;
    const Quad y = turned ? real : imaginary;
    const Quad first{x[0], y[0], x[1], y[1]};
    const Quad second{x[2], y[2], x[3], y[3]};
    std::memcpy(z, &first, sizeof(Quad));
    std::memcpy(z + 4, &second, sizeof(Quad));
  };
  std::array<double, std::size_t{2} * simd_lanes> padded;
  double* whole = count < simd_lanes ? padded.data() : to;
  half(from.real.low, from.imaginary.low, whole);
  half(from.real.high, from.imaginary.high, whole + simd_lanes);
  if (count < simd_lanes) {
    std::copy_n(whole, 2 * count, to);
  }
}

template <class Entry>
void substitute(Factors<Entry> factors, Amplitudes amplitudes, Pair* unknowns) {
  column_lu::substitute(
      factors, unknowns,
      [&](const ColumnPattern::Row& row, int c, Pair& to) {
        load(amplitudes[row] + std::ptrdiff_t{2} * c * simd_lanes,
             amplitudes.count - c * simd_lanes, amplitudes.turned[row.field] != 0, to);
      },
      [&](const ColumnPattern::Row& row, int c, const Pair& from) {
        store(from, amplitudes.count - c * simd_lanes, amplitudes.turned[row.field] != 0,
              amplitudes[row] + std::ptrdiff_t{2} * c * simd_lanes);
      });
}

/// Whether the imaginary parts of the terms cancel between opposite offsets, as far as probing can
/// tell.
bool is_real(const ColumnJacobian& jacobian, const ColumnPattern& pattern,
             const std::vector<char>& turned) {
  std::map<std::array<int, 4>, double> imaginary;
  std::vector<double> largest(jacobian.fields);
  for (const ColumnJacobian::Term& term : jacobian.terms) {
    const bool odd = turned[term.row_field] != turned[term.column_field];
    const int leading = term.offset[0] != 0 ? term.offset[0] : term.offset[1];
    const int sign = (leading > 0 ? 1 : 0) - (leading < 0 ? 1 : 0);
    imaginary[{term.row_field, pattern.entry(term), sign * term.offset[0],
               sign * term.offset[1]}] += (odd ? 1 : sign) * term.value;
    largest[term.row_field] = std::max(largest[term.row_field], std::abs(term.value));
  }
  constexpr double noise = 3e-8;
  return std::all_of(imaginary.begin(), imaginary.end(), [&](const auto& part) {
    return std::abs(part.second) <= noise * largest[part.first[0]];
  });
}

}  // namespace

ColumnSolver::ColumnSolver(const ColumnJacobian& jacobian,
                           const std::vector<std::array<double, 2>>& phases)
    : pattern_(jacobian),
      fields_(jacobian.fields),
      modes_(static_cast<int>(phases.size())),
      turned_(jacobian.sideways),
      entry_of_column_(pattern_.rows.size()) {
  real_ = is_real(jacobian, pattern_, turned_);

  std::map<std::array<int, 3>, int> waves;
  for (const ColumnJacobian::Term& term : jacobian.terms) {
    const int quarter_turns = turned_[term.column_field] - turned_[term.row_field];
    const auto wave =
        waves.emplace(std::array{term.offset[0], term.offset[1], quarter_turns}, waves.size())
            .first;
    terms_.push_back({pattern_.entry(term), wave->second, term.value});
  }
  std::vector<int> row_of_entry(pattern_.columns.size());
  for (int index = 0; const ColumnPattern::Row& row : pattern_.rows) {
    std::fill(&row_of_entry[row.lower_begin], &row_of_entry[row.lower_end], index);
    std::fill_n(&row_of_entry[row.upper_begin], row.upper_end + 1 - row.upper_begin, index++);
  }
  std::stable_sort(terms_.begin(), terms_.end(), [&](const Term& a, const Term& b) {
    return std::pair(row_of_entry[a.entry], a.entry) < std::pair(row_of_entry[b.entry], b.entry);
  });

  constexpr int most_chunks = 5;
  const int chunks = round_up(modes_) / simd_lanes;
  const int batches = (chunks + most_chunks - 1) / most_chunks;
  for (int index = 0; index < batches; ++index) {
    const int first = share_start(chunks, batches, index) * simd_lanes;
    const int count =
        std::min(share_start(chunks, batches, index + 1) * simd_lanes, modes_) - first;
    const std::size_t lanes = round_up(count);
    Batch batch{first, count, AlignedDoubles(waves.size() * 2 * lanes),
                AlignedDoubles(pattern_.columns.size() * (real_ ? 1 : 2) * lanes)};
    for (const auto& [key, wave] : waves) {
      const auto [along, across, quarter_turns] = key;
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const std::array<double, 2>& mode = phases[first + std::min<std::size_t>(lane, count - 1)];
        const double phase = mode[0] * along + mode[1] * across;
        const std::complex<double> value =
            std::polar(1.0, phase) *
            std::complex<double>(quarter_turns == 0 ? 1 : 0, quarter_turns);
        const std::size_t at = 2 * (wave * lanes + lane) - lane % simd_lanes;
        batch.waves[at] = value.real();
        batch.waves[at + simd_lanes] = value.imag();
      }
    }
    batches_.push_back(std::move(batch));
  }
  unknowns_.resize(pattern_.rows.size() * 2 * most_chunks * simd_lanes);
}

template <class Work>
void ColumnSolver::for_each_batch(const Work& work) {
  for (Batch& batch : batches_) {
    const int chunks = round_up(batch.count) / simd_lanes;
    if (real_) {
      work(batch, Factors<Lanes>{pattern_, reinterpret_cast<Lanes*>(batch.factors.data()), chunks});
    } else {
      work(batch, Factors<Pair>{pattern_, reinterpret_cast<Pair*>(batch.factors.data()), chunks});
    }
  }
}

void ColumnSolver::factor(double a) {
  for_each_batch([&](const Batch& batch, const auto& factors) {
    with_widest_vectors([&] {
      decompose(factors, terms_, reinterpret_cast<const Pair*>(batch.waves.data()), a,
                entry_of_column_.data());
    });
  });
}

void ColumnSolver::solve(std::complex<double>* amplitudes) {
  for_each_batch([&](const Batch& batch, const auto& factors) {
    with_widest_vectors([&] {
      substitute(factors,
                 {reinterpret_cast<double*>(amplitudes + batch.first), batch.count, fields_, modes_,
                  turned_.data()},
                 reinterpret_cast<Pair*>(unknowns_.data()));
    });
  });
}

}  // namespace poise
