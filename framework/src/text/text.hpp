// Text files, however they were saved.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace poise {

/// From UTF-8, UTF-16, UTF-32 (with or without a byte-order mark) or Windows-1252, which includes
/// Latin-1, to UTF-8 with "\n" line ends. Throws InputError if the bytes are not text.
std::string decode_text(std::string_view bytes);

/// Reads a file or a pipe, gzipped or not. Throws InputError, naming the file, as does the next.
std::string read_binary_file(const std::string& path, std::size_t max_mebibytes);
/// Also decodes it.
std::string read_text_file(const std::string& path, std::size_t max_mebibytes);

}  // namespace poise
