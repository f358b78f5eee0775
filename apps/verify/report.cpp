#include "verify/report.hpp"

#include <iomanip>
#include <sstream>

namespace poise::verify {

std::string brief(double value) {
  std::ostringstream text;
  text << std::setprecision(3) << value;
  return text.str();
}

void Report::law(const std::string& name, const std::string& meaning, double limit,
                 const std::function<void(Worst&)>& measure) {
  Worst worst;
  try {
    measure(worst);
  } catch (const std::exception& error) {
    verdict(name, false, meaning + ", but: " + error.what());
    return;
  }
  const bool holds = worst.error() <= limit;
  std::string detail = meaning;
  if (limit > 0) {
    detail += " (error " + brief(worst.error()) + ", limit " + brief(limit) + ")";
  }
  if (!holds) {
    detail += worst.place().empty() ? "; it does not hold" : "; it fails " + worst.place();
  }
  verdict(name, holds, detail);
}

void Report::verdict(const std::string& name, bool holds, const std::string& detail) {
  ++laws_;
  failures_ += holds ? 0 : 1;
  line(holds ? "pass" : "FAIL", name, detail);
}

void Report::note(const std::string& name, const std::string& detail) {
  line("note", name, detail);
}

void Report::line(const char* status, const std::string& name, const std::string& detail) {
  *out_ << status << "  " << std::left << std::setw(22) << name << ' ' << detail << '\n'
        << std::flush;
}

}  // namespace poise::verify
