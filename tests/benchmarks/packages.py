"""The time that the best package takes, and how it compares with trying every set.

python tests/benchmarks/packages.py [ten | twelve | forty | germany | every-set]...

every-set values all affordable sets of the twelve measures, which takes some minutes.
"""

import random
import sys
import time
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import cases
import railmodal
from measures import twelve
from railmodal._appraisal.measures import measures_of
from railmodal._appraisal.outlook import outlook_of
from railmodal._appraisal.search import Search
from railmodal._appraisal.study import Study
from railmodal._appraisal.works import longer_loops, more_paths
from railmodal._scenario.changes import apply_changes
from railmodal._scenario.rows import Growth

BUDGETS = (200e6, 350e6, 500e6, 800e6)


def with_measure(project, name, changes, cost):
    investment = railmodal.Investment(cost=cost, upkeep=cost / 100, opens=2029)
    return project.with_variant(name, apply_changes(project.base, changes), investment)


def forty():
    project, draw = twelve(), random.Random(1)
    touched = {change.key[0] for v in project.variants for change in v.changes}
    tracks = [track for track in project.base.tracks if track.id not in touched]
    tracks.sort(key=lambda track: track.capacity)
    short = [track for track in tracks if track.max_train_length_m < 750]
    for track in short[:12]:
        cost = track.length_km * draw.uniform(1e5, 3e5)
        project = with_measure(project, f"Loops {track.id}", longer_loops([track], 750), cost)
    for track in tracks[: 40 - len(project.variants)]:
        cost = track.length_km * draw.uniform(2e5, 6e5)
        project = with_measure(project, f"Paths {track.id}", more_paths([track], 400), cost)
    return project


def germany():
    """Half as many paths again on each of the eight tracks that fill first."""
    terms = {"road_external_per_tkm": 0.029, "rail_external_per_tkm": 0.015, "carbon_value": 250}
    base = cases.scenario("etis-germany").with_settings(year=2026, **terms)
    base = base.with_rows("growth", [Growth(year=2055, factor=1.4)])
    base = base.with_rows("products", [replace(p, money_weight=0.023) for p in base.products])
    project = railmodal.Project(base)
    limits = [one.limit for one in outlook_of(base).fillings if one.limit.kind == "track"]
    for track in (base.by_id("tracks")[limit.id] for limit in limits[:8]):
        paths = track.capacity // 2
        cost = 250 * paths * track.length_km
        project = with_measure(project, f"Paths {track.id}", more_paths([track], paths), cost)
    return project


def timed(name, project, budget):
    started = time.process_time()
    found = railmodal.best_package(project, budget)
    processor, check = time.process_time() - started, found.confirmation
    whole = f"{check.whole.total / check.divisible.total - 1:+.1%}" if check else ""
    print(
        f"| {name} | {budget / 1e6:,.0f} | {found.seconds:.1f} | {processor:.1f} "
        f"| {found.npv / 1e6:,.1f} | {found.settled} of {found.sets} | {found.proven} | {whole} |",
        flush=True,
    )
    return found


def every_set():
    project = twelve()
    search = Search(Study(project, measures_of(project), bool), max(BUDGETS))
    for chosen in search.sets:
        search.value(chosen)
    for budget in BUDGETS:
        leading = [s for s in search.ranked() if search.catalogue.cost(s) <= budget][:8]
        best = max(leading, key=lambda chosen: search.study.appraisal(chosen).npv)
        found = timed("twelve", project, budget)
        assert found.names == search.catalogue.names(best), (found.names, search.candidate(best))
    print("Each is the best of all sets.")


def main(names):
    print("| Measures | Budget, M€ | s | Processor s | Value, M€ | Sets | Proven | Whole trains |")
    print("|---|--:|--:|--:|--:|--:|---|--:|")
    for name in names:
        if name == "every-set":
            every_set()
        elif name == "germany":
            project = germany()
            timed(name, project, sum(v.investment.cost for v in project.variants) / 2)
        else:
            makers = {"twelve": twelve, "forty": forty}
            project = makers.get(name, lambda: railmodal.load(cases.folder("pyrenees")))()
            for budget in (500e6,) if name == "forty" else (200e6, 500e6):
                timed(name, project, budget)


if __name__ == "__main__":
    main(sys.argv[1:] or ["ten", "twelve", "forty", "germany"])
