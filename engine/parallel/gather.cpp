#include "parallel/gather.hpp"

#include <Tpetra_Import.hpp>

#include "parallel/tpetra.hpp"

namespace poise {

struct Gather::Vectors {
  Vectors(const Teuchos::RCP<const TpetraMap>& from, const Teuchos::RCP<const TpetraMap>& to,
          int fields)
      : import(from, to), offered(from, fields), wanted(to, fields) {
    for (int field = 0; field < fields; ++field) {
      offered_columns.push_back(column(offered, field));
      wanted_columns.push_back(column(wanted, field));
    }
  }

  Tpetra::Import<int, long long> import;
  TpetraVectors offered;
  TpetraVectors wanted;
  std::vector<std::span<double>> offered_columns;
  std::vector<std::span<double>> wanted_columns;
};

Gather::Gather(const Communicator& ranks, const std::vector<long long>& offered,
               const std::vector<long long>& wanted, int fields)
    : vectors_(std::make_unique<Vectors>(
          make_map(ranks, Teuchos::ArrayView<const long long>(offered)),
          make_map(ranks, Teuchos::ArrayView<const long long>(wanted)), fields)) {}

Gather::~Gather() = default;

std::span<double> Gather::offered(int field) { return vectors_->offered_columns[field]; }

std::span<const double> Gather::wanted(int field) const { return vectors_->wanted_columns[field]; }

void Gather::exchange() {
  vectors_->wanted.doImport(vectors_->offered, vectors_->import, Tpetra::INSERT);
}

}  // namespace poise
