"""Small projects with measures, whose values can be followed by hand."""

from dataclasses import replace

import cases
import railmodal
from railmodal import Investment, Project
from railmodal._appraisal.works import longer_loops, more_paths, stretch
from railmodal._scenario.changes import apply_changes
from railmodal._scenario.rows import Growth, Line, Node, Track
from two_terminals import changed

TERMS = {
    "year": 2025,
    "appraisal_years": 10,
    "discount_rate": 0.05,
    "road_external_per_tkm": 0.03,
    "rail_external_per_tkm": 0.01,
    "carbon_value": 200,
}


def two_terminals(**tables):
    return changed(cases.scenario("two-terminals").with_settings(**TERMS), **tables)


def growing(scenario, factor=2.0, year=2034):
    return scenario.with_rows("growth", [Growth(year=year, factor=factor)])


def with_track(scenario, track_id, **cells):
    tracks = [replace(t, **cells) if t.id == track_id else t for t in scenario.tracks]
    return scenario.with_rows("tracks", tracks)


def in_a_row():
    """Two tracks of 300 km, each for 10 trains where shippers would fill 27."""
    base = two_terminals()
    halves = [
        Track(id=a + b, start=a, end=b, length_km=300, max_train_length_m=400, capacity=10)
        for a, b in ("AM", "MB")
    ]
    base = base.with_rows("nodes", [*base.nodes, Node(id="M", kind="junction", lon=3.0, lat=43.3)])
    line = Line(id="L1", carrier="C1", nodes=("A", "M", "B"))
    return base.with_rows("tracks", halves).with_rows("lines", [line])


def two_bottlenecks():
    base = in_a_row()
    project = Project(base)
    for name, track in (("South", "AM"), ("North", "MB")):
        wider = with_track(base, track, capacity=40)
        project = project.with_variant(name, wider, Investment(cost=1e6, opens=2026))
    faster = with_track(base, "AM", max_train_length_m=420)
    return project.with_variant("Loop", faster, Investment(cost=1.5e6, opens=2026))


def appraised(base, variant, **investment):
    project = Project(base).with_variant("M", variant, Investment(**investment))
    return railmodal.appraise(project, "M")


def twelve():
    """The first example's ten measures, and two more."""
    project = railmodal.load(cases.folder("pyrenees"))
    base = project.base
    for name, changes, cost in (
        ("Paths Altsasu – Irun", more_paths(stretch(base, "ALT", "IRU"), 500), 50e6),
        ("750 m trains Madrid – Tarragona", longer_loops(stretch(base, "MAD", "TGN"), 750), 150e6),
    ):
        investment = Investment(cost=cost, upkeep=cost / 100, opens=2029)
        project = project.with_variant(name, apply_changes(base, changes), investment)
    return project
