"""Reynolds-averaged budgets and the convective boundaries, against flows that are known."""

import numpy as np
import pytest
from test_burning import ingestion

import poise as package


def budgets(run):
    profiles = package.Run(run.folder).profiles
    return profiles, {name: {term: values[1:] for term, values in terms.items()}
                      for name, terms in profiles.budgets.items()}


@pytest.mark.long
def test_steady_rolls_dissipate_what_buoyancy_gives_them(poise):
    """In Boussinesq convection the dissipation follows from the Nusselt number alone."""
    run = poise.run({"problem": {"type": "rayleigh_benard", "rayleigh": 3000, "prandtl": 1,
                                 "theta": 0.01, "aspect": 2.83, "free_falls": 150},
                     "grid": {"cells": [64, 32]}, "output": {"budgets": True}})
    profiles, found = budgets(run)
    total = {name: {term: values[-2] @ profiles.volume for term, values in terms.items()}
             for name, terms in found.items()}
    kinetic, heat = total["kinetic_energy"], total["heat"]
    viscous = -kinetic["sources"]
    assert abs(kinetic["numerical"]) < 0.05 * viscous
    assert kinetic["buoyancy"] + kinetic["dilatation"] == pytest.approx(viscous, rel=0.05)
    assert abs(kinetic["transport"]) + abs(kinetic["pressure_transport"]) < 1e-10 * viscous
    assert heat["sources"] == pytest.approx(viscous, rel=0.1)
    # g/(cp T) times the convective flux, which the scheme's own faces give.
    pressure, density = profiles["pressure"][-1], profiles["density"][-1]
    gravity = -np.gradient(pressure, profiles.height) / density
    expected = (0.4 * gravity * density / pressure * profiles["convective_flux"][-1])
    assert viscous == pytest.approx(expected @ profiles.volume, rel=0.05)
    for name, leading in ("kinetic_energy", "buoyancy"), ("heat", "transport"):
        terms = found[name]
        assert abs(terms["numerical"][-2]).max() < 0.05 * abs(terms[leading][-2]).max(), name
    assert profiles["downflow_fraction"][-1] == pytest.approx(0.5, abs=0.04)


@pytest.mark.long
def test_a_shear_wave_loses_its_energy_to_the_viscosity(poise):
    env = poise.build("plugins/viscous_flow.cpp")
    run = poise.run({"problem": {"type": "viscous_flow", "flow": "channel"},
                     "grid": {"cells": [4, 32]}, "boundaries": {"y": "wall"},
                     "walls": {"y": {"velocity": "no_slip"}},
                     "sources": [{"type": "viscosity", "kinematic": 0.1}],
                     "time": {"end": 0.2, "step": {"dt": 0.01}},
                     "output": {"budgets": 1, "profile_interval": 0.1}}, env=env)
    profiles, found = budgets(run)
    np.testing.assert_allclose(profiles.time, [0, 0.1, 0.2], rtol=1e-15)
    speed, rate = profiles["mean_flow_x"][0].max() / np.cos(np.pi / 64), 0.1 * np.pi**2
    decay = (1 - np.exp(-0.2 * rate)) / (0.2 * rate)
    force = -rate * speed**2 * decay * np.sin(np.pi * profiles.height) ** 2
    heat = rate * speed**2 * decay * np.cos(np.pi * profiles.height) ** 2
    for values, exact in ((found["kinetic_energy"]["sources"], force),
                          (found["kinetic_energy"]["change"], force),
                          (found["heat"]["sources"], heat)):
        np.testing.assert_allclose(values[0], exact, atol=0.01 * heat.max())


def test_a_bubble_s_terms_add_up_at_second_order(poise):
    """While it is smooth, nothing is left over but the error of the differences."""
    dye = {"name": "dye", "above": 1, "height": 3e5, "width": 1e5}
    shares = []
    for cells in [48, 72], [96, 144]:
        run = poise.run({"problem": "hot_bubble", "grid": {"cells": cells}, "species": [dye],
                         "time": {"end": 60, "step": {"dt": 96 / cells[0]}},
                         "output": {"budgets": 1, "profile_interval": 30}})
        inner = np.s_[1, cells[1] // 12:cells[1] // 2]  # The dye has a step where the box wraps.
        shares.append([abs(terms["numerical"][inner]).max() / abs(terms["change"][inner]).max()
                       for terms in budgets(run)[1].values()])
    assert np.all(np.array(shares[1]) < 0.05) and np.all(np.divide(*shares) > 2.5), shares


@pytest.mark.long(but=lambda grid: grid["type"] == "polar")
@pytest.mark.parametrize("grid", [
    {"type": "polar", "cells": [32, 64]}, {"type": "cubed_sphere", "cells": [48, 48]},
    {"type": "spherical", "cells": [16, 12, 12]}])
def test_round_grids_close_their_budgets_on_any_ranks(poise, repository, grid):
    case = {"problem": {"type": "star", "file": str(repository / "examples/star_model.csv"),
                        "noise": 1e-4}, "grid": grid, "time": {"max_steps": 40},
            "solver": {"tolerance": 1e-6}, "output": {"budgets": 1, "profile_steps": 20}}
    (profiles, one), (_, two) = (budgets(poise.run(case, status=3, ranks=n)) for n in (1, 2))
    for name, terms in one.items():
        scale = max(abs(values).max() for values in terms.values())
        for term, values in terms.items():
            np.testing.assert_allclose(two[name][term], values, atol=2e-3 * scale, err_msg=term)
    kinetic = {term: values[0] @ profiles.volume for term, values in one["kinetic_energy"].items()}
    # Noise is as fine as the grid, which takes much of what buoyancy gives it, but gives nothing.
    assert -1 < kinetic["numerical"] / kinetic["buoyancy"] < 0


def test_burning_enters_the_species_and_the_heat(poise):
    run = poise.run({**ingestion(poise), "output": {"budgets": 1, "profile_steps": 10000}})
    profiles, found = budgets(run)
    duration, history = profiles.time[-1], run.history
    for name in "p", "c12", "n13":
        terms = found[f"species_{name}"]
        made = history[f"mass_{name}"][-1] - history[f"mass_{name}"][0]
        assert duration * terms["burning"][0] @ profiles.volume == pytest.approx(made, rel=1e-8)
    assert not found["species_he4"]["burning"].any()
    assert duration * found["heat"]["burning"][0] @ profiles.volume == pytest.approx(
        history["nuclear_energy"][-1], rel=0.05)


@pytest.mark.long
def test_the_boundary_of_the_code_comparison(poise):
    sets = "code_comparison", "grid.cells=[48,48]", "time.end=500", "output.profile_interval=10"
    run = package.Run(poise.run(*sets).folder)
    profiles, last = run.profiles, run.snapshots[-1]
    top = run.history["boundary"][-1]
    assert run.history["boundary"][0] == pytest.approx(2, abs=0.005) and 2.15 < top < 2.45
    height, depth = last.grid["height"], 2 / 48
    below = np.clip((top - height) / depth + 0.5, 0, 1)
    assert run.history["entrained_mass"][-1] == pytest.approx(
        last.integral(below * last["density"] * last["species_light"]) / 2, rel=1e-10)
    rho = last["density"]
    square = sum((last[name] - np.average(last[name], 1, rho)[:, None]) ** 2
                 for name in ("velocity_x", "velocity_y"))
    speeds = [np.sqrt(np.average(square, weights=rho * part))
              for part in (height < top - 0.1, height > top + 0.1)]
    assert [run.history[f"velocity_{name}"][-1] for name in ("convective", "stable")] == (
        pytest.approx(speeds, rel=1e-8))
    found = profiles.entrainment
    assert 10 * found["rate_top"][1:].sum() == pytest.approx(np.ptp(found["mass_top"][[0, -1]]))
    length = np.interp(top, profiles.height, profiles["pressure"][-1] / profiles["density"][-1]) / (
        2 * 1.41487 * top**-1.25)
    fine = np.linspace(top - length / 2, top + length / 2, 1000)
    jump = length * np.mean(
        np.interp(fine, profiles.height, profiles["buoyancy_frequency_squared"][-1]))
    assert found["richardson_top"][-1] == pytest.approx(jump * length / speeds[0] ** 2, rel=0.05)
    assert last.units["density"] == last.grid.units["x"] == profiles.time_unit == "1"

    # Without being told of the light fluid, it finds the same edge from N^2 and the speed.
    blind = package.Run(poise.run(*sets, 'output.boundaries.marker=""').folder).profiles
    assert blind.mean(blind.boundaries["convective_top"]) == pytest.approx(
        profiles.mean(profiles.boundaries["convective_top"]), abs=0.06)
    assert 0 < blind.mean(blind.entrainment["mass_top"]) < 2 * found["mass_top"][-1]


def test_the_background_of_the_code_comparison(poise):
    first = package.Run(poise.run("code_comparison", "grid.cells=[2,512]", "time.end=0").folder)
    p, rho, temperature = (first.profiles[name][0]
                           for name in ("pressure", "density", "temperature"))
    y = first.profiles.face_height[1:-1]
    eta = (1 + np.sin(8 * np.pi * np.clip(y - 2, -1 / 16, 1 / 16))) / 2
    inner = abs(y - 2) < 0.8
    assert (np.diff(np.log(p)) / np.diff(np.log(rho)))[inner] == pytest.approx(
        (5 / 3 + eta * (1.3 - 5 / 3))[inner], rel=1e-3)
    assert (rho * temperature / p)[[0, -1]] == pytest.approx([1.848, 1.802])
    assert (p[0], rho[0]) == pytest.approx((0.6, 1), rel=1e-4)


def test_the_layers_heating_counts_the_side_walls(poise):
    run = poise.run({"problem": "atmosphere", "grid": {"cells": [8, 12]},
                     "wellbalance": "energy_stable", "boundaries": {"x": "wall", "y": "wall"},
                     "walls": {"x": {"heat_flux": 1e-3}},
                     "time": {"end": 0.2, "step": {"dt": 0.01}}, "output": {"budgets": 1}})
    profiles, found = budgets(run)
    gained = run.history["energy"][-1] - run.history["energy"][0]
    assert gained > 1e-4
    assert 0.2 * profiles["heating"][-1] @ profiles.volume == pytest.approx(gained, rel=1e-6)
    assert found["heat"]["sources"][-1] @ profiles.volume * 0.2 == pytest.approx(gained, rel=1e-2)


def test_budgets_go_on_through_updates_of_the_background(poise):
    case = {"problem": {"type": "code_comparison", "heating_boost": 10},
            "grid": {"cells": [16, 16]}, "time": {"end": 100},
            "output": {"budgets": 1, "profile_interval": 10}}
    drifting, fixed = poise.run(case, "background_drift=0.01"), poise.run(case)
    assert drifting.summary["background_updates"] > 3
    (_, found), (_, expected) = budgets(drifting), budgets(fixed)
    assert all(np.isfinite(values).all() for terms in found.values() for values in terms.values())
    np.testing.assert_allclose(found["heat"]["sources"], expected["heat"]["sources"], atol=1e-5)
