#include "hydro/cell_terms.hpp"

#include <algorithm>

namespace poise {

CellTerms::CellTerms(const Model& model, const Primitives& primitives, const MethodTables& tables)
    : model_(&model),
      primitives_(&primitives),
      tables_(&tables),
      work_(model.block, 1),
      species_rates_(model.block, model.layout.species) {}

void CellTerms::add_sources() {
  const Model& model = *model_;
  bool changes_species = false;
  const auto tabulate = [&](const auto& plugin) {
    coefficients_.emplace_back(
        model.block, *model.mesh.pool, model.block.owned(),
        [&](const Index& cell, std::vector<double>& values) {
          values = plugin->cell_coefficients(model.mesh.geometry.site(model.block.global(cell)));
        });
  };
  model.mesh.ranks.together([&] {
    for (const Chosen<Source>& source : model.equations.sources) {
      tabulate(source);
      changes_species = changes_species || source->changes_species();
    }
    for (const Chosen<Physics>& physics : model.equations.physics) {
      tabulate(physics);
      changes_species = changes_species || physics->traits().changes_species;
      reads_sides_ = reads_sides_ || physics->traits().reads_sides;
      binds_.push_back(physics->traits().binds);
    }
  });
  for (int s = 0; s < model.layout.species && changes_species; ++s) {
    species_rows_.push_back(species_rates_[s]);
  }
}

void CellTerms::start_rates(double time, const Index& start, const Terms& terms,
                            const CellFaces& fluxes, Out rates, FaultWatch& watch) {
  const Layout& layout = model_->layout;
  const Equations& equations = model_->equations;
  const int row = model_->block.padded_row(start);
  const CellRow cells = primitives_->cell_row(start);
  SourceCells batch{time, cells, {}, {}, rates + layout.at(0, layout.heat()), species_rows_};
  for (int d = 0; d < layout.dimension; ++d) {
    batch.momentum[d] = rates + layout.at(0, Layout::momentum + d);
  }
  std::fill_n(batch.energy, layout.width, 0.0);
  for (const Component& own : model_->fields.evolving()) {
    std::fill_n(rates + layout.at(0, own.index), layout.width, 0.0);
  }
  for (const Out species : species_rows_) {
    std::fill_n(species, layout.width, 0.0);
  }

  watch.enter_row(start);
  watch.enter(equations.wellbalance);
  equations.wellbalance->gravity(
      {cells, model_->balance(start).potential_gradient, batch.momentum, tables_->cells[row]});
  check(rates, watch);
  for (std::size_t p = 0; p < equations.physics.size() && terms.physics; ++p) {
    watch.enter(equations.physics[p]);
    batch.coefficients = coefficients_[equations.sources.size() + p][row];
    const auto count_work = [&](double sign) {
      vectorized(layout.width, [sign, sum = work_[0], volume = cells.volume, energy = batch.energy](
                                   int i) { sum[i] += sign * volume[i] * energy[i]; });
    };
    if (binds_[p] && p > 0) {
      count_work(-1);
    }
    add_physics(p, start, terms, fluxes, batch, rates);
    if (binds_[p]) {
      count_work(1);
    }
    check(rates, watch);
  }
  for (std::size_t s = 0; s < equations.sources.size() && terms.sources; ++s) {
    watch.enter(equations.sources[s]);
    batch.coefficients = coefficients_[s][row];
    equations.sources[s]->add_to_cells(batch);
    check(rates, watch);
  }
}

double CellTerms::take_work() {
  const double sum = work_.sum(0, model_->layout.width);
  work_.clear();
  return sum;
}

void CellTerms::add_physics(std::size_t physics, const Index& start, const Terms& terms,
                            const CellFaces& fluxes, const SourceCells& common, Out rates) {
  primitives_->own_rows(physics, start, terms.kept, field_rows_);
  rate_rows_.clear();
  for (const Component& own : model_->fields.of_physics[physics]) {
    rate_rows_.push_back(own.field->evolves() ? rates + model_->layout.at(0, own.index) : nullptr);
  }
  PhysicsCells batch{common, field_rows_, rate_rows_, {}, terms.whole};
  for (int axis = 0; axis < model_->layout.dimension && reads_sides_; ++axis) {
    for (const int side : {0, 1}) {
      const Index face = shifted(start, axis, side);
      const FaceShape<In>& shape = model_->mesh.faces(face, axis);
      std::vector<In>& beyond = beyond_[axis][side];
      primitives_->own_rows(physics, shifted(start, axis, 2 * side - 1), std::nullopt, beyond);
      batch.sides[axis][side] = {
          shape.area + face[0],
          {shape.normal[0] + face[0], shape.normal[1] + face[0], shape.normal[2] + face[0]},
          (side == 0 ? fluxes.lower : fluxes.upper)[axis],
          beyond,
          model_->reference(face, axis)->density + face[0]};
    }
  }
  model_->equations.physics[physics]->add_to_cells(batch);
}

void CellTerms::check(In rates, const FaultWatch& watch) const {
  if (!watch.careful) {
    return;
  }
  const Layout& layout = model_->layout;
  const auto rate = [&](int field) { return rates + layout.at(0, field); };
  watch.check_finite(layout.width,
                     {rate(Layout::momentum), rate(layout.dimension), rate(layout.heat())},
                     "the force or the heating");
  for (const In species : species_rows_) {
    watch.check_finite(layout.width, {species}, "the rate of a species");
  }
  for (const Component& own : model_->fields.evolving()) {
    watch.check_finite(layout.width, {rate(own.index)}, ("the rate of " + own.name()).c_str());
  }
}

void CellTerms::add_species_rates(const Index& start, Out rates) const {
  const Layout& layout = model_->layout;
  for (int s = 0; s < std::ssize(species_rows_); ++s) {
    vectorized(
        layout.width,
        [given = species_rows_[s], species = rates + layout.at(0, layout.stiff_fields() + s),
         heat = rates + layout.at(0, layout.heat()), reference = model_->reference(start).values,
         particles = model_->particles[layout.carried + s]](int i) {
          species[i] += given[i];
          heat[i] += Equilibrium::scalar_heat(reference, i, particles) * given[i];
        });
  }
}

}  // namespace poise
