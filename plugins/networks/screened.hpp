// What the shipped networks share.
#pragma once

#include <poise/screening.hpp>

namespace networks {

class Screened : public poise::Network {
 public:
  void declare(poise::Parameters& parameters) override {
    Network::declare(parameters);
    parameters.add("screening", screened_, "Whether the plasma screens the nuclei's charges");
    parameters
        .add("screening_method", method_,
             "Wallace, Woosley and Weaver's screening, or Chugunov's, which MESA uses")
        .one_of({"wallace", "chugunov"})
        .idle_if([this] { return !screened_; }, "`screening` is false");
  }

 protected:
  /// The sources of the rates, and then those of the screening.
  [[nodiscard]] std::vector<std::string> with_screening(std::vector<std::string> works) const {
    if (screened_ && method_ == "chugunov") {
      works.emplace_back("Chugunov, DeWitt and Yakovlev (2007), Phys. Rev. D 76, 025028");
    } else if (screened_) {
      works.insert(works.end(), {"Salpeter (1954), Aust. J. Phys. 7, 373",
                                 "Alastuey and Jancovici (1978), ApJ 226, 1034",
                                 "Wallace, Woosley and Weaver (1982), ApJ 258, 696"});
    }
    return works;
  }
  /// Once the nuclei and the reactions are known.
  void prepare_screening() {
    if (screened_) {
      using Method = poise::Screening::Method;
      screening_ = {nuclei(), reactions(),
                    method_ == "chugunov" ? Method::chugunov : Method::wallace};
    }
  }
  void screen(const poise::NetworkCells& cells, std::span<const poise::Out> rates) const {
    screening_.apply(cells, rates);
  }

 private:
  bool screened_ = true;
  std::string method_ = "wallace";
  poise::Screening screening_;
};

}  // namespace networks
