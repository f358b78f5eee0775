// Between the mesh and a run's own rows of cells, whose vectors are Cartesian.
#pragma once

#include "induction.hpp"

namespace magnetic {

/// Where the plugin's fields stand among its rows. Each of the first three has one for each
/// dimension. A cell keeps its lower faces; at an upper wall, the last follows from the cell's
/// mean.
struct Slots {
  int dimension;

  static constexpr int field = 0;
  [[nodiscard]] int faces() const { return dimension; }
  [[nodiscard]] int force() const { return 2 * dimension; }
  [[nodiscard]] int work() const { return 3 * dimension; }
  [[nodiscard]] int heating() const { return work() + 1; }
};

/// The mesh must outlive it.
class Rows {
 public:
  Rows(const Mesh& mesh, const poise::Lattice& owned);

  const Slots slots;

  /// Where the values of a run's row lie in an array.
  struct Span {
    std::ptrdiff_t at;
    std::ptrdiff_t stride;
  };
  [[nodiscard]] Span span(int row) const { return {mesh_->at(start(row)), mesh_->strides[inner_]}; }

  void read_gas(int row, const poise::CellRow& cells, Gas& gas) const;
  /// Moves the velocity halfway to that of the cells, and `energy` gets the work that the force
  /// does by that change in a time.
  void read_mean_velocity(int row, const poise::CellRow& cells, const Arrays& force, double dt,
                          Arrays& velocity, Array& energy) const;
  /// Into the owned faces.
  void read_field(const poise::StateRow& row, Arrays& field) const;
  /// Each cell's upper faces, as they follow from its own values.
  void read_upper_faces(const poise::StateRow& row, Arrays& cells) const;
  /// From the bounding faces, into `fields` as the plugin has them.
  void write_field(int row, const Arrays& field, std::span<const Out> fields) const;
  /// With its work.
  void write_force(const poise::StateRow& row, const Arrays& force, const Arrays& velocity) const;

 private:
  [[nodiscard]] poise::Index start(int row) const;
  /// Calls `work(dimension, stride)`, with constants where they can be.
  template <class Work>
  void with_constants(const Work& work) const;
  [[nodiscard]] double upper_face(const poise::StateRow& row, int n, int i) const;

  const Mesh* mesh_;
  poise::Lattice owned_;
  int inner_ = 0;                     ///< the axis along a run's rows
  std::vector<poise::Frame> frames_;  ///< by row, for the axes that have faces
  /// Along a row: what takes a rigid rotation from a cell's centre to halfway between its faces.
  std::vector<double> levers_;
};

}  // namespace magnetic
