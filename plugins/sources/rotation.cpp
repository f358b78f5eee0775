// A frame that turns about an axis through the origin. Poise itself adds its Coriolis force.
#include <sstream>

#include "force.hpp"
#include "site.hpp"

using poise::Vec3;

class Rotation : public poise::Source {
 public:
  void declare(poise::Parameters& parameters) override {
    follows_problem_ = parameters.defaults_version() >= 3;
    parameters
        .add("omega", omega_,
             "Angular velocity; by default the problem's, or else the Sun's 2.87e-6")
        .unit("rad/s");
    parameters.add("axis", axis_, "Cartesian direction of the axis");
    parameters
        .add("centrifugal", centrifugal_,
             "What the centrifugal force acts on: nothing, the density's deviation (for a "
             "background whose potential includes it), or the whole density")
        .one_of({"none", "deviation", "full"});
  }

  void configure(const poise::Host& host) override {
    host_ = &host;
    const Vec3 axis = axis_.size() == 3 ? Vec3{axis_[0], axis_[1], axis_[2]} : Vec3{};
    if (norm(axis) == 0) {
      throw poise::InputError("`axis` must be three numbers, not all zero, such as [0, 0, 1]");
    }
    direction_ = 1 / norm(axis) * axis;
    flung_background_ = centrifugal_ == "full" ? 1 : 0;
    flung_deviation_ = centrifugal_ == "none" ? 0 : 1;
  }

  void setup(const poise::Problem& problem, const poise::Eos& /*eos*/,
             const poise::Grid& grid) override {
    if (grid.dimension() == 1) {
      throw poise::InputError("the Coriolis force needs a grid of two or three dimensions");
    }
    if (grid.dimension() == 2 && (axis_[0] != 0 || axis_[1] != 0)) {
      throw poise::InputError("in two dimensions `axis` must be [0, 0, 1], normal to the plane");
    }
    if (grid.axisymmetric() && (axis_[0] != 0 || axis_[1] != 0)) {
      throw poise::InputError("on an axisymmetric grid `axis` must be [0, 0, 1], the grid's own");
    }
    const double omega = rate(problem, grid);
    spin_ = omega * direction_;
    if (const double fastest = breakup_rate(problem, grid); std::abs(omega) > fastest) {
      std::ostringstream message;
      message.precision(3);
      message << "the rotation's `omega` is " << omega << " rad/s, beyond break-up: at " << fastest
              << " rad/s the centrifugal force already equals gravity";
      host_->warn(message.str());
    }
  }

  [[nodiscard]] Vec3 frame_rotation() const override { return spin_; }

  void add_to_cells(const poise::SourceCells& batch) const override {
    if (flung_deviation_ == 0) {
      return;
    }
    sources::add_force(batch, [spin = spin_, background = flung_background_,
                               deviation = flung_deviation_](const poise::CellRow& cells, int i) {
      const double flung =
          background * cells.background.density[i] + deviation * cells.deviation.density[i];
      const Vec3 centrifugal =
          flung * cross(cross(spin, poise::vector_at(cells.position, i)), spin);
      return sources::Push{centrifugal, dot(centrifugal, cells.velocity(i))};
    });
  }

 private:
  [[nodiscard]] double rate(const poise::Problem& problem, const poise::Grid& grid) const {
    constexpr double solar = 2.87e-6;
    const std::optional<double> own =
        follows_problem_ ? problem.profile("rotation_rate", sources::middle_of(grid))
                         : std::nullopt;
    if (own && omega_ && std::abs(*omega_ - *own) > 1e-3 * std::abs(*own)) {
      std::ostringstream message;
      message.precision(3);
      message << "the rotation's `omega` is " << *omega_ << " rad/s, which overrides the problem's "
              << *own << " rad/s";
      host_->warn(message.str());
    }
    return omega_.value_or(own.value_or(solar));
  }

  /// A plane layer has none, nor has a background that moves, or whose gravity includes the spin.
  [[nodiscard]] double breakup_rate(const poise::Problem& problem, const poise::Grid& grid) const {
    if (const std::optional<double> own =
            problem.profile("breakup_rate", sources::middle_of(grid))) {
      return *own;
    }
    if (!grid.is_curved() || centrifugal_ == "deviation") {
      return INFINITY;
    }
    const poise::Site top = sources::along_diagonal(grid).back();
    const poise::Background state = problem.background(top);
    return norm(state.velocity) > 0 || norm(state.gravity) == 0
               ? INFINITY
               : std::sqrt(norm(state.gravity) / top.height);
  }

  const poise::Host* host_ = nullptr;
  std::optional<double> omega_;
  bool follows_problem_ = true;
  std::vector<double> axis_{0, 0, 1};
  std::string centrifugal_ = "none";
  Vec3 direction_;
  Vec3 spin_;
  double flung_background_ = 0;
  double flung_deviation_ = 0;
};

POISE_PLUGIN(Rotation, "rotation",
             "A turning frame: the Coriolis force, and optionally the centrifugal force")
