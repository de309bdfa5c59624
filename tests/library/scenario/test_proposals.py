import pytest

import cases
from railmodal import Scenario
from railmodal._scenario.drawing import new_track
from railmodal._scenario.edits import add_rows, set_cells
from railmodal._scenario.places import great_circle_km, shape_points
from railmodal._scenario.proposals.lines import new_kinds, propose_lines, with_lines
from railmodal._scenario.proposals.routes import propose_routes
from railmodal._scenario.proposals.ways import WayFinder
from railmodal._scenario.rows import Line, Node, Track


@pytest.fixture
def example():
    return cases.scenario("break-of-gauge")


def changed(scenario, table, row_id, **cells):
    index = [row.id for row in scenario.rows(table)].index(row_id)
    return set_cells(scenario, table, [(index, name, value) for name, value in cells.items()])


def only(scenario, table, keep):
    return scenario.with_rows(table, filter(keep, scenario.rows(table)))


def imported(scenario):
    """What a newcomer has after importing a network and demand."""
    kept = ("nodes", "tracks", "products", "demand")
    return Scenario(**{table: scenario.rows(table) for table in kept})


def ways(proposal):
    return {";".join(proposed.line.nodes): proposed.tonnes for proposed in proposal.lines}


def chains(proposal):
    return {
        (p.facts.route.carrier, p.demand.origin, ";".join(p.facts.route.lines))
        for p in proposal.routes
    }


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


def test_lines_end_where_the_gauge_changes_and_a_yard_is_made_there(example):
    scenario = imported(changed(example, "nodes", "G", kind="junction"))
    proposal = propose_lines(scenario, ["C1"], layover_h=2)
    assert ways(proposal) == {"A;G": 138_000, "C;J;G": 101_000, "B;J;G": 37_000, "B;C": 11_000}
    lines = [proposed.line for proposed in proposal.lines]
    assert new_kinds(scenario, lines) == {"G": "yard"}
    accepted = with_lines(scenario, lines, taken={"L1"})
    assert accepted.by_id("nodes")["G"].kind == "yard"
    assert [line.id for line in accepted.lines] == ["L2", "L3", "L4", "L5"]
    assert {line.layover_h for line in accepted.lines} == {2}


def test_lines_stop_at_terminals_on_the_way_unless_direct(example):
    scenario = imported(changed(example, "tracks", "JC", capacity=0))
    assert set(ways(propose_lines(scenario, ["C"]))) == {"A;G", "B;J;G", "B;C"}
    assert "C;B;J;G" in ways(propose_lines(scenario, ["C"], direct=True))


def test_a_small_detour_is_preferred_to_a_change_of_gauge(example):
    def lines_with_direct_track(km):
        track = Track(id="AB", start="A", end="B", length_km=km, gauges=("iberian",))
        return ways(propose_lines(add_rows(imported(example), "tracks", [track]), ["C"]))

    assert "A;B" in lines_with_direct_track(1100)  # against 990 km by the yard
    assert "A;B" not in lines_with_direct_track(1300)


def test_only_what_a_carrier_lacks_is_proposed_and_gaps_are_named(example):
    assert ways(propose_lines(example, ["C1"])) == {}
    assert set(ways(propose_lines(example, ["C2"]))) == {"B;J;G", "B;C"}
    cut = imported(only(example, "tracks", lambda track: track.id != "AG"))
    assert propose_lines(cut, ["C1"]).unjoined == (("A", "B"), ("A", "C"))


def test_the_routes_of_the_example_are_found_again_and_not_twice(example):
    expected = {(r.carrier, r.origin, ";".join(r.lines)) for r in example.routes}
    assert chains(propose_routes(example.with_rows("routes", []))) == expected
    assert propose_routes(example).routes == ()


def test_alternatives_are_ranked_by_time_and_slow_ones_left_out(example):
    lines = [
        Line(id="slower", carrier="C1", nodes=("C", "B"), layover_h=3),
        Line(id="far too slow", carrier="C1", nodes=("B", "J", "C")),
    ]
    scenario = add_rows(only(example, "demand", lambda row: row.origin == "B"), "lines", lines)
    assert [(p.facts.route.lines, p.rank) for p in propose_routes(scenario).routes] == [
        (("slower",), 2)
    ]
    assert propose_routes(scenario, most=1).routes == ()


def test_the_price_is_the_tariff_or_else_follows_the_carriers_other_routes(example):
    scenario = only(example, "routes", lambda route: route.id != "RCAC2")
    (proposed,) = propose_routes(scenario).routes
    assert proposed.facts.route.price == 65.1
    (proposed,) = propose_routes(changed(scenario, "carriers", "C2", tariff_per_tkm=0.05)).routes
    assert (proposed.facts.route.price, proposed.facts.price) == (None, pytest.approx(67))


@pytest.mark.parametrize(
    ("table", "keep", "reason"),
    [
        ("carriers", lambda row: False, "There is no carrier"),
        ("nodes", lambda row: row.id != "B", "'B' is not a node"),
        ("loads", lambda row: row.product != "fruit", "No wagon can carry fruit"),
        ("fleet", lambda row: row.vehicle != "d", "C1 has no locomotive of iberian gauge for"),
        (
            "loads",
            lambda row: row.wagon != "std",
            "no wagon of standard gauge for fruit on line L2",
        ),
        ("lines", lambda row: row.id in ("L1", "L5"), "No line starts or ends at B"),
        ("lines", lambda row: row.id in ("L1", "L3"), "No chain of lines joins A and B"),
        ("lines", lambda row: row.id in ("L2", "L4"), "Only the lines of several carriers"),
    ],
)
def test_a_demand_row_with_no_route_is_told_why(example, table, keep, reason):
    assert reason in dict(propose_routes(only(example, table, keep)).unserved)[example.demand[0]]


def test_a_closure_is_a_reason_only_while_limits_count(example):
    closed = changed(example, "tracks", "JB", capacity=0)
    assert "track JB, which is closed" in dict(propose_routes(closed).unserved)[example.demand[0]]
    assert propose_routes(closed.with_settings(limits=False)).unserved == ()


def test_a_faulty_draft_does_not_stop_the_proposals(example):
    draft = add_rows(example, "tracks", [Track(id="T", start="", end="A", length_km=0)])
    draft = add_rows(draft, "lines", [Line(id="L", carrier="C1", nodes=())])
    draft = add_rows(draft, "nodes", [Node(id="A", kind="junction")])
    assert propose_routes(draft).unserved == ()
    assert set(ways(propose_lines(draft, ["C2"]))) == {"B;J;G", "B;C"}
