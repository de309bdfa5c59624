"""Times to the first plan and to each gap, and peak memory, for us and three peers.

    python packaging/bootstrap.py benchmark solver [ours] [variants] [peers]

With no word it runs all three parts, in about half an hour. Each run has a process of its own.
"""

import importlib
import multiprocessing
import random
import statistics
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).parents[1]))

import solver_peers

import cases
import railmodal
from railmodal._result import gap_between

GAPS = (0.05, 0.01, 0.002, 0.001)
CORRIDORS = ("corridors-cf", "corridors-cd", "corridors-m")
ETIS = (
    ["etis-iberia-france"] if (cases.SHARED / "scenarios" / "etis-iberia-france").exists() else []
)
PEER_SECONDS = 120


@dataclass(frozen=True)
class Case:
    name: str
    robustness: int = 0
    shaken: tuple[int, float, float] | None = None
    """A seed for demand and limits, a factor on every limit, and a cost mark-up."""

    def __str__(self):
        if self.shaken:
            return "{}, seed {}, limits ×{}, mark-up {}".format(self.name, *self.shaken)
        return f"{self.name}, robustness {self.robustness}" if self.robustness else self.name

    def scenario(self):
        scenario = cases.scenario(self.name)
        if level := float(self.robustness):
            scenario = scenario.with_settings(robustness_rail=level, robustness_road=level)
        if self.shaken:
            seed, factor, markup = self.shaken
            draw = random.Random(seed)
            demand = [
                replace(d, tonnes=d.tonnes * draw.lognormvariate(0, 0.5)) for d in scenario.demand
            ]
            scenario = scenario.with_rows("demand", demand).with_settings(cost_markup=markup)
            limits = {
                "tracks": "capacity",
                "lines": "slots",
                "nodes": "capacity",
                "fleet": "available",
            }
            for table, column in limits.items():
                rows = [
                    scaled(row, column, factor * draw.uniform(0.7, 1.3))
                    for row in scenario.rows(table)
                ]
                scenario = scenario.with_rows(table, rows)
        return scenario


@dataclass(frozen=True)
class Run:
    history: list
    all_road: float
    megabytes: float

    def seconds_to(self, gap):
        """A gap of None asks for the first plan with anything on rail."""
        for bounds in self.history:
            reached = gap_between(bounds.upper, bounds.lower, self.all_road)
            if bounds.upper < self.all_road - 1e-3 and (gap is None or reached <= gap):
                return bounds.seconds
        return None

    def cells(self):
        last = self.history[-1]
        times = [self.seconds_to(gap) for gap in (None, *GAPS)]
        return [
            *("–" if seconds is None else f"{seconds:.1f}" for seconds in times),
            f"{gap_between(last.upper, last.lower, self.all_road):.3%}",
            f"{last.seconds:.1f}",
            f"{self.megabytes:.0f}",
        ]


def scaled(row, column, factor):
    limit = row.cell(column)
    return row if limit is None else row.with_cell(column, float(round(limit * factor)))


def ours(scenario, gap, seconds, method="fast"):
    options = railmodal.Options(gap=gap, time_limit=seconds, method=method)
    result = railmodal.solve(scenario, options)
    assert not any("HiGHS took over" in notice for notice in result.notices), result.notices
    return list(result.history), result.all_road


def published(scenario, gap, seconds):
    return ours(scenario, gap, seconds, "published")


SOLVERS = {
    "RailModal": ours,
    "published": published,
    "HiGHS grid": solver_peers.highs_grid,
    "SCIP": solver_peers.scip,
}

AFTER_A_CRASH = {"SCIP, no NLP": partial(solver_peers.scip, nlp=False)}


def work(solver, case, gap, seconds, answers):
    importlib.import_module("railmodal._algorithm.running")
    answers.put({**SOLVERS, **AFTER_A_CRASH}[solver](case.scenario(), gap, seconds))


def measure(solver, case, gap, seconds):
    context = multiprocessing.get_context("spawn")
    answers = context.Queue()
    child = context.Process(target=work, args=(solver, case, gap, seconds, answers))
    child.start()
    process, peak = psutil.Process(child.pid), 0
    while answers.empty() and child.is_alive():
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            # Between its start and its own program, CBC shows its parent's memory a second time.
            peak = max(peak, sum({p.exe(): p.memory_info().rss for p in family}.values()))
        time.sleep(0.1)
    if child.exitcode:
        return None
    history, all_road = answers.get(timeout=5)
    child.join()
    return Run(history, all_road, peak / 1e6)


def line(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(*headers):
    print()
    line(*headers)
    line(*["---"] * len(headers))


COLUMNS = ("First plan", "5%", "1%", "0.2%", "0.1%", "Final gap", "Whole run", "Peak MB")


def our_cases():
    nine = [Case(name, level) for name in CORRIDORS for level in (0, 1, 4)]
    shaken = zip(CORRIDORS, [(1, 0.6, 0.3), (2, 0.4, 0.15), (3, 0.4, 0.5)], strict=True)
    table("Case", "Gap asked", *COLUMNS)
    times = []
    for case, gap in [
        *((case, 0.001) for case in nine),
        *((Case(name), 0.002) for name in ETIS),
        *((Case(name, shaken=how), 0.002) for name, how in shaken),
        (Case("corridors-tight"), 0.002),
        (Case("ten-markets"), 0.01),
    ]:
        run = measure("RailModal", case, gap, 60)
        line(case, f"{gap:.1%}", *run.cells())
        times += [run.seconds_to(0.002) or 60] if case in nine else []
    print(f"\nThe nine to 0.2%: median {statistics.median(times):.1f} s, worst {max(times):.1f} s")


def variants():
    """The base's worst bottleneck raised and lowered by a tenth, and a limit that does not bind."""
    table("Base", "Change", "Base to 0.2%", "Variant to 0.2%", "Ratio", "Whole runs' ratio")
    railmodal.solve(cases.scenario("yard-limit"))
    for name in CORRIDORS:
        base = railmodal.solve(cases.scenario(name))
        tracks = base.scenario.tracks
        scarce = next(limit.id for r in base.reliefs for limit in r.limits if limit.kind == "track")
        ample = max(tracks, key=lambda track: track.capacity or 0).id
        for track, factor in ((scarce, 1.1), (scarce, 0.9), (ample, 1.1)):
            rows = [scaled(t, "capacity", factor) if t.id == track else t for t in tracks]
            variant = railmodal.solve(base.scenario.with_rows("tracks", rows), start=base)
            cold, warm = (Run(r.history, r.all_road, 0).seconds_to(0.002) for r in (base, variant))
            whole = variant.seconds / base.seconds
            line(
                name,
                f"{track} ×{factor}",
                f"{cold:.2f}",
                f"{warm:.2f}",
                f"{warm / cold:.2f}",
                f"{whole:.2f}",
            )


def peers():
    table("Case", "Solver", *COLUMNS, "Time to 0.2% ÷ ours")
    for name in (*CORRIDORS, *ETIS):
        runs = {}
        for solver in (queue := list(SOLVERS)):
            run = runs[solver] = measure(solver, Case(name), 0.001, PEER_SECONDS)
            if run is None:
                line(name, solver, "crashed", *[""] * len(COLUMNS))
                queue += AFTER_A_CRASH if solver == "SCIP" else ()
                continue
            ratio = (run.seconds_to(0.002) or PEER_SECONDS) / runs["RailModal"].seconds_to(0.002)
            line(name, solver, *run.cells(), f"{ratio:.0f}")


if __name__ == "__main__":
    parts = {"ours": our_cases, "variants": variants, "peers": peers}
    for part in sys.argv[1:] or parts:
        parts[part]()
