"""Automatic services: their speed, and how near they come to listing every service.

python tests/benchmarks/services.py [example] [oracle] [closure] [CASE ...]
"""

import sys
import time
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import median
from unittest.mock import patch

sys.path.insert(0, str(Path(__file__).parents[1]))

import cases
import railmodal
from railmodal._scenario.changes import apply_changes
from railmodal._scenario.presets import close_track
from railmodal._services.designer import Designer, served_by
from random_regions import random_region, with_every_service

RUNS = {"etis-germany-zones": (0.005, 30), "etis-europe": (0.01, 600)}


def example():
    base = cases.scenario("pyrenees")

    def scaled(table, column, factor):
        rows = base.rows(table)
        return base.with_rows(table, [r.with_cell(column, r.cell(column) * factor) for r in rows])

    changes = {
        "road charge": lambda step: base.with_settings(road_charge_per_tkm=step / 1000),
        "coefficients": lambda step: scaled("coefficients", "value", 1 + step / 100),
        "demand": lambda step: scaled("demand", "tonnes", 1 + step / 100),
        "capacities": lambda step: scaled("tracks", "capacity", 1 + step / 100),
    }
    railmodal.preview(base)
    for name, change in changes.items():
        seconds = [railmodal.preview(change(step)).seconds for step in range(1, 21)]
        print(f"first example, new {name}: {1000 * median(seconds):.0f} ms a preview")


def oracle(seeds=100):
    def gain(scenario):
        result = railmodal.preview(scenario)
        return result.all_road - result.objective

    regions = [(s, with_every_service(s)) for s in map(random_region, range(seeds))]
    best = [(s, gain(every)) for s, every in regions if 0 < len(every.routes) <= 1500]
    for method, stops in (("all chains weighed", 24), ("searched", 0)):
        with patch("railmodal._services.operator._MOST_MENU_STOPS", stops):
            short = [1 - gain(scenario) / most for scenario, most in best if most]
        near = sum(share < 2e-4 for share in short)
        print(f"{method}: {near} of {len(short)} within 0.02%, the worst {max(short):.2%} short")


def closure(name="etis-iberia-france"):
    """Of the track with most trains under listed services."""
    listed = cases.scenario(name)
    result = railmodal.preview(listed)
    served, trains = served_by(result), Counter()
    for train in result.trains:
        for ends in pairwise(served.by_id("lines")[train.line].nodes):
            trains[served.track_between(*ends).id] += train.count
    ((track, _),) = trains.most_common(1)
    for services in ("listed", "automatic"):
        base = listed.with_settings(services=services)
        before, after = map(railmodal.preview, (base, apply_changes(base, close_track(track))))
        lost = before.rail_t - after.rail_t
        print(f"{name}, {track} closed, {services}: {lost:,.0f} of {before.rail_t:,.0f} t lost")


def run(name):
    scenario = replace(cases.scenario(name))
    started = time.perf_counter()
    Designer(scenario)
    first = time.perf_counter() - started
    gap, seconds = RUNS.get(name, (0.005, 60))
    result = railmodal.solve(scenario, railmodal.Options(gap=gap, time_limit=seconds))
    found, services = result.found, result.services
    print(
        f"{name}: first services {first:.1f} s; run {result.seconds:.1f} s, {result.status}, "
        f"gap {result.gap:.3%}, {result.rail_t:,.0f} t; {len(services.lines):,} lines, "
        f"{len(services.routes):,} routes, {found.rounds} rounds{peak_memory()}"
    )


def peak_memory():
    if sys.platform != "linux":
        return ""
    import resource

    return f"; at most {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.1f} GB so far"


if __name__ == "__main__":
    parts = {"example": example, "oracle": oracle, "closure": closure}
    for word in sys.argv[1:] or [*parts, "etis-germany-zones"]:
        parts[word]() if word in parts else run(word)
