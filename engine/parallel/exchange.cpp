// Each rank's part is made of runs, which MPI copies whole, where a Tpetra Import would go by
// elements.
#include <algorithm>
#include <vector>

#include "parallel/communicator.hpp"

namespace poise {
namespace {

/// One side of an exchange: a type for each rank.
class Parts {
 public:
  explicit Parts(std::span<const Stretch> stretches) {
    for (const Stretch& stretch : stretches) {
      MPI_Datatype& type = types.emplace_back(MPI_DOUBLE);
      counts.push_back(stretch.length * stretch.count > 0 ? 1 : 0);
      if (counts.back() > 0) {
        // The start is part of the type, since Alltoallw would take it in bytes, as an int.
        const auto start = static_cast<MPI_Aint>(stretch.first * sizeof(double));
        MPI_Datatype runs = MPI_DATATYPE_NULL;
        MPI_Type_create_hvector(static_cast<int>(stretch.count), static_cast<int>(stretch.length),
                                static_cast<MPI_Aint>(stretch.stride * sizeof(double)), MPI_DOUBLE,
                                &runs);
        MPI_Type_create_hindexed_block(1, 1, &start, runs, &type);
        MPI_Type_commit(&type);
        MPI_Type_free(&runs);
      }
    }
  }
  ~Parts() {
    for (std::size_t rank = 0; rank < types.size(); ++rank) {
      if (counts[rank] > 0) {
        MPI_Type_free(&types[rank]);
      }
    }
  }
  Parts(const Parts&) = delete;
  Parts& operator=(const Parts&) = delete;

  std::vector<int> counts;
  std::vector<MPI_Datatype> types;
};

class AllToAll final : public Exchange {
 public:
  AllToAll(Communicator ranks, std::span<const Stretch> from, std::span<const Stretch> to)
      : ranks_(std::move(ranks)), from_(from), to_(to), origins_(from.size()) {}

  void forward(In from, Out to) override { move(from, from_, to, to_); }
  void backward(Out from, In to) override { move(to, to_, from, from_); }

 private:
  void move(In in, const Parts& sent, Out out, const Parts& received) const {
    MPI_Alltoallw(in, sent.counts.data(), origins_.data(), sent.types.data(), out,
                  received.counts.data(), origins_.data(), received.types.data(), ranks_.handle());
  }

  Communicator ranks_;
  Parts from_;
  Parts to_;
  std::vector<int> origins_;
};

/// A lone rank may be without MPI.
class Copy final : public Exchange {
 public:
  Copy(const Stretch& from, const Stretch& to) : from_(from), to_(to) {}

  void forward(In from, Out to) override { move(from, from_, to, to_); }
  void backward(Out from, In to) override { move(to, to_, from, from_); }

 private:
  static void move(In in, const Stretch& sent, Out out, const Stretch& received) {
    const auto place = [](const Stretch& part, std::size_t n) {
      return part.first + n / part.length * part.stride + n % part.length;
    };
    for (std::size_t n = 0; n < sent.length * sent.count; ++n) {
      out[place(received, n)] = in[place(sent, n)];
    }
  }

  Stretch from_;
  Stretch to_;
};

}  // namespace

std::unique_ptr<Exchange> Communicator::plan(std::span<const Stretch> from,
                                             std::span<const Stretch> to) const {
  if (std::ssize(from) != size_ || std::ssize(to) != size_) {
    throw std::invalid_argument("an exchange needs two stretches for each rank");
  }
  if (size_ == 1) {
    return std::make_unique<Copy>(from[0], to[0]);
  }
  return std::make_unique<AllToAll>(*this, from, to);
}

}  // namespace poise
