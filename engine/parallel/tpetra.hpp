// Tpetra's types as Poise uses them. These headers are slow to compile: include them sparingly.
#pragma once

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_Map.hpp>
#include <Tpetra_MultiVector.hpp>
#include <span>

#include "parallel/communicator.hpp"

namespace poise {

using TpetraMap = Tpetra::Map<int, long long>;
using TpetraVectors = Tpetra::MultiVector<double, int, long long>;

inline Teuchos::RCP<const Teuchos::Comm<int>> teuchos_comm(const Communicator& ranks) {
  return Teuchos::rcp(new Teuchos::MpiComm<int>(ranks.handle()));
}

/// A map whose size Tpetra works out from each rank's count or list of global numbers.
template <class Local>
Teuchos::RCP<const TpetraMap> make_map(const Communicator& ranks, const Local& local) {
  return Teuchos::rcp(new TpetraMap(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), local,
                                    0, teuchos_comm(ranks)));
}

/// This rank's part of a column. Poise's vectors live in host memory, so it stays valid.
inline std::span<double> column(TpetraVectors& vectors, int index = 0) {
  const Teuchos::ArrayRCP<double> data = vectors.getDataNonConst(index);
  return {data.get(), static_cast<std::size_t>(data.size())};
}

}  // namespace poise
