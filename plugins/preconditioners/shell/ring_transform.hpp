// Fourier transforms of the unknowns round the rings of a shell. Each rank ends up with its
// slab of a meridian, for its share of the modes.
#pragma once

#include "shell/meridian_jacobian.hpp"
#include "support/ring_fft.hpp"

namespace poise {

/// One mode on a slab: the real parts of all fields, and then the imaginary ones. Azimuthal
/// components are divided by i.
using ModeValues = std::vector<CellValues>;

class RingTransform {
 public:
  /// Called on all ranks, as are `forward` and `backward`.
  explicit RingTransform(const MeridianJacobian& meridian);
  RingTransform(const RingTransform&) = delete;
  RingTransform& operator=(const RingTransform&) = delete;

  /// This rank's modes. The ranks of a slab take them in turn, as high ones are cheaper.
  [[nodiscard]] const std::vector<int>& modes() const { return modes_; }

  void forward(const StageVector& vector);
  /// These copy the amplitudes of `modes()[index]`.
  void get(int index, ModeValues& values);
  void put(int index, const ModeValues& values);
  void backward(const StageVector& vector);

  /// Whether the rings are single cells, all on this rank. They are then their own mode 0, and the
  /// next two do what the four above would.
  [[nodiscard]] bool is_idle() const { return length_ == 1 && !exchange_; }
  void read(const StageVector& vector, ModeValues& values);
  void write(const ModeValues& values, const StageVector& vector);

 private:
  /// Where this rank's modes of another rank's cells lie, and its modes of this rank's cells.
  struct Peer {
    std::size_t first;  ///< of its cells, within the slab
    std::size_t cells;
    Out theirs;
    std::size_t ours;  ///< in `spectrum_`
  };

  /// A ring's row of one field of ModeValues.
  [[nodiscard]] Out amplitudes(int m, int ring, int field);
  /// Asks for the memory of those of all fields.
  void fetch(int m, int ring);
  void separate(int ring);
  void merge(int ring);
  template <class Copy>
  void for_each_run(int index, const Copy& copy);

  const Lattice* block_;
  const Ranks* ranks_;
  OddFields odd_;
  int fields_;
  int length_;
  int field_stride_;
  RingFft fft_;
  std::vector<int> modes_;
  std::vector<Peer> peers_;
  AlignedDoubles spectrum_;  ///< this rank's cells, by the rank that takes the mode
  AlignedDoubles received_;
  std::unique_ptr<Exchange> exchange_;  ///< between those two; null on one rank
};

}  // namespace poise
