#include "hydro/polar_filter.hpp"

#include "background/symmetry.hpp"

namespace poise {
namespace {

/// Copies a row of a state vector times `scale`, and turns its vectors.
void copy_turned(const Fields& fields, In from, const Matrix& turn, double scale, Out to) {
  const std::vector<Component>& state = fields.state;
  const std::size_t width = fields.layout.width;
  for (auto next = state.begin(); next != state.end();) {
    const In in = from + next->index * width;
    const Out out = to + next->index * width;
    if (next->field->vector) {
      vectorized(static_cast<int>(width), [=](int i) {
        const Vec3 turned = turn * Vec3{in[i], in[width + i], in[2 * width + i]};
        for (int d = 0; d < 3; ++d) {
          out[d * width + i] = scale * turned[d];
        }
      });
      next += 3;
    } else {
      const auto end =
          std::find_if(next, state.end(), [](const Component& one) { return one.field->vector; });
      vectorized(static_cast<int>((end - next) * width), [=](int i) { out[i] = scale * in[i]; });
      next = end;
    }
  }
}

}  // namespace

PolarFilter::PolarFilter(const Equilibrium& model)
    : model_(&model),
      row_size_(model.layout.at(1, 0)),
      paired_width_(model.layout.width + model.layout.width % 2),
      fft_(model.mesh.rings.length, model.layout.fields() * static_cast<int>(paired_width_)) {
  const Block& block = model.block;
  if (block.ranks[Rings::around] > 1) {
    throw InputError("grid.cells: with a pole, each rank needs whole rings of azimuth, and " +
                     std::to_string(model.mesh.ranks.size()) +
                     " ranks cannot share the other two axes; use another number of ranks");
  }
  if (!background_repeats(model, std::array{Rings::around})) {
    throw InputError(
        "grid: with a pole, the background must be the same all round the polar axis; put what is "
        "not into the problem's perturbation, or keep the grid away from the poles");
  }
  int count = 0;
  for (int ring = 0; ring < block.size[Rings::across]; ++ring) {
    slots_.push_back(model.mesh.rings.whole(block.offset[Rings::across] + ring) ? -1 : count++);
  }
  held_.resize(row_size_ * count * block.size[Rings::around]);
}

Out PolarFilter::held(const Index& start) {
  const std::size_t slot = slots_[start[Rings::across]];
  return &held_[(slot * model_->mesh.rings.length + start[Rings::around]) * row_size_];
}

void PolarFilter::hold(const Index& start, In values) {
  copy_turned(model_->fields, values, model_->mesh.row_frame(start), 1, held(start));
}

void PolarFilter::spread(In from, Out to) const {
  const std::size_t width = model_->layout.width;
  if (width == paired_width_) {
    std::copy_n(from, row_size_, to);
    return;
  }
  for (std::size_t first = 0; first < row_size_; first += width, to += paired_width_) {
    std::copy_n(from + first, width, to);
    to[width] = 0;
  }
}

void PolarFilter::close_up(Out values) const {
  const std::size_t width = model_->layout.width;
  for (std::size_t field = 1; width != paired_width_ && field * width < row_size_; ++field) {
    std::copy(values + field * paired_width_, values + field * paired_width_ + width,
              values + field * width);
  }
}

void PolarFilter::release(Out values, const std::function<void(int row)>& take) {
  const Mesh& mesh = model_->mesh;
  const int length = mesh.rings.length;
  for (int ring = 0; ring < std::ssize(slots_); ++ring) {
    if (slots_[ring] < 0) {
      continue;
    }
    for (int k = 0; k < length; ++k) {
      spread(held({0, ring, k}), fft_.row(k));
    }
    fft_.forward();
    const int last = mesh.rings.filtered[mesh.block.offset[Rings::across] + ring].last_mode;
    std::fill(fft_.mode(last + 1), fft_.mode(length - last), 0.0);
    fft_.backward();
    for (int k = 0; k < length; ++k) {
      const Index start{0, ring, k};
      close_up(fft_.row(k));
      copy_turned(model_->fields, fft_.row(k), transposed(mesh.row_frame(start)), 1.0 / length,
                  values);
      take(mesh.block.row(start));
    }
  }
}

void PolarFilter::apply(Out state) {
  const Block& block = model_->block;
  for (int row = 0; row < block.rows(); ++row) {
    if (filters(block.row_start(row))) {
      hold(block.row_start(row), state + row * row_size_);
    }
  }
  std::vector<double> values(row_size_);
  release(values.data(), [&](int row) { std::ranges::copy(values, state + row * row_size_); });
}

}  // namespace poise
