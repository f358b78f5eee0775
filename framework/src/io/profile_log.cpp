#include "io/profile_log.hpp"

#include <fcntl.h>

namespace poise {
namespace {

/// Visits what grows with time, with its shape at so many entries. The time comes last, so an entry
/// that has a time is whole.
void for_each_series(const Profiles& profiles, std::size_t entries,
                     const std::function<void(const Profile&, const hdf5::Shape&)>& visit) {
  for (const Profile& profile : profiles.columns) {
    visit(profile, {entries, profile.values.size()});
  }
  for (const Profile& profile : profiles.numbers) {
    visit(profile, {entries});
  }
}

/// What the old file lacks becomes NaN.
void copy_entries(const hdf5::File& old, const std::string& name, const hdf5::Dataset& copy) {
  const hdf5::Shape shape = copy.shape();
  const hdf5::Slab all{hdf5::Shape(shape.size()), shape};
  std::vector<double> values(all.count(), std::nan(""));
  if (old.has(name)) {
    old.dataset(name).read(all, values);
  }
  copy.write(all, values);
}

}  // namespace

ProfileLog::ProfileLog(Path path, const Profiles& sample, std::size_t entries)
    : path_(std::move(path)), entries_(std::filesystem::exists(path_) ? entries : 0) {
  rebuild(sample);
}

void ProfileLog::rebuild(const Profiles& sample) {
  datasets_.clear();
  file_.reset();
  std::optional<hdf5::File> old;
  if (entries_ > 0) {
    old = hdf5::File::read(path_);
    entries_ = std::min(entries_, old->dataset("time").shape().at(0));
  }
  const std::size_t capacity = entries_ + entries_ / 2 + 16;
  try {
    hdf5::File file = hdf5::File::create(partial_name(path_));
    file.set_integer("format_version", format_version);
    for (const Profile& profile : sample.layers) {
      file.add_values(profile.name, profile.values).set_text("units", profile.units);
    }
    for_each_series(sample, entries_, [&](const Profile& profile, const hdf5::Shape& shape) {
      const hdf5::Dataset series = file.add(profile.name, shape, capacity);
      series.set_text("units", profile.units);
      if (entries_ > 0) {
        copy_entries(*old, profile.name, series);
      }
    });
    file.close();
    OpenFile(partial_name(path_), O_WRONLY).reserve();
    publish(path_);
  } catch (...) {
    discard_partial(path_);
    throw;
  }

  file_ = hdf5::File::update(path_);
  for_each_series(sample, entries_, [&](const Profile& profile, const hdf5::Shape&) {
    datasets_.push_back(file_->dataset(profile.name));
  });
  capacity_ = capacity;
}

void ProfileLog::append(const Profiles& entry) {
  if (entries_ >= capacity_) {
    rebuild(entry);
  }
  auto dataset = datasets_.begin();
  for_each_series(entry, entries_ + 1, [&](const Profile& profile, const hdf5::Shape& shape) {
    if (std::next(dataset) == datasets_.end()) {
      file_->flush();
    }
    hdf5::Slab last{hdf5::Shape(shape.size()), shape};
    last.start[0] = entries_;
    last.size[0] = 1;
    dataset->resize(shape);
    dataset++->write(last, profile.values);
  });
  file_->flush();
  ++entries_;
}

void ProfileLog::sync() const { OpenFile(path_, O_WRONLY).sync(); }

}  // namespace poise
