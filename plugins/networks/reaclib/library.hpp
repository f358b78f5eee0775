// A file in the first or the second format of JINA REACLIB (Cyburt et al. 2010, ApJS 189, 240).
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace reaclib {

/// One term of a reaction's rate.
struct Set {
  std::vector<std::string> reactants;
  std::vector<std::string> products;
  std::string label;  ///< of the rate's source
  long line = 0;
  bool captures_electron = false;  ///< so that the rate lacks a factor rho Ye
  bool is_reverse = false;
  double q_value = 0;  ///< MeV
  /// Of 1, 1/T9, T9^(-1/3), T9^(1/3), T9, T9^(5/3) and ln T9, in the term's logarithm.
  std::array<double, 7> coefficients{};

  [[nodiscard]] double log_rate(double t9) const;
};

/// Throws InputError, naming the line.
std::vector<Set> parse_library(std::string_view text);

}  // namespace reaclib
