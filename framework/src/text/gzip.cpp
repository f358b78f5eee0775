#include "text/gzip.hpp"

#include <zlib.h>

#include <array>
#include <memory>
#include <string_view>

#include "poise/errors.hpp"

namespace poise {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view gzip_mark = "\x1F\x8B";

std::string inflated(std::string& bytes, std::size_t max_mebibytes) {
  z_stream stream{};
  constexpr int gzip_header = 16;
  if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string content;
  std::array<char, 1 << 16> block{};
  for (;;) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(std::string("this gzip file is ") +
                       (status == Z_BUF_ERROR ? "cut off" : "damaged") + ". Copy it again.");
    }
    content.append(block.data(), block.size() - stream.avail_out);
    if (content.size() > (max_mebibytes << 20)) {
      throw InputError("too large once unzipped; the limit on the size of such a file is " +
                       std::to_string(max_mebibytes) + " MiB.");
    }
    if (status == Z_STREAM_END) {
      // Several members may follow one another, and padding may follow the last.
      if (!std::string_view(bytes).substr(bytes.size() - stream.avail_in).starts_with(gzip_mark)) {
        return content;
      }
      inflateReset(&stream);
    }
  }
}

void refuse_other_formats(std::string_view bytes) {
  struct Format {
    std::size_t place;
    std::string_view mark;
    const char* name;
  };
  for (const auto& [place, mark, name] :
       {Format{4, "1AY&SY", "a bzip2 file"}, Format{1, "7zXZ\0"sv, "an xz file"},
        Format{0, "PK\3\4", "a zip archive"}, Format{0, "\x28\xB5\x2F\xFD", "a zstd file"},
        Format{257, "ustar\0"sv, "a tar archive"}, Format{257, "ustar  \0"sv, "a tar archive"},
        Format{0, gzip_mark, "gzipped twice"}}) {
    if (bytes.size() > place && bytes.substr(place).starts_with(mark)) {
      throw InputError(std::string("this is ") + name +
                       ", which is binary. Unpack it; Poise reads text, plain or gzipped.");
    }
  }
}

}  // namespace

std::string unpacked(std::string bytes, std::size_t max_mebibytes) {
  if (bytes.starts_with(gzip_mark)) {
    bytes = inflated(bytes, max_mebibytes);
  }
  refuse_other_formats(bytes);
  return bytes;
}

}  // namespace poise
