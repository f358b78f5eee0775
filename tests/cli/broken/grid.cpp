#include <poise/grid.hpp>

#include "faulty.hpp"

using poise::Vec3;

class Broken : public Faulty<poise::Grid> {
 public:
  [[nodiscard]] std::vector<std::string> axis_names() const override {
    std::vector<std::string> names{"x", is("axes") > 0 ? "x" : "y", "z"};
    names.resize(dimension());
    return names;
  }
  [[nodiscard]] Vec3 position(const Vec3& f) const override {
    return {height(f), f[1] * (1 + is("repetition") * f[1] - 2 * is("volumes")), f[2]};
  }
  [[nodiscard]] double height(const Vec3& f) const override { return f[0] + is("layers") * f[1]; }
  [[nodiscard]] Vec3 up(const Vec3& /*fraction*/) const override { return {1 - 2 * is("up"), 0}; }
  [[nodiscard]] std::optional<int> vertical_axis() const override { return 0; }
  [[nodiscard]] bool repeats_along(int /*axis*/) const override { return true; }
};

POISE_PLUGIN(Broken, "broken", "For the tests of verify")
