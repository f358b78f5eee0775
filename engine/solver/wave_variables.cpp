#include "solver/wave_variables.hpp"

namespace poise {

WaveVariables::WaveVariables(const Model& model) : model_(&model), layout_(model.layout) {
  layout_.species = layout_.slow = 0;
  double carried = 0;
  units_ = {model.block, *model.mesh.pool, model.block.owned(), [&](const Index& cell, auto&) {
              const int i = cell[0];
              const ReferenceRow reference = model.reference(cell);
              const double density = reference->density[i];
              const double stiffness = reference->gamma1[i] * reference->pressure[i];
              const double sound_speed = std::sqrt(stiffness / density);
              const double momentum = density * sound_speed;
              const double heat = stiffness / reference->gruneisen[i];
              const Vec3 widths = vector_at(model.mesh.cells(cell).inverse_width, i);
              carried =
                  std::max(carried, layout_.carried > 0 ? std::abs(reference.scalars[0][i]) : 0);
              return Units<double>{density,
                                   momentum,
                                   heat,
                                   1 / density,
                                   1 / momentum,
                                   1 / heat,
                                   1,
                                   sound_speed * *std::max_element(widths.begin(), widths.end())};
            }};
  carried = model.mesh.ranks.max(carried);
  per_carried_ = carried > 0 ? 1 / carried : 1;
}

void WaveVariables::convert_own(int row, bool forward, In from, std::ptrdiff_t from_stride, Out to,
                                std::ptrdiff_t to_stride) const {
  for (const Component& own : model_->fields.evolving().first(layout_.stiff)) {
    const double factor = forward ? 1 / own.field->scale : own.field->scale;
    const In in = from + (own.index - own.axis) * from_stride;
    const Out out = to + own.index * to_stride;
    if (!own.field->vector) {
      vectorized(layout_.width, [=](int i) { out[i] = factor * in[i]; });
      continue;
    }
    const auto& frame = model_->mesh.cells(model_->block.row_start(row)).frame;
    std::fill_n(out, layout_.width, 0.0);
    for (int c = 0; c < layout_.dimension; ++c) {
      vectorized(layout_.width,
                 [=, share = forward ? frame[own.axis][c] : frame[c][own.axis],
                  part = in + c * from_stride](int i) { out[i] += factor * share[i] * part[i]; });
    }
  }
}

void WaveVariables::from_state(int row, In state, Out waves, std::ptrdiff_t stride,
                               int count) const {
  const int width = layout_.width;
  convert_own(row, true, state, width, waves, stride);
  const Units<In>& unit = units(row);
  with_dimension(layout_.dimension, [&](auto dimension) {
    const auto convert = [&](const auto& component) {
      vectorized(count, [=](int i) {
        const double heat = state[(dimension + 1) * width + i] * unit.per_heat[i];
        waves[pressure * stride + i] = state[i] * unit.per_density[i] + heat;
        waves[(dimension + 1) * stride + i] = heat;
        for (int d = 0; d < dimension; ++d) {
          waves[(Layout::momentum + d) * stride + i] = component(d, i) * unit.per_momentum[i];
        }
      });
    };
    const In momentum = state + std::ptrdiff_t{Layout::momentum} * width;
    if (model_->mesh.aligned) {
      convert([=](int d, int i) { return momentum[d * width + i]; });
      return;
    }
    if (dimension == 3 && model_->mesh.geometry.shell()) {
      convert([=, frame = model_->mesh.row_frame(model_->block.row_start(row))](int d, int i) {
        return dot(frame[d], {momentum[i], momentum[width + i], momentum[2 * width + i]});
      });
      return;
    }
    convert([=, frame = model_->mesh.cells(model_->block.row_start(row)).frame](int d, int i) {
      double along = 0;
      for (int c = 0; c < dimension; ++c) {
        along += frame[d][c][i] * momentum[c * width + i];
      }
      return along;
    });
  });
  for (std::ptrdiff_t field = layout_.first_scalar(); field < layout_.fields(); ++field) {
    vectorized(count, [=, factor = per_carried_](int i) {
      waves[field * stride + i] = state[field * width + i] * unit.per_density[i] * factor;
    });
  }
}

void WaveVariables::to_state(int row, In waves, std::ptrdiff_t stride, Out state, int count) const {
  const int width = layout_.width;
  convert_own(row, false, waves, stride, state, width);
  const Units<In>& unit = units(row);
  with_dimension(layout_.dimension, [&](auto dimension) {
    const auto convert = [&](const auto& component) {
      vectorized(count, [=](int i) {
        const double heat = waves[(dimension + 1) * stride + i];
        state[i] = (waves[pressure * stride + i] - heat) * unit.density[i];
        state[(dimension + 1) * width + i] = heat * unit.heat[i];
        for (int d = 0; d < dimension; ++d) {
          state[(Layout::momentum + d) * width + i] = component(d, i) * unit.momentum[i];
        }
      });
    };
    const In momentum = waves + Layout::momentum * stride;
    if (model_->mesh.aligned) {
      convert([=](int d, int i) { return momentum[d * stride + i]; });
      return;
    }
    if (dimension == 3 && model_->mesh.geometry.shell()) {
      const Matrix& frame = model_->mesh.row_frame(model_->block.row_start(row));
      convert([=, back = transposed(frame)](int d, int i) {
        return dot(back[d], {momentum[i], momentum[stride + i], momentum[2 * stride + i]});
      });
      return;
    }
    convert([=, frame = model_->mesh.cells(model_->block.row_start(row)).frame](int d, int i) {
      double along = 0;
      for (int c = 0; c < dimension; ++c) {
        along += frame[c][d][i] * momentum[c * stride + i];
      }
      return along;
    });
  });
  for (std::ptrdiff_t field = layout_.first_scalar(); field < layout_.fields(); ++field) {
    vectorized(count, [=, factor = 1 / per_carried_](int i) {
      state[field * width + i] = waves[field * stride + i] * unit.density[i] * factor;
    });
  }
}

}  // namespace poise
