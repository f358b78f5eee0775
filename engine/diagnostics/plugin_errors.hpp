#pragma once

#include "case/case.hpp"
#include "parallel/communicator.hpp"

namespace poise {

/// Runs `work`, which calls the problem, and adds the problem's name to what that throws.
template <class Work>
auto name_problem_in_errors(const Case& setup, const Work& work) {
  try {
    return work();
  } catch (const std::exception& error) {
    throw std::runtime_error(setup.problem.label() + ": " + error.what());
  }
}

/// The same for an analysis, whose complaints about the case stay what they are.
template <class Work>
auto name_in_errors(const Chosen<Analysis>& analysis, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError("output." + analysis.name + ": " + error.what());
  } catch (const SharedError& error) {
    throw SharedError(analysis.label() + ": " + error.what());
  } catch (const std::exception& error) {
    throw std::runtime_error(analysis.label() + ": " + error.what());
  }
}

}  // namespace poise
