#include "text/stray_bytes.hpp"

#include <charconv>

#include "text/words.hpp"

namespace poise::stray_bytes {
namespace {

constexpr std::string_view nul = "\\u0000";

/// Of the UTF-8 letter with which `text` starts; zero if there is none.
std::size_t letter_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const std::size_t length = first < 0x80 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if ((length > 1 && (first < 0xC2 || first > 0xF4)) || text.size() < length) {
    return 0;
  }
  unsigned code = first & (0xFFU >> (length + 1));
  for (const unsigned char next : text.substr(1, length - 1)) {
    if ((next & 0xC0U) != 0x80) {
      return 0;
    }
    code = code << 6U | (next & 0x3FU);
  }
  const bool fits = length == 3 ? code >= 0x800 && (code < 0xD800 || code > 0xDFFF)
                                : length < 4 || (code >= 0x10000 && code <= 0x10FFFF);
  return fits ? length : 0;
}

/// `mark` stands for the NUL.
std::string with_marks(std::string_view bytes, std::string_view mark) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = letter_length(bytes);
    text += length > 0 ? bytes.substr(0, length) : mark;
    if (const auto byte = static_cast<unsigned char>(bytes[0]); length == 0) {
      text += {static_cast<char>(0xC0U | byte >> 6U), static_cast<char>(byte & 0xBFU)};
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

/// The byte that a letter from U+0080 to U+00FF stands for, if `text` starts with one; else zero.
unsigned byte_of(std::string_view text) {
  return text.size() > 1 && (text[0] == '\xC2' || text[0] == '\xC3')
             ? (static_cast<unsigned>(text[0]) & 3U) << 6U |
                   (static_cast<unsigned>(text[1]) & 0x3FU)
             : 0;
}

}  // namespace

std::string wrapped(std::string_view bytes) { return with_marks(bytes, {"\0", 1}); }

std::string unwrapped(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const unsigned byte = text[0] == '\0' ? byte_of(text.substr(1)) : 0;
    bytes += byte != 0 ? static_cast<char>(byte) : text[0];
    text.remove_prefix(byte != 0 ? 3 : 1);
  }
  return bytes;
}

std::string for_parser(std::string_view json) {
  std::string text;
  while (!json.empty()) {
    const std::string escape = json[0] == '\\' ? lower_case(json.substr(0, 5)) : "";
    const bool opens_pair = escape >= "\\ud8" && escape < "\\udc";
    if (escape >= "\\udc8" && escape < "\\udd") {
      text.append(nul).append("\\u00");
      json.remove_prefix(4);
    } else {
      const std::string_view kept = json.substr(0, opens_pair ? 8 : escape.empty() ? 1 : 2);
      text += kept;
      json.remove_prefix(kept.size());
    }
  }
  return with_marks(text, nul);
}

std::string from_writer(std::string_view json) {
  std::string text;
  while (!json.empty()) {
    const unsigned byte = json.starts_with(nul) ? byte_of(json.substr(nul.size())) : 0;
    std::string part(json.substr(0, json[0] == '\\' ? 2 : 1));
    json.remove_prefix(byte != 0 ? nul.size() + 2 : part.size());
    if (byte != 0) {
      part = "\\udcXX";
      std::to_chars(&part[4], part.data() + part.size(), byte, 16);
    }
    text += part;
  }
  return text;
}

}  // namespace poise::stray_bytes
