#include "solver/preconditioning.hpp"

#include "case/defaults.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

class StatePair final : public StageVector {
 public:
  StatePair(const WaveVariables& variables, In in, Out out)
      : variables_(&variables), layout_(&variables.model().layout), in_(in), out_(out) {}

  void read(int row, Out values, std::ptrdiff_t stride) const override {
    fetch_ahead(in_, row);
    variables_->from_state(row, in_ + layout_->at(row, 0), values, stride);
  }
  void write(int row, In values, std::ptrdiff_t stride) const override {
    fetch_ahead(out_, row);
    variables_->to_state(row, values, stride, out_ + layout_->at(row, 0));
  }

 private:
  /// Rows may come in even strides, which are too long for the processor to follow.
  void fetch_ahead(In vector, int row) const {
    const int stride = row - std::exchange(last_row_, row);
    if (const int later = row + 2 * stride; stride > 1 && later < layout_->rows) {
      prefetch(vector + layout_->at(later, 0), layout_->at(0, layout_->stiff_fields()));
    }
  }

  mutable int last_row_ = 0;
  const WaveVariables* variables_;
  const Layout* layout_;
  In in_;
  Out out_;
};

}  // namespace

Preconditioning::Preconditioning(const SolverSetup& setup, const StageCells& cells)
    : variables_(&cells.variables), named_(setup.named) {
  std::vector<std::string> refusals;
  std::vector<std::string> choices{std::string("\"") + automatic + '"'};
  for (const Chosen<Preconditioner>& one : setup.preconditioners) {
    if (const std::string obstacle = one->obstacle(cells); obstacle.empty()) {
      suited_.push_back(&one);
      choices.push_back('"' + one.name + '"');
    } else {
      refusals.push_back('"' + one.name + "\" cannot be used, because " + obstacle);
    }
  }
  if (named_ && (suited_.empty() || suited_[0] != setup.preconditioners.data())) {
    throw InputError("solver.preconditioner: " + refusals.at(0) + "; use " + join(choices, " or "));
  }
  if (suited_.empty()) {
    throw InputError("solver.preconditioner: none suits this grid. " + join(refusals, "; "));
  }
  current_ = suited_[0];
}

void Preconditioning::build(Jacobian& jacobian) {
  for (const Chosen<Preconditioner>* one : suited_) {
    try {
      inverse_ = (*one)->build(jacobian, named_ && one == suited_[0]);
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      throw std::runtime_error(one->label() + ": " + error.what());
    }
    if (inverse_) {
      current_ = one;
      return;
    }
  }
  throw SharedError(suited_.back()->label() +
                    " has declined this grid, and no other is left to try; set "
                    "solver.preconditioner, or use fewer cells");
}

void Preconditioning::apply(In in, Out out) const {
  inverse_->apply(StatePair(*variables_, in, out));
}

std::string Preconditioning::method() const {
  const std::string own = inverse_ && !named_ ? inverse_->method() : "";
  return own.empty() ? current_->name : own;
}

}  // namespace poise
