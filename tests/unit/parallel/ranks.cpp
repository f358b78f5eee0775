#include <doctest/doctest.h>

#include <numeric>

#include "parallel/communicator.hpp"
#include "parallel/gather.hpp"
#include "poise/errors.hpp"

namespace poise {
namespace {

TEST_CASE("an exchange transposes a matrix of which each rank has a row") {
  const Communicator ranks = Communicator::world();
  const std::size_t size = ranks.size();
  // Two runs of three values for each pair of ranks, with gaps between.
  std::vector<Stretch> from;
  std::vector<Stretch> to;
  for (std::size_t rank = 0; rank < size; ++rank) {
    from.push_back({4 * rank, 3, 2, 4 * size});
    to.push_back({6 * rank, 6});
  }
  std::vector<double> mine(8 * size);
  std::iota(mine.begin(), mine.end(), 1000.0 * ranks.rank());
  std::vector<double> theirs(6 * size);
  const std::unique_ptr<Exchange> exchange = ranks.plan(from, to);
  exchange->forward(mine.data(), theirs.data());
  for (std::size_t n = 0; n < theirs.size(); ++n) {
    const std::size_t expected = 1000 * (n / 6) + 4 * (ranks.rank() + n % 6 / 3 * size) + n % 3;
    CHECK(theirs[n] == expected);
  }
  std::vector<double> back(mine.size(), -1);
  exchange->backward(back.data(), theirs.data());
  for (std::size_t n = 0; n < back.size(); ++n) {
    CHECK(back[n] == (n % 4 == 3 ? -1 : mine[n]));
  }
}

TEST_CASE("a group sums over its own ranks") {
  const Communicator ranks = Communicator::world();
  const int evens = (ranks.size() + 1) / 2;
  CHECK(ranks.group(ranks.rank() % 2, 0)->sum(1.0) ==
        (ranks.rank() % 2 == 0 ? evens : ranks.size() - evens));
}

TEST_CASE("a gather fetches the next rank's cell") {
  const Communicator ranks = Communicator::world();
  const int next = (ranks.rank() + 1) % ranks.size();
  Gather gather(ranks, {ranks.rank()}, {next}, 1);
  gather.offered(0)[0] = 7.0 + ranks.rank();
  gather.exchange();
  CHECK(gather.wanted(0)[0] == 7.0 + next);
}

TEST_CASE("an error on the last rank is thrown on all") {
  const Communicator ranks = Communicator::world();
  const auto work = [&] {
    if (ranks.rank() + 1 == ranks.size()) {
      throw InputError("bad");
    }
  };
  CHECK_THROWS_WITH_AS(ranks.together(work), "bad", InputError);
}

}  // namespace
}  // namespace poise
