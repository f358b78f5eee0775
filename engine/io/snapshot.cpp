#include "io/snapshot.hpp"

#include "diagnostics/fields.hpp"
#include "io/first_rank.hpp"
#include "io/grid_file.hpp"
#include "io/run_folder.hpp"

namespace poise {
namespace {

std::vector<GridArray> grid_arrays(const Mesh& mesh) {
  const Block& block = mesh.block;
  const auto of_cells = [&](const std::string& name, const std::string& units, auto pick) {
    return GridArray{"grid/" + name, units, cell_share(block), [&, pick](std::span<double> values) {
                       auto next = values.begin();
                       for (int row = 0; row < block.rows(); ++row) {
                         next = std::copy_n(pick(mesh.cells(block.row_start(row))), block.size[0],
                                            next);
                       }
                     }};
  };
  std::vector<GridArray> arrays{
      of_cells("height", "cm", [](const CellShape<In>& row) { return row.height; }),
      of_cells("volume", volume_units(block.dimension),
               [](const CellShape<In>& row) { return row.volume; })};
  for (int axis = 0; axis < block.dimension; ++axis) {
    arrays.push_back(of_cells({"xyz"[axis]}, "cm",
                              [axis](const CellShape<In>& row) { return row.position[axis]; }));
  }
  arrays.push_back({"grid/nodes", "cm", node_share(block), [&](std::span<double> values) {
                      auto next = values.begin();
                      own_nodes(block).for_each([&](const Index& node) {
                        Vec3 fraction{0, 0, block.axisymmetric() ? 0.5 : 0};
                        for (int axis = 0; axis < block.axes; ++axis) {
                          fraction[axis] = 1.0 * block.global(node)[axis] / block.cells[axis];
                        }
                        const Vec3 position = mesh.geometry.grid().position(fraction);
                        next = std::copy(position.begin(), position.end(), next);
                      });
                    }});
  return arrays;
}

using Describe = std::function<void(const hdf5::File&)>;

/// Copies the arrays of one file into another, compressed. One rank does it, a few planes at a
/// time, as a compressed file cannot claim its space beforehand.
void pack(const Path& from, const Path& to, const Describe& describe,
          const std::vector<GridArray>& arrays, bool single) {
  const hdf5::File source = hdf5::File::read(from);
  hdf5::File file = hdf5::File::create(to);
  file.set_integer("format_version", format_version);
  describe(file);
  for (const GridArray& array : arrays) {
    const hdf5::Shape& shape = array.share.whole;
    hdf5::Slab part{hdf5::Shape(shape.size()), shape};
    const std::size_t planes =
        std::clamp<std::size_t>((shape[0] << 17U) / part.count(), 1, shape[0]);
    part.size[0] = planes;
    const hdf5::Dataset packed = file.add(array.name, shape, {0, single, part.size});
    packed.set_text("units", array.units);
    for (; part.start[0] < shape[0]; part.start[0] += planes) {
      part.size[0] = std::min(planes, shape[0] - part.start[0]);
      std::vector<double> values(part.count());
      source.dataset(array.name).read(part, values);
      packed.write(part, values);
    }
  }
  file.close();
}

void write_packed(const Path& path, const Communicator& ranks, const Describe& describe,
                  const std::vector<GridArray>& arrays, bool single) {
  const Path unpacked = path.parent_path() / file_name::unpacked;
  write_grid_file(
      unpacked, ranks, [](const hdf5::File& /*file*/) {}, arrays);
  on_first_rank(ranks, [&] {
    std::error_code ignored;
    try {
      pack(unpacked, partial_name(path), describe, arrays, single);
      publish(path);
    } catch (...) {
      discard_partial(path);
      std::filesystem::remove(unpacked, ignored);
      throw;
    }
    std::filesystem::remove(unpacked, ignored);
  });
}

}  // namespace

std::string snapshot_name(std::size_t number) {
  const std::string digits = std::to_string(number);
  return "snapshot_" + std::string(5 - std::min<std::size_t>(digits.size(), 5), '0') + digits +
         ".h5";
}

void describe_moment(const hdf5::File& file, const Simulation& simulation) {
  file.set_number("time", simulation.counters().time);
  file.set_integer("step", simulation.counters().steps);
  file.set_text("case", simulation.setup().json);
}

void write_snapshot(const Path& path, const Simulation& simulation, const SurveyView& survey) {
  const Model& model = simulation.model();
  const Communicator& ranks = model.mesh.ranks;
  const Settings& settings = simulation.setup().settings;
  std::vector<GridArray> grid = grid_arrays(model.mesh);
  for (GridArray& array : grid) {
    array.units = settings.labelled(array.units);
  }
  std::vector<GridArray> fields;
  for (const OutputField& field : snapshot_fields(simulation.setup(), model)) {
    // An analysis may communicate, so its turn is now.
    fields.push_back({"fields/" + field.name, settings.labelled(field.units),
                      cell_share(model.block),
                      [&survey, field,
                       given = field.analysis != nullptr ? survey.field(field.name)
                                                         : CellValues()](std::span<double> out) {
                        if (field.analysis != nullptr) {
                          std::ranges::copy(given, out.begin());
                        } else {
                          field.fill(survey.flow(), out);
                        }
                      }});
  }
  const auto describe = [&](const hdf5::File& file) { describe_moment(file, simulation); };
  if (!settings.output.packed()) {
    std::ranges::move(fields, std::back_inserter(grid));
    write_grid_file(path, ranks, describe, grid);
    return;
  }
  const Path shared = path.parent_path() / file_name::grid;
  if (ranks.any(ranks.rank() == 0 && !std::filesystem::exists(shared))) {
    write_packed(
        shared, ranks, [](const hdf5::File& /*file*/) {}, grid, false);
  }
  const auto describe_and_link = [&](const hdf5::File& file) {
    describe(file);
    file.link("/grid", file_name::grid);
  };
  write_packed(path, ranks, describe_and_link, fields, true);
}

}  // namespace poise
