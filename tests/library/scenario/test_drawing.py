import pytest

import cases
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
