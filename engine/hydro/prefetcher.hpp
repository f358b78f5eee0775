// Knows what the residual's sweep will read and write next, and asks for it in time.
#pragma once

#include "background/method_tables.hpp"
#include "hydro/lookahead.hpp"
#include "hydro/primitives.hpp"

namespace poise {

class Prefetcher {
 public:
  Prefetcher(const Equilibrium& model, const Primitives& primitives, const MethodTables& tables,
             const std::vector<RowTable>& coefficients)
      : model_(&model), primitives_(&primitives), tables_(&tables), coefficients_(&coefficients) {}
  /// Once the coefficients are all there.
  void find_cold_rows();

  /// Notes what the visits after the given one will need, if so many fields of `result` are
  /// written.
  void plan(std::size_t visit, const Blend& blend, In result, int written);
  /// Asks for one of so many equal parts of that.
  void fetch(int shares) { lookahead_.fetch(shares); }

 private:
  /// Calls `use(rows)` for the coefficients that a visit reads.
  template <class Use>
  void for_coefficients(const Index& start, const Use& use) const;

  const Equilibrium* model_;
  const Primitives* primitives_;
  const MethodTables* tables_;
  const std::vector<RowTable>* coefficients_;
  Lookahead lookahead_;
  ColdRows cold_rows_;
};

}  // namespace poise
