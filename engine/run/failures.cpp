#include "run/failures.hpp"

#include <iostream>
#include <thread>

#include "poise/errors.hpp"
#include "run/stopwatch.hpp"

namespace poise {
namespace {

/// How long a rank that has failed waits for others to do the same, in seconds.
constexpr double patience = 2;
/// Far from Tpetra's, which start at zero; the largest that every MPI allows.
constexpr int notice_tag = 32767;

bool happens_within(double seconds, const std::function<void(int*)>& test) {
  int happened = 0;
  for (const Stopwatch watch; happened == 0 && watch.seconds() < seconds;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    test(&happened);
  }
  return happened != 0;
}

}  // namespace

void Failure::print() const { std::cerr << "poise: error: " + message + "\n"; }

std::optional<Failure> Failures::guard(const std::function<void()>& work,
                                       const LastWords& last_words) const {
  Failure failure;
  try {
    work();
    return std::nullopt;
  } catch (const SharedError& error) {
    return Failure{error.what()};
  } catch (const InputError& error) {
    failure = {error.what(), true};
  } catch (const std::bad_alloc&) {
    failure = {"out of memory."};
  } catch (const std::exception& error) {
    failure = {error.what()};
  } catch (...) {
    failure = {"a plugin threw something that is not a std::exception."};
  }

  if (ranks_.size() == 1 || all_arrive()) {
    return Failure{ranks_.first(failure.message), ranks_.any(failure.bad_input)};
  }
  if (!first_to_fail()) {
    std::this_thread::sleep_for(std::chrono::seconds(30));  // The first will end this rank.
  }
  failure.message += " (on rank " + std::to_string(ranks_.rank()) + ")";
  failure.print();
  try {
    if (last_words) {
      last_words(failure);
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
    // The job has to end all the same, and has its message.
  }
  MPI_Abort(MPI_COMM_WORLD, last_words ? 1 : failure.exit_status());
  return failure;
}

bool Failures::all_arrive() const {
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(ranks_.handle(), &barrier);
  return happens_within(patience, [&](int* done) { MPI_Test(&barrier, done, MPI_STATUS_IGNORE); });
}

bool Failures::first_to_fail() const {
  for (int higher = ranks_.rank() + 1; higher < ranks_.size(); ++higher) {
    MPI_Request notice = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, higher, notice_tag, ranks_.handle(), &notice);
    MPI_Request_free(&notice);
  }
  return !happens_within(patience / 2, [&](int* found) {
    MPI_Iprobe(MPI_ANY_SOURCE, notice_tag, ranks_.handle(), found, MPI_STATUS_IGNORE);
  });
}

}  // namespace poise
