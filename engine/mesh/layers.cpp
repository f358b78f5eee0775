#include "mesh/layers.hpp"

#include <limits>

namespace poise {

Layers::Layers(const Mesh& mesh) : mesh_(&mesh), vertical_(mesh.geometry.grid().vertical_axis()) {
  const Block& block = mesh.block;
  const auto height = [&](const Index& cell) { return mesh.cells(cell).height[cell[0]]; };
  if (!vertical_) {
    std::array<double, 2> extremes{};
    extremes.fill(std::numeric_limits<double>::lowest());
    block.owned().for_each([&](const Index& cell) {
      extremes = {std::max(extremes[0], -height(cell)), std::max(extremes[1], height(cell))};
    });
    mesh.ranks.max(extremes);
    bottom_ = -extremes[0];
    top_ = extremes[1];
    shells_.resize((block.cells[0] + 1) / 2);
  }

  std::vector<double> volumes(vertical_ ? block.cells[*vertical_] : shells_.size());
  block.owned().for_each([&](const Index& cell) {
    volumes[vertical_ ? of(cell) : shell(height(cell))] += mesh.cells(cell).volume[cell[0]];
  });
  mesh.ranks.sum(volumes);
  for (std::size_t index = 0; index < volumes.size(); ++index) {
    if (!vertical_) {
      shells_[index] = static_cast<int>(volumes_.size());
    }
    if (volumes[index] > 0) {
      volumes_.push_back(volumes[index]);
    }
  }

  heights_.resize(volumes_.size());
  if (vertical_) {
    for (int layer = 0; layer < count(); ++layer) {
      heights_[layer] = mesh.geometry.site(shifted({}, *vertical_, layer)).height;
    }
    for (int face = 0; face <= count(); ++face) {
      boundaries_.push_back(mesh.geometry.site(shifted({}, *vertical_, face), *vertical_).height);
    }
  } else {
    heights_ = mean(height);
    boundaries_ = {bottom_};
    std::transform(heights_.begin() + 1, heights_.end(), heights_.begin(),
                   std::back_inserter(boundaries_), [](double a, double b) { return (a + b) / 2; });
    boundaries_.push_back(top_);
  }
}

int Layers::shell(double height) const {
  const int count = static_cast<int>(shells_.size());
  const double place = top_ > bottom_ ? (height - bottom_) / (top_ - bottom_) : 0;
  return std::min(static_cast<int>(place * count), count - 1);
}

double interpolate(std::span<const double> heights, std::span<const double> values, double height) {
  const std::size_t above =
      std::upper_bound(heights.begin(), heights.end(), height) - heights.begin();
  if (above == 0 || above == heights.size()) {
    return above == 0 ? values.front() : values.back();
  }
  const double weight = (height - heights[above - 1]) / (heights[above] - heights[above - 1]);
  return values[above - 1] + weight * (values[above] - values[above - 1]);
}

}  // namespace poise
