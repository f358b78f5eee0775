#include "checks.hpp"
#include "stretching.hpp"

using poise::Vec3;

class Cartesian : public poise::Grid {
 public:
  void declare(poise::Parameters& parameters) override {
    Grid::declare(parameters);
    parameters.add("lower", lower_, "The lower end of each axis; by default 0").unit("cm");
    parameters.add("upper", upper_, "The upper end of each axis; by default 1").unit("cm");
    vertical_.declare(parameters);
  }

  void configure(const poise::Host& /*host*/) override {
    grids::require_dimension(*this, 1, 3);
    first_ = corner("lower", lower_, 0);
    last_ = corner("upper", upper_, 1);
    for (int axis = 0; axis < dimension(); ++axis) {
      const std::string index{'[', "012"[axis], ']'};
      grids::require_rising("lower" + index, first_[axis], "upper" + index, last_[axis]);
    }
    vertical_.configure(first_[vertical()], last_[vertical()], cells().back());
  }

  [[nodiscard]] std::vector<std::string> axis_names() const override {
    std::vector<std::string> names{"x", "y", "z"};
    names.resize(dimension());
    return names;
  }

  [[nodiscard]] Vec3 position(const Vec3& fraction) const override {
    Vec3 point;
    for (int axis = 0; axis < vertical(); ++axis) {
      point[axis] = first_[axis] + fraction[axis] * (last_[axis] - first_[axis]);
    }
    point[vertical()] = height(fraction);
    return point;
  }
  [[nodiscard]] double height(const Vec3& fraction) const override {
    return vertical_.height(fraction[vertical()]);
  }
  [[nodiscard]] Vec3 up(const Vec3& /*fraction*/) const override {
    return poise::cartesian_frame[vertical()];
  }
  [[nodiscard]] std::optional<int> vertical_axis() const override { return vertical(); }
  [[nodiscard]] bool repeats_along(int axis) const override {
    return axis < vertical() || vertical_.uniform();
  }

 private:
  [[nodiscard]] int vertical() const { return dimension() - 1; }

  [[nodiscard]] Vec3 corner(const std::string& key, const std::vector<double>& given,
                            double usual) const {
    if (!given.empty() && given.size() != cells().size()) {
      throw poise::InputError("`" + key + "` has " + std::to_string(given.size()) +
                              " entries, but needs one for each of the " +
                              std::to_string(dimension()) + " in `cells`");
    }
    Vec3 point{usual, usual, usual};
    std::copy(given.begin(), given.end(), point.begin());
    return point;
  }

  std::vector<double> lower_;
  std::vector<double> upper_;
  grids::Stretching vertical_;
  Vec3 first_;
  Vec3 last_;
};

POISE_PLUGIN(Cartesian, "cartesian",
             "A box in 1D to 3D with gravity along its last axis, which may be stretched")
