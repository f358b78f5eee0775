// A path is any bytes, but JSON is Unicode. As in Python, a byte XX that is no part of a UTF-8
// letter is written \udcXX. The JSON library refuses both, so there it travels as NUL and U+00XX.
#pragma once

#include <string>
#include <string_view>

namespace poise::stray_bytes {

/// From a string's own bytes to what the library takes, and back.
std::string wrapped(std::string_view bytes);
std::string unwrapped(std::string_view text);

/// From JSON text to what the library reads, and from what it has written to JSON text.
std::string for_parser(std::string_view json);
std::string from_writer(std::string_view json);

}  // namespace poise::stray_bytes
