#include "hllc.hpp"

class Hllc : public poise::PointwiseFlux<Hllc> {
 public:
  [[nodiscard]] static poise::FaceFlux flux(const poise::Face& face) { return hllc::flux(face, 1); }
};

POISE_PLUGIN(Hllc, "hllc", "HLLC (Toro et al. 1994): robust, but too dissipative for slow flows")
