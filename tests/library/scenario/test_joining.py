import pytest

import cases
from railmodal import validate
from railmodal._scenario.changes import AddRow, ScaleColumn, SetCell, apply_changes
from railmodal._scenario.edits import set_cells
from railmodal._scenario.joining import plan_join
from railmodal._scenario.lines import all_line_facts
from railmodal._scenario.rows import Track
from railmodal._scenario.splitting import plan_split

WHOLE = cases.scenario("break-of-gauge")
SPLIT = plan_split(WHOLE, "GJ", 0.2).apply(WHOLE)
UNEVEN = set_cells(
    SPLIT,
    "tracks",
    [
        *((2, "from", "J"), (2, "to", "J1"), (2, "shape", ("4.5 43.6", "4 43"))),
        *((2, "speed_kmh", 30.0), (2, "fee_per_km", 7.0), (2, "fee_per_train", 90.0)),
        *((1, "capacity", None), (1, "max_train_length_m", 400.0)),
    ],
)


def test_every_line_keeps_its_figures_and_every_route_stays():
    def figures(scenario):
        facts = all_line_facts(scenario).values()
        return [x for f in facts for x in (f.km, f.hours, f.fees, f.max_train_length_m)]

    joined = plan_join(UNEVEN, "J1").result
    assert figures(joined) == pytest.approx(figures(UNEVEN))
    assert (joined.nodes, joined.lines, joined.routes) == (WHOLE.nodes, WHOLE.lines, WHOLE.routes)
    assert validate(joined) == []
    track = joined.by_id("tracks")["GJ"]
    assert (track.start, track.end, track.capacity) == ("G", "J", 43)
    assert track.shape == ("3.4 42.712", "4 43", "4.5 43.6")


def test_only_a_junction_that_trains_merely_pass_is_joined():
    assert [node.id for node in SPLIT.nodes if plan_join(SPLIT, node.id)] == ["J1"]
    assert not plan_join(set_cells(SPLIT, "tracks", [(2, "gauges", ("metre",))]), "J1")
    beside = AddRow("tracks", Track(id="X", start="J", end="G", length_km=9))
    assert not plan_join(beside.apply(SPLIT), "J1")


def carried(*changes):
    join, variant = plan_join(SPLIT, "J1"), apply_changes(SPLIT, changes)
    return apply_changes(join.result, join.carry(changes, variant)), variant


def test_a_variant_that_closes_either_part_closes_the_whole():
    closure = SetCell("tracks", ("GJ-2",), "capacity", 0.0)
    after, before = carried(closure, ScaleColumn("demand", "tonnes", 2))
    assert (after.by_id("tracks")["GJ"].capacity, after.nodes) == (0, WHOLE.nodes)
    assert after.demand == before.demand


def test_a_variant_that_builds_on_the_junction_keeps_it():
    after, before = carried(AddRow("tracks", Track(id="X", start="J1", end="C", length_km=9)))
    assert after == before
