// Fields on planes and shells, which are small enough to write often.
#include <charconv>

#include "surfaces/surface.hpp"

class Slices : public poise::Analysis {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("heights", heights_, "Horizontal slices, or shells: the layers nearest to these")
        .unit("cm");
    parameters.add("planes", planes_,
                   "Slices across axes, each as AXIS=FRACTION, such as `phi=0.5`. Without any "
                   "slice: a vertical one through the middle, which in 2D is the whole grid");
    parameters.add("fields", fields_, "Any that a snapshot can hold");
    cadence_.declare(parameters);
  }

  void setup(const poise::Grid& grid, const std::vector<poise::Species>& /*species*/) override {
    grid_ = &grid;
    if (!heights_.empty()) {
      surfaces::settle_heights(grid, heights_);
    }
    for (const std::string& plane : planes_) {
      cuts_.push_back(cut_of(plane));
    }
    if (heights_.empty() && cuts_.empty()) {
      const int axis = grid.dimension() < 3 || grid.vertical_axis() != 2 ? 2 : 1;
      cuts_.emplace_back(axis, grid.dimension() < 3 ? 0 : grid.cells()[axis] / 2);
    }
  }

  [[nodiscard]] std::optional<poise::Cadence> cadence() const override { return cadence_; }

  [[nodiscard]] poise::Record record(const poise::Survey& survey) const override {
    if (surfaces_.empty()) {
      for (const auto& [axis, index] : cuts_) {
        surfaces_.emplace_back(survey, *grid_, axis, index);
      }
      for (const double height : heights_) {
        surfaces_.push_back(surfaces::Surface::at_height(survey, *grid_, height));
      }
    }
    const auto group = [](std::size_t n) { return "slice" + std::to_string(n) + "/"; };
    poise::Record record{{}, {}, true};
    for (std::size_t n = 0; n < surfaces_.size(); ++n) {
      record.constants.push_back(surfaces_[n].nodes(group(n) + "nodes"));
    }
    for (const std::string& name : fields_) {
      const poise::CellValues values = survey.field(name);
      for (std::size_t n = 0; n < surfaces_.size(); ++n) {
        record.series.push_back({group(n) + name, survey.units_of(name),
                                 surfaces_[n].sample(survey.flow(), values), surfaces_[n].shape()});
      }
    }
    return record;
  }

 private:
  [[nodiscard]] std::pair<int, int> cut_of(const std::string& plane) const {
    std::string names;
    for (int axis = 0; axis < grid_->axes(); ++axis) {
      const std::string name = grid_->axis_names()[axis];
      names += (axis > 0 ? ", " : "") + name;
      double fraction = -1;
      const char* const end = plane.data() + plane.size();
      if (plane.starts_with(name + '=') &&
          std::from_chars(plane.data() + name.size() + 1, end, fraction).ptr == end &&
          fraction >= 0 && fraction <= 1) {
        const int cells = grid_->cells()[axis];
        return {axis, std::min(static_cast<int>(fraction * cells), cells - 1)};
      }
    }
    throw poise::InputError("`planes` has \"" + plane +
                            "\", but each must be AXIS=FRACTION, with a fraction from 0 to 1 and "
                            "one of the axes " +
                            names);
  }

  std::vector<double> heights_;
  std::vector<std::string> planes_;
  std::vector<std::string> fields_{"velocity_vertical", "entropy_deviation"};
  poise::Cadence cadence_{.steps = 50};

  const poise::Grid* grid_ = nullptr;
  std::vector<std::pair<int, int>> cuts_;  ///< an axis, and the index along it
  mutable std::vector<surfaces::Surface> surfaces_;
};

POISE_PLUGIN(Slices, "slices", "Fields on planes and shells, in slices.h5")
