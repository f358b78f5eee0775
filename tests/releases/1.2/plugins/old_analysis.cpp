// The buoyancy of the gas, as a field, as a profile and as a column of the history.
#include <algorithm>
#include <poise/analysis.hpp>

class OldAnalysis : public poise::Analysis {
 public:
  [[nodiscard]] std::vector<poise::Quantity> fields() const override {
    return {{"buoyancy", "cm/s^2"}};
  }

  // This rank's cells, row after row.
  [[nodiscard]] poise::CellValues field(const poise::Survey& survey,
                                        const std::string& /*name*/) const override {
    poise::CellValues values;
    survey.flow().for_each_cell(
        [&](const poise::FlowRow& cells, int i) { values.push_back(buoyancy(cells, i)); });
    return values;
  }

  [[nodiscard]] std::vector<poise::Series> profiles(const poise::Survey& survey) const override {
    return {{"profiles/buoyancy", "cm/s^2", mean_buoyancy(survey)}};
  }

  [[nodiscard]] poise::Figures history(const poise::Survey& survey) const override {
    return {{"largest_mean_buoyancy", std::ranges::max(mean_buoyancy(survey))}};
  }

 private:
  static double buoyancy(const poise::FlowRow& cells, int i) {
    const double gravity = norm(poise::vector_at(cells.background.gravity, i));
    return -gravity * cells.deviation.density[i] / cells.density(i);
  }

  // One value for each layer, on any grid and any number of ranks.
  static std::vector<double> mean_buoyancy(const poise::Survey& survey) {
    return survey.means(1, [](const poise::SurveyRow& cells, std::span<const poise::Out> values) {
      for (int i = 0; i < cells.count; ++i) {
        values[0][i] = buoyancy(cells, i);
      }
    })[0];
  }
};

POISE_PLUGIN(OldAnalysis, "old_analysis", "The buoyancy, and its mean in each layer")
