#include "parallel/communicator.hpp"

#include "poise/errors.hpp"

namespace poise {

Communicator::Communicator(std::shared_ptr<MPI_Comm> handle) : handle_(std::move(handle)) {
  MPI_Comm_rank(*handle_, &rank_);
  MPI_Comm_size(*handle_, &size_);
}

Communicator Communicator::world() {
  return Communicator(std::make_shared<MPI_Comm>(MPI_COMM_WORLD));
}

Communicator Communicator::split(int colour, int key) const {
  if (size_ == 1) {
    return *this;
  }
  std::shared_ptr<MPI_Comm> part(new MPI_Comm(MPI_COMM_NULL), [](MPI_Comm* comm) {
    MPI_Comm_free(comm);
    delete comm;
  });
  MPI_Comm_split(*handle_, colour, key, part.get());
  return Communicator(std::move(part));
}

void Communicator::reduce(std::span<double> values, MPI_Op operation) const {
  if (size_ > 1) {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE,
                  operation, *handle_);
  }
}

std::string Communicator::first(const std::string& text) const {
  if (size_ == 1) {
    return text;
  }
  const int speaker = -static_cast<int>(max(text.empty() ? -size_ : -rank_));
  if (speaker == size_) {
    return {};
  }
  std::string shared = text;
  int length = static_cast<int>(shared.size());
  MPI_Bcast(&length, 1, MPI_INT, speaker, *handle_);
  shared.resize(length);
  MPI_Bcast(shared.data(), length, MPI_CHAR, speaker, *handle_);
  return shared;
}

void Communicator::together(const std::function<void()>& work) const {
  // The first letter carries the kind of error.
  std::string error;
  try {
    work();
  } catch (const InputError& input) {
    error = std::string("I") + input.what();
  } catch (const std::bad_alloc&) {
    error = "M";
  } catch (const std::exception& other) {
    error = std::string("F") + other.what();
  } catch (...) {
    error = "Fa plugin threw something that is not a std::exception";
  }
  error = first(error);
  if (error.starts_with('I')) {
    throw InputError(error.substr(1));
  }
  if (error == "M") {
    throw std::bad_alloc();
  }
  if (!error.empty()) {
    throw SharedError(error.substr(1));
  }
}

}  // namespace poise
