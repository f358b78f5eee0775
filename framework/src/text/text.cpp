#include "text/text.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <memory>
#include <optional>
#include <system_error>

#include "poise/errors.hpp"
#include "text/gzip.hpp"

namespace poise {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    return std::nullopt;
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 4096> buffer{};
  char* in = const_cast<char*>(bytes.data());
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    if (iconv(converter.get(), &in, &in_left, &out, &out_left) == std::string::npos &&
        errno != E2BIG) {
      return std::nullopt;
    }
    text.append(buffer.data(), out);
  }
  return text;
}

/// Goes by the byte-order mark, or else by the zero bytes of a first character that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.find("\0\0\0"sv) == 1) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0"sv)) {
    return "UTF-32BE";
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) {
    return "UTF-16LE";
  }
  return bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0') ? "UTF-16BE" : nullptr;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  char previous = 0;
  for (const char letter : text) {
    if (letter != '\n' || previous != '\r') {
      plain += letter == '\r' ? '\n' : letter;
    }
    previous = letter;
  }
  return plain;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  if (bytes.starts_with("\x89HDF\r\n")) {
    throw InputError("this is an HDF5 file, which is binary. Give the same data as text.");
  }
  std::optional<std::string> text;
  if (const char* encoding = wide_encoding(bytes)) {
    text = to_utf8(bytes, encoding);
  } else {
    bytes.remove_prefix(bytes.starts_with(mark) ? mark.size() : 0);
    for (const char* narrow : {"UTF-8", "CP1252", "ISO-8859-1"}) {
      if (!text) {
        text = to_utf8(bytes, narrow);
      }
    }
  }
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError("this is binary data, or text that was cut off. Save it as plain UTF-8 text.");
  }
  std::string_view body = *text;
  while (body.starts_with(mark)) {
    body.remove_prefix(mark.size());
  }
  // DOS ends a file with Ctrl-Z.
  body.remove_suffix(body.ends_with('\x1A') ? 1 : 0);
  return with_plain_line_ends(body);
}

std::string read_binary_file(const std::string& path, std::size_t max_mebibytes) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    throw InputError(path + ": this is a folder, where a file is needed.");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw InputError(path + ": cannot be read: " + std::generic_category().message(errno) + ".");
  }
  const auto check_size = [&](std::uintmax_t size) {
    if (size > (max_mebibytes << 20)) {
      throw InputError(path + ": too large; the limit on the size of such a file is " +
                       std::to_string(max_mebibytes) + " MiB.");
    }
  };
  if (const auto size = std::filesystem::file_size(path, error); !error) {
    check_size(size);
  }
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    check_size(bytes.size());  // A pipe has no size to ask for.
  }
  if (file.bad()) {
    throw InputError(path + ": reading failed part of the way through.");
  }
  try {
    return unpacked(std::move(bytes), max_mebibytes);
  } catch (const InputError& failure) {
    throw InputError(path + ": " + failure.what());
  }
}

std::string read_text_file(const std::string& path, std::size_t max_mebibytes) {
  const std::string bytes = read_binary_file(path, max_mebibytes);
  try {
    return decode_text(bytes);
  } catch (const InputError& failure) {
    throw InputError(path + ": " + failure.what());
  }
}

}  // namespace poise
