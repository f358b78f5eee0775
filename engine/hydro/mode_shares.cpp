#include "hydro/mode_shares.hpp"

namespace poise {

ModeShares::ModeShares(const Model& model, const std::vector<double>& costs, std::size_t size)
    : size_(size), places_(costs.size()), rings_(size * costs.size() * model.turning.rings()) {
  const Communicator& ranks = model.inner.ranks;
  std::vector<int> order = first_numbers(static_cast<int>(costs.size()));
  std::ranges::stable_sort(order, std::greater(), [&](int number) { return costs[number]; });
  // From the dearest down, each goes to the rank that has least.
  std::vector<double> loads(ranks.size());
  std::vector<std::vector<int>> shares(ranks.size() + 1);
  for (const int number : order) {
    const auto idlest = std::ranges::min_element(loads);
    *idlest += costs[number];
    shares[costs[number] > 0 ? idlest - loads.begin() : ranks.size()].push_back(number);
  }
  own_ = shares[ranks.rank()];

  const Block& block = model.block;
  std::vector<Stretch> sent;
  std::vector<Stretch> received;
  int place = 0;
  for (int rank = 0; rank <= ranks.size(); ++rank) {
    if (rank < ranks.size()) {
      const Lattice other = block.of_rank(block.place[0] + rank * block.ranks[0]);
      sent.push_back({place * size, shares[rank].size() * size,
                      static_cast<std::size_t>(model.turning.rings()), costs.size() * size});
      received.push_back(
          {other.offset[1] * own_.size() * size, other.size[1] * own_.size() * size});
    }
    for (const int number : shares[rank]) {
      places_[number] = place++;
    }
  }
  if (ranks.size() > 1) {
    whole_.resize(block.cells[1] * own_.size() * size);
    exchange_ = ranks.plan(sent, received);
  }
}

void ModeShares::to_whole() {
  if (exchange_) {
    exchange_->forward(rings_.data(), whole_.data());
  }
}

void ModeShares::to_rings() {
  if (exchange_) {
    exchange_->backward(rings_.data(), whole_.data());
  }
}

}  // namespace poise
