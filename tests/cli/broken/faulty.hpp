// Plugins that are right until their parameter `fault` says how to be wrong.
#pragma once

#include <poise/plugin.hpp>
#include <string>

template <class Kind>
class Faulty : public Kind {
 public:
  void declare(poise::Parameters& parameters) override {
    Kind::declare(parameters);
    parameters.add("fault", fault_, "The law to break");
  }

 protected:
  /// One if this is the fault, and otherwise zero.
  [[nodiscard]] double is(const char* fault) const { return fault_ == fault ? 1 : 0; }

 private:
  std::string fault_;
};
