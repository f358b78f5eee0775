#include "shell/shell_inverse.hpp"

#include <random>

#include "direct/mode_solver.hpp"
#include "shell/mode_product.hpp"
#include "shell/separated_mode.hpp"
#include "stencil/fourier.hpp"

namespace poise {
namespace {

/// Separated modes have to shrink their errors by these factors in a sweep: the first if many are
/// slow, since eliminating them all is dear.
constexpr double slowest_for_most = 0.6;
constexpr double slowest_for_few = 0.9;
/// Stages that begin from an extrapolation would amplify what is left in a mode, until it took
/// several iterations. So one that keeps more than the first of these in a sweep gets as many as
/// leave the second.
constexpr double slowest_for_one_sweep = 0.2;
constexpr double wanted_remainder = 0.1;
constexpr int most_sweeps = 5;
/// The shortest modes hold little, and the few ranks that have them would keep the others waiting.
constexpr int most_sweeps_if_short = 3;

/// On a meridian of so few cells, elimination costs no more than separation. Complex factors are
/// dearer.
bool is_small(const MeridianJacobian& jacobian) {
  const long long cells = jacobian.slab.global_count();
  return cells <= 100 || (cells <= 200 && jacobian.negligible(jacobian.mode(0)[1]));
}

int sweeps_for(double slowness, int most) {
  if (!(slowness > slowest_for_one_sweep && slowness < 1)) {
    return 1;
  }
  return static_cast<int>(
      std::min<double>(std::ceil(std::log(wanted_remainder) / std::log(slowness)), most));
}

class ShellInverse final : public Inverse {
 public:
  ShellInverse(MeridianJacobian jacobian, Separation separation, const Host& host)
      : separation_(separation),
        host_(&host),
        jacobian_(std::move(jacobian)),
        transform_(jacobian_),
        product_(jacobian_),
        values_(std::size_t{2} * jacobian_.fields, CellValues(jacobian_.matrix.cells)),
        right_side_(values_),
        rest_(values_) {}

  void factor(double a) override {
    const StageGrid& stage = *jacobian_.stage;
    const int length = stage.lattice.cells[azimuth];
    a_ = a;
    modes_.clear();
    modes_.resize(transform_.modes().size());
    if (const bool rub = ShellColumns::rub(jacobian_, a);
        !columns_ || columns_->keeps_momenta != rub) {
      columns_ = std::make_unique<ShellColumns>(jacobian_, rub);
    }
    const bool separates = separation_ == Separation::always ||
                           (separation_ == Separation::where_it_works && !is_small(jacobian_));
    const std::vector<double> slowness =
        separates ? separate() : std::vector<double>(modes_.size(), INFINITY);
    if (separation_ == Separation::always) {
      return;
    }
    const double slow = jacobian_.layer->sum(static_cast<double>(std::ranges::count_if(
        slowness, [](double factor) { return !(factor <= slowest_for_most); })));
    // A friction that separates badly in most modes, as an upwind flux's does, hides slow errors in
    // the others too.
    const double slowest = 4 * slow <= length        ? slowest_for_few
                           : columns_->keeps_momenta ? 0
                                                     : slowest_for_most;
    double room = room_for_factors(static_cast<double>(stage.lattice.count()));
    double eliminated = 0;
    bool lacks_room = false;
    for (std::size_t n = 0; n < modes_.size(); ++n) {
      const int m = transform_.modes()[n];
      if (slowness[n] <= slowest) {
        continue;
      }
      const std::array<StencilMatrix, 2> parts = jacobian_.mode(m);
      if (eliminate(modes_[n], parts, room)) {
        modes_[n].separated.reset();
        ++eliminated;
        continue;
      }
      lacks_room = true;
      if (!separates) {
        modes_[n].separated.emplace(*columns_, m, parts[0], a);
      }
    }
    mostly_eliminated_ = 4 * jacobian_.layer->sum(eliminated) > length;
    if (stage.ranks.any(lacks_room) && !std::exchange(warned_, true)) {
      host_->warn(
          "the exact factors of some azimuthal modes do not fit in the memory that a rank may "
          "take, so they are only approximate, and steps will take more iterations or be "
          "shortened. More ranks, or a shorter step, cure that");
    }
  }

  void apply(const StageVector& vector) override {
    if (transform_.is_idle()) {
      transform_.read(vector, values_);
      solve(modes_[0], 0);
      transform_.write(values_, vector);
      return;
    }
    transform_.forward(vector);
    for (int index = 0; Mode & mode : modes_) {
      transform_.get(index, values_);
      solve(mode, transform_.modes()[index]);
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
    int sweeps = 1;
  };

  /// The few shortest modes are always slow.
  [[nodiscard]] bool is_short(int m) const {
    const int length = jacobian_.stage->lattice.cells[azimuth];
    return m >= length / 2 - length / 32;
  }

  /// Returns each mode's `contraction`.
  std::vector<double> separate() {
    const std::vector<int>& own = transform_.modes();
    std::vector<double> slowness(own.size());
    // The others behave like their neighbours. So from the shortest down, only every fourth is
    // tried, and any that follows a slow one.
    for (std::size_t done = 0; done < own.size(); ++done) {
      const std::size_t n = own.size() - 1 - done;
      const SeparatedMode& mode =
          modes_[n].separated.emplace(*columns_, own[n], jacobian_.mode(own[n])[0], a_);
      const bool tried =
          done % 4 == 0 || n < 2 || is_short(own[n]) || !(slowness[n + 1] <= slowest_for_one_sweep);
      slowness[n] = tried ? contraction(mode, own[n]) : slowness[n + 1];
      modes_[n].sweeps =
          sweeps_for(slowness[n], is_short(own[n]) ? most_sweeps_if_short : most_sweeps);
    }
    return slowness;
  }

  /// In `values_`.
  void solve(Mode& mode, int m) {
    if (mode.separated) {
      sweep(*mode.separated, m, mode.sweeps);
    } else {
      mode.exact->solve(values_);
    }
  }

  /// Each further sweep corrects for what separation has dropped, which
  /// includes the Coriolis force, at a fraction of the cost of an iteration.
  void sweep(const SeparatedMode& mode, int m, int sweeps) {
    if (sweeps > 1) {
      right_side_ = values_;
    }
    mode.solve(values_);
    for (int done = 1; done < sweeps; ++done) {
      rest_ = right_side_;
      product_.subtract(m, a_, values_, rest_);
      mode.solve(rest_);
      for (std::size_t field = 0; field < rest_.size(); ++field) {
        add_scaled(values_[field], 1, rest_[field]);
      }
    }
  }

  /// The factor by which a sweep shrinks the error that it finds hardest.
  double contraction(const SeparatedMode& mode, int m) {
    const Lattice& slab = jacobian_.slab;
    const std::array<int, 2> rings = jacobian_.rings_with(m);
    ModeValues error(values_.size(), CellValues(jacobian_.matrix.cells));
    std::minstd_rand random(m + 1 + slab.place[0] * jacobian_.stage->lattice.cells[azimuth]);
    for (CellValues& field : error) {
      Box{{0, rings[0], 0}, {slab.size[0], rings[1], 1}}.for_each([&](const Index& cell) {
        field[slab.position(cell)] = static_cast<double>(random()) / std::minstd_rand::max() - 0.5;
      });
    }
    // Mode 0 is real, and so its azimuthal components are imaginary.
    for (int field = 0; field < jacobian_.fields && m == 0; ++field) {
      const bool odd = jacobian_.stage->unknowns[field].axis == azimuth;
      std::ranges::fill(error[field + (odd ? 0 : jacobian_.fields)], 0.0);
    }
    // Under stiff friction, the hardest may be a small part of the first.
    std::vector<double> sizes(columns_->keeps_momenta ? 10 : 4);
    for (double& size : sizes) {
      for (CellValues& field : values_) {
        std::ranges::fill(field, 0.0);
      }
      product_.subtract(m, a_, error, values_);
      mode.solve(values_);
      for (std::size_t field = 0; field < error.size(); ++field) {
        add_scaled(error[field], 1, values_[field]);
        size = std::inner_product(error[field].begin(), error[field].end(), error[field].begin(),
                                  size);
      }
    }
    jacobian_.column->sum(sizes);
    const double before = sizes[sizes.size() - 2];
    return before == 0 ? 0 : std::sqrt(sizes.back() / before);
  }

  /// Takes what the factors need out of `room`, or else returns false.
  bool eliminate(Mode& mode, const std::array<StencilMatrix, 2>& parts, double& room) {
    if (!dissection_) {
      dissection_.emplace(jacobian_.slab, jacobian_.stage->reach, jacobian_.offsets);
    }
    const bool real = jacobian_.negligible(parts[1]);
    const int fields = jacobian_.fields;
    const auto entries =
        static_cast<double>(dissection_->entries()) * fields * fields * (real ? 1 : 4);
    const Ranks& column = *jacobian_.column;
    if (column.any(entries > room)) {
      return false;
    }
    room -= entries;
    std::vector<int> unknowns(fields);
    std::iota(unknowns.begin(), unknowns.end(), 0);
    const StencilMatrix imaginary = real ? StencilMatrix() : parts[1].implicit_step(a_, 0);
    mode.exact.emplace(*dissection_, column.size() > 1 ? &column : nullptr, fields)
        .factor(
            parts[0].implicit_step(a_, fields), real ? nullptr : &imaginary, unknowns,
            a_ * column.max(std::ranges::max(jacobian_.sound_crossing)) < single_precision_courant);
    return true;
  }

  Separation separation_;
  const Host* host_;
  MeridianJacobian jacobian_;
  RingTransform transform_;
  ModeProduct product_;
  std::unique_ptr<ShellColumns> columns_;
  ModeValues values_;
  ModeValues right_side_;
  ModeValues rest_;
  double a_ = 0;
  std::optional<Dissection> dissection_;
  std::vector<Mode> modes_;
  bool mostly_eliminated_ = false;
  bool warned_ = false;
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

std::unique_ptr<Inverse> make_shell_inverse(Jacobian& jacobian, Separation separation,
                                            const Host& host) {
  MeridianJacobian meridian(jacobian);
  if (!meridian.repeats && jacobian.stage().last_modes.empty() &&
      separation != Separation::always) {
    return nullptr;
  }
  return std::make_unique<ShellInverse>(std::move(meridian), separation, host);
}

}  // namespace poise
