"""Turning frames: the step, rotating stars, their zonal means, and the benchmarks."""

import json

import numpy as np
import pytest
from conftest import REPOSITORY
from printed import assert_drawn

import poise as package

EXAMPLES = REPOSITORY / "examples"
STAR = EXAMPLES / "rotating_star.json"
#: Convects within a few steps.
QUICK = "grid.cells=[11,10,12]", "problem.noise=1e-7", "time.end=2.5e6", "problem.turnovers=10"
INERTIAL = {"problem": {"type": "uniform_flow", "velocity": [1e-3]}, "grid": {"cells": [4, 4]},
            "sources": [{"type": "rotation", "omega": 1}], "time": {"end": 30}}


def zonal_velocity(snapshot):
    x, y = snapshot.grid["x"], snapshot.grid["y"]
    return (x * snapshot["velocity_y"] - y * snapshot["velocity_x"]) / np.hypot(x, y)


def ring_momenta(snapshot):
    grid = snapshot.grid
    return np.sum(grid["volume"] * snapshot["density"] * np.hypot(grid["x"], grid["y"])
                  * zonal_velocity(snapshot), axis=0)


def drift(run):
    rings = ring_momenta(package.Run(run.folder).snapshots[-1])
    return np.ptp(run.history["angular_momentum"]) / abs(rings).sum()


@pytest.mark.parametrize("sets", [
    [], ["time.step=cfl_u"], ["time.step=cfl_ug"],
    ["time.integrator=rk2", "sources.0.omega=30", "time.end=2"],
    ["time.integrator=rk3", "sources.0.omega=-30", "time.end=2"]])
def test_an_inertial_oscillation_keeps_its_energy(poise, sets):
    energy = poise.run(INERTIAL, *sets).history["kinetic_energy"]
    assert energy[-1] / energy[0] == pytest.approx(1, abs=0.06)


def test_a_fixed_step_that_outruns_the_rotation_gets_a_warning(poise):
    def said(dt):
        return poise("check", poise.case_file(INERTIAL), sets=[f"time.step.dt={dt}"]).stderr
    assert "inertial waves" in said(3) and said(0.3) == ""


@pytest.fixture(scope="module")
def star(module_poise):
    return module_poise.run(STAR, *QUICK, "output.zonal_means.steps=1", "output.profile_steps=20")


def test_a_star_keeps_its_angular_momentum(star):
    assert drift(star) < 1e-10 and "drifted" not in star.process.stderr
    rings = ring_momenta(package.Run(star.folder).snapshots[-1])
    assert abs(rings.sum()) < 1e-3 * abs(rings).sum()
    assert star.summary["preconditioner"] == "harmonics"


def test_its_speed_leaves_out_the_mean_flow(star):
    last, results = package.Run(star.folder).snapshots[-1], star.summary["results"]
    mass = last.grid["volume"] * last["density"] * (last.grid["height"] < results["zone_top"])
    zonal = np.average(zonal_velocity(last), axis=0, weights=last["density"])
    whole, mean = (np.sum(mass * speed**2) / mass.sum() for speed in (last["speed"], zonal))
    assert mean > 0.01 * whole
    speed = star.history["zone_velocity_rms"][-1]
    assert speed**2 == pytest.approx(whole - mean, rel=1e-9)
    depth = results["zone_top"] - results["zone_bottom"]
    assert results["rotation_period"] == pytest.approx(864000)
    assert results["rossby_number"] == pytest.approx(speed * 864000 / (4 * np.pi * depth))


def test_the_budget_of_angular_momentum_closes(star):
    run = package.Run(star.folder)
    zonal = run.zonal_means
    gained = np.tensordot(np.diff(zonal.time), zonal["budget/change"][1:], 1) * zonal["volume"][0]
    rings = ring_momenta(run.snapshots[-1])
    np.testing.assert_allclose(gained, rings, atol=1e-9 * abs(rings).max())

    def torques(name):
        return zonal.mean(f"budget/{name}") * zonal["volume"][0]
    # The centre's filter moves angular momentum within the four inner layers, but not out of one.
    rest, size = torques("rest"), abs(torques("coriolis")).sum()
    assert abs(rest[:, 4:]).sum() + abs(rest[:, :4].sum(axis=0)).sum() < 0.03 * size
    for name in "reynolds", "circulation", "numerical":
        assert abs(torques(name).sum()) < 1e-10 * abs(torques(name)).sum()


def test_the_meridional_flow_follows_its_stream_function(star):
    run = package.Run(star.folder)
    zonal = run.zonal_means
    stream = zonal.mean("stream_function")
    assert abs(stream[[0, -1]]).max() < 1e-3 * abs(stream).max()
    radius, cosine = zonal.face_radius, np.cos(zonal.face_colatitude)[:, None]
    areas = -2 * np.pi * (radius[1:]**2 + radius[:-1]**2) * np.diff(cosine, axis=0)
    rising = (np.diff(stream, axis=0)[:, 1:] + np.diff(stream, axis=0)[:, :-1]) / areas
    found = zonal.mean("velocity_r") * zonal.mean("density")
    np.testing.assert_allclose(found, rising, atol=0.08 * abs(rising).max())
    # No mass crosses a layer, whatever its cells' mean.
    profiles = run.profiles
    assert (abs(profiles["mean_flow_vertical"][-1]).max()
            < 1e-4 * profiles["velocity_vertical_rms"][-1].max())


def test_zonal_means_of_one_moment_are_those_of_the_snapshot(poise, star):
    sets = *QUICK, "grid.cells=[12,12,16]", "time.end=3e6", "time.max_steps=0"
    again = package.Run(poise.run(STAR, *sets, flags=["--from", star.folder], status=3).folder)
    assert again.history["angular_momentum"][0] == pytest.approx(
        star.history["angular_momentum"][-1], rel=0.05)
    first, zonal = again.snapshots[0], again.zonal_means
    density, velocity = first["density"], zonal_velocity(first)
    mean = np.average(velocity, axis=0, weights=density)
    lever = np.hypot(first.grid["x"], first.grid["y"])[0]
    stress = np.mean(density * (velocity - mean) * first["velocity_vertical"], axis=0)
    for name, expected in ("angular_velocity", mean / lever), ("stress_r_phi", stress):
        np.testing.assert_allclose(zonal[name][0], expected, atol=1e-9 * abs(expected).max())


@pytest.mark.long
def test_zonal_means_are_drawn(poise, star):
    ring = poise.run(EXAMPLES / "star.json", "grid.cells=[16,16]", "time.max_steps=30",
                     "output.zonal_means=true", status=3)
    for run in star, ring:
        poise("plot", run.folder)
        for name in "zonal_means", "angular_momentum":
            assert_drawn(run.folder / f"plots/{name}.png")


@pytest.mark.long
def test_zonal_means_go_on_across_restarts_and_ranks(poise, star):
    sets = *QUICK, "output.zonal_means.steps=1", "output.profile_steps=20"
    poise.run(STAR, *sets, "time.max_steps=30", output="parts", status=3)
    parts = poise.run(STAR, *sets, output="parts", flags=["--resume"])
    shared = poise.run(STAR, *sets, "time.max_steps=20", ranks=4, status=3)
    whole = package.Run(star.folder).zonal_means
    for name in "angular_velocity", "stream_function", "budget/coriolis":
        np.testing.assert_array_equal(package.Run(parts.folder).zonal_means[name], whole[name])
        np.testing.assert_allclose(package.Run(shared.folder).zonal_means[name][1], whole[name][1],
                                   atol=0.02 * abs(whole[name][1]).max())
    assert drift(shared) < 1e-10


@pytest.mark.long(but=lambda remedy: "Set" in remedy)
@pytest.mark.parametrize("key, remedy", [
    ("conserve_angular_momentum=false", "Set conserve_angular_momentum"),
    ("defaults_version=2", "conserve_angular_momentum to true"),
    ("sources.1.axis=[1,0,1]", "the grid's own axis")])
def test_a_drift_gets_a_warning(poise, key, remedy):
    said = poise.run(STAR, *QUICK, key, "time.end=8e6", "output.zonal_means=false").process.stderr
    assert "angular momentum has drifted" in said and remedy in said


@pytest.mark.long
@pytest.mark.parametrize("sets", [
    ["background_drift=1e-9"], ["wellbalance=deviation"], ["problem.rotation_period=null"],
    ["sources.2={\"type\": \"viscosity\", \"kinematic\": 1e13}", "reconstruction=fifth_order"]])
def test_it_is_kept_together_with_other_features(poise, sets):
    assert drift(poise.run(STAR, *QUICK, *sets)) < 1e-8


@pytest.mark.long
def test_an_unheated_star_stays_at_its_noise(poise):
    mach = poise.run(STAR, "grid.cells=[11,10,12]", "problem.rotation_period=172800",
                     "problem.heating_boost=0", "problem.noise=1e-12", "time.end=1e7"
                     ).history["mach_rms"]
    third = len(mach) // 3
    # The noise's buoyancy is a steady force in neutral gas, and could drive Mach 1e-6.
    assert 0 < max(mach[-third:]) < min(3 * max(mach[:third]), 1e-9)


@pytest.mark.long(but=lambda method: method == "energy_stable")
@pytest.mark.parametrize("method, grows", [("energy_stable", False), ("deviation", True)])
def test_stability_gives_the_growth_in_a_rotation(poise, method, grows):
    result = json.loads(poise("stability", STAR, "--json", sets=[
        "grid.cells=[8,6,8]", "problem.rotation_period=172800", f"wellbalance={method}"]).stdout)
    assert result["rotation_period"] == pytest.approx(172800)
    assert (result["growth_per_rotation"] > 1e-6) == grows


def test_a_star_turns_with_its_model(poise):
    lines = (EXAMPLES / "star_model.csv").read_text().splitlines()
    radii = [float(line.split(",")[0]) for line in lines[2:]]
    path = poise.folder / "turning.csv"
    path.write_text("\n".join([lines[0], lines[1] + ",omega", *(
        f"{line},{3e-6 if radius < 2e10 else 1e-6}" for line, radius in zip(lines[2:], radii))]))

    def rates(*sets):
        case = poise.check(STAR, f"problem.file={path}", "problem.rotation_period=null", *sets)
        return [source["omega"] for source in case["sources"] if source["type"] == "rotation"]
    assert rates() == [pytest.approx(3e-6)]
    assert 1.2e-6 < rates("problem.r_max=2.5e10")[0] < 2.8e-6
    assert rates("problem.rotation_period=1e6") == [pytest.approx(2e-6 * np.pi)]
    assert rates("problem.model_rotation=false") == rates("defaults_version=2") == []


def test_a_list_of_sources_keeps_the_stars_period(poise):
    run = poise.run(STAR, *QUICK, "time.max_steps=0", 'sources=["heating", "rotation"]', status=3)
    assert run.summary["results"]["rotation_period"] == pytest.approx(864000)
    for sources, words in (('["heating"]', "leaves out"),
                           ('["heating", {"type": "rotation", "omega": 1e-6}]', "overrides")):
        assert words in poise("check", STAR, sets=[f"sources={sources}"]).stderr


@pytest.mark.parametrize("case, key, words", [
    (STAR, "problem.rotation_period=0", "rotation_period"),
    ("hot_bubble", "output.zonal_means=true", "axisymmetric or spherical"),
    ("hot_bubble", "walls.y.heat=fixed_entropy", "holds an entropy"),
    ("hot_bubble", 'sources=["entropy_diffusion"]', "diffusivity"),
    ("jones_benchmark", "grid.phi_max=1", "whole waves"),
    ("jones_benchmark", "eos.gamma=1.4", "1.5"),
    ("christensen_benchmark", "grid.r_min=0.4", "benchmark's shell")])
def test_bad_input_is_refused(poise, case, key, words):
    walls = ["boundaries.y=wall"] if case == "hot_bubble" else []
    assert words in poise.refusal(case, key, *walls)


@pytest.mark.long
@pytest.mark.parametrize("problem, cells, expected, share", [
    ("christensen_benchmark", [12, 12, 18],
     {"shell_energy": 58.348, "point_entropy": 0.42812, "point_velocity_phi": -10.1571}, 0.08),
    ("jones_benchmark", [20, 20, 8],
     {"shell_energy": 81.834, "point_entropy": 0.93338, "drift": 17.6427}, 0.08)])
def test_a_benchmark_on_few_cells(poise, problem, cells, expected, share):
    summary = poise.run(problem, f"grid.cells={cells}", "time.end=0.25").summary
    assert {name: summary["results"][name] for name in expected} == pytest.approx(expected, share)
    assert summary["preconditioner"] == "harmonics"
    assert summary["rhs_evaluations"] < 4 * summary["steps"]


def test_a_benchmarks_gas_stays_at_rest_without_its_perturbation(poise):
    final = poise.run("jones_benchmark", "grid.cells=[8,6,4]", "problem.amplitude=0",
                      "time.end=1e-3").summary["final"]
    assert final["mach_max"] == 0
    # The benchmark's state at rest, from the adiabat's temperature at the walls.
    inner, outer = 3.1243853**-2, 0.2564652**-2
    assert final["point_entropy"] == pytest.approx((outer - 1) / (outer - inner), rel=1e-6)
