#include "sample.hpp"

namespace zonal {
namespace {

/// Over a ring's cells. The momentum is along r, theta and phi, and its products are in the order
/// of the stresses.
enum Sum {
  volumes,
  mass,
  inertia,
  spin,
  heat,
  momentum,
  products = momentum + 3,
  sums = products + 6
};

class Sampler {
 public:
  Sampler(const poise::Survey& survey, const poise::RingFlows& flows)
      : flows_(&flows), sums_(sums * flows.size()), values_(slots * flows.size()) {
    const poise::CellValues entropies = survey.field("entropy_deviation");
    for (int index = 0; index < survey.flow().rows(); ++index) {
      const poise::SurveyRow cells = survey.row(index);
      add_row(cells, &entropies[cells.offset]);
    }
    survey.flow().sum(sums_);
    for_rings([&](int n, int j) { find_means(n, j); });
    for_rings([&](int n, int j) { find_budget(n, j); });
    for (int j = 0; j < flows.colatitudes; ++j) {
      for (int n = 0; n <= flows.layers; ++n) {
        at(stream_function, flows.at(n, j + 1)) =
            at(stream_function, flows.at(n, j)) + flows.faces[0].mass[flows.at(n, j)];
      }
    }
  }

  [[nodiscard]] std::vector<double> take() { return std::move(values_); }

 private:
  double& at(int slot, std::size_t ring) { return values_[slot * flows_->size() + ring]; }
  double& sum(int kind, std::size_t ring) { return sums_[kind * flows_->size() + ring]; }

  template <class Visit>
  void for_rings(const Visit& visit) const {
    for (int j = 0; j < flows_->colatitudes; ++j) {
      for (int n = 0; n < flows_->layers; ++n) {
        visit(n, j);
      }
    }
  }

  void add_row(const poise::SurveyRow& cells, poise::In entropies) {
    const poise::Frame frame = frame_of(cells);
    poise::vectorized(
        cells.count, [=, up = frame[0], south = frame[1], east = frame[2],
                      sine = std::hypot(frame[0][0], frame[0][1]),
                      out = &sums_[first_ring(*flows_, cells)], stride = flows_->size()](int i) {
          const double weight = cells.volume[i] * cells.density(i);
          const double lever = sine * cells.height[i];
          const std::array v{dot(cells.velocity(i), up), dot(cells.velocity(i), south),
                             dot(cells.velocity(i), east)};
          out[volumes * stride + i] += cells.volume[i];
          out[mass * stride + i] += weight;
          out[inertia * stride + i] += weight * lever * lever;
          out[spin * stride + i] += weight * lever * v[2];
          out[heat * stride + i] += weight * entropies[i];
          for (std::size_t c = 0; c < v.size(); ++c) {
            out[(momentum + c) * stride + i] += weight * v[c];
          }
          for (std::size_t k = 0; k < pairs.size(); ++k) {
            out[(products + k) * stride + i] += weight * v[pairs[k][0]] * v[pairs[k][1]];
          }
        });
  }

  /// The index of a ring's upper face across an axis, which is also that of the ring beyond.
  [[nodiscard]] std::size_t above(int n, int j, int axis) const {
    return flows_->at(n + 1 - axis, j + axis);
  }

  void find_means(int n, int j) {
    const std::size_t ring = flows_->at(n, j);
    const double size = at(volume, ring) = sum(volumes, ring);
    at(content, ring) = sum(spin, ring) / size;
    at(density, ring) = sum(mass, ring) / size;
    at(angular_velocity, ring) = sum(spin, ring) / sum(inertia, ring);
    at(entropy, ring) = sum(heat, ring) / sum(mass, ring);
    for (int k = 0; const auto& [a, b] : pairs) {
      at(stress_rr + k, ring) =
          (sum(products + k, ring) -
           sum(momentum + a, ring) * sum(momentum + b, ring) / sum(mass, ring)) /
          size;
      ++k;
    }
    for (const int axis : {0, 1}) {
      const poise::RingFlows::Faces& faces = flows_->faces[axis];
      const std::size_t next = above(n, j, axis);
      const double area = faces.area[ring] + faces.area[next];
      at(velocity_r + axis, ring) =
          area > 0 ? (faces.mass[ring] + faces.mass[next]) / (area * at(density, ring)) : 0;
    }
  }

  void find_budget(int n, int j) {
    const std::size_t ring = flows_->at(n, j);
    at(sources, ring) = flows_->torque[ring] / at(volume, ring);
    for (const int axis : {0, 1}) {
      const int place = axis == 0 ? n : j;
      const int count = axis == 0 ? flows_->layers : flows_->colatitudes;
      const std::size_t next = above(n, j, axis);
      add_face(ring, axis, ring, place > 0 ? ring - (next - ring) : ring, 1);
      add_face(ring, axis, next, place + 1 < count ? next : ring, -1);
    }
  }

  /// The mean of two rings', unless one has far less motion across the face, as beyond a zone's
  /// edge.
  [[nodiscard]] double stress_between(std::size_t one, std::size_t other, int axis) {
    const double first = std::sqrt(std::max(at(stress_rr + axis, one), 0.0));
    const double second = std::sqrt(std::max(at(stress_rr + axis, other), 0.0));
    const double likeness =
        first * second > 0 ? 4 * first * second / std::pow(first + second, 2) : 0;
    return 0.5 * likeness * (at(stress_r_phi + axis, one) + at(stress_r_phi + axis, other));
  }

  /// What a face brings into a ring, from the one `beyond`. At the grid's ends that is the same.
  void add_face(std::size_t ring, int axis, std::size_t face, std::size_t beyond, double inward) {
    const poise::RingFlows::Faces& faces = flows_->faces[axis];
    const auto velocity = [&](std::size_t one) { return sum(momentum + 2, one) / sum(mass, one); };
    const double stress = beyond == ring ? 0 : stress_between(ring, beyond, axis);
    const double by_eddies = faces.lever[face] * faces.area[face] * stress;
    const double by_mean =
        faces.lever[face] * faces.mass[face] * 0.5 * (velocity(ring) + velocity(beyond));
    const double share = inward / at(volume, ring);
    at(reynolds, ring) += share * by_eddies;
    at(circulation, ring) += share * by_mean;
    at(numerical, ring) += share * (faces.carried[face] - by_eddies - by_mean);
    at(viscous, ring) += share * faces.stress[face];
    // Mass that stays in the ring has the frame's angular momentum there.
    at(coriolis, ring) += share * (faces.frame[face] - faces.mass[face] * flows_->moment[ring]);
  }

  const poise::RingFlows* flows_;
  std::vector<double> sums_;
  std::vector<double> values_;
};

}  // namespace

std::vector<double> sample(const poise::Survey& survey, const poise::RingFlows& flows) {
  return Sampler(survey, flows).take();
}

}  // namespace zonal
