#include "sphere.hpp"

class Spherical : public grids::Sphere {
 public:
  Spherical() : Sphere(pi / 4, pi / 4) {}

  void configure(const poise::Host& host) override {
    grids::require_dimension(*this, 3, 3);
    Sphere::configure(host);
  }
};

POISE_PLUGIN(Spherical, "spherical",
             "A ball, a spherical shell, or a wedge of either, with axes r, theta and phi")
