#include "io/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <numeric>

namespace poise::hdf5 {
namespace {

std::vector<hsize_t> extents(const Shape& shape) { return {shape.begin(), shape.end()}; }

/// The innermost message on HDF5's error stack or, where that quotes the system's, just that.
std::string last_error() {
  std::string message = "unknown error";
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* text) {
    if (depth == 0 && error->desc != nullptr) {
      *static_cast<std::string*>(text) = error->desc;
    }
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &message);
  const std::string opening = "error message = '";
  if (const std::size_t at = message.find(opening); at != std::string::npos) {
    message.erase(0, at + opening.size());
    message = message.substr(0, message.find('\''));
  }
  return message;
}

Handle file_access() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // The folder has a lock of its own, and a reader must not be able to stop a run.
  H5Pset_file_locking(access, false, true);
  // Without a chunk cache, a new row of a large chunk is written alone.
  H5Pset_cache(access, 0, 0, 0, 0);
  return access;
}

Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, H5T_VARIABLE);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}

Handle simple_space(const Shape& shape) {
  return Handle(H5Screate_simple(static_cast<int>(shape.size()), extents(shape).data(), nullptr));
}

}  // namespace

void start_library() {
  H5dont_atexit();
  H5open();
}

std::size_t Slab::count() const {
  return std::accumulate(size.begin(), size.end(), std::size_t{1}, std::multiplies());
}

Handle::~Handle() {
  if (id_ >= 0) {
    H5Idec_ref(id_);
  }
}

void Object::check(std::int64_t status) const {
  if (status < 0) {
    throw std::runtime_error(task_ + ": " + last_error());
  }
}

Handle Object::own(std::int64_t id) const {
  check(id);
  return Handle(id);
}

void Object::set(const std::string& attribute, std::int64_t type, const void* value) const {
  const Handle scalar(H5Screate(H5S_SCALAR));
  check(
      H5Awrite(own(H5Acreate2(handle_, attribute.c_str(), type, scalar, H5P_DEFAULT, H5P_DEFAULT)),
               type, value));
}

void Object::get(const std::string& attribute, std::int64_t type, void* value) const {
  const Handle opened = own(H5Aopen(handle_, attribute.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(own(H5Aget_space(opened))) != 1) {
    throw std::runtime_error(task_ + ": the attribute " + attribute + " is not a single value");
  }
  check(H5Aread(opened, type, value));
}

void Object::set_integer(const std::string& attribute, long long value) const {
  set(attribute, H5T_NATIVE_LLONG, &value);
}

void Object::set_number(const std::string& attribute, double value) const {
  set(attribute, H5T_NATIVE_DOUBLE, &value);
}

void Object::set_text(const std::string& attribute, const std::string& value) const {
  const char* letters = value.c_str();
  set(attribute, text_type(), &letters);
}

double Object::number(const std::string& attribute) const {
  double value = 0;
  get(attribute, H5T_NATIVE_DOUBLE, &value);
  return value;
}

long long Object::integer(const std::string& attribute) const {
  long long value = 0;
  get(attribute, H5T_NATIVE_LLONG, &value);
  return value;
}

std::string Object::text(const std::string& attribute) const {
  char* letters = nullptr;
  get(attribute, text_type(), &letters);
  std::string value = letters != nullptr ? letters : "";
  H5free_memory(letters);
  return value;
}

Shape Dataset::shape() const {
  std::vector<hsize_t> sizes(H5S_MAX_RANK);
  const int rank = H5Sget_simple_extent_dims(own(H5Dget_space(handle_)), sizes.data(), nullptr);
  check(rank);
  return {sizes.begin(), sizes.begin() + rank};
}

bool Dataset::chunked() const {
  return H5Pget_layout(own(H5Dget_create_plist(handle_))) == H5D_CHUNKED;
}

void Dataset::resize(const Shape& shape) const {
  check(H5Dset_extent(handle_, extents(shape).data()));
}

Handle Dataset::select(const Slab& slab) const {
  Handle space = own(H5Dget_space(handle_));
  if (H5Sget_simple_extent_ndims(space) != static_cast<int>(slab.size.size())) {
    throw std::runtime_error(task_ + ": an array has the wrong number of axes");
  }
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, extents(slab.start).data(), nullptr,
                            extents(slab.size).data(), nullptr));
  return space;
}

void Dataset::read(const Slab& slab, std::span<double> values) const {
  check(H5Dread(handle_, H5T_NATIVE_DOUBLE, simple_space(slab.size), select(slab), H5P_DEFAULT,
                values.data()));
}

std::vector<double> Dataset::read() const {
  const Slab whole{Shape(shape().size()), shape()};
  std::vector<double> values(whole.count());
  if (!values.empty()) {
    read(whole, values);
  }
  return values;
}

void Dataset::write(const Slab& slab, std::span<const double> values) const {
  const Handle transfer(H5Pcreate(H5P_DATASET_XFER));
  if (collective_) {
    check(H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE));
  }
  check(H5Dwrite(handle_, H5T_NATIVE_DOUBLE, simple_space(slab.size), select(slab), transfer,
                 values.data()));
}

File::File(std::int64_t id, std::string task, bool collective)
    : Object(Handle(id), std::move(task)), collective_(collective) {
  check(id);
}

File::~File() {
  if (collective_) {
    handle_.release();
  }
}

File File::create(const Path& path) {
  const Handle access = file_access();
  return {H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access),
          "cannot write " + path.string()};
}

File File::read(const Path& path) {
  const Handle access = file_access();
  return {H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), "cannot read " + path.string()};
}

File File::update(const Path& path, const Communicator& ranks) {
  const Handle access = file_access();
  const std::string failure = "cannot write " + path.string();
  if (ranks.size() == 1) {
    return {H5Fopen(path.c_str(), H5F_ACC_RDWR, access), failure};
  }
  H5Pset_fapl_mpio(access, ranks.handle(), MPI_INFO_NULL);
  H5Pset_all_coll_metadata_ops(access, true);  // One rank reads the structure for all.
  // MPI-IO is given only the file's own name. ROMIO takes a colon for the end of a file system's
  // prefix, and Open MPI's layer aborts on a long path.
  const Path before = std::filesystem::current_path();
  std::filesystem::current_path(std::filesystem::absolute(path).parent_path());
  const hid_t id = H5Fopen(path.filename().c_str(), H5F_ACC_RDWR, access);
  std::filesystem::current_path(before);
  return {id, failure, true};
}

Dataset File::add(const std::string& name, const Shape& shape, const Storage& storage) const {
  const Handle link(H5Pcreate(H5P_LINK_CREATE));
  H5Pset_create_intermediate_group(link, 1);
  H5Pset_char_encoding(link, H5T_CSET_UTF8);
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  H5Pset_alloc_time(layout, storage.chunk.empty() ? H5D_ALLOC_TIME_EARLY : H5D_ALLOC_TIME_INCR);
  H5Pset_fill_time(layout, H5D_FILL_TIME_NEVER);
  H5Pset_obj_track_times(layout, false);  // Equal runs write equal bytes.
  const int rank = static_cast<int>(shape.size());
  std::vector<hsize_t> largest = extents(shape);
  if (storage.capacity > 0) {
    constexpr std::size_t most_values = 1U << 28U;  // A chunk holds less than 4 GB.
    Slab entry{{}, shape};
    entry.size[0] = 1;
    largest[0] = std::min(storage.capacity, std::max<std::size_t>(most_values / entry.count(), 1));
    H5Pset_chunk(layout, rank, largest.data());
    largest[0] = storage.capacity;
  } else if (!storage.chunk.empty()) {
    check(H5Pset_chunk(layout, rank, extents(storage.chunk).data()));
    check(H5Pset_shuffle(layout));
    check(H5Pset_deflate(layout, 1));  // Higher levels gain little on turbulence.
  }
  const hid_t type = storage.single ? H5T_IEEE_F32LE : H5T_IEEE_F64LE;
  const Handle space(H5Screate_simple(rank, extents(shape).data(), largest.data()));
  return {own(H5Dcreate2(handle_, name.c_str(), type, space, link, layout, H5P_DEFAULT)), task_,
          collective_};
}

void File::link(const std::string& name, const std::string& other_file) const {
  check(H5Lcreate_external(other_file.c_str(), name.c_str(), handle_, name.c_str(), H5P_DEFAULT,
                           H5P_DEFAULT));
}

Dataset File::add_values(const std::string& name, std::span<const double> values) const {
  Dataset added = add(name, {values.size()});
  if (!values.empty()) {
    added.write({{0}, {values.size()}}, values);
  }
  return added;
}

bool File::has(const std::string& name) const {
  return H5Lexists(handle_, name.c_str(), H5P_DEFAULT) > 0;
}

Dataset File::dataset(const std::string& name) const {
  return {own(H5Dopen2(handle_, name.c_str(), H5P_DEFAULT)), task_, collective_};
}

std::vector<std::string> File::datasets(const std::string& group) const {
  std::vector<std::string> names;
  const auto note = [](hid_t parent, const char* name, const H5L_info_t*, void* list) {
    if (H5Iget_type(Handle(H5Oopen(parent, name, H5P_DEFAULT))) == H5I_DATASET) {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    }
    return 0;
  };
  check(H5Lvisit_by_name(handle_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, note, &names,
                         H5P_DEFAULT));
  return names;
}

void File::flush() const { check(H5Fflush(handle_, H5F_SCOPE_LOCAL)); }

void File::close() { check(H5Fclose(handle_.release())); }

}  // namespace poise::hdf5
