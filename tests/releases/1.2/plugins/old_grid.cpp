// A 2D box whose cells grow geometrically with height. A grid is a map from fractions of each axis
// to positions; Poise makes the faces and the volumes.
#include <cmath>
#include <poise/grid.hpp>

class OldGrid : public poise::Grid {
 public:
  void declare(poise::Parameters& parameters) override {
    poise::Grid::declare(parameters);  // `cells`
    parameters.add("width", width_, "Size along x").unit("cm").above(0);
    parameters.add("height", height_, "Size along y, against gravity").unit("cm").above(0);
    parameters.add("growth", growth_, "Spacing at the top over that at the bottom").above(1);
  }

  void configure(const poise::Host& /*host*/) override {
    if (dimension() != 2) {
      throw poise::InputError("`cells` has " + std::to_string(dimension()) +
                              " entries, but this grid needs 2");
    }
  }

  [[nodiscard]] std::vector<std::string> axis_names() const override { return {"x", "y"}; }

  [[nodiscard]] poise::Vec3 position(const poise::Vec3& fraction) const override {
    return {width_ * fraction[0], height(fraction)};
  }
  [[nodiscard]] double height(const poise::Vec3& fraction) const override {
    return height_ * (std::pow(growth_, fraction[1]) - 1) / (growth_ - 1);
  }
  [[nodiscard]] poise::Vec3 up(const poise::Vec3& /*fraction*/) const override { return {0, 1}; }
  [[nodiscard]] std::optional<int> vertical_axis() const override { return 1; }

  // Every column is alike, which allows the fast FFT preconditioner.
  [[nodiscard]] bool repeats_along(int axis) const override { return axis == 0; }

 private:
  double width_ = 2;
  double height_ = 2;
  double growth_ = 2;
};

POISE_PLUGIN(OldGrid, "old_grid", "A 2D box whose cells grow with height")
