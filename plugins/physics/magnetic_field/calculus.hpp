// Stokes's and Gauss's theorems on the mesh. Faces hold the field's component across them, in G,
// and edges hold integrals: a vector potential along them, or the field round them.
#pragma once

#include "mesh.hpp"

namespace magnetic {

/// `to` is `from`, or zero without that, plus the curl of a potential. The two may be the same.
void add_curl(const Mesh& mesh, const Arrays* from, const Arrays& potential, Arrays& to);

/// The field's integral round each edge of a row, which is 4 pi/c times the current along it. That
/// is the transpose of the curl. The field needs its ghosts.
void find_current(const Mesh& mesh, const Arrays& field, int axis, const Row& row, Out current);

/// The flux out of each cell of a row, from the bounding faces.
void find_outflow(const Mesh& mesh, const Arrays& field, const Row& row, Out outflow);

/// This rank's part of the sum of two arrays' products, times a weight.
double sum_of_products(const Mesh& mesh, Place place, const Measure& weight, const Array& one,
                       const Array& other);

/// This rank's part, erg.
double energy_of(const Mesh& mesh, const Arrays& field);

/// This rank's sums over the cells' volumes, of the square of the field's divergence times the
/// cell's size. It is taken from the faces, and then by central differences between the cells.
/// The field needs its ghosts, and `means` are its values in the cells, with theirs.
std::array<double, 2> divergence_squares(const Mesh& mesh, const Arrays& field,
                                         const Arrays& means);

}  // namespace magnetic
