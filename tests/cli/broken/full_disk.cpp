// Preloaded, it makes a file system that cannot promise space, and that fills up as soon as MPI-IO
// writes a field of the checkpoint on the rank named by FULL_ON_RANK.
#include <dlfcn.h>
#include <sys/uio.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace {

bool is_full(int descriptor, std::size_t bytes) {
  const char* rank = std::getenv("OMPI_COMM_WORLD_RANK");
  const char* unlucky = std::getenv("FULL_ON_RANK");
  std::error_code ignored;
  const auto path =
      std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), ignored);
  const auto field_bytes = std::strtoul(std::getenv("FULL_FOR_BYTES"), nullptr, 10);
  const bool full = rank != nullptr && std::string(rank) == unlucky && bytes % field_bytes == 0 &&
                    path.filename() == "checkpoint.h5.partial";
  errno = full ? ENOSPC : errno;
  return full;
}

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

using Write = ssize_t(int, const void*, std::size_t, off_t);
using WriteMany = ssize_t(int, const iovec*, int, off_t);

}  // namespace

// The C library declares these too, so they get its names only as symbols.
int no_fallocate() asm("fallocate");
ssize_t failing_pwrite(int file, const void* data, std::size_t bytes, off_t at) asm("pwrite");
ssize_t failing_pwritev(int file, const iovec* parts, int count, off_t at) asm("pwritev");

int no_fallocate() {
  errno = EOPNOTSUPP;
  return -1;
}

ssize_t failing_pwrite(int file, const void* data, std::size_t bytes, off_t at) {
  return is_full(file, bytes) ? -1 : real<Write>("pwrite")(file, data, bytes, at);
}

ssize_t failing_pwritev(int file, const iovec* parts, int count, off_t at) {
  return is_full(file, parts->iov_len) ? -1 : real<WriteMany>("pwritev")(file, parts, count, at);
}
