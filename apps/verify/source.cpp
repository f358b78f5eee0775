// A source is called directly, on the cells of a layer with a flow in it.
#include <algorithm>
#include <limits>
#include <list>

#include "verify/trial.hpp"

namespace poise::verify {
namespace {

using Row = std::vector<double>;

/// A source's coefficients at a row of sites.
class Coefficients {
 public:
  void append(const std::vector<double>& values) {
    if (sites_++ == 0) {
      rows_.resize(values.size());
    }
    if (values.size() != rows_.size()) {
      throw StateError("one site has " + std::to_string(rows_.size()) +
                       " coefficients, and another " + std::to_string(values.size()));
    }
    for (std::size_t k = 0; k < values.size(); ++k) {
      rows_[k].push_back(values[k]);
    }
  }
  [[nodiscard]] std::vector<In> rows() const {
    std::vector<In> starts(rows_.size());
    std::ranges::transform(rows_, starts.begin(), [](const Row& row) { return row.data(); });
    return starts;
  }

 private:
  int sites_ = 0;
  std::vector<Row> rows_;
};

/// What a source gives one cell, and the face below it.
struct Effect {
  Vec3 force;
  double power;
  double heat;  ///< the power less the force's work
  double flux;  ///< with a unit gradient in the temperature's deviation, and none in the background
  double stress_work;  ///< the energy flux less the work of the momentum flux, in a sheared flow
  double dissipation;  ///< that flux times minus the shear
  double mass;         ///< the sum of the rates of the mass fractions, over that of their sizes
};

struct Conditions {
  double already_there = 0;  ///< in the rows that the source adds to
  double direction = 1;      ///< a factor on all velocities
};

/// At faces across the first axis, with that axis's unit gradient of the temperature and the
/// entropy, or else with a velocity that changes along it. Returns the energy flux, and then the
/// momentum's.
std::array<Row, 4> face_fluxes(const Source& source, const CellRow& cells,
                               const Coefficients& coefficients, bool sheared,
                               double already_there) {
  std::array<Row, 4> out;
  out.fill(Row(cells.count, already_there));
  if (coefficients.rows().empty() && !source.gives_stress() && !source.needs_entropy()) {
    return out;
  }
  const Row zeros(cells.count, 0);
  const Row ones(cells.count, 1);
  const std::vector<In> rows = coefficients.rows();
  const In none = zeros.data();
  SourceFaces batch{0, cells.count, rows, none, sheared ? none : ones.data(), out[0].data()};
  if (source.gives_stress()) {
    batch.dimension = cells.dimension;
    batch.normal = {ones.data(), none, none};
    batch.density = cells.background.density;
    batch.velocity = cells.deviation.velocity;
    for (int c = 0; c < 3; ++c) {
      batch.velocity_gradient[c] = {sheared && c < cells.dimension ? ones.data() : none, none,
                                    none};
      batch.momentum_flux[c] = out[1 + c].data();
    }
  }
  if (source.needs_entropy()) {
    batch.density = cells.background.density;
    batch.temperature = cells.background.temperature;
    batch.background_entropy_gradient = none;
    batch.entropy_deviation_gradient = batch.temperature_deviation_gradient;
  }
  source.add_to_faces(batch);
  return out;
}

void add_row(Trial& trial, FlowRow cells, const Index& start, const Conditions& conditions,
             std::vector<Effect>& effects) {
  const Source& source = *trial.setup.sources[0];
  const Geometry& geometry = trial.model.mesh.geometry;
  Coefficients at_cells;
  Coefficients at_faces;
  std::array<Row, 3> velocity;
  for (int i = 0; i < cells.count; ++i) {
    at_cells.append(source.cell_coefficients(geometry.site(shifted(start, 0, i))));
    at_faces.append(source.face_coefficients(geometry.site(shifted(start, 0, i), 0)));
    for (int d = 0; d < 3; ++d) {
      velocity[d].push_back(conditions.direction * cells.deviation.velocity[d][i]);
    }
  }
  cells.deviation.velocity = {velocity[0].data(), velocity[1].data(), velocity[2].data()};
  // In a run this row is null, and reading it would crash.
  const Row unknown(cells.count, std::numeric_limits<double>::quiet_NaN());
  if (!source.needs_temperature()) {
    cells.deviation.temperature = unknown.data();
  }

  const double there = conditions.already_there;
  std::array<Row, 4> out;
  out.fill(Row(cells.count, there));
  const std::vector<Species>& species = trial.model.background.species();
  std::vector<Row> made(source.changes_species() ? species.size() : 0, Row(cells.count));
  std::vector<Out> made_rows(made.size());
  std::ranges::transform(made, made_rows.begin(), [](Row& row) { return row.data(); });
  source.add_to_cells({0,
                       cells,
                       at_cells.rows(),
                       {out[0].data(), out[1].data(), out[2].data()},
                       out[3].data(),
                       made_rows});
  const std::array<Row, 4> heated = face_fluxes(source, cells, at_faces, false, there);
  const std::array<Row, 4> sheared = face_fluxes(source, cells, at_faces, true, there);
  for (int i = 0; i < cells.count; ++i) {
    const auto added = [&](int k) { return out[k][i] - conditions.already_there; };
    const Vec3 force{added(0), added(1), added(2)};
    const Vec3 stress{sheared[1][i] - there, sheared[2][i] - there, sheared[3][i] - there};
    double mass = 0;
    double size = std::numeric_limits<double>::min();
    for (std::size_t s = 0; s < made.size(); ++s) {
      mass += species[s].mass_number > 0 ? made[s][i] : 0 * made[s][i];
      size += std::abs(made[s][i]);
    }
    effects.push_back({force, added(3), added(3) - dot(force, cells.velocity(i)),
                       heated[0][i] - there,
                       sheared[0][i] - there - dot(stress, vector_at(cells.deviation.velocity, i)),
                       -dot(stress, {1, 1, 1}), mass / size});
  }
}

std::vector<Effect> effects_of(Trial& trial, const Conditions& conditions = {}) {
  const FlowView flow = trial.flow();
  std::vector<Effect> effects;
  for (int row = 0; row < flow.rows(); ++row) {
    add_row(trial, flow.row(row), trial.model.block.row_start(row), conditions, effects);
  }
  return effects;
}

double size_of(const std::vector<Effect>& effects) {
  double size = std::numeric_limits<double>::min();
  for (const Effect& effect : effects) {
    size = std::max({size, norm(effect.force), std::abs(effect.power), std::abs(effect.flux),
                     std::abs(effect.dissipation)});
  }
  return size;
}

void compare(Worst& worst, const std::vector<Effect>& found, const std::vector<Effect>& expected,
             double scale) {
  for (std::size_t n = 0; n < found.size(); ++n) {
    worst.add(norm(found[n].force - expected[n].force) / scale, "for the force");
    worst.add((found[n].power - expected[n].power) / scale, "for the energy");
    worst.add((found[n].flux - expected[n].flux) / scale, "for the energy flux");
    worst.add((found[n].dissipation - expected[n].dissipation) / scale, "for the momentum flux");
  }
}

void check_finite(Trial& trial, Worst& worst) {
  const std::vector<Effect> effects = effects_of(trial);
  compare(worst, effects, effects, 1);
  if (worst.error() == 0) {
    static_cast<void>(trial.rates());
  }
}

void check_adding(Trial& trial, Worst& worst) {
  const std::vector<Effect> alone = effects_of(trial);
  const double size = std::max(size_of(alone), 1e-100);
  compare(worst, effects_of(trial, {.already_there = size}), alone, size);
}

/// Heating, friction's included, is the same when the flow is reversed. Missing work is not.
void check_work(Trial& trial, Worst& worst) {
  const std::vector<Effect> forward = effects_of(trial);
  const std::vector<Effect> backward = effects_of(trial, {.direction = -1});
  const double size = size_of(forward);
  for (std::size_t n = 0; n < forward.size(); ++n) {
    worst.add((forward[n].heat - backward[n].heat) / size);
    worst.add((forward[n].stress_work - backward[n].stress_work) / size, "for the stress");
  }
}

/// Poise adds the Coriolis force, so a source that turns the frame must not do so again.
void check_turning(Trial& trial, Worst& worst) {
  const Vec3 frame = trial.setup.sources[0]->frame_rotation();
  const std::vector<Effect> forward = effects_of(trial);
  const std::vector<Effect> backward = effects_of(trial, {.direction = -1});
  std::size_t n = 0;
  double given = 0;
  double whole = 0;
  trial.flow().for_each_cell([&](const FlowRow& cells, int i) {
    const Vec3 coriolis = 2 * cells.density(i) * cross(cells.velocity(i), frame);
    given += 0.5 * dot(forward[n].force - backward[n].force, coriolis);
    whole += dot(coriolis, coriolis);
    ++n;
  });
  worst.add(given / whole);
}

void check_second_law(Trial& trial, Worst& worst) {
  for (const Effect& effect : effects_of(trial)) {
    worst.add(std::max(effect.flux, 0.0));
    worst.add(std::min(effect.dissipation, 0.0), "for the stress");
  }
}

void check_mass(Trial& trial, Worst& worst) {
  for (const Effect& effect : effects_of(trial)) {
    worst.add(effect.mass);
  }
}

void check_memory(Trial& trial, Trial& resumed, Worst& worst) {
  Source& source = *trial.setup.sources[0];
  source.observe(trial.flow());
  const std::vector<double*> saved = source.memory();
  const std::vector<double*> restored = resumed.setup.sources[0]->memory();
  for (std::size_t k = 0; k < saved.size(); ++k) {
    *restored.at(k) = *saved[k];
  }
  compare(worst, effects_of(resumed), effects_of(trial), 1);
}

}  // namespace

void check_source(const Subject& subject, Report& report) {
  const auto trial_case = [&](int dimension) {
    return layer_case(subject, R"("sources": [{"type": ")" + subject.info.name + "\"}]",
                      "sources.0", std::vector(dimension, 11), 0.5);
  };
  std::list<Trial> trials;
  for_accepted_dimensions([&](int dimension) { trials.emplace_back(trial_case(dimension)); });
  const auto on_each = [&](auto check) {
    return [&trials, check](Worst& worst) {
      for (Trial& trial : trials) {
        check(trial, worst);
      }
    };
  };
  report.law("finite", "its terms are finite, and use the temperature only if it asks for that", 0,
             on_each(check_finite));
  report.law("adds", "it adds to what other terms have given", 1e-12, on_each(check_adding));
  report.law("work", "the energy includes the work of its force", 1e-10, on_each(check_work));
  report.law("second law", "heat flows from hot to cold, and momentum from fast to slow", 0,
             on_each(check_second_law));
  report.law("mass", "the rates of the mass fractions sum to zero", 1e-10, on_each(check_mass));
  if (norm(trials.front().setup.sources[0]->frame_rotation()) != 0) {
    report.law("turning frame", "it leaves the Coriolis force to Poise", 1e-10,
               on_each(check_turning));
  }
  report.law("memory", "all that observing a flow changes is saved for a restart", 0,
             on_each([&](Trial& trial, Worst& worst) {
               Trial resumed(trial_case(trial.model.layout.dimension));
               check_memory(trial, resumed, worst);
             }));
}

}  // namespace poise::verify
