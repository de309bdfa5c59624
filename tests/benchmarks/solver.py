"""Seconds to a checked plan and to each gap, and peak memory, beside the first release.

    python packaging/bootstrap.py benchmark solver [corridors] [countries] [previews] [stopping]

With no word it runs all four parts, in about ten minutes. Each run has a process of its own and
default options. The first release comes from this repository's history.
"""

import io
import json
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).parents[1]))

import cases
import railmodal
from national import national_scenario
from railmodal._solve import Previewer

FIRST_RELEASE = "070dbf9"
RUN = """
import json, sys
code, folder, level = sys.argv[1:]
if code:
    sys.meta_path[:] = [finder for finder in sys.meta_path if "Editable" not in repr(finder)]
    sys.path.insert(0, code)
import highspy, pulp, scipy.optimize, scipy.sparse.csgraph, railmodal
assert railmodal.__file__.startswith(code)
scenario = railmodal.load(folder).base
if level := float(level):
    scenario = scenario.with_settings(robustness_rail=level, robustness_road=level)
import time
began = time.perf_counter()
result = railmodal.solve(scenario)
whole = time.perf_counter() - began
history = [(b.seconds + whole - result.seconds, b.upper, b.lower) for b in result.history]
print(json.dumps([history, result.all_road, whole]))
"""
HEADINGS = ("First plan", "To 0.2%", "Whole run", "Final gap", "Peak MB")


def real(*names):
    return [name for name in names if (cases.SHARED / "scenarios" / name).exists()]


def measure(folder, code="", robustness=0):
    """Times count from the call of solve; checking the input is taken to come first."""
    command = [sys.executable, "-c", RUN, str(code), str(folder), str(robustness)]
    child, peak = psutil.Popen(command, stdout=subprocess.PIPE), 0
    while child.poll() is None:
        with suppress(psutil.Error):
            family = [child, *child.children(recursive=True)]
            # Between its start and its own program, CBC shows its parent's memory a second time.
            peak = max(peak, sum({p.exe(): p.memory_info().rss for p in family}.values()))
        time.sleep(0.2)
    history, all_road, whole = json.loads(child.stdout.read())
    gaps = [(s, (upper - lower) / (all_road - lower)) for s, upper, lower in history]
    first, near = (next((s for s, gap in gaps if gap <= most), None) for most in (0.9999, 0.002))
    return first, near, whole, gaps[-1][1], peak / 1e6


def cells(run):
    return [*("–" if s is None else f"{s:.1f}" for s in run[:3]), f"{run[3]:.3%}", f"{run[4]:.0f}"]


def line(*words):
    print("| " + " | ".join(map(str, words)) + " |", flush=True)


def table(*headings):
    print()
    line(*headings)
    line("---", *["--:"] * (len(headings) - 1))


def beside_the_first_release(runs, work):
    archive = subprocess.check_output(
        ["git", "archive", FIRST_RELEASE, "solver"], cwd=Path(__file__).parents[2]
    )
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(work, filter="data")
    table("Case", *HEADINGS, "First release: to 0.2%", "Whole run", "Final gap")
    for name, folder, robustness, both in runs:
        now = cells(measure(folder, "", robustness))
        then = cells(measure(folder, work / "solver", robustness))[1:4] if both else [""] * 3
        line(name + (f", robustness {robustness}" if robustness else ""), *now, *then)


def corridors(work):
    nine = [(f"corridors-{kind}", level) for kind in ("cf", "cd", "m") for level in (0, 1, 4)]
    others = [(name, 0) for name in ("corridors-tight", "ten-markets")]
    runs = [(name, cases.folder(name), level, True) for name, level in nine + others]
    beside_the_first_release(runs, work)


def countries(work):
    """The first release finds no plan for any of these, so it is run on one only."""
    invented = {
        "invented country": national_scenario(),
        "invented country, 3 carriers, tight": national_scenario(carriers=3, paths=1000.0),
        "invented country, 5 carriers, very tight": national_scenario(1, 24, 5, paths=300.0),
    }
    runs = []
    for number, (name, scenario) in enumerate(invented.items()):
        railmodal.save(railmodal.Project(scenario), work / f"country-{number}")
        runs.append((name, work / f"country-{number}", 0, False))
    names = real("etis-germany", "etis-germany-three", "etis-rhine-alps", "etis-germany-zones")
    runs += [(name, cases.folder(name), 0, name == "etis-germany") for name in names]
    beside_the_first_release(runs, work)


def previews(_):
    """Each change in turn at five sizes, always from the preview before it."""

    def scaled(table, column):
        def change(scenario, factor):
            rows = scenario.rows(table)
            cells = ((row, row.cell(column)) for row in rows)
            return scenario.with_rows(
                table,
                [row.with_cell(column, cell * factor) if cell else row for row, cell in cells],
            )

        return change

    changes = {
        "Road charge": lambda s, factor: s.with_settings(road_charge_per_tkm=(factor - 1) / 10),
        "Coefficients": scaled("coefficients", "value"),
        "Demand": scaled("demand", "tonnes"),
        "Capacities": scaled("tracks", "capacity"),
    }
    railmodal.preview(cases.scenario("yard-limit"))
    table("Case", "Cold (ms)", *changes)
    names = ("corridors-cf", "pyrenees", *real("etis-germany", "etis-germany-zones"))
    for name, base in (
        {n: cases.scenario(n) for n in names} | {"invented country": national_scenario()}
    ).items():
        quick, medians = Previewer(), []
        cold = timed(quick, base)
        for change in changes.values():
            steps = [change(base, factor) for factor in (1.02, 1.04, 1.06, 1.08, 1.1)]
            medians.append(statistics.median(timed(quick, step) for step in steps))
        line(name, *(f"{1000 * seconds:.0f}" for seconds in (cold, *medians)))


def stopping(_):
    """The worst delay over several moments, model building among them."""
    table("Case", "Stop answered in", "Time limit overrun by")
    names = real("etis-rhine-alps")
    for name, base in (
        {"invented country": national_scenario()} | {n: cases.scenario(n) for n in names}
    ).items():
        stops, overruns = [], []
        for moment in (0.2, 0.7, 1.5, 3, 6):
            end = time.perf_counter() + moment
            options = railmodal.Options(gap=0)
            railmodal.solve(replace(base), options, None, lambda end=end: time.perf_counter() > end)
            stops.append(time.perf_counter() - end)
        for limit in (1, 5):
            options = railmodal.Options(gap=0, time_limit=limit)
            overruns.append(timed(railmodal.solve, replace(base), options) - limit)
        line(name, f"{max(stops):.2f}", f"{max(overruns):.2f}")


def timed(call, *arguments):
    began = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - began


if __name__ == "__main__":
    parts = {part.__name__: part for part in (corridors, countries, previews, stopping)}
    for word in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[word](Path(folder))
