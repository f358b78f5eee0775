#include "shell/shell_inverse.hpp"

#include <random>

#include "direct/mode_solver.hpp"
#include "shell/separated_mode.hpp"
#include "stencil/fourier.hpp"

namespace poise {
namespace {

/// Separated modes have to shrink their errors by these factors in an iteration: the first if many
/// are slow, since eliminating them all is dear.
constexpr double slowest_for_most = 0.6;
constexpr double slowest_for_few = 0.9;
/// The few shortest modes are always slow. Stages that begin from an extrapolation would amplify
/// what is left in them, until it took several iterations.
constexpr double slowest_for_shortest = 0.1;
/// On a meridian of so few cells, elimination costs no more than separation.
constexpr std::size_t small_meridian = 200;

/// `y += factor * matrix * x`, for the parts of the fields that begin at `to` and `from`.
void add_applied(const StencilMatrix& matrix, int levels, double factor, const ModeValues& x,
                 int from, ModeValues& y, int to) {
  for (const StencilMatrix::Term& term : matrix.terms) {
    const int shift = term.offset[1] * levels + term.offset[0];
    const int first = std::max(-shift, 0);
    vectorized(static_cast<int>(matrix.cells) - std::abs(shift),
               [=, out = y[to + term.row].data() + first, values = term.values.data() + first,
                in = x[from + term.column].data() + (first + shift)](int i) {
                 out[i] += factor * values[i] * in[i];
               });
  }
}

class ShellInverse final : public Inverse {
 public:
  ShellInverse(MeridianJacobian jacobian, Separation separation)
      : separation_(separation),
        jacobian_(std::move(jacobian)),
        transform_(*jacobian_.stage),
        columns_(jacobian_),
        values_(std::size_t{2} * jacobian_.fields, CellValues(jacobian_.matrix.cells)) {}

  void factor(double a) override {
    const StageGrid& stage = *jacobian_.stage;
    const int length = stage.lattice.cells[azimuth];
    double room = room_for_factors(static_cast<double>(stage.lattice.count()));
    const bool tries = separation_ == Separation::where_it_works;
    const bool separates =
        separation_ == Separation::always || (tries && jacobian_.matrix.cells > small_meridian);
    const std::vector<int>& own = transform_.modes();
    modes_.clear();
    modes_.resize(own.size());
    std::vector<double> slowness(own.size(), separates ? 0 : INFINITY);
    const auto is_short = [&](std::size_t n) { return own[n] >= length / 2 - length / 32; };
    // The others behave like their neighbours. So from the shortest down, only every fourth is
    // tried, and any that follows a slow one.
    for (std::size_t done = 0; done < own.size() && separates; ++done) {
      const std::size_t n = own.size() - 1 - done;
      const std::array<StencilMatrix, 2> parts = jacobian_.mode(own[n]);
      const SeparatedMode& mode = modes_[n].separated.emplace(columns_, own[n], parts[0], a);
      if (tries &&
          (done % 4 == 0 || n < 2 || is_short(n) || !(slowness[n + 1] <= slowest_for_most))) {
        slowness[n] = contraction(mode, parts, own[n], a);
      }
    }
    const double slow = stage.ranks.sum(static_cast<double>(std::ranges::count_if(
        slowness, [](double factor) { return !(factor <= slowest_for_most); })));
    const double slowest = 4 * slow > length ? slowest_for_most : slowest_for_few;
    double eliminated = 0;
    for (std::size_t n = 0; n < own.size(); ++n) {
      if (slowness[n] <= (is_short(n) ? slowest_for_shortest : slowest)) {
        continue;
      }
      const std::array<StencilMatrix, 2> parts = jacobian_.mode(own[n]);
      if (eliminate(modes_[n], parts, a, room)) {
        modes_[n].separated.reset();
        ++eliminated;
      } else if (!separates) {
        modes_[n].separated.emplace(columns_, own[n], parts[0], a);
      }
    }
    mostly_eliminated_ = 4 * stage.ranks.sum(eliminated) > length;
  }

  void apply(const StageVector& vector) override {
    transform_.forward(vector);
    for (int index = 0; Mode & mode : modes_) {
      transform_.get(index, values_);
      if (mode.separated) {
        mode.separated->solve(values_);
      } else {
        mode.exact->solve(values_);
      }
      transform_.put(index++, values_);
    }
    transform_.backward(vector);
  }

  /// Factoring takes as long as a step if modes are separated, and as dozens if not.
  [[nodiscard]] double tolerated_change() const override { return mostly_eliminated_ ? 0.2 : 0.02; }
  [[nodiscard]] std::string method() const override {
    return mostly_eliminated_ ? "general" : "harmonics";
  }

 private:
  struct Mode {
    std::optional<SeparatedMode> separated;
    std::optional<ModeSolver> exact;
  };

  /// The factor by which plain iteration shrinks the error that it finds hardest.
  double contraction(const SeparatedMode& mode, const std::array<StencilMatrix, 2>& parts, int m,
                     double a) {
    const int fields = jacobian_.fields;
    const int levels = jacobian_.levels;
    const std::array<int, 2> rings = jacobian_.rings_with(m);
    ModeValues error(values_.size(), CellValues(jacobian_.matrix.cells));
    std::minstd_rand random(m + 1);
    for (CellValues& field : error) {
      std::generate(&field[std::size_t{1} * rings[0] * levels],
                    field.data() + std::ptrdiff_t{rings[1]} * levels,
                    [&] { return static_cast<double>(random()) / std::minstd_rand::max() - 0.5; });
    }
    std::array<double, 4> sizes{};
    for (double& size : sizes) {
      values_ = error;
      for (const int part : {0, fields}) {
        add_applied(parts[0], levels, -a, error, part, values_, part);
        add_applied(parts[1], levels, part == 0 ? -a : a, error, part, values_, fields - part);
      }
      mode.solve(values_);
      for (std::size_t field = 0; field < error.size(); ++field) {
        add_scaled(error[field], -1, values_[field]);
        size = std::inner_product(error[field].begin(), error[field].end(), error[field].begin(),
                                  size);
      }
    }
    return std::sqrt(sizes[3] / sizes[2]);
  }

  /// Takes what the factors need out of `room`, or else returns false.
  bool eliminate(Mode& mode, const std::array<StencilMatrix, 2>& parts, double a, double& room) {
    if (!dissection_) {
      Lattice whole{.dimension = 3, .cells = jacobian_.stage->lattice.cells};
      whole.cells[azimuth] = 1;
      whole.size = whole.cells;
      dissection_.emplace(whole, jacobian_.stage->reach, jacobian_.offsets);
    }
    const bool real = negligible(parts[1], jacobian_.sound_crossing);
    const int fields = jacobian_.fields;
    const auto entries =
        static_cast<double>(dissection_->entries()) * fields * fields * (real ? 1 : 4);
    if (entries > room) {
      return false;
    }
    room -= entries;
    std::vector<int> unknowns(fields);
    std::iota(unknowns.begin(), unknowns.end(), 0);
    const StencilMatrix imaginary = real ? StencilMatrix() : parts[1].implicit_step(a, 0);
    mode.exact.emplace(*dissection_, nullptr, fields)
        .factor(parts[0].implicit_step(a, fields), real ? nullptr : &imaginary, unknowns,
                a * std::ranges::max(jacobian_.sound_crossing) < single_precision_courant);
    return true;
  }

  Separation separation_;
  MeridianJacobian jacobian_;
  RingTransform transform_;
  ShellColumns columns_;
  ModeValues values_;
  std::optional<Dissection> dissection_;
  std::vector<Mode> modes_;
  bool mostly_eliminated_ = false;
};

}  // namespace

std::string obstacle_to_shell(const StageGrid& stage) {
  const Lattice& lattice = stage.lattice;
  if (!stage.shell || lattice.periodic[0] || lattice.periodic[colatitude]) {
    return "the grid is no spherical shell with two ends in radius and in colatitude";
  }
  if (!lattice.periodic[azimuth]) {
    return "the azimuth is not periodic";
  }
  if (lattice.ranks[azimuth] > 1) {
    return "there are too many ranks to leave the azimuth whole";
  }
  return stage.background_repeats(std::array{azimuth}) ? "" : "the background varies with azimuth";
}

std::unique_ptr<Inverse> make_shell_inverse(Jacobian& jacobian, Separation separation) {
  MeridianJacobian meridian(jacobian);
  if (!meridian.repeats && jacobian.stage().last_modes.empty() &&
      separation != Separation::always) {
    return nullptr;
  }
  return std::make_unique<ShellInverse>(std::move(meridian), separation);
}

}  // namespace poise
