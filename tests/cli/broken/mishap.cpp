// A source that goes wrong in the upper part of the grid, once a given time has come.
#include <poise/source.hpp>
#include <stdexcept>

#include "faulty.hpp"

class Mishap : public Faulty<poise::Source> {
 public:
  void declare(poise::Parameters& parameters) override {
    Faulty::declare(parameters);
    parameters.add("after", after_, "When it goes wrong").unit("s");
    parameters.add("above", above_, "Where it goes wrong").unit("cm");
  }

  void add_to_cells(const poise::SourceCells& batch) const override {
    for (int i = 0; i < batch.cells.count; ++i) {
      if (batch.time <= after_ || batch.cells.height[i] < above_) {
        continue;
      }
      if (is("throws") > 0 || (is("long steps") > 0 && batch.time > observed_ + 1)) {
        throw std::runtime_error("out of luck");
      }
      batch.energy[i] += is("nan") > 0 ? std::nan("") : 0;
    }
  }

  void observe(const poise::Flow& flow) override {
    observed_ = flow.time();
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      if (is("observe") > 0 && observed_ > after_ && row.height[i] > above_) {
        throw std::runtime_error("out of luck");
      }
    });
    std::array<double, 1> anything{};
    flow.sum(anything);  // The ranks that did not throw wait here.
  }
  [[nodiscard]] std::vector<double*> memory() override { return {&observed_}; }

 private:
  double after_ = 0;
  double above_ = 0;
  double observed_ = 0;
};

POISE_PLUGIN(Mishap, "mishap", "For the tests of failing runs")
