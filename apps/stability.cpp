#include <unistd.h>

#include <cmath>
#include <iostream>
#include <limits>

#include "case/resolve.hpp"
#include "python.hpp"
#include "stability/report.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

int max_waves(const Invocation& invocation) {
  constexpr double unlimited = std::numeric_limits<int>::max();
  const double limit = invocation.number("max-wavenumber").value_or(unlimited);
  if (limit < 0 || limit != std::floor(limit)) {
    throw InputError("--max-wavenumber is " + number_text(limit) +
                     ", but must be a whole number, 0 or more.");
  }
  return static_cast<int>(std::min(limit, unlimited));
}

StabilityOptions options_of(const Invocation& invocation) {
  StabilityOptions options{max_waves(invocation)};
  options.periods = invocation.number("periods").value_or(options.periods);
  if (!(options.periods >= 1 && options.periods <= 1e8)) {
    throw InputError("--periods is " + number_text(options.periods) +
                     ", but must be from 1 to 1e8.");
  }
  return options;
}

void show_progress(std::size_t done, std::size_t all) {
  if (isatty(STDERR_FILENO) != 0) {
    std::cerr << "part " << done << " of " << all << '\r';
  }
}

/// The Jacobian holds only the stiff fields, though the others may drive a mode or damp it.
void warn_of_missing_fields(const Case& setup, const Host& host) {
  for (const Chosen<Physics>& physics : setup.physics) {
    std::vector<std::string> names;
    for (const Field& field : physics->fields()) {
      if (field.role == Field::Role::slow || field.role == Field::Role::derived) {
        names.push_back(field.name);
      }
    }
    if (!names.empty()) {
      host.warn("these fields of " + physics.label() + " are not stiff, so the rates leave out " +
                "what they do to the gas: " + join(names));
    }
  }
}

int stability(Invocation& invocation) {
  const StabilityOptions options = options_of(invocation);
  const std::optional<Picture> picture = Picture::asked_for(invocation);
  const Case setup = load_case(invocation.registry(), invocation.host(), invocation.operands()[0],
                               invocation.values("set"));
  warn_of_missing_fields(setup, invocation.host());
  const Stability result = analyse_stability(setup, options, show_progress);
  std::cerr << (isatty(STDERR_FILENO) != 0 ? "\033[K" : "");
  std::cout << (invocation.has("json") ? stability_json(result) : stability_text(result));
  if (picture) {
    picture->draw("mode", stability_json(result, &*setup.grid));
  }
  return exit_status::done;
}

const Registration registration({
    .name = "stability",
    .summary = "Find the growth rates of the scheme, linearised about the background",
    .operands = {"CASE"},
    .options = {set_option(),
                {"json", "", "Print JSON, with every wavenumber and the fastest mode"},
                {"max-wavenumber", "K", "Leave out modes with more waves across the box"},
                {"periods", "N",
                 "Where modes do not separate, follow waves for this many buoyancy or inertial "
                 "periods; 1000 "
                 "by default"},
                {"output", "FILE", "Also draw the growth rates and the mode: .png, .svg or .pdf"}},
    .details = std::string(
                   "If the case is uniform and periodic along its horizontal axes, this finds\n"
                   "the fastest mode of each wavenumber. Otherwise it finds the leading ones.\n") +
               python_help,
    .run = stability,
});

}  // namespace
}  // namespace poise
