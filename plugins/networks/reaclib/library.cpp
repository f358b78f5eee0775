#include "library.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <poise/errors.hpp>

#include "names.hpp"

namespace reaclib {
namespace {

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r");
  return first == std::string_view::npos
             ? std::string_view()
             : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

std::string_view columns(std::string_view line, std::size_t first, std::size_t width) {
  return trimmed(line.substr(std::min(first, line.size()), width));
}

class Parser {
 public:
  explicit Parser(std::string_view text) : rest_(text) {}

  std::vector<Set> parse() {
    std::vector<Set> sets;
    int chapter = 0;
    bool announced = false;
    while (next_line()) {
      const std::string_view word = trimmed(line_);
      if (word.size() <= 2) {
        const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), chapter);
        if (error != std::errc() || stop != word.data() + word.size() || chapter < 1 ||
            chapter > 11) {
          refuse("a chapter number from 1 to 11 should stand there");
        }
        announced = true;
      } else if (chapter == 0) {
        refuse("a REACLIB file begins with a chapter number");
      } else {
        sets.push_back(read_set(chapter));
        announced = false;
      }
    }
    if (sets.empty()) {
      throw poise::InputError("it holds no rates");
    }
    if (announced) {
      refuse("the file is cut off after a chapter number");
    }
    return sets;
  }

 private:
  /// Skips those that are blank, or comments.
  bool next_line() {
    while (!rest_.empty()) {
      line_ = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
      ++number_;
      if (!trimmed(line_).empty() && !trimmed(line_).starts_with('#')) {
        return true;
      }
    }
    return false;
  }

  [[noreturn]] void refuse(const std::string& fault) const {
    std::string shown(trimmed(line_).substr(0, 60));
    std::ranges::replace_if(
        shown, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    throw poise::InputError("line " + std::to_string(number_) + " is \"" + shown + "\", but " +
                            fault);
  }

  /// Numbers end at their field's last column, so one that is cut short shows.
  [[nodiscard]] double number(std::size_t first, std::size_t width) const {
    std::string text(columns(line_, first, width));
    std::ranges::replace_if(
        text, [](char letter) { return letter == 'd' || letter == 'D'; }, 'e');
    text.erase(0, text.starts_with('+') ? 1 : 0);
    double value = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const std::string place =
        "columns " + std::to_string(first + 1) + " to " + std::to_string(first + width);
    if (line_.size() < first + width) {
      refuse("a number should fill " + place + ". The file may be cut off");
    }
    if (error != std::errc() || stop != text.data() + text.size() || !std::isfinite(value)) {
      refuse(place + " should hold a number");
    }
    return value;
  }

  Set read_set(int chapter) {
    // The first format has both kinds of three-body reaction in chapter 8.
    constexpr std::array<std::size_t, 11> reactants{1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 1};
    constexpr std::array<std::size_t, 11> products{1, 2, 3, 1, 2, 3, 4, 1, 2, 2, 4};
    Set set;
    set.q_value = number(52, 12);
    int nucleons = 0;
    for (std::size_t field = 1; field <= 6 && !columns(line_, 5 * field, 5).empty(); ++field) {
      const std::string name = library_name(columns(line_, 5 * field, 5));
      const std::optional<poise::Nucleus> nucleus = nucleus_named(name);
      if (!nucleus) {
        refuse("columns " + std::to_string(5 * field + 1) + " to " + std::to_string(5 * field + 5) +
               " should name a nucleus");
      }
      const bool enters = field <= reactants[chapter - 1];
      (enters ? set.reactants : set.products).push_back(name);
      nucleons += enters ? nucleus->mass_number : -nucleus->mass_number;
    }
    if (nucleons != 0 || (set.products.size() != products[chapter - 1] &&
                          (chapter != 8 || set.products.size() != 2))) {
      refuse("that is no reaction of chapter " + std::to_string(chapter) +
             " that conserves nucleons");
    }
    set.label = columns(line_, 43, 4);
    set.line = number_;
    set.captures_electron = set.label == "ec";
    set.is_reverse = columns(line_, 48, 1) == "v";
    for (std::size_t k = 0; k < set.coefficients.size(); ++k) {
      if (k % 4 == 0 && !next_line()) {
        refuse("the file is cut off there, before the rate's seven coefficients");
      }
      set.coefficients[k] = number(13 * (k % 4), 13);
    }
    return set;
  }

  std::string_view rest_;
  std::string_view line_;
  long number_ = 0;
};

}  // namespace

double Set::log_rate(double t9) const {
  const auto& a = coefficients;
  const double root = std::cbrt(t9);
  return a[0] + a[1] / t9 + a[2] / root + a[3] * root + a[4] * t9 + a[5] * t9 * root * root +
         a[6] * std::log(t9);
}

std::vector<Set> parse_library(std::string_view text) { return Parser(text).parse(); }

}  // namespace reaclib
