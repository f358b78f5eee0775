// Part of a one-dimensional stellar model, convecting at the model's luminosity.
#include <poise/convection.hpp>

#include "balancing.hpp"
#include "ball_cost.hpp"
#include "star/burning.hpp"
#include "star/catalysts.hpp"
#include "star/domain.hpp"
#include "star/energy_budget.hpp"
#include "star/grid_defaults.hpp"
#include "star/heating.hpp"
#include "star/keys.hpp"
#include "star/mismatch.hpp"
#include "star/radiation.hpp"
#include "star/releases.hpp"
#include "star/remarks.hpp"
#include "star/report.hpp"
#include "star/rotation.hpp"
#include "star/structure.hpp"
#include "star/thermal_balance.hpp"

using star::brief;
using star::Span;

class Star : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    version_ = parameters.defaults_version();
    keys_.declare(parameters);
  }

  void configure(const poise::Host& host) override {
    host_ = &host;
    keys_.fidelity.judges_by_edges = reading().fits_zone;
    star::Matter matter(host);
    unchecked_ = star::read_model(host, matter, keys_.file,
                                  {boost() > 0 && !burns(), reading().fits_burning});
    star_.emplace(unchecked_, std::move(matter), keys_.fidelity.adiabatic_tolerance);
    require_in_model("`r_min`", keys_.request.r_min);
    require_in_model("`r_max`", keys_.request.r_max);
    domain_ = reading().domain(*star_, model(), keys_.request);
    if (domain_.span.depth() <= 0) {
      throw poise::InputError("`r_min` is " + brief(domain_.span.bottom) +
                              " cm, but must be less than `r_max`, which is " +
                              brief(domain_.span.top) + " cm");
    }
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    const star::Reading reading = this->reading();
    if (!reading.chooses_zone) {
      defaults.set("problem.reading", "basic");
    }
    if (keys_.boost) {
      defaults.prefer_grid("axisymmetric");
    }
    const Span span = star::default_span(defaults, domain_.span, keys_.request.r_min.has_value());
    // A grid that leaves the model is refused in `setup`.
    const Span covered = star::grid_span(defaults, span);
    const star::ZoneFacts* zone = reading.fits_zone ? main_zone(covered) : nullptr;
    const bool favours_zone =
        keys_.radial_cells == "zone" || (keys_.radial_cells == "auto" && zone != nullptr &&
                                         star::is_core_in_envelope(defaults, zone->span, covered));
    star::set_grid(defaults, span, favours_zone);
    star::Physics physics;
    if (reading.fits_case && covered.depth() > 0 && covered.bottom >= 0 &&
        covered.top <= model().extent.top) {
      physics = star_.value().physics(covered);
      physics.coulomb = physics.coulomb || burns();  // Rates magnify any error in temperature.
      if (favours_zone) {
        favour_zone(defaults, model(), zone != nullptr ? zone->span : covered, covered);
      } else if (keys_.radial_cells != "uniform") {
        follow_scale_height(defaults, model(), covered, keys_.radial_cells == "auto");
      }
      if (reading.fits_zone) {
        fit_zone(defaults, covered);
      }
    }
    defaults.set("eos.type", physics.eos());
    if (physics.coulomb || physics.partial_ionization) {
      defaults.set_json("eos.coulomb", physics.coulomb ? "true" : "false");
    }
    describe_defaults(defaults);
    set_sources(defaults, rotation(covered, defaults.cells({0, 0}).size()));
    if (burns()) {
      set_network(defaults, model(), covered, reading.fits_burning);
      defaults.set("network.boost", boost());
      defaults.add_rival("network.boost", "heating_boost", true);
      defaults.add_rival("network.boost", "boost", true);
      defaults.set("solver.burn_tolerance", 1e-3);
    }
  }

  void describe_defaults(poise::CaseDefaults& defaults) const override {
    defaults.set("grid.type", defaults.grid_type("polar"));
    if (!problems::prefer_energy_stable(defaults)) {
      // On round grids a checkerboard in the radial velocity then grows in stable layers. It is
      // slow, but so is convection at a star's true luminosity, and it takes this much to stop it.
      defaults.set("buoyancy_floor", defaults.grid_type("polar") == "cartesian" ? 0.3 : 3);
      defaults.set("problem.edge_cells", 10);
    }
    if (const std::string method = defaults.reconstruction("linear");
        reading().bounds_species && (method == "linear" || method == "fifth_order")) {
      defaults.set("reconstruction.type", method);
      defaults.set("reconstruction.species_limiter", method == "linear" ? "van_leer" : "bounded");
    }
    defaults.set_json("sources", R"(["heating"])");
    // The flow is chaotic, and only its statistics count.
    defaults.set("solver.tolerance", 1e-3);
    if (reading().fits_case) {
      defaults.set("solver.eos_tolerance", 1e-4);
    }
    defaults.set("output.history_steps", 10);
    defaults.add_rival("time.end", "turnovers");
  }

  void use_network(const poise::Network& network) override {
    if (!burns()) {
      throw poise::InputError(R"(the case has a network, so `heating_from` must be "network")");
    }
    network_ = &network;
    keys_.fidelity.fuels = network.nuclei();
    keys_.fidelity.keeps_burning = reading().fits_burning;
    keys_.network_boost = network.boost();
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    if (burns() && keys_.fidelity.fuels.empty()) {
      throw poise::InputError(R"(`heating_from` is "network", but the case's `network` is null)");
    }
    const star::Resolution& resolution = resolution_.emplace(grid);
    require_in_model("the bottom of the grid", resolution.span.bottom);
    require_in_model("the top of the grid", resolution.span.top);
    star::pass_on_remarks(*host_, model());
    if (!grid.vertical_axis() && keys_.request.r_min.value_or(0) > 0) {
      host_->warn("this grid goes through the star's centre, so `r_min` has no effect");
    }
    rotation_ = rotation(resolution.span, grid.dimension());
    build_background(eos, resolution);
    net_heating_.emplace(model(), resolution, structure_.value().convection_zones());
    if (keys_.boost) {
      conductivity_factor_ = match_conductivity(model(), *structure_, *net_heating_, grid);
    } else if (reading().fits_zone) {
      net_heating_->keep_to_whole_cells(resolution);
    }
    balance_.emplace(model(), *structure_, resolution, keys_);
    watch_zone(grid);
    if (burns()) {
      set_up_.emplace_back("nuclear_luminosity_model", model_burning());
      settle_catalysts();
    }
    problems::warn_of_ball(*host_, grid);
  }

  [[nodiscard]] std::optional<poise::ModelReport> describe_model(
      const poise::Host& host, const std::string& path) const override {
    const star::Matter matter(host);
    star::Analysis star(star::read_model(host, matter, path, {}), matter, std::nullopt);
    star::pass_on_remarks(host, star.model);
    return report_on(host, std::move(star));
  }

  [[nodiscard]] std::vector<poise::Species> species() const override {
    std::vector<poise::Species> all = structure_.value().mixture().species;
    if (catalysts_) {
      std::ranges::copy(catalysts_->species(), std::back_inserter(all));
    }
    return all;
  }
  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    poise::Background state = structure_.value().at(site);
    state.species.resize(state.species.size() + (catalysts_ ? catalysts_->species().size() : 0));
    return state;
  }
  /// Fuel that burns as fast as it is mixed is scarce where it is hot.
  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& background) const override {
    poise::Perturbation change;
    if (burns()) {
      change.species =
          structure_.value().unmixed(site.height, resolution_.value().cell_depth(site.height));
    }
    if (catalysts_) {
      catalysts_->add(site.height, structure_.value().mixture().species, background.species,
                      change.species);
    }
    return change;
  }
  [[nodiscard]] double noise() const override { return keys_.noise; }
  [[nodiscard]] std::optional<double> profile(const std::string& name,
                                              const poise::Site& site) const override {
    if (name == "heating") {
      keys_.asked_for_heating = true;
      const star::Resolution& grid = resolution_.value();
      return heating(grid.layered ? Span{site.bottom, site.top}
                                  : grid.cell_at(site.height, site.top - site.bottom));
    }
    if (name == "conductivity" && !model().log_conductivity.empty()) {
      keys_.asked_for_conductivity = true;
      return keys_.whole_conductivity_boost() *
             (keys_.boost ? conductivity_factor_(site.height) : 1) *
             std::exp(model().log_conductivity(site.height));
    }
    if (name == "convection") {
      return std::ranges::count_if(structure_.value().convection_zones(), [&](const Span& zone) {
        return site.height > zone.bottom && site.height < zone.top;
      });
    }
    if (name == "rotation_rate") {
      return rotation_;
    }
    if (name == "breakup_rate") {
      // The small core of a giant may well turn faster than its surface could.
      const double top = resolution_.value().span.top;
      const double r = top > model().extent.top / 20 ? model().extent.top : top;
      return std::sqrt(model().gravity(r) / r);
    }
    return std::nullopt;
  }

  void observe(const poise::Flow& flow) override {
    if (!budget_.started() && (keys_.boost || keys_.asked_for_conductivity) &&
        resolution_.value().layered) {
      balance_.value().judge(flow, *host_);
    }
    monitor_.observe(flow);
    budget_.observe(flow, cell_heating());
    // The light nuclei of the advanced stages build up within the first step.
    const bool after_first_step = std::exchange(at_start_, flow.time() == 0);
    if (burns() && (stage_ == star::Stage::advanced ? after_first_step : at_start_)) {
      remarks().doubt_burning(nuclear_luminosity(flow, resolution_.value()), model_burning());
    }
  }
  [[nodiscard]] std::vector<double*> memory() override {
    std::vector<double*> members = monitor_.memory();
    std::ranges::copy(budget_.memory(), std::back_inserter(members));
    std::ranges::copy(balance_.value().memory(), std::back_inserter(members));
    return members;
  }
  [[nodiscard]] std::optional<double> progress() const override {
    return convects_ ? monitor_.progress() : budget_.time() / quiet_duration_;
  }
  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    poise::Figures figures = monitor_.history(flow);
    std::ranges::copy(balance_.value().history(flow), std::back_inserter(figures));
    if (const double rate = norm(flow.frame_rotation()); rate > 0) {
      figures.emplace_back("rossby_number",
                           star::rossby_number(monitor_.speed(), rate, zone_depth_));
    }
    if (burns()) {
      figures.emplace_back("nuclear_luminosity", nuclear_luminosity(flow, resolution_.value()));
    }
    return figures;
  }
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    poise::Figures figures = monitor_.results(flow);
    std::ranges::copy(budget_.results(flow, cell_heating(), balance_.value().inflow()),
                      std::back_inserter(figures));
    std::ranges::copy(balance_.value().results(flow), std::back_inserter(figures));
    std::ranges::copy(set_up_, std::back_inserter(figures));
    if (const double rate = norm(flow.frame_rotation()); rate > 0) {
      figures.emplace_back("rotation_period", 2 * poise::constants::pi / rate);
      figures.emplace_back("rossby_number",
                           star::rossby_number(monitor_.mean_speed(), rate, zone_depth_));
    }
    if (burns()) {
      figures.emplace_back("nuclear_luminosity", nuclear_luminosity(flow, resolution_.value()));
    }
    return figures;
  }
  [[nodiscard]] std::map<std::string, poise::Table> tables() const override {
    return {{"star_model", comparison_}};
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"The authors of the stellar model " + keys_.file + ", and of the code that made it"};
  }

 private:
  static constexpr double quiet_sound_crossings = 1000;

  [[nodiscard]] double boost() const { return keys_.whole_heating_boost(); }
  [[nodiscard]] bool burns() const { return keys_.burns(); }
  [[nodiscard]] star::Reading reading() const { return {keys_.reading, version_}; }
  [[nodiscard]] const star::Model& model() const {
    return reading().repairs_model ? star_.value().model : unchecked_;
  }

  [[nodiscard]] star::Remarks remarks() const {
    return {*host_, star_.value(), resolution_.value().span};
  }
  /// Of the frame, for a grid of that span and dimension; rad/s.
  [[nodiscard]] std::optional<double> rotation(const Span& span, std::size_t dimension) const {
    if (keys_.period) {
      return 2 * poise::constants::pi / *keys_.period;
    }
    return keys_.model_rotation && reading().rotates && dimension > 1
               ? star::mean_rotation(model(), span)
               : std::nullopt;
  }

  void set_sources(poise::CaseDefaults& defaults, std::optional<double> rate) const {
    std::string sources = R"(["heating")";
    if (rate) {
      sources += R"(, {"type": "rotation", "omega": )" + poise::number_text(*rate) + '}';
    }
    if (const std::string type = defaults.grid_type(""); keys_.boost) {
      sources += R"(, {"type": "thermal_diffusion", "background_conducts": true})";
      if (type == "axisymmetric" || type == "spherical") {
        defaults.set("walls.r.heat", "background_flux");
      }
      defaults.set("output.profile_steps", 20);  // The luminosity's mean needs many samples.
    }
    defaults.set_json("sources", sources + ']');
  }

  [[nodiscard]] double model_burning() const {
    return boost() * star::burning_within(model(), resolution_.value().span);
  }

  /// The chosen one, or else that of which the grid holds most; null if it holds none of it.
  [[nodiscard]] const star::ZoneFacts* main_zone(const Span& covered) const {
    const star::Analysis& star = star_.value();
    const auto held = [&](const star::ZoneFacts& zone) { return overlap(zone.span, covered); };
    const auto zone = domain_.zone ? star.zones.begin() + static_cast<std::ptrdiff_t>(*domain_.zone)
                                   : std::ranges::max_element(star.zones, {}, held);
    return zone != star.zones.end() && held(*zone) > 0 ? &*zone : nullptr;
  }

  void fit_zone(poise::CaseDefaults& defaults, const Span& covered) const {
    const star::Analysis& star = star_.value();
    const star::ZoneFacts* zone = main_zone(covered);
    const bool convects = zone != nullptr;
    const Span part = convects ? Span{std::max(zone->span.bottom, covered.bottom),
                                      std::min(zone->span.top, covered.top)}
                               : covered;
    star::fit_width(defaults, covered, part.middle());
    const double mach = boost() == 0 ? 0
                        : convects   ? star.facts(part).mach * std::cbrt(boost())
                                     : NAN;
    defaults.set("problem.noise", star::quiet_noise(mach));
  }

  void settle_catalysts() {
    const star::Resolution& grid = resolution_.value();
    stage_ = star::stage_of(model(), grid.span);
    if (stage_ == star::Stage::hydrogen && reading().fits_burning) {
      const std::string& note =
          catalysts_.emplace(star_.value(), *network_, grid.cell_depth.x).note();
      if (!note.empty()) {
        host_->note(note);
      }
    }
  }

  void require_in_model(const std::string& what, std::optional<double> radius) const {
    const Span& extent = model().extent;
    // No star is that small in centimetres.
    const bool solar = radius && *radius > 0 && *radius < 1e-6 * extent.top;
    if (radius &&
        (*radius < extent.bottom * (1 - 1e-12) || *radius > extent.top * (1 + 1e-12) || solar)) {
      throw poise::InputError(what + " is " + brief(*radius) + " cm, " +
                              (solar ? "which is far inside the first zone of" : "outside") +
                              " the model: " + keys_.file + " covers radii from " +
                              brief(extent.bottom) + " to " + brief(extent.top) + " cm" +
                              (solar ? ". Give radii in cm, not in solar radii" : ""));
    }
  }

  [[nodiscard]] double heating(const Span& cell) const {
    if (burns()) {
      return -boost() * neutrino_cooling(model(), cell);
    }
    return boost() * (keys_.heating_from == "burning" ? burning_rate(model(), cell)
                      : keys_.boost                   ? net_heating_.value().whole_rate(cell)
                                                      : net_heating_.value().rate(cell));
  }

  [[nodiscard]] star::EnergyBudget::Heating cell_heating() const {
    return [this](const poise::FlowRow& row, int i) {
      return heating(resolution_.value().cell_at(row.height[i], row.thickness[i]));
    };
  }

  void build_background(const poise::Eos& eos, const star::Resolution& resolution) {
    const star::Analysis& star = star_.value();
    const star::MismatchCheck check(star, eos, resolution);
    try {
      structure_.emplace(model(), reading().repairs_model ? &star.convection : nullptr, eos,
                         resolution, keys_.fidelity);
      comparison_ = structure_->comparison(resolution.faces);
    } catch (const poise::StateError& error) {
      throw poise::InputError(check.explain_failure(error.what()));
    } catch (const poise::InputError& error) {
      throw poise::InputError(check.explain_failure(error.what()));
    }
    if (burns() && structure_->mixture().species.empty()) {
      throw poise::InputError(R"(`heating_from` is "network", but )" + keys_.file +
                              " lists too few isotopes to say what these layers are made of");
    }
    if (const std::string& warning = structure_->mixture().warning; !warning.empty()) {
      host_->warn(warning);
    }
    set_up_ = star::largest_differences(comparison_);
    if (const auto mismatch =
            check.judge(comparison_, 2 * keys_.fidelity.smoothing + keys_.fidelity.edge_cells)) {
      if (mismatch->hopeless && !keys_.allow_mismatch && reading().judges_model) {
        throw poise::InputError(mismatch->text + ". To run it regardless, set `allow_mismatch`");
      }
      host_->warn(mismatch->text + ". See star_model.csv");
    }
  }

  /// The figures of the run are those of one zone: the chosen one, or else the deepest.
  void watch_zone(const poise::Grid& cells) {
    const Span& grid = resolution_.value().span;
    const star::Analysis& star = star_.value();
    const std::vector<Span>& zones = structure_.value().convection_zones();
    const Span chosen = domain_.zone ? star.zones[*domain_.zone].span : grid;
    const Span zone = zones.empty() ? grid : std::ranges::max(zones, {}, [&](const Span& part) {
      return overlap(part, chosen);
    });
    monitor_ = {*host_,
                {zone.bottom, zone.top, keys_.turnovers, reading().rotates || keys_.period}};
    zone_depth_ = zone.depth();
    const double middle = grid.middle();
    quiet_duration_ = quiet_sound_crossings * grid.depth() /
                      std::sqrt(model().pressure(middle) / model().density(middle));
    if (keys_.request.zone && boost() > 0 && reading().judges_model &&
        (zones.empty() || overlap(zone, chosen) <= 0)) {
      host_->object("`zone` is " + std::to_string(*keys_.request.zone) + ", " +
                    star::radii_text(chosen) + ", but the grid " + star::radii_text(grid) +
                    " has no cells that resolve it");
    }
    if (zones.empty()) {
      miss_zones(grid);
      return;
    }
    set_up_.insert(set_up_.end(), {{"zone_bottom", zone.bottom}, {"zone_top", zone.top}});
    const Span lower{zone.bottom, zone.middle()};
    convects_ = burns()       ? boost() > 0
                : keys_.boost ? net_heating_.value().rate(lower) > 0
                              : heating(lower) > 0;
    if (reading().judges_model) {
      if (const star::ZoneFacts facts = star.facts(zone); facts.speed > 0) {
        set_up_.emplace_back("velocity_mixing_length", facts.speed);
      }
      announce(zone, cells);
    }
  }

  void miss_zones(const Span& grid) const {
    if (boost() == 0) {
      return;
    }
    const std::string fault = keys_.file + " has no convection zone " + star::radii_text(grid) +
                              " that the cells resolve. " + where_zones_are(star_.value());
    const bool radii_are_ours = !keys_.request.r_min && !keys_.request.r_max &&
                                std::abs(grid.top / domain_.span.top - 1) < 1e-9;
    if (radii_are_ours && !domain_.zone && reading().chooses_zone) {
      throw poise::InputError(fault + ". To run all the same, give `zone`, or `r_min` and `r_max`");
    }
    host_->warn(fault);
  }

  void announce(const Span& zone, const poise::Grid& cells) const {
    const star::Analysis& star = star_.value();
    if (domain_.zone && overlap(zone, star.zones[*domain_.zone].span) > 0) {
      remarks().name_zone(*domain_.zone);
    }
    if (star.convection.guessed) {
      host_->warn("the convection zones of " + keys_.file + " are a guess from " +
                  star.convection.evidence +
                  ". A model with gradT and grada, or with mixing_type, settles them");
    }
    if (rotation_) {
      remarks().name_rotation(*rotation_, !keys_.period, zone, boost());
    }
    if (boost() > 0) {
      remarks().doubt_zone(zone, keys_.heating_from, convects_);
      remarks().doubt_width(zone, cells);
      star::doubt_noise(*host_, keys_.noise, star.facts(zone).mach * std::cbrt(boost()));
    }
  }

  star::Keys keys_;
  int version_ = poise::CaseDefaults::newest_version;
  const poise::Host* host_ = nullptr;
  const poise::Network* network_ = nullptr;
  star::Model unchecked_;  ///< as the file has it
  std::optional<star::Analysis> star_;
  star::Domain domain_;
  std::optional<star::Resolution> resolution_;
  std::optional<star::Structure> structure_;
  std::optional<star::NetHeating> net_heating_;
  star::Curve conductivity_factor_;
  std::optional<star::ThermalBalance> balance_;
  star::Stage stage_ = star::Stage::advanced;
  std::optional<star::Catalysts> catalysts_;
  poise::Table comparison_;
  poise::Figures set_up_;
  bool convects_ = false;
  double zone_depth_ = 0;
  std::optional<double> rotation_;
  double quiet_duration_ = 0;  ///< of a run in which nothing turns over, s

  bool at_start_ = false;  ///< whether the last state was a new run's first
  poise::ConvectionMonitor monitor_;
  star::EnergyBudget budget_;
};

POISE_PLUGIN(Star, "star", "Convection in a one-dimensional stellar model, at its true luminosity")
