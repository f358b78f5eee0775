// run.xdmf: the snapshots as a time series, for ParaView and VisIt.
#pragma once

#include <span>

#include "io/files.hpp"
#include "mesh/block.hpp"

namespace poise {

/// For one rank to use.
class XdmfSeries {
 public:
  /// `times` are those of the snapshots in the file's folder. One that is gone is left out.
  void write(const Path& path, const Block& block, std::span<const double> times);

 private:
  /// Of each snapshot, as a resumed run may choose other fields.
  std::vector<std::string> grids_;
};

}  // namespace poise
