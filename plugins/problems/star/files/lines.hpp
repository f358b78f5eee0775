// Text as Fortran programs write it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace star {

using Words = std::vector<std::string_view>;

std::string lowered(std::string_view text);
/// So that "Eps Nuc" is "eps_nuc", and "grad_T" is "gradT".
std::string run_together(const std::string& name);

/// Text in double quotes is one word, even with blanks in it.
Words words_of(std::string_view line);
/// Parts the numbers that fill their fields and so touch, as in "1.5E+00-2.5E+00".
Words parted(const Words& words);
/// Fortran writes 1.5E+000, 1.5D+00 and, when the exponent is long, 1.5-100.
std::optional<double> fortran_number(std::string_view word);
/// Digits alone.
std::optional<std::size_t> whole_number(std::string_view word);

/// The lines that are neither blank nor comments. The text must outlive it.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  /// The same as `next`, but it also gives comments, without their marks.
  Words next_or_comment();
  [[nodiscard]] bool is_comment() const { return comment_; }

  /// Empty at the end of the text.
  Words next();
  /// The line that `next` gave.
  [[nodiscard]] std::string_view text() const { return line_; }
  [[nodiscard]] std::string place() const { return "line " + std::to_string(number_); }
  [[nodiscard]] bool at_end() const { return rest_.find_first_not_of(" \t\n") == rest_.npos; }
  /// Whether the text stops right after the line's last word.
  [[nodiscard]] bool is_unfinished() const { return unfinished_; }

 private:
  std::string_view rest_;
  std::string_view line_;
  int number_ = 0;
  bool unfinished_ = false;
  bool comment_ = false;
};

}  // namespace star
