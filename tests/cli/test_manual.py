"""The manual's commands, cases and links. Its tutorials and running.md have their own tests."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from printed import assert_drawn
from run_files import arrays

#: Stands in for `poise` and the batch system, and makes every simulation small and short.
TOOLS = {
    "poise": """case $1 in
  run) set -- "$@" --set 'grid.cells=[16,32]' --set time.end=1 --set 'output.probes=[]' ;;
  compare) set -- "$@" --set time.end=0.1 ;;
  stability) set -- "$@" --set 'grid.cells=[8,8]' ;;
esac
exec "$REAL_POISE" "$@"
""",
    "srun": '"$@" $MORE_OPTIONS || exit 137\n',
    "scontrol": 'echo "$@" >> requests\n',
}


def blocks(repository, page, language):
    text = (repository / page).read_text(encoding="utf-8")
    return re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)


def assert_finished(folder):
    summary = json.loads((folder / "summary.json").read_text())
    assert summary["status"] == "finished" and summary["steps"] > 0


def assert_studied(folder):
    with open(folder / "comparison.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) >= 3 and {row["status"] for row in rows} == {"finished"}
    assert "data:image/png;" in (folder / "report.html").read_text(encoding="utf-8")


@pytest.fixture
def shell(poise, repository):
    """Runs a script in a folder that looks like a checkout."""
    tools = poise.folder / "build/bin"
    tools.mkdir(parents=True)
    for name, script in TOOLS.items():
        (tools / name).write_text("#!/bin/sh\n" + script)
        (tools / name).chmod(0o755)
    shutil.copytree(repository / "examples", poise.folder / "examples")
    environment = {**os.environ, "PATH": f"{tools}:{os.environ['PATH']}", "SCRATCH": "scratch",
                   "REAL_POISE": poise.executable, "PYTHONPATH": repository / "python"}
    return lambda script: subprocess.run(["bash", "-ec", script], cwd=poise.folder, check=True,
                                         env=environment)


@pytest.mark.long(but=lambda page: page in ("docs/burning.md", "docs/problems.md"))
@pytest.mark.parametrize("page, language, index, product", [
    ("docs/comparing.md", "sh", 0, "study/comparison.csv"),
    ("docs/comparing.md", "sh", 1, "study/report.html"),
    ("docs/comparing.md", "sh", 2, "mode.png"),
    ("docs/stars.md", "sh", 0, "core/plots/overview.png"),
    ("docs/analysis.md", "sh", 1, "ringing/waves.h5"),
    ("docs/burning.md", "sh", 0, "burning/summary.json"),
    ("docs/problems.md", "sh", 0, "rolls/summary.json"),
    ("docs/magnetic.md", "sh", 2, "runs/magnetic_vortex/summary.json"),
])
def test_commands(poise, repository, shell, page, language, index, product):
    shell("cp examples/star* .\n" + blocks(repository, page, language)[index])
    path = poise.folder / product
    if path.suffix == ".png":
        assert_drawn(path)
    elif path.parent.name == "study":
        assert_studied(path.parent)
    else:
        assert_finished(path.parent)
        assert path.suffix != ".h5" or arrays(path)["height"] == pytest.approx([2.1e10], rel=0.05)


@pytest.mark.long
def test_the_commands_for_a_shell(poise, repository, shell):
    commands = blocks(repository, "docs/shells.md", "sh")[0]
    shell('poise() { "$REAL_POISE" "$@" --set time.end=$((end += 1000)) --set "grid.cells=$cells"; '
          'cells=[12,8,16]; }; mpirun() { shift 2; "$@"; }; cells=[8,6,8]\n' + commands)
    assert json.loads((poise.folder / "fine/summary.json").read_text())["time"] == 2000


@pytest.mark.long
def test_the_commands_for_a_dynamo(poise, repository, shell):
    commands = blocks(repository, "docs/magnetic.md", "sh")[0]
    shell('poise() { [ "$1" != run ] || set -- "$@" --set grid.cells=[12,8,16] --set time.end=1e6; '
          '"$REAL_POISE" "$@"; }\n' + commands)
    for name in re.findall(r"\w+\.png", commands):
        assert_drawn(poise.folder / "dynamo/plots" / name)


def test_the_batch_script_is_requeued_until_the_run_ends(poise, repository, shell):
    (poise.folder / "job").write_text(blocks(repository, "docs/clusters.md", "bash")[0])
    shell("cp examples/star* .; export SLURM_JOB_ID=7; "
          "MORE_OPTIONS='--set time.max_steps=1 --set time.step.dt=0.1' bash job; bash job")
    assert (poise.folder / "requests").read_text() == "requeue 7\n"
    assert_finished(poise.folder / "scratch/star")


@pytest.mark.long
def test_the_readme_as_it_stands(poise, repository, shell):
    """Nothing is made smaller here, so that a command which would fill a disk shows."""
    shell('poise() { "$REAL_POISE" "$@"; }\n' + blocks(repository, "README.md", "sh")[2])
    assert_finished(poise.folder / "slow")
    assert_studied(poise.folder / "methods")
    assert '"my_flux"' in (poise.folder / "my_flux/my_flux.cpp").read_text()
    assert sum(path.stat().st_size for path in poise.folder.rglob("*.h5")) < 1e8


@pytest.mark.long
def test_the_readme_s_star(poise, repository, shell):
    """On few cells, with the example's model for a MESA profile."""
    shell('poise() { [ "$1" != run ] || set -- "$@" --set grid.cells=[10,6,12] '
          '--set problem.turnovers=1; "$REAL_POISE" "$@"; }\n'
          "mkdir LOGS; cp examples/star_model.csv LOGS/profile5.data\n"
          + blocks(repository, "README.md", "sh")[0])
    assert_finished(poise.folder / "core")
    assert_finished(poise.folder / "fine")
    assert_drawn(poise.folder / "fine/plots/cutaway.png")


def test_no_example_or_study_writes_a_flood_of_snapshots(poise, repository):
    """An interval does not follow the length of a run, which the studies vary."""
    for path in repository.glob("examples/**/*.*"):
        assert "interval" not in path.read_text(), path.name


def test_the_equation_of_state_page(poise, repository, shell):
    (poise.folder / "states.csv").write_text("rho,T,abar,zbar\n1,1e7,4,2\n")
    shell("{\n" + blocks(repository, "docs/eos.md", "sh")[0] + "} > printed")
    lines = (poise.folder / "printed").read_text().splitlines()
    states = [next(csv.DictReader(lines[at:])) for at in range(len(lines))
              if "nabla_ad" in lines[at]]
    assert [(float(one["rho"]), float(one["T"])) for one in states] == [(150, 1.5e7), (1, 1e7)]
    assert all(0.25 < float(one["nabla_ad"]) < 0.4 for one in states)


@pytest.mark.long
def test_the_python_page(poise, repository, shell):
    poise.run("hot_bubble", "grid.cells=[8,12]", "output.probes=[[5e5,2e5]]",
              output="runs/hot_bubble")
    (poise.folder / "page.py").write_text("".join(blocks(repository, "docs/python.md", "python")))
    shell(blocks(repository, "docs/python.md", "sh")[1] + f"{sys.executable} -B page.py")
    assert (poise.folder / "mach.pdf").read_bytes().startswith(b"%PDF")
    assert_drawn(poise.folder / "runs/hot_bubble/plots/vorticity_00001.png")


def test_cases(poise, repository):
    stretched = json.loads(blocks(repository, "docs/problems.md", "json")[0])
    assert poise.check(stretched)["grid"]["refinement"] == 4
    poise.check(json.loads(blocks(repository, "docs/problems.md", "json")[1]))
    poise.check(json.loads(blocks(repository, "docs/magnetic.md", "json")[0]))
    poise.check(json.loads(blocks(repository, "docs/analysis.md", "json")[0]))
    star, species = blocks(repository, "docs/stars.md", "jsonc")
    case = {**json.loads(star), **json.loads("{" + species + "}"), "grid": {"cells": [32, 8]}}
    resolved = poise.check(case, f"problem.file={repository / 'examples/star_model.csv'}")
    assert resolved["species"][0]["name"] == "core"


def test_links(repository):
    for page in [repository / "README.md", *repository.glob("docs/*.md")]:
        text = re.sub("```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
                assert anchor in slugs, f"{page.name}: {target}#{anchor}"
