from dataclasses import replace

import pytest

import cases
from railmodal import Scenario
from railmodal._appraisal.works import new_terminal
from railmodal._scenario import Node, Track, Zone, apply_changes, lorry_legs, with_reach_kept
from railmodal._scenario.drawing import new_track
from railmodal._scenario.edits import set_cells
from railmodal._scenario.places import great_circle_km, shape_points
from railmodal._scenario.ways import WayFinder


@pytest.fixture
def example():
    return cases.scenario("break-of-gauge")


def changed(scenario, table, row_id, **cells):
    index = [row.id for row in scenario.rows(table)].index(row_id)
    return set_cells(scenario, table, [(index, name, value) for name, value in cells.items()])


def test_distance_is_along_the_globe():
    assert great_circle_km((0, 0), (90, 0)) == pytest.approx(10_007.5, abs=0.1)
    assert great_circle_km((179.5, 60), (-179.5, 60)) == pytest.approx(55.6, abs=0.1)


def test_unreadable_points_of_a_shape_are_passed_over():
    assert shape_points(("1 2", "x y", "3", "nan 4", "500 4", "5,5 6")) == [(1, 2), (5.5, 6)]


def test_a_new_track_continues_the_gauge_where_that_is_clear(example):
    assert new_track(example, "T", "A", "B", 100).gauges == ("iberian",)
    assert new_track(example, "T", "G", "A", 100).gauges == ("iberian",)
    assert new_track(example, "T", "G", "X", 100).gauges == ("standard",)
    assert [new_track(example, "T", "A", "B", km).length_km for km in (100, 2, 0)] == [
        115,
        2.3,
        0.1,
    ]


@pytest.mark.parametrize(
    ("stops", "way"),
    [("GC", "GJC"), ("GBC", "GJBC"), ("GCB", "GJCB"), ("BGC", "BJGJC"), ("AB", None), ("AX", None)],
)
def test_the_way_is_the_shortest_of_one_gauge_through_the_stops(example, stops, way):
    assert WayFinder(example).through(stops) == (way and tuple(way))


def test_a_closed_track_is_the_last_resort(example):
    assert WayFinder(changed(example, "tracks", "JC", capacity=0)).through("GC") == tuple("GJBC")
    assert WayFinder(changed(example, "tracks", "GJ", capacity=0)).through("GB") == tuple("GJB")


def test_where_gauges_disagree_a_new_track_takes_the_commonest(example):
    tracks = [replace(track, gauges=("iberian",)) for track in example.tracks]
    tracks[1] = replace(tracks[1], gauges=("iberian", "standard"))
    iberia = example.with_rows("tracks", tracks)
    assert new_track(iberia, "T", "G", "X", 100).gauges == ("iberian",)
    assert new_track(iberia, "T", "X", "Y", 100).gauges == ("iberian",)
    assert new_track(Scenario(), "T", "X", "Y", 100).gauges == ("standard",)


def reach(scenario):
    return {zone: {leg.terminal for leg in legs} for zone, legs in lorry_legs(scenario).items()}


def test_a_terminal_that_is_built_takes_none_from_a_zone():
    kinds = {"J": "junction"}
    base = Scenario(
        nodes=tuple(
            Node(id=name, kind=kinds.get(name, "terminal"), lon=0.2 * place, lat=50.0)
            for place, name in enumerate("JABC")
        ),
        tracks=tuple(Track(id=a + b, start=a, end=b, length_km=15) for a, b in ("JA", "AB", "BC")),
        zones=(Zone(id="West", lon=0.0, lat=50.1), Zone(id="East", lon=0.7, lat=50.1)),
    )
    assert reach(changed(base, "nodes", "J", kind="terminal"))["West"] == set("JAB")
    built = apply_changes(base, new_terminal(base, "J"))
    assert reach(built) == {"West": set("JABC"), "East": set("ABC")}
    assert {row.zone for row in built.access} == {"West"}
    renamed = changed(base, "nodes", "A", id="X")
    assert with_reach_kept(base, renamed) is renamed
