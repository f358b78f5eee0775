#include "diagnostics/survey.hpp"

#include "background/layer_sums.hpp"
#include "diagnostics/fields.hpp"
#include "diagnostics/plugin_errors.hpp"
#include "diagnostics/ring_flows.hpp"
#include "hydro/mean_stratification.hpp"
#include "releases/releases.hpp"

namespace poise {

SurveyTools::SurveyTools(const Model& model)
    : layers{model.layers.heights(), model.layers.boundaries(), model.layers.volumes(), {}} {
  const std::optional<int> vertical = model.grid().vertical_axis();
  const std::vector<double> thickness = model.layers.mean(
      [&](const Index& cell) { return model.mesh.cells(cell).thickness[cell[0]]; });
  const std::vector<double>& volumes = layers.volumes;
  for (int n = 0; n < layers.count(); ++n) {
    const int below = std::max(n - 1, 0);
    const int above = std::min(n + 1, layers.count() - 1);
    // Shells hold uneven numbers of cells, but the volume between their mean heights is smooth.
    const double between =
        0.5 * (volumes[below] + volumes[above]) + (above - below - 1) * volumes[n];
    layers.areas.push_back(vertical || above == below
                               ? volumes[n] / thickness[n]
                               : between / (layers.heights[above] - layers.heights[below]));
  }
  using End = LayerSet::End;
  const Geometry& geometry = model.mesh.geometry;
  for (const int end : {0, 1}) {
    const bool wall =
        vertical ? geometry.boundary(*vertical, end) == Boundary::wall : geometry.closed();
    layers.ends[end] = wall                                       ? End::wall
                       : vertical && geometry.periodic(*vertical) ? End::periodic
                                                                  : End::open;
  }
}

SurveyView::SurveyView(SurveyTools& tools, const Simulation& simulation)
    : tools_(&tools),
      setup_(&simulation.setup()),
      residual_(&simulation.residual()),
      flow_(simulation.flow()),
      step_(simulation.counters().steps),
      background_updates_(simulation.counters().background_updates) {}

SurveyView::SurveyView(SurveyTools& tools, const Case& setup, Residual& residual, double time)
    : tools_(&tools),
      setup_(&setup),
      residual_(&residual),
      flow_(residual.model(), residual.primitives(), time) {}

SurveyRow SurveyView::row(int index) const {
  const Block& block = model().block;
  const Index start = block.row_start(index);
  const std::optional<int> vertical = model().grid().vertical_axis();
  row_layers_.resize(block.size[0]);
  if (vertical == 0) {
    std::iota(row_layers_.begin(), row_layers_.end(), block.offset[0]);
  } else if (vertical) {
    std::ranges::fill(row_layers_, model().layers.of(start));
  } else {
    for (int i = 0; i < block.size[0]; ++i) {
      row_layers_[i] = model().layers.of(shifted(start, 0, i));
    }
  }
  return {flow_.row(index),
          std::size_t{1} * index * block.size[0],
          block.global(start),
          row_layers_,
          model().mesh.cells(start).frame,
          flow_.enthalpy_deviation(),
          model().reference(start)->total_enthalpy};
}

std::vector<std::vector<double>> SurveyView::means(int count, const Terms& terms) const {
  LayerSums sums(model(), count);
  Rows work(model().block, count);
  std::vector<Out> values(count);
  for (int k = 0; k < count; ++k) {
    values[k] = work[k];
  }
  model().mesh.ranks.together([&] {
    for (int index = 0; index < flow_.rows(); ++index) {
      terms(row(index), values);
      sums.enter_row(index);
      for (int k = 0; k < count; ++k) {
        sums.add(k, values[k]);
      }
    }
  });
  sums.average();
  std::vector<std::vector<double>> found(count);
  for (int k = 0; k < count; ++k) {
    found[k].assign(sums[k].begin(), sums[k].end());
  }
  return found;
}

CellValues SurveyView::field(const std::string& name) const {
  const OutputField found = find_field(*setup_, model(), name);
  CellValues values;
  if (const Chosen<Analysis>* analysis = found.analysis) {
    name_in_errors(*analysis, [&] {
      values = (*analysis)->field(*this, name);
      if (values.size() != model().block.count()) {
        throw std::runtime_error("its field " + name + " does not have one value for each cell");
      }
    });
    return values;
  }
  values.resize(model().block.count());
  found.fill(flow_, values);
  return values;
}

std::string SurveyView::units_of(const std::string& field) const {
  return find_field(*setup_, model(), field).units;
}

std::array<CellValues, 3> SurveyView::gradient(const CellValues& values) const {
  if (!tools_->gradient) {
    tools_->gradient = std::make_unique<Gradient>(model().mesh);
  }
  return (*tools_->gradient)(values);
}

/// N^2 = g (dln p/dz / Gamma1 - dln rho/dz). The background and the deviations are differenced
/// alike, so that they cancel in a layer that has been mixed.
const std::vector<double>& SurveyView::buoyancy_frequency_squared() const {
  if (!buoyancy_.empty()) {
    return buoyancy_;
  }
  const MeanStratification rises(model(), flow_);
  // The part of gravity that the background's pressure bears.
  const std::vector<double> support = model().layers.mean([&](const Index& cell) {
    return -dot(vector_at(model().balance(cell).pressure_gradient, cell[0]),
                vector_at(model().mesh.cells(cell).up, cell[0])) /
           model().reference(cell)->density[cell[0]];
  });
  const std::vector<double>& heights = layers().heights;
  for (int n = 0; n < layers().count(); ++n) {
    const int below = std::max(n - 1, 0);
    const int above = std::min(n + 1, layers().count() - 1);
    double rise = 0;
    for (int k = below; k < above; ++k) {
      rise += rises.background[k] + rises.deviation[k];
    }
    buoyancy_.push_back(above > below ? support[n] * rise / (heights[above] - heights[below]) : 0);
  }
  return buoyancy_;
}

SourceRates SurveyView::source_rates() const {
  const Layout& layout = model().layout;
  AlignedDoubles rates(layout.size());
  const auto heats = [](const auto& ends) { return ends[0].heat_flux || ends[1].heat_flux; };
  if (!model().equations.sources.empty() ||
      std::ranges::any_of(model().equations.conditions.walls, heats)) {
    // These are no part of the solver's cost.
    const long long evaluations = residual_->evaluations;
    const auto seconds = residual_->timers.seconds;
    poise::Terms all{.kept = flow_.kept(), .whole = true};
    residual_->evaluate(flow_.time(), rates.data(), all);
    all.sources = false;
    residual_->evaluate(flow_.time(), rates.data(), all, {{-1, 1, rates.data()}});
    residual_->evaluations = evaluations;
    residual_->timers.seconds = seconds;
  }
  const std::size_t width = layout.width;
  const auto take = [&](int field) {
    CellValues values(model().block.count());
    for (int row = 0; row < layout.rows && field >= 0; ++row) {
      std::copy_n(&rates[layout.at(row, field)], width, &values[row * width]);
    }
    return values;
  };
  SourceRates found{{}, take(layout.heat()), {}};
  for (int d = 0; d < 3; ++d) {
    found.force[d] = take(d < layout.dimension ? Layout::momentum + d : -1);
  }
  for (int s = 0; s < layout.species; ++s) {
    const CellValues& given = found.species.emplace_back(take(layout.stiff_fields() + s));
    for (int row = 0; row < layout.rows; ++row) {
      vectorized(layout.width, [energy = &found.energy[row * width], rate = &given[row * width],
                                reference = model().reference(model().block.row_start(row)).values,
                                particles = model().particles[layout.carried + s]](int i) {
        energy[i] -= Equilibrium::scalar_heat(reference, i, particles) * rate[i];
      });
    }
  }
  return found;
}

const EnergyBudget& SurveyView::budget() const {
  return budget_ ? *budget_ : budget_.emplace(*residual_, flow_.time(), flow_.kept());
}

std::optional<RingFlows> SurveyView::ring_flows() const {
  if (!model().turning.round) {
    return std::nullopt;
  }
  return measure_ring_flows(*residual_, flow_.time(), flow_.kept());
}

std::span<const double> SurveyView::burnt(int species) const {
  const std::size_t count = layers().count();
  const std::span<const double> all = releases::burnt_by_layer(model().equations);
  return all.empty() ? all : all.subspan(species * count, count);
}

}  // namespace poise
