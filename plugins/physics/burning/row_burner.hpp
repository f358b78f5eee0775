// Burns the cells of a state, a row at a time.
#pragma once

#include <poise/physics.hpp>

#include "burner/burner.hpp"

namespace poise::burn {

/// The species change at fixed heat, which to first order leaves the pressure as it is. What is
/// released is the caller's to add. Its functions throw PointError.
class RowBurner {
 public:
  /// Throws InputError if the case's network makes no sense.
  explicit RowBurner(const PhysicsSetup& setup);

  /// Adds the changes to `species`. `delivered` is the rate at which the gas is given the heat
  /// elsewhere, so only the difference warms it.
  void burn(const GasRow& gas, double duration, In delivered, std::span<const Out> species);
  /// Gives the rates at which the results below begin to grow.
  void find_rates(const GasRow& gas);

  // Of the last row, erg/cm^3.
  [[nodiscard]] In released() const { return rows_[release].data(); }  ///< less the neutrinos'
  [[nodiscard]] In neutrino_energy() const { return rows_[neutrinos].data(); }
  [[nodiscard]] In heat() const { return rows_[gain].data(); }  ///< what the state's has to gain
  /// The relative change of temperature for one erg/cm^3.
  [[nodiscard]] In sensitivity() const { return rows_[relative_response].data(); }

 private:
  enum Row {
    density,
    temperature,
    electrons,
    squares,
    per_heat,
    per_second,
    relative_response,
    release,
    neutrinos,
    gain,
    row_count
  };

  void describe(const GasRow& gas);
  template <class Work>
  void for_batches(const GasRow& gas, const Work& work);
  [[nodiscard]] Out row(Row which) { return rows_[which].data(); }

  std::string label_;
  std::vector<Species> species_;
  std::vector<int> places_;  ///< of each nucleus, among those
  Burner burner_;
  std::array<std::vector<double>, row_count> rows_;
};

}  // namespace poise::burn
