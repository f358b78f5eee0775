#include "io/journal.hpp"

#include <fcntl.h>

#include <algorithm>
#include <set>

namespace poise {
namespace {

/// So many entries, from the given one on.
hdf5::Slab entries_of(const Series& series, std::size_t first, std::size_t count) {
  hdf5::Slab slab{hdf5::Shape(series.shape.size() + 1), series.shape};
  slab.size.insert(slab.size.begin(), count);
  slab.start[0] = first;
  return slab;
}

/// What the old file lacks becomes NaN.
void copy_entries(const hdf5::File& old, const Series& series, const hdf5::Dataset& copy) {
  const std::size_t entries = copy.shape()[0];
  const std::size_t at_once = 1 + (std::size_t{1} << 20U) / series.values.size();
  for (std::size_t first = 0; first < entries; first += at_once) {
    const hdf5::Slab part = entries_of(series, first, std::min(at_once, entries - first));
    std::vector<double> values(part.count(), std::nan(""));
    if (old.has(series.name)) {
      old.dataset(series.name).read(part, values);
    }
    copy.write(part, values);
  }
}

std::vector<Series> ended_series(const hdf5::File& old, const Record& sample) {
  std::set<std::string> going_on;
  std::ranges::transform(sample.series, std::inserter(going_on, going_on.end()), &Series::name);
  std::vector<Series> ended;
  for (const std::string& name : old.datasets("/")) {
    const hdf5::Dataset dataset = old.dataset(name);
    if (!going_on.contains(name) && dataset.chunked()) {
      hdf5::Shape shape = dataset.shape();
      shape.erase(shape.begin());
      ended.push_back({name, dataset.text("units"),
                       std::vector(hdf5::Slab{{}, shape}.count(), std::nan("")), shape});
    }
  }
  return ended;
}

bool same_values(const std::vector<double>& before, const std::vector<double>& now) {
  double scale = 0;
  for (const double value : now) {
    scale = std::max(scale, std::abs(value));
  }
  return std::ranges::equal(before, now,
                            [&](double a, double b) { return !(std::abs(a - b) > 1e-9 * scale); });
}

}  // namespace

void Journal::require_fit(const Path& path, const Record& sample) {
  if (!std::filesystem::exists(path)) {
    return;
  }
  const auto refuse_other = [&](const std::string& name) {
    throw InputError(path.filename().string() + " was begun with another /" + name +
                     ". Keep the keys that decide it, or move that file away.");
  };
  const hdf5::File old = hdf5::File::read(path);
  for (const std::string& name : old.datasets("/")) {
    const hdf5::Dataset dataset = old.dataset(name);
    const std::vector<Series>& list = dataset.chunked() ? sample.series : sample.constants;
    const auto now = std::ranges::find(list, name, &Series::name);
    if (!dataset.chunked()) {
      if (now == list.end() || !same_values(dataset.read(), now->values)) {
        refuse_other(name);
      }
    } else if (now != list.end() &&
               entries_of(*now, 0, dataset.shape()[0]).size != dataset.shape()) {
      refuse_other(name);
    }
  }
}

Journal::Journal(Path path, const Record& sample, std::size_t entries)
    : path_(std::move(path)), entries_(std::filesystem::exists(path_) ? entries : 0) {
  rebuild(sample);
}

void Journal::write_copy(const Record& sample, std::size_t capacity) {
  std::optional<hdf5::File> old;
  if (entries_ > 0) {
    old = hdf5::File::read(path_);
    entries_ = std::min(entries_, old->dataset("time").shape().at(0));
    ended_ = ended_series(*old, sample);
  }
  hdf5::File file = hdf5::File::create(partial_name(path_));
  file.set_integer("format_version", format_version);
  for (const Series& constant : sample.constants) {
    const hdf5::Shape shape = constant.shape.empty() ? hdf5::Shape{1} : constant.shape;
    const hdf5::Dataset dataset = file.add(constant.name, shape);
    dataset.write({hdf5::Shape(shape.size()), shape}, constant.values);
    dataset.set_text("units", constant.units);
  }
  for (const std::vector<Series>* list : {&std::as_const(ended_), &sample.series}) {
    for (const Series& series : *list) {
      const bool single = sample.single_precision && !series.shape.empty();
      const hdf5::Dataset dataset =
          file.add(series.name, entries_of(series, 0, entries_).size, {capacity, single});
      dataset.set_text("units", series.units);
      if (old) {
        copy_entries(*old, series, dataset);
      }
    }
  }
  file.close();
}

void Journal::rebuild(const Record& sample) {
  datasets_.clear();
  file_.reset();
  const std::size_t capacity = capacity_for(entries_);
  try {
    write_copy(sample, capacity);
    OpenFile(partial_name(path_), O_WRONLY).reserve();
    publish(path_);
  } catch (...) {
    discard_partial(path_);
    throw;
  }
  file_ = hdf5::File::update(path_);
  for (const std::vector<Series>* list : {&std::as_const(ended_), &sample.series}) {
    for (const Series& series : *list) {
      datasets_.push_back(file_->dataset(series.name));
    }
  }
  capacity_ = capacity;
}

void Journal::append(const Record& entry) {
  if (entries_ >= capacity_) {
    rebuild(entry);
  }
  if (ended_.size() + entry.series.size() != datasets_.size()) {
    throw std::runtime_error("an entry of " + path_.string() +
                             " has other datasets than the first");
  }
  auto dataset = datasets_.begin();
  for (const std::vector<Series>* list : {&std::as_const(ended_), &entry.series}) {
    for (const Series& series : *list) {
      if (std::next(dataset) == datasets_.end()) {
        file_->flush();
      }
      dataset->resize(entries_of(series, 0, entries_ + 1).size);
      dataset++->write(entries_of(series, entries_, 1), series.values);
    }
  }
  file_->flush();
  ++entries_;
}

void Journal::sync() const { OpenFile(path_, O_WRONLY).sync(); }

}  // namespace poise
