#include "sphere.hpp"

class Axisymmetric : public grids::Sphere {
 public:
  Axisymmetric() : Sphere(pi / 2, pi / ring_parts) {}

  void configure(const poise::Host& host) override {
    grids::require_dimension(*this, 2, 2);
    make_axisymmetric();
    Sphere::configure(host);
  }

 private:
  void declare_azimuth(poise::Parameters& /*parameters*/) override {}
};

POISE_PLUGIN(Axisymmetric, "axisymmetric",
             "A ball or a shell that is the same all round the z axis, with axes r and theta and "
             "all three velocities")
