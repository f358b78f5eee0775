#include "direct/repeating_solver.hpp"

#include "direct/mode_solver.hpp"
#include "support/fft.hpp"

namespace poise {
namespace {

class RepeatingSolver final : public ExactSolver {
 public:
  RepeatingSolver(const Repetition& repetition, const Dissection& section, const Ranks& ranks,
                  int field_count)
      : repetition_(repetition),
        field_count_(field_count),
        solvers_(repetition.modes(), ModeSolver(section, &ranks, field_count)),
        field_(repetition.block.count()),
        spectrum_(2 * section.cells() * repetition.modes()),
        parts_(repetition.modes(),
               std::vector(std::size_t{2} * field_count, CellValues(section.cells()))) {
    const Lattice flat = repetition.section();
    std::vector<Fft::Axis> axes;
    for (int axis = 0; axis < 3; ++axis) {
      const Index step = shifted({}, axis, 1);
      axes.push_back(
          {repetition.block.size[axis], static_cast<int>(repetition.block.position(step)),
           static_cast<int>(axis == repetition.axis ? flat.count() : flat.position(step))});
    }
    std::swap(axes[0], axes[repetition.axis]);
    forward_ = Fft::from_real(axes[0], {axes[1], axes[2]}, field_.data(), spectrum_.data());
    for (Fft::Axis& axis : axes) {
      std::swap(axis.is, axis.os);
    }
    backward_ = Fft::to_real(axes[0], {axes[1], axes[2]}, spectrum_.data(), field_.data());
  }

  void factor(const StencilMatrix& matrix, std::vector<int> fields, bool single) override {
    fields_ = fields;
    const StencilMatrix section = repetition_.first_section(matrix);
    for (int mode = 0; mode < repetition_.modes(); ++mode) {
      const auto [real, imaginary] =
          fourier_mode(section, repetition_.axis, repetition_.odd, repetition_.phase(mode));
      solvers_[mode].factor(real, repetition_.mirrored ? nullptr : &imaginary, fields, single);
    }
  }

  void solve(std::vector<CellValues>& x) override {
    for (const int field : fields_) {
      to_modes(x[field], field);
    }
    for (int mode = 0; mode < repetition_.modes(); ++mode) {
      solvers_[mode].solve(parts_[mode]);
    }
    for (const int field : fields_) {
      from_modes(x[field], field);
    }
  }

 private:
  /// Calls `visit(coefficient, part, sign)` for each number in `spectrum_` and the one in `parts_`
  /// that stands for it. An odd field's modes are divided by i on the way.
  template <class Visit>
  void for_each_coefficient(int field, const Visit& visit) {
    const int odd = repetition_.odd[field] != 0 ? 1 : 0;
    Out coefficient = spectrum_.data();
    for (std::vector<CellValues>& parts : parts_) {
      CellValues& real = parts[field];
      CellValues& imaginary = parts[field + field_count_];
      for (std::size_t i = 0; i < real.size(); ++i, coefficient += 2) {
        visit(coefficient[odd], real[i], 1);
        visit(coefficient[1 - odd], imaginary[i], 1 - 2 * odd);
      }
    }
  }

  void to_modes(const CellValues& values, int field) {
    std::copy(values.begin(), values.end(), field_.begin());
    forward_();
    const double scale = 1.0 / repetition_.block.cells[repetition_.axis];
    for_each_coefficient(field, [=](double coefficient, double& part, double sign) {
      part = sign * scale * coefficient;
    });
  }

  void from_modes(CellValues& values, int field) {
    for_each_coefficient(
        field, [](double& coefficient, double part, double sign) { coefficient = sign * part; });
    backward_();
    std::copy(field_.begin(), field_.end(), values.begin());
  }

  Repetition repetition_;
  int field_count_;
  std::vector<int> fields_;
  std::vector<ModeSolver> solvers_;
  AlignedDoubles field_;
  AlignedDoubles spectrum_;  ///< complex, by mode and then by cell of a section
  /// For each mode, the real parts of the fields and then the imaginary ones.
  std::vector<std::vector<CellValues>> parts_;
  Fft forward_;
  Fft backward_;
};

}  // namespace

std::unique_ptr<ExactSolver> make_repeating_solver(const Repetition& repetition,
                                                   const Dissection& section, const Ranks& ranks,
                                                   int field_count) {
  return std::make_unique<RepeatingSolver>(repetition, section, ranks, field_count);
}

}  // namespace poise
