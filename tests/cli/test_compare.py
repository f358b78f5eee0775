"""`poise compare`, and the shipped studies."""

import csv
import fcntl
import signal
import subprocess
import time
from html.parser import HTMLParser
from pathlib import Path

import pytest
from printed import numbers

from poise.comparing.combinations import combinations, split_values

STUDIES = sorted((Path(__file__).resolve().parents[2] / "examples/studies").glob("*.sh"))
TUBE = {"problem": "shock_tube", "grid": {"cells": [40]}}


def arguments(poise, case, *words):
    return ["compare", poise.case_file(case), "--output", "study", "--field", "density", *words]


def rows(poise):
    with open(poise.folder / "study/comparison.csv", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.texts = set(), [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_values_are_split_at_outer_commas():
    text = r'a, [1,2],{"type":"x","y":[3,4]},"p,\"],q"'
    assert split_values(text) == ["a", "[1,2]", '{"type":"x","y":[3,4]}', r'"p,\"],q"']


def test_folders_differ_and_stay_inside():
    found = combinations([f"a=../x,.._x,X,x,[1],{{1}},{'y' * 300}"], [])
    names = {row.folder_name.lower() for row in found}
    assert len(names) == 7 and all("/" not in name and len(name) <= 100 for name in names)


def test_a_study_with_good_and_bad_combinations(poise):
    markup, formula = "<script>alert(1)</script>", "=1+1"
    fluxes = ["roe", '{"type":"hllc"}', markup, formula]
    words = ["--vary", "flux=" + ",".join(fluxes), "--vary", "grid.cells=[20],[40]"]
    table = poise(*arguments(poise, TUBE, *words)).stdout
    assert "density_error" in table and "rhs_evaluations" in table

    found = rows(poise)
    assert [row["status"] for row in found] == ["finished"] * 4 + ["invalid"] * 4
    assert [row["flux"] for row in found[::2]] == [*fluxes[:3], "'" + formula]
    assert "roe" in found[-1]["reason"]
    alone = poise.run(TUBE, "flux=hllc").summary["results"]["density_error"]
    assert float(found[2]["density_error"]) > float(found[3]["density_error"]) == alone
    assert numbers(r'"hllc"} +\[40\] +finished +{}', table) == pytest.approx([alone], rel=1e-3)

    page = Page(poise.folder / "study/report.html")
    assert "script" not in page.tags and markup in page.texts
    assert len(page.addresses) == 3 and page.addresses[0] == "#runs"
    assert all(address.startswith("data:image/png;") for address in page.addresses[1:])


@pytest.mark.long
def test_a_failure_becomes_a_row(poise):
    (poise.folder / "study/flux=roe/history.csv/in the way").mkdir(parents=True)
    poise(*arguments(poise, TUBE, "--vary", "flux=roe,hllc", "--jobs", "1"))
    failed, finished = rows(poise)
    assert failed["status"] == "failed" and "history.csv" in failed["reason"]
    assert finished["status"] == "finished"


@pytest.mark.long
def test_only_what_has_changed_runs_again(poise):
    def ends(*words):
        poise(*arguments(poise, TUBE, *words))
        return [(poise.folder / "study" / row["folder"] / "summary.json").stat().st_mtime_ns
                for row in rows(poise)]

    (first,) = ends("--vary", "flux=roe")
    assert ends("--vary", "flux=hllc,roe")[1] == first
    assert ends("--vary", "flux=roe", "--set", "time.end=0.1") != [first]
    assert float(rows(poise)[0]["time"]) == 0.1


@pytest.mark.long
def test_an_interrupt_stops_the_runs_and_they_resume(poise):
    case = {"problem": {"type": "atmosphere", "noise": 1e-10}, "grid": {"cells": [16]},
            "time": {"end": 1e9}}
    words = arguments(poise, case, "--vary", "seed=1,2", "--jobs", "1")
    folder = poise.folder / "study/seed=1"
    steps, starts = 0, set()
    for _ in range(2):
        history = folder / "history.csv"
        size = history.stat().st_size if history.exists() else 0
        # A shell's background jobs ignore SIGINT, and so would their children.
        with poise.start(*words, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                         ) as process:
            while process.poll() is None and not (history.exists()
                                                  and history.stat().st_size > size + 5000):
                time.sleep(0.05)
            process.send_signal(signal.SIGINT)
            errors = process.communicate()[1]
        assert process.returncode == 3, errors
        with open(folder / ".poise") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)  # fails while the run lives
        assert [row["reason"] for row in rows(poise)] == ["interrupted", "not started"]
        assert int(rows(poise)[0]["steps"]) > steps
        steps = int(rows(poise)[0]["steps"])
        starts.add((folder / "snapshot_00000.h5").stat().st_mtime_ns)
    assert len(starts) == 1, "the run started afresh"


@pytest.mark.long(but=lambda message: message == "twice")
@pytest.mark.parametrize("words, message", [
    (["--vary", "flux"], "KEY=A,B"),
    (["--vary", "flux=roe,"], "empty"),
    (["--vary", "flux=roe,roe"], "twice"),
    (["--vary", "grid.cells=[4,[8]"], "brackets"),
    (["--vary", "flux=roe", "--set", "flux=hllc"], "already given"),
    (["--vary", "flux=roe", "--jobs", "0"], "--jobs"),
    (["--vary", "flx=roe,hllc"], '"flux"'),
])
def test_bad_usage_writes_nothing(poise, words, message):
    assert message in poise(*arguments(poise, TUBE, *words), status=2).stderr
    assert not (poise.folder / "study").exists()


@pytest.mark.long(but=lambda study: study.stem == "hot_bubble_balancing")
@pytest.mark.parametrize("study", STUDIES, ids=lambda path: path.stem)
def test_studies_name_cases_and_values_that_exist(poise, study):
    printed = subprocess.run(["sh", study], env={"POISE": "echo", "PATH": "/usr/bin:/bin"},
                             capture_output=True, text=True, check=True).stdout
    case, *options = printed.removeprefix("compare ").strip().split(" --")
    varied = [option.removeprefix("vary ").split("=") for option in options if "vary" in option]
    for index in range(max(len(split_values(values)) for _, values in varied)):
        sets = [f"--set={key}={(split_values(values) * 9)[index]}" for key, values in varied]
        poise("check", case, "--no-grid", *sets)
