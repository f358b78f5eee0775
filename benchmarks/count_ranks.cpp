// Preloaded into the ranks of a run, it counts what each does from its first transpose to its last:
// processor time outside MPI, and messages. That needs no core for each rank. At the end each
// writes a line of JSON, with its peak memory, into the folder $POISE_RANK_COUNTS.
#include <mpi.h>

#include <cstdlib>
#include <ctime>
#include <fstream>
#include <optional>
#include <string>

namespace {

struct Counts {
  double seconds = 0;
  double messages = 0;
  double bytes = 0;
  double reductions = 0;
  double peers = 0;  ///< the most in one transpose
};

Counts running;
std::optional<Counts> at_last_transpose;
double resumed = 0;

double processor_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Stops the clock for as long as it lives.
struct Pause {
  Pause() { running.seconds += processor_time() - resumed; }
  ~Pause() { resumed = processor_time(); }
  Pause(const Pause&) = delete;
  Pause& operator=(const Pause&) = delete;
};

double bytes_of(int count, MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  return 1.0 * count * size;
}

void note_message(int count, MPI_Datatype type) {
  ++running.messages;
  running.bytes += bytes_of(count, type);
}

/// In bytes, without the libraries' code, which all ranks share.
double peak_memory() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    const bool shared = word == "RssFile:" || word == "RssShmem:";
    if (double value = 0; (word == "VmHWM:" || shared) && status >> value) {
      kilobytes += shared ? -value : value;
    }
  }
  return 1024 * kilobytes;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
extern "C" {

int MPI_Alltoallw(const void* in, const int sent[], const int from[], const MPI_Datatype types[],
                  void* out, const int received[], const int to[], const MPI_Datatype kinds[],
                  MPI_Comm ranks) {
  const Pause pause;
  if (!at_last_transpose) {
    running = {};
  }
  int size = 0;
  int own = 0;
  PMPI_Comm_size(ranks, &size);
  PMPI_Comm_rank(ranks, &own);
  const double before = running.messages;
  for (int rank = 0; rank < size; ++rank) {
    if (rank != own && sent[rank] > 0) {
      note_message(sent[rank], types[rank]);
    }
  }
  running.peers = std::max(running.peers, running.messages - before);
  at_last_transpose = running;
  return PMPI_Alltoallw(in, sent, from, types, out, received, to, kinds, ranks);
}

int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm ranks) {
  const Pause pause;
  ++running.reductions;
  running.bytes += bytes_of(count, type);
  return PMPI_Allreduce(in, out, count, type, operation, ranks);
}

int MPI_Send(const void* in, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks) {
  const Pause pause;
  note_message(count, type);
  return PMPI_Send(in, count, type, to, tag, ranks);
}

int MPI_Isend(const void* in, int count, MPI_Datatype type, int to, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  const Pause pause;
  note_message(count, type);
  return PMPI_Isend(in, count, type, to, tag, ranks, request);
}

int MPI_Waitall(int count, MPI_Request requests[], MPI_Status* statuses) {
  const Pause pause;
  return PMPI_Waitall(count, requests, statuses);
}

int MPI_Wait(MPI_Request* request, MPI_Status* status) {
  const Pause pause;
  return PMPI_Wait(request, status);
}

int MPI_Bcast(void* values, int count, MPI_Datatype type, int root, MPI_Comm ranks) {
  const Pause pause;
  return PMPI_Bcast(values, count, type, root, ranks);
}

int MPI_Finalize() {
  int rank = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (const char* folder = std::getenv("POISE_RANK_COUNTS")) {
    const Counts counts = at_last_transpose.value_or(Counts());
    std::ofstream(folder + ("/" + std::to_string(rank)) + ".json")
        << "{\"seconds\": " << counts.seconds << ", \"messages\": " << counts.messages
        << ", \"bytes\": " << counts.bytes << ", \"reductions\": " << counts.reductions
        << ", \"peers\": " << counts.peers << ", \"memory\": " << peak_memory() << "}\n";
  }
  return PMPI_Finalize();
}
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
