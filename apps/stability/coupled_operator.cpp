#include "stability/coupled_operator.hpp"

#include <numbers>

#include "stability/noise.hpp"

namespace poise {
namespace {

constexpr double probe_size = 1e-7;

}  // namespace

CoupledOperator::CoupledOperator(const Model& model, std::vector<int> repeating)
    : model_(&model),
      residual_(model),
      cells_(model),
      linearization_(residual_, cells_, {}),
      advanced_(model.fields.advanced()),
      axes_(std::move(repeating)) {
  if (!repeats()) {
    axes_.clear();
  }
  // LAPACK takes a few minutes for so many.
  constexpr std::size_t most = 3200;
  if (const std::size_t unknowns = section().count() * fields(); unknowns > most) {
    throw InputError("grid.cells: with the field " + advanced_[0].field->name + ", each " +
                     (axes_.empty() ? "mode" : "wave") + " of this grid has " +
                     std::to_string(unknowns) + " unknowns, and at most " + std::to_string(most) +
                     " can be analysed. Use fewer cells");
  }
  probe();
}

Lattice CoupledOperator::section() const {
  Lattice found = model_->block;
  for (const int axis : axes_) {
    found.size[axis] = 1;
  }
  return found;
}

std::size_t CoupledOperator::number(Index cell, int field) const {
  for (const int axis : axes_) {
    cell[axis] = 0;
  }
  return section().position(cell) * fields() + field;
}

Complex CoupledOperator::phase(const WaveVector& wave, const Index& cell) const {
  double turns = 0;
  for (std::size_t n = 0; n < axes_.size(); ++n) {
    turns += 1.0 * wave[n] * cell[axes_[n]] / model_->block.cells[axes_[n]];
  }
  return std::polar(1.0, 2 * std::numbers::pi * turns);
}

double CoupledOperator::share(const Index& cell, const Component& unknown,
                              const Component& stored) const {
  if (unknown.field != stored.field) {
    return 0;
  }
  return unknown.field->vector ? model_->mesh.cells(cell).frame[unknown.axis][stored.axis][cell[0]]
                               : 1;
}

void CoupledOperator::add_split_rates(const Index& cell, int field, double size,
                                      std::vector<double>& response) {
  const Block& block = model_->block;
  const Layout& layout = model_->layout;
  const Layout& waves = cells_.variables.layout();
  std::vector<double> state(layout.size());
  std::vector<double> seed(model_->fields.kept.size() * block.count());
  std::vector<double> row(waves.at(1, 0));
  if (field < gas_fields()) {
    row[waves.at(0, field) + cell[0]] = size;
    cells_.variables.to_state(block.row(cell), row.data(), layout.width,
                              &state[layout.at(block.row(cell), 0)]);
  } else {
    for (const Component& stored : advanced_) {
      seed[model_->kept_at(cell, stored)] =
          size * stored.field->scale * share(cell, advanced_[field - gas_fields()], stored);
    }
  }
  std::vector<double> kept = seed;
  residual_.load_without_deriving(state.data());
  for (std::size_t p = 0; p < model_->equations.physics.size(); ++p) {
    if (!residual_.act(p, nullptr, kept.data(), [&](PhysicsState& view) {
          model_->equations.physics[p]->split_rates(view);
        })) {
      throw std::runtime_error("the physics fails in " + residual_.watch.describe(model_->mesh));
    }
  }
  block.owned().for_each([&](const Index& other) {
    const Out rates = &response[block.position(other) * fields() + gas_fields()];
    for (const Component& stored : advanced_) {
      const std::size_t at = model_->kept_at(other, stored);
      const double rate = std::exchange(kept[at], seed[at]);
      for (std::size_t n = 0; n < advanced_.size() && rate != 0; ++n) {
        rates[n] += share(other, advanced_[n], stored) * rate / (2 * size * stored.field->scale);
      }
    }
  });
  // The gas's own seed is the linearisation's business.
  std::ranges::fill(state, 0.0);
  residual_.load_without_deriving(state.data());
  residual_.evaluate(0, state.data(), {.kept = kept.data(), .rings = false});
  for (int index = 0; index < block.rows(); ++index) {
    cells_.variables.from_state(index, &state[layout.at(index, 0)], row.data(), layout.width);
    for (std::size_t at = 0; at < row.size(); ++at) {
      const std::size_t position = std::size_t{1} * index * layout.width + at % layout.width;
      response[position * fields() + at / layout.width] += row[at] / (2 * size);
    }
  }
}

std::vector<double> CoupledOperator::respond(const Index& cell, int field) {
  const Block& block = model_->block;
  std::vector<double> response(block.count() * fields());
  add_split_rates(cell, field, probe_size, response);
  add_split_rates(cell, field, -probe_size, response);
  if (field < gas_fields()) {
    const Layout& waves = cells_.variables.layout();
    std::vector<double> seed(waves.size());
    std::vector<double> rates(waves.size());
    seed[waves.at(block.row(cell), field) + cell[0]] = 1;
    linearization_.apply(seed.data(), rates.data());
    block.owned().for_each([&](const Index& other) {
      for (int n = 0; n < gas_fields(); ++n) {
        response[block.position(other) * fields() + n] +=
            rates[waves.at(block.row(other), n) + other[0]];
      }
    });
  }
  return response;
}

bool CoupledOperator::repeats() {
  const Block& block = model_->block;
  const Index first{block.size[0] / 2, block.size[1] / 2, block.size[2] / 2};
  for (const int axis : axes_) {
    const Index by = shifted({}, axis, 1 + block.size[axis] / 5);
    for (int field = 0; field < fields(); ++field) {
      const std::vector<double> here = respond(first, field);
      const std::vector<double> there = respond(block.neighbour(first, by).value(), field);
      double largest = 0;
      double apart = 0;
      block.owned().for_each([&](const Index& cell) {
        const In one = &here[block.position(cell) * fields()];
        const In other = &there[block.position(block.neighbour(cell, by).value()) * fields()];
        for (int n = 0; n < fields(); ++n) {
          largest = std::max(largest, finite_size(one[n]));
          apart = std::max(apart, std::abs(one[n] - other[n]));
        }
      });
      if (apart > 1e-5 * largest) {
        return false;
      }
    }
  }
  return true;
}

void CoupledOperator::probe() {
  const Block& block = model_->block;
  std::array<double, 2> largest{};  // among the gas's fields, and among the others
  section().owned().for_each([&](const Index& seeded) {
    for (int field = 0; field < fields(); ++field) {
      const std::vector<double> response = respond(seeded, field);
      std::vector<Entry>& column = columns_.emplace_back();
      block.owned().for_each([&](const Index& cell) {
        for (int n = 0; n < fields(); ++n) {
          if (const double value = response[block.position(cell) * fields() + n]; value != 0) {
            column.push_back({cell, n, value});
            const int kind = n < gas_fields() ? 0 : 1;
            const bool within = (field < gas_fields()) == (kind == 0);
            largest[kind] = std::max(largest[kind], within ? finite_size(value) : 0);
          }
        }
      });
    }
  });
  noise_ =
      growth_noise(largest[0], !residual_.rounds_background()) + growth_noise(largest[1], true);
  for (std::vector<Entry>& column : columns_) {
    std::erase_if(column, [&](const Entry& entry) {
      return entry.field == model_->layout.heat() && is_rounded_heat(entry.value, largest[0]);
    });
  }
}

std::vector<WaveVector> CoupledOperator::waves(int limit) const {
  const auto cells = [&](std::size_t n) {
    return n < axes_.size() ? model_->block.cells[axes_[n]] : 1;
  };
  std::vector<WaveVector> found;
  for (int k = 0; k <= std::min(limit, cells(0) / 2); ++k) {
    const int lowest = 2 * k % cells(0) == 0 ? 0 : -std::min(limit, (cells(1) - 1) / 2);
    for (int l = lowest; l <= std::min(limit, cells(1) / 2); ++l) {
      found.push_back({k, l});
    }
  }
  return found;
}

SquareMatrix CoupledOperator::matrix(const WaveVector& wave) const {
  SquareMatrix result(static_cast<int>(columns_.size()));
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    for (const Entry& entry : columns_[column]) {
      result(number(entry.cell, entry.field), column) +=
          entry.value * std::conj(phase(wave, entry.cell));
    }
  }
  return result;
}

Complex CoupledOperator::value(const WaveVector& wave, std::span<const Complex> vector,
                               const Index& cell, int field) const {
  return vector[number(cell, field)] * phase(wave, cell);
}

}  // namespace poise
