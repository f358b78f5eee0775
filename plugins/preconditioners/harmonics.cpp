// On a spherical shell, the grid's own harmonics nearly separate P into one banded system each.
#include "shell/shell_inverse.hpp"

class HarmonicsPreconditioner : public poise::Preconditioner {
 public:
  void configure(const poise::Host& host) override { host_ = &host; }

  [[nodiscard]] int merit() const override { return 30; }
  [[nodiscard]] std::string obstacle(const poise::StageGrid& stage) const override {
    return poise::obstacle_to_shell(stage);
  }
  /// Unless the case has named it, the modes that separate badly are eliminated instead.
  [[nodiscard]] std::unique_ptr<poise::Inverse> build(poise::Jacobian& jacobian,
                                                      bool chosen) const override {
    return make_shell_inverse(
        jacobian, chosen ? poise::Separation::always : poise::Separation::where_it_works, *host_);
  }

 private:
  const poise::Host* host_ = nullptr;
};

POISE_PLUGIN(HarmonicsPreconditioner, "harmonics",
             "Nearly exact by spherical harmonics, on a shell with a periodic azimuth")
