#include "lines.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

namespace star {
namespace {

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/// The length of the real number with which `word` starts; zero if there is none.
std::size_t number_length(std::string_view word) {
  const auto is_one_of = [&](std::size_t at, std::string_view letters) {
    return at < word.size() && letters.find(word[at]) != letters.npos;
  };
  const auto past_digits = [&](std::size_t at) {
    return std::min(word.find_first_not_of("0123456789", at), word.size());
  };
  const std::size_t point = past_digits(is_one_of(0, "+-") ? 1 : 0);
  if (!is_one_of(point, ".")) {
    return is_one_of(point, "+-") ? point : 0;
  }
  const std::size_t mantissa = past_digits(point + 1);
  std::size_t digits = mantissa + (is_one_of(mantissa, "EeDd") ? 1 : 0);
  const bool has_letter = digits > mantissa;
  digits += is_one_of(digits, "+-") ? 1 : 0;
  const std::size_t end = past_digits(digits);
  if (!is_one_of(end, ".")) {
    return end;
  }
  // The digit before the point is the next number's.
  return has_letter || end > digits + 3 ? end - 1 : mantissa;
}

}  // namespace

std::string lowered(std::string_view text) {
  std::string low(text);
  std::ranges::transform(low, low.begin(), [](unsigned char c) { return std::tolower(c); });
  return low;
}

std::string run_together(const std::string& name) {
  std::string letters = lowered(name);
  std::erase_if(letters, [](char c) { return c == ' ' || c == '_'; });
  return letters;
}

Words words_of(std::string_view line) {
  Words words;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (!is_blank(line[at])) {
      const std::size_t start = at;
      at = line[at] == '"' ? std::min(line.find('"', at + 1), line.size()) : at;
      while (at < line.size() && !is_blank(line[at])) {
        ++at;
      }
      words.push_back(line.substr(start, at - start));
    }
  }
  return words;
}

Words parted(const Words& words) {
  Words numbers;
  for (std::string_view word : words) {
    // A word is parted only if it holds a second number's point.
    for (std::size_t length = 0;
         (length = number_length(word)) > 0 && word.find('.', length) != word.npos;
         word.remove_prefix(length)) {
      numbers.push_back(word.substr(0, length));
    }
    numbers.push_back(word);
  }
  return numbers;
}

std::optional<double> fortran_number(std::string_view word) {
  double value = 0;
  const auto read = [&](std::string_view text) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool underflows = error == std::errc::result_out_of_range && text.find("e-") != text.npos;
    return (error == std::errc() || underflows) && end == text.data() + text.size() &&
           std::isfinite(value);
  };
  if (read(word)) {
    return value;
  }
  value = 0;
  std::string text = lowered(word.substr(word.starts_with('+') ? 1 : 0));
  std::ranges::replace(text, 'd', 'e');
  const auto sign = text.find_first_of("+-", 1);
  if (sign != std::string::npos && text[sign - 1] != 'e') {
    text.insert(sign, 1, 'e');
  }
  return read(text) ? std::optional(value) : std::nullopt;
}

std::optional<std::size_t> whole_number(std::string_view word) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && end == word.data() + word.size() ? std::optional(value)
                                                                  : std::nullopt;
}

Words Lines::next_or_comment() {
  while (!rest_.empty()) {
    line_ = rest_.substr(0, rest_.find('\n'));
    unfinished_ = line_.size() == rest_.size() && !is_blank(line_.back());
    rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
    ++number_;
    const std::size_t start = std::min(line_.find_first_not_of(" \t#!"), line_.size());
    comment_ = line_.substr(0, start).find_first_of("#!") != std::string_view::npos;
    if (start < line_.size()) {
      return words_of(line_.substr(start));
    }
  }
  return {};
}

Words Lines::next() {
  Words words = next_or_comment();
  while (!words.empty() && comment_) {
    words = next_or_comment();
  }
  return words;
}

}  // namespace star
