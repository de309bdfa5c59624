import pytest

import cases
from railmodal._editing.entry import read_cells, screen_cells
from railmodal._editing.further_columns import editable_columns, header_fault
from railmodal._editing.offered import continuations, offers
from railmodal._scenario import edits
from railmodal._scenario.rows import Demand, Line, Route

CORRIDORS, BASE = cases.scenario("corridors-cf"), cases.scenario("break-of-gauge")


def read(table, name, text, scenario=CORRIDORS, decimal="."):
    column = next(c for c in editable_columns(scenario, table) if c.name == name)
    cells, refusals = read_cells(scenario, [(0, column, text)], decimal)
    return cells[0][2] if cells else refusals[0].cause


@pytest.mark.parametrize("text", ["MAL", "mal", "małaszewicze", "MAL · Małaszewicze"])
def test_a_reference_is_found_by_id_name_or_label(text):
    assert read("demand", "origin", text) == "MAL"


def test_a_name_that_two_rows_share_is_not_guessed():
    twins = edits.set_cells(BASE, "nodes", [(0, "name", "Port"), (1, "name", "Port")])
    assert read("demand", "origin", "Port", twins) == "Port"


def test_a_list_may_be_written_with_commas():
    assert read("lines", "nodes", "G, j, B", BASE) == ("G", "J", "B")


def test_an_attribute_takes_numbers_only_and_stores_them_with_a_point():
    assert read("demand", "od_decrease", "0,5") == "0.5"
    assert read("demand", "od_decrease", "") == ""
    assert "not a finite number" in read("demand", "od_decrease", "much")


def test_a_column_that_nothing_uses_keeps_text_as_typed():
    noted = edits.add_column(BASE, "demand", "note")
    assert [read("demand", "note", text, noted) for text in ("007", "1,2")] == ["007", "1,2"]
    assert read("demand", "note", "1,2", noted, decimal=",") == "1.2"


def test_an_unknown_id_fills_an_empty_cell_but_replaces_no_good_one():
    grown = edits.add_blank_rows(BASE, "demand", 1)
    passed, refused = screen_cells(
        grown, "demand", [(0, "product", "stel"), (4, "product", "coal")]
    )
    assert passed == [(4, "product", "coal")]
    assert refused[0].remedy.startswith("Did you mean 'steel'?")


def test_a_locomotive_cannot_take_a_wagons_id():
    assert screen_cells(BASE, "locomotives", [(0, "id", "std")])[0] == []


@pytest.mark.parametrize("header", ["", "Tonnes", "Road distance", "OD decrease", "hours"])
def test_a_new_column_needs_a_name_of_its_own(header):
    assert header_fault(CORRIDORS, "demand", header)
    assert header_fault(CORRIDORS, "demand", "reliability") is None


def test_only_what_fits_is_offered():
    assert offers(BASE, Demand.column("origin")) == ["A", "B", "C"]
    line, route = BASE.lines[0], BASE.routes[0].with_cell("lines", ("L1",))
    assert continuations(BASE, line, line.column("nodes")) == ["J"]
    assert continuations(BASE, route, route.column("lines")) == ["L2"]


def test_a_route_from_a_zone_goes_on_from_where_it_boards():
    scenario = cases.scenario("door-to-door")
    flow, track = scenario.demand[0], scenario.tracks[0]
    line = Line(id="L", carrier=scenario.carriers[0].id, nodes=(track.start, track.end))
    scenario = scenario.with_rows("lines", [line])
    trip = {"origin": flow.origin, "destination": flow.destination, "product": flow.product}
    for start in ("", line.nodes[0]):
        route = Route(id="R", carrier=line.carrier, lines=(), start=start, **trip)
        assert continuations(scenario, route, route.column("lines")) == [line.id]
