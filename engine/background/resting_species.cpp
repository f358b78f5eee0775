#include "background/resting_species.hpp"

#include "releases/releases.hpp"

namespace poise {
namespace {

struct Range {
  double lower;
  double upper;
};

/// The values that a cell may give the face ahead of it, and still make no new extremum at a
/// Courant number of a half (Sweby 1984, SIAM J. Numer. Anal. 21, 995).
Range allowed(double behind, double here, double ahead) {
  const double back = here - behind;
  const double front = ahead - here;
  return {here + lesser(greater(back, front), 0), here + greater(lesser(back, front), 0)};
}

/// One species round a face, less its background's value on that.
struct Neighbourhood {
  std::array<double, 2> limited{};  ///< on the two sides
  Range shared{};                   ///< what both allow
  double common = 0;
};

Neighbourhood neighbourhood(const Model& model, const Index& face, int axis, int scalar) {
  const int reach = model.block.ghosts[axis];
  std::array<double, std::tuple_size_v<Stencil>> values{};
  for (int k = 0; k < 2 * reach; ++k) {
    const Index cell = shifted(face, axis, k - reach);
    values[k] = model.reference(cell).scalars[scalar][cell[0]] -
                model.reference(face, axis).scalars[scalar][face[0]];
  }
  Neighbourhood found;
  if (reach == 1 || values == decltype(values){}) {
    return found;
  }
  // Rows are read and written a whole vector at a time.
  std::array<std::array<double, simd_lanes>, std::tuple_size_v<Stencil> + 2> rows{};
  Stencil cells{};
  for (int k = 0; k < 2 * reach; ++k) {
    rows[k + 2].fill(values[k]);
    cells[k] = rows[k + 2].data();
  }
  model.equations.reconstruction->reconstruct_species(simd_lanes, cells, rows[0].data(),
                                                      rows[1].data());
  found.limited = {rows[0][0], rows[1][0]};

  const Range left = allowed(values[reach - 2], values[reach - 1], values[reach]);
  const Range right = allowed(values[reach + 1], values[reach], values[reach - 1]);
  found.shared = {std::max(left.lower, right.lower), std::min(left.upper, right.upper)};
  if (found.shared.lower > found.shared.upper) {  // The step is too sharp to be kept.
    found.shared.lower = found.shared.upper = 0.5 * (found.shared.lower + found.shared.upper);
  }
  found.common = std::clamp(0.0, found.shared.lower, found.shared.upper);
  return found;
}

/// Makes the mass fractions sum to one again, with the room that they have.
void restore_sum(const Model& model, std::vector<Neighbourhood>& species) {
  const auto for_fractions = [&](const auto& work) {
    for (int s = 0; s < model.layout.species; ++s) {
      if (model.particles[model.layout.carried + s].ions > 0) {
        work(species[s]);
      }
    }
  };
  double surplus = 0;
  for_fractions([&](const Neighbourhood& one) { surplus += one.common; });
  const auto room = [&](const Neighbourhood& one) {
    return one.common - (surplus > 0 ? one.shared.lower : one.shared.upper);
  };
  double all_room = 0;
  for_fractions([&](const Neighbourhood& one) { all_room += room(one); });
  const double share = all_room != 0 ? std::min(surplus / all_room, 1.0) : 0;
  for_fractions([&](Neighbourhood& one) { one.common -= share * room(one); });
}

}  // namespace

bool keeps_species_at_rest(const Model& model) {
  return releases::balances_species(model.traits) && model.layout.species > 0 &&
         model.equations.reconstruction->bounds_species();
}

void resting_values(const Model& model, const Index& face, int axis, double mixed,
                    std::vector<double>& values) {
  // The heats are those of the cell whose background is the more like the face's. A neutral cell
  // then feels nothing of the limiter, even at the edge of its zone.
  const Index behind = shifted(face, axis, -1);
  const Index nearer = std::abs(model.step(behind, face, axis).enthalpy) <
                               std::abs(model.step(face, face, axis).enthalpy)
                           ? behind
                           : face;
  const ReferenceRow row = model.reference(nearer);
  values.insert(values.end(), {row->ion_heat[nearer[0]], row->electron_heat[nearer[0]]});

  std::vector<Neighbourhood> species(model.layout.species);
  for (int s = 0; s < model.layout.species; ++s) {
    species[s] = neighbourhood(model, face, axis, model.layout.carried + s);
  }
  restore_sum(model, species);
  for (const Neighbourhood& one : species) {
    for (const double limited : one.limited) {
      values.push_back((1 - mixed) * (one.common - limited));
    }
  }
}

void correct_species(int count, const Stencil& cells, int reach, std::array<In, 2> corrections,
                     std::array<Out, 2> sides) {
  vectorized(count, [=, far_left = cells[reach - 2], left = cells[reach - 1], right = cells[reach],
                     far_right = cells[reach + 1]](int i) {
    const auto correct = [&](int side, const Range& range) {
      const double limited = sides[side][i];
      sides[side][i] =
          greater(lesser(limited + corrections[side][i], greater(range.upper, limited)),
                  lesser(range.lower, limited));
    };
    correct(0, allowed(far_left[i], left[i], right[i]));
    correct(1, allowed(far_right[i], right[i], left[i]));
  });
}

}  // namespace poise
