#include "background/room.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <limits>
#include <sstream>

namespace poise {
namespace {

/// The ranks that share this one's memory.
int ranks_on_node(const Communicator& ranks) {
  int count = 1;
  if (ranks.size() > 1) {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(ranks.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &count);
    MPI_Comm_free(&node);
  }
  return count;
}

/// The least limit of this process's control group and those above it, as batch systems and
/// containers set them.
double limit_of_control_group() {
  double least = INFINITY;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) {
      continue;
    }
    std::filesystem::path folder = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (const auto& part : std::filesystem::path(line.substr(line.rfind(':') + 1))) {
      folder /= part.relative_path();
      std::ifstream file(folder / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (double bytes = 0; file >> bytes) {
        least = std::min(least, bytes);
      }
    }
  }
  return least;
}

double limit_of_process(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
             ? static_cast<double>(limit.rlim_cur)
             : INFINITY;
}

}  // namespace

Room::Room(const Communicator& ranks) : ranks_(ranks.size()) {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  const int neighbours = ranks_on_node(ranks);
  double mapped_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages;
  // Some batch systems give each rank a group of its own.
  limits_ = {{page * static_cast<double>(sysconf(_SC_PHYS_PAGES)), neighbours, "this machine has"},
             {limit_of_control_group(), 1, "this job or container is limited to"},
             {limit_of_process(RLIMIT_AS) - page * mapped_pages, 1, "`ulimit -v` leaves"},
             {limit_of_process(RLIMIT_DATA), 1, "`ulimit -d` allows"}};
}

void Room::require(const Settings& settings, const Grid& grid, std::size_t species) const {
  double cells = 1;
  for (const int count : grid.cells()) {
    cells *= count;
  }
  const double flow = grid.dimension() + 2;
  const auto scalars = static_cast<double>(species);
  // The values of a cell that a run cannot do without; docs/clusters.md has typical totals.
  const double held = settings.time.implicit ? 18 * flow + 6 * scalars : 2.5 * (flow + scalars);
  std::ostringstream message;
  message.precision(3);
  message << "grid.cells: " << cells << " cells ";
  for (const Limit& limit : limits_) {
    if (const double needed = cells / ranks_ * held * sizeof(double) * limit.sharers;
        needed > limit.bytes) {
      message << "need at least " << needed / 1e9 << " GB of memory, but " << limit.holder << ' '
              << limit.bytes / 1e9 << " GB; use fewer cells or more machines";
      throw InputError(message.str());
    }
  }
  if (cells * (flow + scalars) / ranks_ > std::numeric_limits<int>::max()) {
    throw InputError(message.str() + "give a rank more than 2^31 unknowns; use more ranks");
  }
}

void refuse_without_memory(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::bad_alloc&) {
    throw InputError(
        "grid.cells: the memory ran out while the grid was set up; use fewer cells or more "
        "machines");
  }
}

}  // namespace poise
