import pytest

import cases
from railmodal import validate
from railmodal._scenario import edits
from railmodal._scenario.changes import AddRow, SetCell, apply_changes
from railmodal._scenario.deletion import indexes_of, plan_deletion
from railmodal._scenario.findings import errors_among
from railmodal._scenario.rows import Line, Route
from railmodal._scenario.tables import TABLES

BASE = cases.scenario("break-of-gauge")


def deleting(table, *key, scenario=BASE):
    return plan_deletion(scenario, indexes_of(scenario, [(table, key)]))


def test_a_terminal_takes_its_tracks_lines_demand_and_routes():
    named = BASE.with_rows("nodes", [n.with_cell("name", "Lyon") for n in BASE.nodes])
    deletion = deleting("nodes", "B", scenario=named)
    assert deletion.subject() == "node B (Lyon)"
    assert deletion.consequences() == [
        "2 tracks: JB; BC",
        "2 lines: L2; L3",
        "2 demand rows: A → B, fruit; B → C, steel",
        "4 routes: RABC1; RACC1; RCAC1; RBCC1",
    ]
    assert [route.id for route in deletion.result.routes] == ["RACC2", "RCAC2"]


def test_a_track_takes_the_lines_that_run_over_it_in_either_direction():
    assert deleting("tracks", "GJ").consequences()[0] == "2 lines: L2; L5"


@pytest.mark.parametrize("table", TABLES)
def test_no_deletion_leaves_an_error(table):
    for index in range(len(BASE.rows(table))):
        assert errors_among(validate(plan_deletion(BASE, {table: [index]}).result)) == []


def test_a_coefficient_never_comes_to_apply_to_all_products():
    both = edits.set_cells(BASE, "coefficients", [(0, "products", ("fruit", "steel"))])
    left = deleting("products", "fruit", scenario=both).result.coefficients
    assert left[0].products == ("steel",)
    assert "fruit" not in [row.name for row in left]


@pytest.mark.parametrize("table", ["nodes", "tracks", "demand"])
def test_a_duplicate_row_goes_alone(table):
    doubled = edits.add_rows(BASE, table, BASE.rows(table)[:1])
    assert plan_deletion(doubled, {table: [len(BASE.rows(table))]}).result == BASE


def test_a_long_list_is_cut_short():
    corridors = cases.scenario("corridors-cf")
    routes = sum(route.carrier == "C1" for route in corridors.routes)
    said = deleting("carriers", "C1", scenario=corridors).consequences()[-1]
    assert said.startswith(f"{routes} routes: R1; ") and said.endswith(f" and {routes - 8} more")


def test_a_variant_loses_what_stood_on_the_deleted_rows_and_keeps_the_rest():
    route = Route(
        id="R9", carrier="C2", origin="B", destination="C", product="steel", lines=("L9",)
    )
    changes = [
        SetCell("tracks", ("JC",), "capacity", 0.0),
        SetCell("tracks", ("AG",), "capacity", 5.0),
        SetCell("lines", ("L3",), "nodes", ("B", "J", "C")),
        AddRow("lines", Line(id="L9", carrier="C2", nodes=("B", "J", "C"))),
        AddRow("routes", route),
    ]
    deletion = deleting("tracks", "JC")
    carried = deletion.carry(changes, apply_changes(BASE, changes))
    variant = apply_changes(deletion.result, carried)
    assert [change for change in changes if change in carried] == [changes[1]]
    assert [line.id for line in variant.lines] == ["L1", "L2", "L4"]
    assert errors_among(validate(variant)) == []
