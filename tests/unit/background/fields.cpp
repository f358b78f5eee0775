#include <doctest/doctest.h>

#include "fixtures/physics.hpp"

namespace poise {
namespace {

using Role = Field::Role;

struct OfEachRole : Physics {
  [[nodiscard]] std::vector<Field> fields() const override {
    return {{"a", "1", Role::slow},
            {"b", "1", Role::kept},
            {"c", "1", Role::stiff, true},
            {"d", "1", Role::derived}};
  }
};

TEST_CASE("stiff fields come before the species, and slow ones after") {
  const Case setup =
      test::resolve_with<OfEachRole>(test::still_gas, {R"(species=[{"name": "dye"}])"});
  const Domain domain{Equations(setup), test::world()};
  CHECK(domain.fields.names() == std::vector<std::string>{"density", "momentum_x", "momentum_y",
                                                          "heat", "field_c_x", "field_c_y",
                                                          "species_dye", "field_a"});
  CHECK(domain.layout.stiff_fields() == 6);
  std::vector<int> indices;
  std::ranges::transform(domain.fields.of_physics[0], std::back_inserter(indices),
                         &Component::index);
  CHECK(indices == std::vector{7, 0, 4, 5, 0});
}

template <int Fault>
struct Faulty : Physics {
  [[nodiscard]] std::vector<Field> fields() const override {
    return {
        {"a", "1", Role::slow, true},
        {std::array{"a_x", "b/c", "", "b"}[Fault], "1", Role::slow, false, Fault == 3 ? 0.0 : 1.0}};
  }
};

TEST_CASE_TEMPLATE("a field that cannot be is refused", Own, Faulty<0>, Faulty<1>, Faulty<2>,
                   Faulty<3>) {
  const Case setup = test::resolve_with<Own>(test::still_gas);
  CHECK_THROWS_WITH_AS(Domain(Equations(setup), test::world()),
                       doctest::Contains("physics/own has a field"), InputError);
}

TEST_CASE("an isothermal atmosphere has N^2 = (gamma - 1) g^2/c^2") {
  const Case setup = test::resolve(
      R"({"problem": {"type": "atmosphere", "profile": "isothermal"}, "grid": {"cells": [4, 200]}})");
  const Model model{Equations(setup), test::world()};
  model.block.owned().for_each([&](const Index& cell) {
    const int i = cell[0];
    const ReferenceRow row = model.reference(cell);
    const double gravity = model.gravity(cell)[1][i];
    const double exact =
        (1 - 1 / row->gamma1[i]) * gravity * gravity * row->density[i] / row->pressure[i];
    CHECK(model.balance(cell).buoyancy_frequency_squared[i] / exact ==
          doctest::Approx(1).epsilon(1e-4));
  });
}

}  // namespace
}  // namespace poise
