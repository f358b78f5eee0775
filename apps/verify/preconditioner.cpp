// A preconditioner is tried on a stable layer, on each of several grids that it says it suits.
#include <cmath>
#include <list>

#include "verify/stage_trial.hpp"

namespace poise::verify {
namespace {

using Vector = StageTrial::Vector;

struct Shape {
  std::string name;
  std::string keys;
  std::vector<int> cells;
};

std::vector<Shape> shapes() {
  return {{"a column", R"("grid": "cartesian")", {16}},
          {"a box", R"("grid": "cartesian")", {10, 12}},
          {"a 3D box", R"("grid": "cartesian")", {6, 5, 8}},
          {"a box with side walls", R"("boundaries": {"x": "wall"})", {9, 12}},
          {"a polar grid", annulus, {10, 16}},
          {"a spherical wedge", R"("grid": "spherical")", {8, 6, 6}},
          {"a whole shell", whole_shell, {6, 6, 12}},
          {"a turning shell", std::string(whole_shell) + ", " + turning_frame, {6, 6, 12}}};
}

void check_repeats(StageTrial& stage, const std::string& where, Worst& worst) {
  const Vector state = stage.rough_state();
  stage.factor(1);
  const Vector first = stage.times_inverse(state);
  std::ignore = stage.times_inverse(first);
  stage.factor(0.3);
  stage.factor(1);
  worst.add(stage.distance(stage.times_inverse(state), first), where);
}

void check_nan(StageTrial& stage, const std::string& where, Worst& worst) {
  const Vector state = stage.rough_state();
  stage.factor(1);
  const Vector first = stage.times_inverse(state);
  const double spoilt = stage.distance(stage.times_inverse(Vector(state.size(), NAN)), first);
  worst.add(std::isnan(spoilt) ? 0 : 1, where);
  worst.add(std::isfinite(stage.distance(stage.times_inverse(state), first)) ? 0 : 1, where);
}

void check_inverse(StageTrial& stage, const std::string& where, Worst& worst) {
  stage.factor(0.2);
  const Vector error = stage.rough_state();
  const Vector defect = stage.times_operator(error);
  worst.add(stage.distance(stage.times_inverse(defect), error) / stage.distance(defect, error),
            where);
}

}  // namespace

void check_preconditioner(const Subject& subject, Report& report) {
  const std::string choice = R"("solver": {"preconditioner": ")" + subject.info.name + "\"}, ";
  std::list<StageTrial> trials;
  std::vector<std::string> places;
  for (const Shape& shape : shapes()) {
    Case setup =
        layer_case(subject, choice + shape.keys, key_of_kind(Preconditioner::kind), shape.cells, 0);
    try {
      trials.emplace_back(std::move(setup), subject.ranks);
      places.push_back("on " + shape.name);
    } catch (const InputError&) {
      report.note("unsuited", "it does not suit " + shape.name);
    }
  }
  report.verdict("grids", !trials.empty(),
                 "it suits " + std::to_string(trials.size()) + " of the " +
                     std::to_string(shapes().size()) + " that are tried");
  const auto on_each = [&](auto check) {
    return [&, check](Worst& worst) {
      for (std::size_t n = 0; StageTrial & stage : trials) {
        check(stage, places[n++], worst);
      }
    };
  };
  report.law("zero", "it writes every value, and makes nothing of nothing", 0,
             on_each([](StageTrial& stage, const std::string& where, Worst& worst) {
               const Vector zeros(stage.trial.model.layout.size());
               stage.factor(1);
               worst.add(stage.distance(stage.times_inverse(zeros), zeros), where);
             }));
  report.law("inverse", "in a short stage it leaves less error than no preconditioner", 1,
             on_each(check_inverse));
  report.law("repeats", "a result depends on the last factorisation alone", 0,
             on_each(check_repeats));
  report.law("not a number", "NaN goes through, and leaves no trace", 0, on_each(check_nan));
  for (std::size_t n = 0; StageTrial & stage : trials) {
    if (report.failures() == 0) {
      stage.factor(30);
      report.note("remainder", "at an acoustic Courant number of 30, an iteration leaves " +
                                   brief(stage.remainder()) + " of the error " + places[n++]);
    }
  }
}

}  // namespace poise::verify
