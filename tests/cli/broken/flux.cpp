#include "../../../plugins/flux/hllc.hpp"
#include "faulty.hpp"

class Broken : public Faulty<poise::PointwiseFlux<Broken>> {
 public:
  [[nodiscard]] poise::FaceFlux flux(const poise::Face& face) const {
    poise::FaceFlux f = hllc::flux(face, 1 - 2 * is("dissipation"));
    f.energy *= 1 + 1e-6 * is("consistency");
    f.momentum_u +=
        is("mirror symmetry") * (face.right.excess_pressure - face.left.excess_pressure);
    f.mass -= is("resting contact") * (face.right.excess_density - face.left.excess_density);
    f.momentum_w += is("isotropy") * (face.left.w - face.right.w);
    f.momentum_u += is("reference state") * face.reference_pressure * (face.left.u - face.right.u);
    const double total = is("tiny deviations") * face.reference_pressure;
    f.momentum_u = (f.momentum_u + total) - total;
    return f;
  }
};

POISE_PLUGIN(Broken, "broken", "For the tests of verify")
