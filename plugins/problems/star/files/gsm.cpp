// GSM, GYRE's own format: an HDF5 file with the star's figures as attributes, and a dataset for
// each column. Versions 0.00 to 1.20, as GYRE's manual describes them.
#include <hdf5.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "formats.hpp"

namespace star {
namespace {

/// Closes what it holds, which is negative if the call that gave it has failed.
class Id {
 public:
  explicit Id(hid_t id) : id_(id) {}
  ~Id() { std::ignore = id_ >= 0 && H5Idec_ref(id_) >= 0; }
  Id(const Id&) = delete;
  Id& operator=(const Id&) = delete;
  [[nodiscard]] hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

hid_t open_image(std::string& bytes) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Id access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_fapl_core(*access, bytes.size(), false);
  H5Pset_file_image(*access, bytes.data(), bytes.size());
  // HDF5 wants a name that no file has.
  return H5Fopen("/dev/null/model", H5F_ACC_RDONLY, *access);
}

std::optional<double> attribute(const Id& file, const char* name) {
  const Id found(H5Aopen(*file, name, H5P_DEFAULT));
  double value = 0;
  return H5Sget_simple_extent_npoints(*Id(H5Aget_space(*found))) == 1 &&
                 H5Aread(*found, H5T_NATIVE_DOUBLE, &value) >= 0
             ? std::optional(value)
             : std::nullopt;
}

}  // namespace

ProfileFile read_gsm(const std::string& path, std::string bytes) {
  ProfileFile model(path, Format::gsm);
  const Id file(open_image(bytes));
  if (*file < 0) {
    model.refuse("this HDF5 file is damaged or cut off. Copy it again");
  }
  const std::optional<double> points = attribute(file, "n");
  const std::optional<double> mass = attribute(file, "M_star");
  if (!points || !mass || !(*points >= 1 && *points < 1e7)) {
    model.refuse(
        "this is an HDF5 file, but not a model in GYRE's format GSM: it lacks n or M_star");
  }
  model.set_header("radius_cm", attribute(file, "R_star").value_or(0));
  model.set_header("lum_erg_s", attribute(file, "L_star").value_or(0));
  // Before 1.10 the rate has the contraction's in it.
  const char* burning = attribute(file, "version").value_or(0) >= 110 ? "eps_nuc" : "";
  for (const auto& [dataset, name] : {std::pair{"r", "radius_cm"},
                                      {"M_r", "mass_grams"},
                                      {"w", "w"},
                                      {"L_r", "lum_erg_s"},
                                      {"P", "pressure"},
                                      {"p", "pressure"},
                                      {"T", "temperature"},
                                      {"rho", "density"},
                                      {"N2", "brunt_N2"},
                                      {"nabla", "gradT"},
                                      {"nabla_ad", "grada"},
                                      {"kap", "opacity"},
                                      {"kappa", "opacity"},
                                      {"eps", burning},
                                      {"Omega_rot", "omega"}}) {
    if (H5Lexists(*file, dataset, H5P_DEFAULT) <= 0) {
      continue;
    }
    const Id found(H5Dopen2(*file, dataset, H5P_DEFAULT));
    std::vector<double> values(static_cast<std::size_t>(*points));
    if (H5Sget_simple_extent_npoints(*Id(H5Dget_space(*found))) != std::ssize(values) ||
        H5Dread(*found, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0) {
      model.refuse(std::string("its dataset ") + dataset + " does not hold " + brief(*points) +
                   " numbers");
    }
    if (std::ranges::any_of(values, [](double value) { return !std::isfinite(value); })) {
      model.refuse(std::string("its dataset ") + dataset + " holds a number that is not finite");
    }
    model.add_column(name, std::move(values));
  }
  add_mass_from_ratio(model, *mass);
  return model;
}

}  // namespace star
