#include "../../physics/magnetic_field/names.hpp"
#include "sample.hpp"

namespace zonal {

void add_field(const poise::Survey& survey, const poise::RingFlows& flows,
               std::vector<double>& values) {
  const std::size_t size = flows.size();
  values.resize(slots_with_field * size);
  const auto at = [&](int slot, std::size_t ring) -> double& { return values[slot * size + ring]; };
  for (int index = 0; index < survey.flow().rows(); ++index) {
    const poise::SurveyRow cells = survey.row(index);
    const magnetic::VectorRow field(survey.flow(), magnetic::field_name, index);
    const magnetic::VectorRow force(survey.flow(), magnetic::force_name, index);
    const poise::Frame frame = frame_of(cells);
    for (int i = 0; i < cells.count; ++i) {
      const std::size_t ring = first_ring(flows, cells) + i;
      const double share = cells.volume[i] / at(volume, ring);
      const std::array parts{dot(field[i], frame[0]), dot(field[i], frame[1]),
                             dot(field[i], frame[2])};
      for (int c = 0; c < 3; ++c) {
        at(field_r + c, ring) += share * parts[c];
      }
      for (int k = 0; const auto& [a, b] : pairs) {
        at(maxwell_rr + k++, ring) += share * parts[a] * parts[b];
      }
      at(lorentz, ring) += share * cross(poise::vector_at(cells.position, i), force[i])[2];
    }
  }
  survey.flow().sum(std::span(values).subspan(slots * size));
  for (std::size_t ring = 0; ring < size; ++ring) {
    for (int k = 0; const auto& [a, b] : pairs) {
      double& stress = at(maxwell_rr + k++, ring);
      stress = (at(field_r + a, ring) * at(field_r + b, ring) - stress) / magnetic::four_pi;
    }
    at(sources, ring) -= at(lorentz, ring);
  }
}

}  // namespace zonal
