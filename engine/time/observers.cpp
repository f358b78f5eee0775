#include "time/observers.hpp"

#include <algorithm>

namespace poise {
namespace {

void remember(const Archive& archive, const std::string& name, Observer& observer) {
  const std::vector<double*> memory = observer.memory();
  for (std::size_t i = 0; i < memory.size(); ++i) {
    archive("memory/" + name + "_" + std::to_string(i), *memory[i]);
  }
}

}  // namespace

void show_observers(const Equations& equations, const Flow& flow) {
  const auto show = [&](const auto& observer) {
    try {
      observer->observe(flow);
    } catch (const InputError& error) {
      throw InputError(observer.label() + ": " + error.what());
    } catch (const std::exception& error) {
      throw std::runtime_error(observer.label() + " at time " + number_text(flow.time()) +
                               " s: " + error.what());
    }
  };
  show(equations.problem);
  std::ranges::for_each(equations.sources, show);
}

void remember_problem(const Equations& equations, const Archive& archive) {
  remember(archive, "problem", *equations.problem);
}

void remember_sources(const Equations& equations, const Archive& archive) {
  for (std::size_t s = 0; const Chosen<Source>& source : equations.sources) {
    remember(archive, "source_" + std::to_string(s++) + "_" + source.name, *source);
  }
}

}  // namespace poise
