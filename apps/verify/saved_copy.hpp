// A checkpoint that stays in memory.
#pragma once

#include "time/simulation.hpp"

namespace poise::verify {

class SavedCopy final : private SavedFields {
 public:
  explicit SavedCopy(Simulation& simulation) : ranks_(simulation.model().mesh.ranks) {
    const SavedState saved = simulation.save();
    const Layout& layout = simulation.model().layout;
    values_ = saved.values;
    for (const auto& [name, rows] : saved.fields) {
      for (int row = 0; row < layout.rows; ++row) {
        fields_[name].emplace_back(rows[row], rows[row] + layout.width);
      }
    }
  }

  [[nodiscard]] std::unique_ptr<Simulation> restore(const Case& setup) const {
    return std::make_unique<Simulation>(setup, ranks_, values_,
                                        static_cast<const SavedFields&>(*this));
  }
  /// The name of a field that differs on any rank, or nothing.
  [[nodiscard]] std::string difference(const SavedCopy& other) const {
    const auto found = std::ranges::mismatch(fields_, other.fields_).in1;
    return ranks_.first(found == fields_.end() ? "" : found->first);
  }

 private:
  void require_fit(const Equilibrium& /*model*/) const override {}
  [[nodiscard]] bool read(const std::string& name, const Domain& domain,
                          FieldRows<Out> rows) const override {
    for (int row = 0; row < domain.layout.rows && fields_.contains(name); ++row) {
      std::ranges::copy(fields_.at(name)[row], rows[row]);
    }
    return fields_.contains(name);
  }

  Communicator ranks_;
  SavedValues values_;
  std::map<std::string, std::vector<std::vector<double>>> fields_;
};

}  // namespace poise::verify
