// The fields of `magnetic_field`, for the problems and the analyses that use them.
#pragma once

#include <array>
#include <poise/analysis.hpp>
#include <poise/constants.hpp>
#include <string>

namespace magnetic {

/// The field is in gauss, so its stress is its square over this.
inline constexpr double four_pi = 4 * poise::constants::pi;

inline constexpr const char* field_name = "magnetic_field";
/// These two are those of the middle of the last step.
inline constexpr const char* force_name = "lorentz_force";
inline constexpr const char* heating_name = "magnetic_heating";

/// The profiles by which a problem gives the first field, in G cm.
inline constexpr std::array<const char*, 3> potential_names{
    "vector_potential_x", "vector_potential_y", "vector_potential_z"};

[[nodiscard]] inline bool present(const poise::Flow& flow) {
  return flow.field(heating_name, 0) != nullptr;
}

[[nodiscard]] inline int index_of(const poise::SurveyRow& cells) {
  return static_cast<int>(cells.offset / cells.count);
}

/// One of the two vectors, in a row of cells.
class VectorRow {
 public:
  VectorRow(const poise::Flow& flow, const std::string& name, int row)
      : rows_{flow.field(name + "_x", row), flow.field(name + "_y", row),
              flow.field(name + "_z", row)} {}
  VectorRow(const poise::Flow& flow, const std::string& name, const poise::SurveyRow& cells)
      : VectorRow(flow, name, index_of(cells)) {}
  [[nodiscard]] poise::Vec3 operator[](int i) const {
    return {rows_[0][i], rows_[1][i], rows_[2] != nullptr ? rows_[2][i] : 0};
  }

 private:
  std::array<poise::In, 3> rows_;
};

}  // namespace magnetic
