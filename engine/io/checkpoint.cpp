#include "io/checkpoint.hpp"

#include <numeric>

#include "io/grid_file.hpp"
#include "io/hash.hpp"
#include "io/snapshot.hpp"
#include "text/json.hpp"

namespace poise {
namespace {

constexpr const char* damaged = "the checkpoint is damaged: ";

std::uint64_t hash(std::uint64_t place, double value) {
  return scramble(scramble(place + 1) ^ std::bit_cast<std::uint64_t>(value));
}

/// The same for any number of ranks.
double checksum(const Mesh& mesh, FieldRows<In> rows) {
  const Block& block = mesh.block;
  std::uint32_t sum = 0;
  for (int row = 0; row < block.rows(); ++row) {
    const long long first = block.number(block.global(block.row_start(row)));
    const In values = rows[row];
    for (int i = 0; i < block.size[0]; ++i) {
      sum += hash(first + i, values[i]);
    }
  }
  return std::fmod(mesh.ranks.sum(sum), 0x1p32);
}

std::uint32_t checksum(const SavedValues& values) {
  std::uint64_t sum = 0;
  for (const auto& [name, numbers] : values) {
    sum = std::accumulate(name.begin(), name.end(), sum,
                          [](std::uint64_t so_far, unsigned char c) { return hash(so_far, c); });
    sum = std::accumulate(numbers.begin(), numbers.end(), sum, hash);
  }
  return sum;
}

/// Turns any failure to read into an InputError on all ranks.
void read_together(const Communicator& ranks, const std::function<void()>& work) {
  try {
    ranks.together(work);
  } catch (const SharedError& error) {
    throw InputError(damaged + std::string(error.what()));
  }
}

}  // namespace

void write_checkpoint(const Path& path, const Simulation& simulation, SavedState saved) {
  const Model& model = simulation.model();
  const Layout& layout = model.layout;
  std::vector<GridArray> arrays;
  for (const auto& [name, field] : saved.fields) {
    saved.values["checksums/" + name] = {checksum(model.mesh, field)};
    arrays.push_back({"vectors/" + name, "cgs", cell_share(model.block),
                      [&layout, rows = field](std::span<double> values) {
                        auto next = values.begin();
                        for (int row = 0; row < layout.rows; ++row) {
                          next = std::copy_n(rows[row], layout.width, next);
                        }
                      }});
  }
  save_identity(model, saved.values);

  const auto describe = [&](const hdf5::File& file) {
    describe_moment(file, simulation);
    file.set_integer("checksum", checksum(saved.values));
    for (const auto& [name, values] : saved.values) {
      file.add_values("values/" + name, values);
    }
  };
  write_grid_file(path, model.mesh.ranks, describe, arrays);
}

std::string case_of(const Path& checkpoint) {
  try {
    return hdf5::File::read(checkpoint).text("case");
  } catch (const std::exception& error) {
    throw InputError(damaged + std::string(error.what()));
  }
}

std::optional<double> time_of(const Path& checkpoint) {
  try {
    return hdf5::File::read(checkpoint).number("time");
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

int defaults_version_of(const Path& checkpoint) {
  try {
    // Release 1.0 did not know the key.
    return parse_json(case_of(checkpoint)).value("defaults_version", 1);
  } catch (const std::exception&) {
    return CaseDefaults::newest_version;
  }
}

Checkpoint::Checkpoint(const Path& path, const Case& setup, const Communicator& ranks)
    : setup_(&setup), ranks_(ranks) {
  read_together(ranks, [&] { load(path); });
  check_case_identity(setup, values_, *changes_);
  const auto recorded = values_.find("output/probes_length");
  if (const std::string moved = changes_->under({"output.probes"});
      !moved.empty() && !setup.settings.output.probes.empty() && recorded != values_.end() &&
      recorded->second.at(0) > 0) {
    throw InputError(moved +
                     ", but the columns of probes.csv would then mix two places. Keep the probes, "
                     "or stop them with output.probes=[].");
  }
  if (!changes_
           ->under({"problem", "flux", "wellbalance", "reconstruction", "sources", "boundaries",
                    "walls", "network", "physics", "buoyancy_floor", "solver", "time.integrator"})
           .empty()) {
    forget_scheme();
  }
  if (!changes_->under({"time.step", "time.integrator"}).empty()) {
    std::erase_if(values_,
                  [](const auto& entry) { return entry.first.starts_with("step_control/"); });
  }
}

void Checkpoint::forget_scheme() {
  same_scheme_ = false;
  std::erase_if(values_, [](const auto& entry) { return entry.first.starts_with("integrator/"); });
}

void Checkpoint::require_same_physics(const Case& next) const {
  const Changes changes(setup_->json, next.json);
  if (const std::string difference =
          other_physics(next, values_, changes, setup_->grid->axisymmetric());
      !difference.empty()) {
    throw Misfit(difference);
  }
  if (const std::string difference = changes.under({"eos", "species"}); !difference.empty()) {
    throw Misfit("gas: " + difference);
  }
}

void Checkpoint::load(const Path& path) {
  const hdf5::File& file = file_.emplace(hdf5::File::read(path));
  if (const long long version = file.integer("format_version"); version > format_version) {
    throw InputError("the checkpoint has format_version " + std::to_string(version) +
                     ", but Poise " POISE_VERSION " reads only up to " +
                     std::to_string(format_version) + ". Resume it with a newer Poise.");
  }
  for (const std::string& name : file.datasets("values")) {
    values_[name] = file.dataset("values/" + name).read();
  }
  if (file.integer("checksum") != checksum(values_)) {
    throw std::runtime_error("/values does not match its checksum");
  }
  changes_.emplace(file.text("case"), setup_->json);
}

std::unique_ptr<Simulation> Checkpoint::restore() const {
  return std::make_unique<Simulation>(*setup_, ranks_, values_,
                                      static_cast<const SavedFields&>(*this));
}

void Checkpoint::require_fit(const Equilibrium& model) const {
  check_model_identity(model, values_, *changes_);
}

bool Checkpoint::read(const std::string& name, const Domain& domain, FieldRows<Out> rows) const {
  if (!(same_scheme_ || name.starts_with("state/")) || !values_.contains("checksums/" + name)) {
    return false;
  }
  const Layout& layout = domain.layout;
  std::vector<double> values(domain.block.count());
  double expected = 0;
  read_together(ranks_, [&] {
    file_->dataset("vectors/" + name).read(cell_share(domain.block).part, values);
    expected = values_.at("checksums/" + name).at(0);
  });
  for (int row = 0; row < layout.rows; ++row) {
    std::copy_n(&values[std::size_t{1} * row * layout.width], layout.width, rows[row]);
  }
  if (checksum(domain.mesh, {rows.first, rows.stride}) != expected) {
    throw InputError(damaged + ("/vectors/" + name) + " does not match its checksum");
  }
  return true;
}

}  // namespace poise
