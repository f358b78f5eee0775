// State vectors. They are Tpetra vectors, whose memory the kernels use in place, and they are
// recycled, so that steps allocate none.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "parallel/communicator.hpp"
#include "poise/integrator.hpp"

namespace poise {

class VectorSpace final : public Vectors {
 public:
  /// Called on all ranks. Without MPI it has plain vectors and no map, which is enough to set a run
  /// up.
  VectorSpace(const Communicator& ranks, std::size_t size);
  ~VectorSpace() override;
  VectorSpace(const VectorSpace&) = delete;
  VectorSpace& operator=(const VectorSpace&) = delete;

  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] std::size_t global_size() const;
  [[nodiscard]] StateVector take() override;
  /// The same, but `vector` itself if the caller alone holds it, since that one is in cache.
  [[nodiscard]] StateVector take_or_reuse(const StateVector& vector) {
    constexpr long sole_holder = 2;  // The pool holds it too.
    return vector.use_count() == sole_holder ? vector : take();
  }
  /// Frees those that nobody holds.
  void trim();

  /// Defined in solver/tpetra_space.hpp.
  struct Map;
  [[nodiscard]] const Map& map() const { return *map_; }

 private:
  std::size_t size_;
  std::unique_ptr<Map> map_;
  std::vector<StateVector> pool_;
};

}  // namespace poise
