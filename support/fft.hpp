// FFTW's plans. All are estimated: measured ones would differ from run to run, and so would the
// results' last bits.
#pragma once

#include <fftw3.h>

#include <initializer_list>
#include <memory>

namespace poise {

/// Complex numbers are pairs of doubles, and the strides of their arrays count pairs.
class Fft {
 public:
  /// A length, and the strides of the input and of the output.
  using Axis = fftw_iodim;
  using Axes = std::initializer_list<Axis>;

  Fft() = default;
  /// These transform `along` an axis, for each index of the `others`. Forward and backward together
  /// multiply by the length.
  static Fft complex(bool forward, Axis along, Axes others, void* in, void* out) {
    return Fft(fftw_plan_guru_dft(1, &along, count(others), others.begin(), pairs(in), pairs(out),
                                  forward ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE));
  }
  static Fft from_real(Axis along, Axes others, double* in, void* out) {
    return Fft(fftw_plan_guru_dft_r2c(1, &along, count(others), others.begin(), in, pairs(out),
                                      FFTW_ESTIMATE));
  }
  static Fft to_real(Axis along, Axes others, void* in, double* out) {
    return Fft(fftw_plan_guru_dft_c2r(1, &along, count(others), others.begin(), pairs(in), out,
                                      FFTW_ESTIMATE));
  }

  explicit operator bool() const { return plan_ != nullptr; }
  void operator()() const { fftw_execute(plan_.get()); }
  /// A complex one, on other arrays of the same alignment.
  void operator()(void* in, void* out) const {
    fftw_execute_dft(plan_.get(), pairs(in), pairs(out));
  }

 private:
  explicit Fft(fftw_plan plan) : plan_(plan, fftw_destroy_plan) {}
  static fftw_complex* pairs(void* values) { return static_cast<fftw_complex*>(values); }
  static int count(Axes axes) { return static_cast<int>(axes.size()); }

  std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)> plan_{nullptr, fftw_destroy_plan};
};

}  // namespace poise
