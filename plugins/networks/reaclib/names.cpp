#include "names.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace reaclib {

std::string library_name(std::string_view name) {
  static constexpr std::array<std::array<std::string_view, 2>, 9> aliases{{{"h1", "p"},
                                                                           {"prot", "p"},
                                                                           {"neut", "n"},
                                                                           {"h2", "d"},
                                                                           {"h3", "t"},
                                                                           {"al26g", "al-6"},
                                                                           {"al26m", "al*6"},
                                                                           {"al26-1", "al-6"},
                                                                           {"al26-2", "al*6"}}};
  std::string lower(name);
  for (char& letter : lower) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  const auto* alias = std::ranges::find(aliases, lower, [](const auto& pair) { return pair[0]; });
  return alias == aliases.end() ? lower : std::string((*alias)[1]);
}

std::optional<poise::Nucleus> nucleus_named(std::string_view name) {
  // Two letters for each element.
  constexpr std::string_view symbols =
      "h helibeb c n o f nenamgalsip s clark casctiv crmnfeconicuzngageassebrkrrbsry zrnbmotcrurh"
      "pdagcdinsnsbtei xecsbalaceprndpmsmeugdtbdyhoertmybluhftaw reosirptauhgtlpbbipoatrnfrraacth"
      "pau nppuamcmbkcfesfmmdnolrrfdbsgbhhsmtdsrgcnnhflmclvtsog";
  for (const poise::Nucleus& special : {poise::Nucleus{"n", 1, 0},
                                        {"p", 1, 1},
                                        {"d", 2, 1},
                                        {"t", 3, 1},
                                        {"al-6", 26, 13},
                                        {"al*6", 26, 13}}) {
    if (name == special.name) {
      return special;
    }
  }
  const std::size_t letters = std::min(name.find_first_of("0123456789"), name.size());
  int nucleons = 0;
  const char* end = name.data() + name.size();
  const auto [stop, error] = std::from_chars(name.data() + letters, end, nucleons);
  const std::string symbol = std::string(name.substr(0, letters)) + (letters == 1 ? " " : "");
  for (std::size_t at = 0; error == std::errc() && stop == end && at < symbols.size(); at += 2) {
    const int charge = static_cast<int>(at / 2) + 1;
    if (symbols.substr(at, 2) == symbol && nucleons >= charge) {
      return poise::Nucleus{std::string(name), nucleons, charge};
    }
  }
  return std::nullopt;
}

}  // namespace reaclib
