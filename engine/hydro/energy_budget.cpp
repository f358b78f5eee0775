#include "hydro/energy_budget.hpp"

namespace poise {
namespace {

/// Sums over the faces of a boundary. Enthalpies are less the boundary's reference.
enum Sum : std::size_t { area, area_enthalpy, mass, energy, kinetic, conducted, heating, sums };

class Gatherer final : public TermVisitor {
 public:
  explicit Gatherer(const Model& model)
      : model_(model),
        vertical_(model.grid().vertical_axis()),
        totals_((model.layers.count() + std::size_t{1}) * sums),
        references_(model.layers.mean(
            [&](const Index& cell) { return model.reference(cell)->total_enthalpy[cell[0]]; })) {
    references_.push_back(references_.back());
  }

  void faces(int axis, const Index& start, const Rows& fluxes, In conduction,
             const FaceStates& states) override {
    if (axis != vertical_.value_or(axis)) {
      add_side(axis, start, fluxes);
      return;
    }
    const Layout& layout = model_.layout;
    const Block& block = model_.block;
    const In areas = model_.mesh.faces(start, axis).area;
    const ReferenceValues<In>& background = model_.reference(start, axis).values;
    const int first = axis == 0 && block.offset[0] > 0 ? 1 : 0;
    for (int f = first; f < layout.width + (axis == 0 ? 1 : 0); ++f) {
      const auto [from, to] = layers_beside(shifted(start, 0, f), axis);
      if (from == to) {
        continue;
      }
      // The last face of a row that wraps is its first.
      const int i = f == block.cells[0] && model_.mesh.geometry.periodic(0) &&
                            model_.mesh.aligned && block.ranks[0] == 1
                        ? 0
                        : f;
      const double flow = fluxes[Layout::density][i];
      const double motion = kinetic_excess(states.sides[flow > 0 ? 0 : 1], background, i);
      double enthalpy = 0;
      for (const FaceStates::Side& side : states.sides) {
        enthalpy += 0.5 * (side.enthalpy[i] - kinetic_excess(side, background, i));
      }
      const double upward = to > from ? areas[f] : -areas[f];
      for (int n = std::min(from, to) + 1; n <= std::max(from, to); ++n) {
        const double lift = background.total_enthalpy[f] - references_[n];
        const Out total = &totals_[n * sums];
        total[area] += areas[f];
        total[area_enthalpy] += areas[f] * (enthalpy + lift);
        total[mass] += upward * flow;
        total[energy] += upward * (fluxes[layout.heat()][i] + flow * lift);
        total[kinetic] += upward * flow * motion;
        total[conducted] += upward * conduction[f];
      }
    }
  }

  void heating(const Index& start, In rate) override {
    const In volume = model_.mesh.cells(start).volume;
    for (Index cell = start; cell[0] < model_.layout.width; ++cell[0]) {
      totals_[model_.layers.of(cell) * sums + Sum::heating] += volume[cell[0]] * rate[cell[0]];
    }
  }

  void finish(EnergyBudget& budget) {
    model_.mesh.ranks.sum(totals_);
    for (std::size_t n = 0; n < references_.size(); ++n) {
      const In total = &totals_[n * sums];
      const double mean = total[area] > 0 ? total[area_enthalpy] / total[area] : 0;
      budget.mass_flow.push_back(total[mass]);
      budget.mean_flow.push_back(total[mass] * (mean + references_[n] + model_.enthalpy_offset));
      budget.convective.push_back(total[energy] - total[kinetic] - total[conducted] -
                                  total[mass] * mean);
      budget.kinetic.push_back(total[kinetic]);
      budget.conductive.push_back(total[conducted]);
      budget.heating.push_back(total[Sum::heating]);
    }
    budget.heating.pop_back();
  }

 private:
  /// What enters through a side boundary counts as heating.
  void add_side(int axis, const Index& start, const Rows& fluxes) {
    const In areas = model_.mesh.faces(start, axis).area;
    const In enthalpy = model_.reference(start, axis)->total_enthalpy;
    for (int f = 0; f < model_.layout.width + (axis == 0 ? 1 : 0); ++f) {
      const Index face = shifted(start, 0, f);
      const int place = model_.block.global(face)[axis];
      if (place == 0 || place == model_.block.cells[axis]) {
        const double flux = fluxes[model_.layout.heat()][f] +
                            fluxes[Layout::density][f] * (enthalpy[f] + model_.enthalpy_offset);
        const int layer = model_.layers.of(shifted(face, axis, place == 0 ? 0 : -1));
        totals_[layer * sums + Sum::heating] += (place == 0 ? areas[f] : -areas[f]) * flux;
      }
    }
  }

  /// Over the background's, which its enthalpy holds.
  [[nodiscard]] double kinetic_excess(const FaceStates::Side& side,
                                      const ReferenceValues<In>& background, int i) const {
    double excess = 0;
    for (int d = 0; d < model_.layout.dimension; ++d) {
      const double drift = background.velocity[d][i];
      excess += 0.5 * (side.velocity[d][i] - drift) * (side.velocity[d][i] + drift);
    }
    return excess;
  }

  /// Those of the cells on a face's left and right. Beyond the grid there are two more.
  [[nodiscard]] std::pair<int, int> layers_beside(const Index& face, int axis) const {
    const Index global = model_.block.global(face);
    if (vertical_) {
      return {global[axis] - 1, global[axis]};
    }
    const Geometry& geometry = model_.mesh.geometry;
    const auto layer = [&](const Index& cell) {
      if (model_.block.owned().contains(cell)) {
        return model_.layers.of(cell);
      }
      const Index image = geometry.image(model_.block.global(cell));
      if (Box{{}, model_.block.cells}.contains(image)) {
        return model_.layers.at(geometry.site(image).height);
      }
      const bool above = geometry.site(image).height > geometry.site(global, axis).height;
      return above ? model_.layers.count() : -1;
    };
    return {layer(shifted(face, axis, -1)), layer(face)};
  }

  const Model& model_;
  std::optional<int> vertical_;
  std::vector<double> totals_;
  /// A background's enthalpy near each boundary, which keeps the sums small.
  std::vector<double> references_;
};

}  // namespace

EnergyBudget::EnergyBudget(Residual& residual, double time, In kept) {
  Gatherer gatherer(residual.model());
  residual.show_terms(time, {.kept = kept, .whole = true}, gatherer);
  gatherer.finish(*this);
}

}  // namespace poise
