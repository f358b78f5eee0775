#include "model.hpp"

#include <numeric>

#include "composition_guess.hpp"
#include "files/formats.hpp"
#include "files/isotopes.hpp"
#include "files/units.hpp"
#include "luminosity.hpp"
#include "rotation.hpp"

namespace star {
namespace {

using poise::constants::pi;

class Reader {
 public:
  Reader(const poise::Host& host, const std::string& path, const Needs& needs)
      : file_(read_profile_file(host, path)), needs_(needs) {
    model_.path = path;
    model_.format = file_.format();
    model_.notes = near_misses(file_);
    model_.composition_is_given = file_.format() != Format::gyre && file_.format() != Format::gsm;
    model_.header = {read_header(file_, Quantity::radius, {"photosphere_r", "radius_cm"}),
                     read_header(file_, Quantity::luminosity, {"photosphere_l", "lum_erg_s"}),
                     read_header(file_, Quantity::luminosity, {"power_nuc_burn"}),
                     read_header(file_, Quantity::luminosity, {"l_center", "l_center_ergs_s"}),
                     file_.header("star_age"),
                     file_.is_mesa() || file_.header("by_mesa").has_value(),
                     file_.header("version_number").has_value()};
  }

  Model read(const Matter& matter) {
    require_columns();
    order_rows();
    model_.log_density = logarithm(Quantity::density, centres_);
    model_.log_pressure = logarithm(Quantity::pressure, centres_);
    model_.log_temperature = logarithm(Quantity::temperature, centres_);
    read_mass();
    require_hydrostatic();
    read_gradients();
    read_luminosity();
    read_rotation();
    if (model_.composition_is_given) {
      read_composition();
    } else {
      model_.constituents = guess_constituents(model_, matter);
      model_.notes.emplace_back(
          "it has no composition, so that is inferred from its pressure, density and temperature");
    }
    return std::move(model_);
  }

 private:
  [[nodiscard]] bool has(Quantity quantity) const {
    return !read_quantity(file_, quantity).empty();
  }

  void require_columns() const {
    std::string missing;
    for (const Quantity quantity : {Quantity::radius, Quantity::mass, Quantity::density,
                                    Quantity::pressure, Quantity::temperature}) {
      missing += has(quantity) ? "" : "\n  " + accepted_names(quantity);
    }
    const auto isotopes = std::ranges::count_if(
        file_.names(), [](const std::string& name) { return isotope(name).has_value(); });
    if (model_.composition_is_given &&
        !(has(Quantity::hydrogen) && (has(Quantity::helium) || has(Quantity::metals))) &&
        isotopes < 2 &&
        !(has(Quantity::abar) && (has(Quantity::zbar) || has(Quantity::electron_fraction)))) {
      missing += "\n  composition: " + accepted_names(Quantity::hydrogen) + " and " +
                 accepted_names(Quantity::helium) +
                 ", or isotopes (c12, o16, ...), or abar with zbar or ye";
    }
    // A young star's burning may be zero throughout.
    const bool has_heat = has(Quantity::luminosity) || has(Quantity::burning) ||
                          has(Quantity::contraction) ||
                          (has_column(file_, Quantity::burning) && model_.header.luminosity);
    if (needs_.heating && !has_heat) {
      missing += "\n  " + accepted_names(Quantity::luminosity) + " or " +
                 accepted_names(Quantity::burning) +
                 ", unless `heating_boost` is 0 or a network heats";
    }
    if (!missing.empty()) {
      missing += file_.is_mesa() ? "\nAdd them to profile_columns.list"
                 : file_.format() == Format::table
                     ? "\nA column counts only if it holds plain numbers, such as 1.5e7"
                     : "";
      for (const std::string& note : model_.notes) {
        missing += "\nNote: " + note;
      }
      file_.refuse(
          "these columns are missing, or hold only zeros; any one of the names in brackets will "
          "do:" +
          missing);
    }
  }

  /// MESA gives radius, mass and luminosity at a zone's outer face, and the state at its middle.
  void order_rows() {
    const std::vector<double> radius = read_quantity(file_, Quantity::radius);
    std::vector<std::size_t> rows(radius.size());
    std::iota(rows.begin(), rows.end(), 0);
    if (radius.front() > radius.back()) {
      std::ranges::reverse(rows);
    }
    for (const std::size_t row : rows) {
      const double last = faces_.empty() ? 0 : faces_.back();
      if (!(radius[row] >= last && radius[row] < largest_radius)) {
        file_.refuse(
            "data row " + std::to_string(row + 1) + ": the radius " + brief(radius[row]) +
            " cm is out of range or out of order. Rows must run steadily inward or outward");
      }
      // The thin zones at a surface can have the same radius, to the digits that were written.
      if (faces_.empty() || radius[row] > last) {
        rows_.push_back(row);
        faces_.push_back(radius[row]);
        centres_.push_back(file_.is_staggered()
                               ? std::cbrt((std::pow(last, 3) + std::pow(radius[row], 3)) / 2)
                               : radius[row]);
      }
    }
    if (rows_.size() < fewest_rows) {
      file_.refuse("there are " + std::to_string(rows_.size()) +
                   " different radii, but a model needs at least " + std::to_string(fewest_rows));
    }
    // A model that starts within a few of its zones of the centre includes it.
    const bool from_centre = faces_[0] <= 10 * (faces_[1] - faces_[0]) &&
                             !read_header(file_, Quantity::mass, {"m_center", "m_center_gm"});
    model_.extent = {from_centre ? 0 : faces_.front(), faces_.back()};
    if (!from_centre && file_.is_staggered()) {
      centres_[0] = faces_[0];
    }
  }

  [[nodiscard]] Curve curve(const std::vector<double>& values,
                            const std::vector<double>& radii) const {
    Curve result;
    for (std::size_t k = 0; k < rows_.size() && !values.empty(); ++k) {
      result.add(radii[k], values[rows_[k]]);
    }
    return result;
  }
  [[nodiscard]] Curve curve(Quantity quantity, const std::vector<double>& radii) const {
    return curve(read_quantity(file_, quantity), radii);
  }

  void require(bool good, std::size_t k, const std::string& what, double value,
               const char* rule) const {
    if (!good || !std::isfinite(value)) {
      file_.refuse("data row " + std::to_string(rows_[k] + 1) + ": " + what + " is " +
                   brief(value) + ", but must be " + rule);
    }
  }

  [[nodiscard]] Curve logarithm(Quantity quantity, const std::vector<double>& radii) const {
    Curve result = curve(quantity, radii);
    const std::string what = accepted_names(quantity);
    for (std::size_t k = 0; k < result.y.size(); ++k) {
      // A polytrope's table ends with zeros at the surface.
      if (k + 1 == result.y.size() && result.y[k] == 0) {
        result.y[k] = result.y[k - 1] - 10;
        break;
      }
      require(result.y[k] > 0, k, what, result.y[k], "positive");
      result.y[k] = std::log(result.y[k]);
    }
    return result;
  }

  void read_mass() {
    const Curve mass = curve(Quantity::mass, faces_);
    for (std::size_t k = faces_[0] > 0 ? 0 : 1; k < faces_.size(); ++k) {
      require(mass.y[k] > 0, k, "the enclosed mass", mass.y[k], "positive");
      model_.log_compactness.add(faces_[k], std::log(mass.y[k] / std::pow(faces_[k], 3)));
    }
    if (model_.extent.bottom > 0) {
      model_.central_mass = std::min(
          read_header(file_, Quantity::mass, {"m_center", "m_center_gm"}).value_or(mass.y[0]),
          mass.y[0]);
    }
  }

  /// Wrong units show here, whichever column has them.
  void require_hydrostatic() const {
    double weight = 0;
    for (std::size_t k = 1; k < centres_.size(); ++k) {
      const double r = (centres_[k - 1] + centres_[k]) / 2;
      weight += model_.density(r) * model_.gravity(r) * (centres_[k] - centres_[k - 1]);
    }
    const double drop = model_.pressure(centres_.front()) - model_.pressure(centres_.back());
    if (!(drop > weight / 2 && drop < weight * 2)) {
      file_.refuse("the model is far from hydrostatic: its pressure falls by " + brief(drop) +
                   " erg/cm^3, but its layers weigh " + brief(weight) +
                   ". Units must be cgs, or solar for radius, mass and luminosity");
    }
  }

  void read_gradients() {
    model_.nabla_ad = curve(Quantity::nabla_ad, centres_);
    model_.buoyancy_frequency_squared = curve(Quantity::buoyancy_frequency_squared, faces_);
    model_.nabla_rad = curve(Quantity::nabla_rad, faces_);
    model_.convective_speed = curve(Quantity::convective_speed, faces_);
    model_.mixed_by_convection = curve(Quantity::mixing_type, faces_);
    for (double& type : model_.mixed_by_convection.y) {
      type = type == convective_mixing ? 1 : 0;
    }
    model_.nabla = curve(Quantity::nabla, faces_);
    model_.nabla_is_given = !model_.nabla.empty();
    if (model_.nabla_is_given) {
      return;
    }
    const std::vector<double>& p = model_.log_pressure.y;
    const std::vector<double>& t = model_.log_temperature.y;
    for (std::size_t k = 1; k < p.size(); ++k) {
      // The difference is wide enough to bear a table that was rounded to five digits.
      std::size_t low = k - 1;
      std::size_t high = k;
      while (p[low] - p[high] < 0.03 && (low > 0 || high + 1 < p.size())) {
        low -= low > 0 ? 1 : 0;
        high += high + 1 < p.size() ? 1 : 0;
      }
      model_.nabla.add((centres_[k - 1] + centres_[k]) / 2,
                       (t[low] - t[high]) / (p[low] - p[high]));
    }
  }

  void read_luminosity() {
    const Curve luminosity = curve(Quantity::luminosity, faces_);
    model_.luminosity_is_given = !luminosity.empty();
    if (model_.luminosity_is_given && is_converted(file_, Quantity::luminosity)) {
      // Nothing else would show that its unit is wrong.
      const double eddington = 3.3e4 * sun::luminosity * model_.mass(faces_.back()) / sun::mass;
      require(luminosity.y.back() < 1000 * eddington, faces_.size() - 1,
              "the luminosity, converted to cgs units,", luminosity.y.back(),
              "under 1000 times Eddington's. Check its unit");
    }
    model_.burning = curve(Quantity::burning, centres_);
    model_.neutrino_loss = curve(Quantity::neutrino_loss, centres_);
    model_.contraction = curve(Quantity::contraction, centres_);
    model_.has_sources = has_column(file_, Quantity::burning) || !model_.contraction.empty();
    for (const double r : luminosity.empty() ? std::vector<double>() : model_.log_compactness.x) {
      model_.specific_luminosity.add(r, luminosity(r) / model_.mass(r));
    }
    model_.specific_burning = model_.burning.empty()
                                  ? model_.specific_luminosity
                                  : per_enclosed_mass(model_, burning_below(model_));
    if (luminosity.empty()) {
      model_.specific_luminosity = model_.specific_burning;
    }
    model_.log_opacity = logarithm(Quantity::opacity, centres_);
    find_radiation(model_);
  }

  void read_rotation() {
    Curve& spin = model_.rotation;
    try {
      spin = curve(Quantity::angular_velocity, centres_);
      if (spin.empty() && file_.is_mesa()) {
        spin = curve(file_.column("v_rot"), faces_);  // km/s
        for (std::size_t k = 0; k < spin.y.size(); ++k) {
          spin.y[k] *= faces_[k] > 0 ? 1e5 / faces_[k] : 0;
        }
      }
    } catch (const poise::InputError& error) {
      model_.warnings.push_back(std::string("its rotation is left out: ") + error.what());
    }
    if (const std::optional<double> mean = mean_rotation(model_, model_.extent)) {
      model_.notes.push_back("it rotates, at a mean of " + brief(*mean, 3) +
                             " rad/s. The background stays spherical");
    }
  }

  void add_constituent(const poise::Species& species, const Curve& fraction) {
    for (std::size_t k = 0; k < fraction.y.size(); ++k) {
      require(fraction.y[k] > -rounding && fraction.y[k] < 1 + rounding, k,
              "the mass fraction of " + species.name, fraction.y[k], "from 0 to 1");
    }
    if (!fraction.empty()) {
      model_.constituents.push_back({species, fraction});
    }
  }

  /// Its main isotope, unless that is listed: the element's total, less the others.
  void add_rest_of_element(const poise::Species& main, Curve total) {
    for (const Constituent& listed : model_.constituents) {
      if (listed.species.name == (main.charge == 1 ? "h1" : "he4")) {
        return;
      }
      for (std::size_t k = 0; k < total.y.size() && listed.species.charge == main.charge; ++k) {
        total.y[k] = std::max(total.y[k] - listed.fraction.y[k], 0.0);
      }
    }
    add_constituent(main, total);
  }

  void read_composition() {
    for (const std::string& name : file_.names()) {
      const std::optional<poise::Species> species = isotope(name);
      const bool is_trace =
          ((name == "h2" || name == "h3" || name == "prot") && !file_.has("h1")) ||
          (name == "he3" && !file_.has("he4"));
      const bool is_rare = is_trace || file_.format() == Format::fgong || name.starts_with("al26-");
      if (species && (needs_.all_isotopes || !is_rare)) {
        add_constituent(*species,
                        curve(read_fraction(file_, name, species->mass_number), centres_));
      }
    }
    const Curve hydrogen = curve(Quantity::hydrogen, centres_);
    Curve helium = curve(Quantity::helium, centres_);
    if (helium.empty() && !hydrogen.empty()) {
      helium = curve(Quantity::metals, centres_);
      for (std::size_t k = 0; k < helium.y.size(); ++k) {
        helium.y[k] = 1 - hydrogen.y[k] - helium.y[k];
      }
    }
    add_rest_of_element({"hydrogen", 1, 1}, hydrogen);
    add_rest_of_element({"helium", 4, 2}, helium);
    for (std::size_t k = 0; k < centres_.size(); ++k) {
      double sum = 0;
      for (const Constituent& constituent : model_.constituents) {
        sum += constituent.fraction.y[k];
      }
      require(sum < 1 + 10 * rounding, k, "the sum of the mass fractions", sum, "at most 1");
    }
    read_means();
  }

  void read_means() {
    model_.abar = curve(Quantity::abar, centres_);
    model_.zbar = curve(Quantity::zbar, centres_);
    if (model_.zbar.empty() && !model_.abar.empty()) {
      model_.zbar = curve(Quantity::electron_fraction, centres_);
      std::ranges::transform(model_.zbar.y, model_.abar.y, model_.zbar.y.begin(),
                             std::multiplies());
    }
    for (std::size_t k = 0; k < model_.abar.y.size(); ++k) {
      require(model_.abar.y[k] > 0, k, "abar", model_.abar.y[k], "positive");
    }
  }

  static constexpr std::size_t fewest_rows = 8;
  static constexpr double largest_radius = 1e30;
  static constexpr double convective_mixing = 1;  ///< in MESA's numbering
  static constexpr double rounding = 1e-3;

  ProfileFile file_;
  Needs needs_;
  Model model_;
  std::vector<std::size_t> rows_;  ///< of the file, from the centre outward
  std::vector<double> faces_;
  std::vector<double> centres_;
};

}  // namespace

double Model::above(double r, double scale_heights) const {
  const double goal = log_pressure(r) - scale_heights;
  const std::vector<double>& p = log_pressure.y;
  // By bisection, which finds a crossing even where the pressure does not fall steadily.
  std::size_t low = 0;
  std::size_t high = p.size() - 1;
  if (goal >= p[low] || goal <= p[high]) {
    return goal >= p[low] ? extent.bottom : extent.top;
  }
  while (high - low > 1) {
    const std::size_t middle = (low + high) / 2;
    (p[middle] > goal ? low : high) = middle;
  }
  return std::lerp(log_pressure.x[low], log_pressure.x[high], (p[low] - goal) / (p[low] - p[high]));
}

Model read_model(const poise::Host& host, const Matter& matter, const std::string& path,
                 const Needs& needs) {
  return Reader(host, path, needs).read(matter);
}

}  // namespace star
