// Compressed files.
#pragma once

#include <cstddef>
#include <string>

namespace poise {

/// The content of a gzip file, or else `bytes` themselves. Throws InputError if it is damaged or
/// larger than the limit, and for any other kind of archive.
std::string unpacked(std::string bytes, std::size_t max_mebibytes);

}  // namespace poise
