from dataclasses import replace

import pytest

import cases
from railmodal import Scenario, validate
from railmodal._scenario import edits
from railmodal._scenario.changes import AddRow, RemoveRow, ReplaceTable, SetCell, apply_changes
from railmodal._scenario.renaming import Renaming
from railmodal._scenario.rows import Line
from railmodal._scenario.tables import TABLES

BASE = cases.scenario("break-of-gauge")
WITH_IDS = [name for name, table in TABLES.items() if table.key_columns == ("id",)]


def renamed_id(scenario, table, old, new):
    places = [index for index, row in enumerate(scenario.rows(table)) if row.id == old]
    return edits.set_cells(scenario, table, [(index, "id", new) for index in places])


@pytest.mark.parametrize("table", [table for table in WITH_IDS if BASE.rows(table)])
def test_a_rename_leaves_no_reference_behind_and_can_be_reversed(table):
    old = BASE.rows(table)[1].id
    renamed = renamed_id(BASE, table, old, "new; <b>id")
    assert renamed.rows(table)[1].id == "new; <b>id"
    assert validate(renamed) == validate(BASE) == []
    assert renamed_id(renamed, table, "new; <b>id", old) == BASE


def test_a_rename_leaves_the_same_id_in_another_table_alone():
    twins = renamed_id(BASE, "carriers", "C1", "A")
    renamed = renamed_id(twins, "nodes", "A", "Z")
    assert (renamed.lines[0].carrier, renamed.lines[0].nodes) == ("A", ("Z", "G"))


def test_rows_pasted_back_in_another_order_are_not_renames():
    swapped = edits.set_cells(BASE, "nodes", [(0, "id", "G"), (1, "id", "A")])
    assert swapped.tracks == BASE.tracks


def test_renaming_one_of_two_rows_with_an_id_leaves_the_references_to_the_other():
    doubled = edits.add_rows(BASE, "nodes", BASE.nodes[:1])
    assert edits.set_cells(doubled, "nodes", [(5, "id", "A2")]).tracks == BASE.tracks


def test_a_variant_follows_a_rename_in_its_base():
    line = Line(id="L9", carrier="C2", nodes=("G", "J", "B"))
    changes = [
        SetCell("demand", ("A", "B", "fruit"), "tonnes", 1.0),
        SetCell("lines", ("L3",), "nodes", ("B", "J", "C")),
        RemoveRow("demand", ("B", "C", "steel")),
        AddRow("lines", line),
        ReplaceTable("tracks", BASE.tracks[::-1], ()),
    ]
    carried = Renaming("nodes", {("B",): ("Lyon",)}).carry(changes)
    expected = renamed_id(apply_changes(BASE, changes), "nodes", "B", "Lyon")
    assert apply_changes(renamed_id(BASE, "nodes", "B", "Lyon"), carried) == expected


def test_a_variant_follows_a_row_whose_key_is_edited():
    edited = edits.set_cells(BASE, "demand", [(0, "destination", "C")])
    renaming = Renaming.between("demand", BASE.demand, edited.demand)
    carried = renaming.carry([SetCell("demand", ("A", "B", "fruit"), "tonnes", 1.0)])
    assert apply_changes(edited, carried).demand[0].tonnes == 1


def test_fresh_ids_avoid_the_table_its_twin_and_those_taken():
    assert edits.fresh_id(BASE, "lines") == "L6"
    assert edits.fresh_id(BASE, "lines", taken={"L6"}) == "L7"
    assert edits.fresh_id(BASE, "tracks", "AG") == "AG-2"
    assert edits.fresh_id(BASE, "locomotives", "std") == "std-2"


@pytest.mark.parametrize("table", TABLES)
def test_blank_rows_are_findings_not_crashes(table):
    grown = edits.add_blank_rows(Scenario(), table, 2)
    causes = [finding.cause for finding in validate(grown)]
    assert len(grown.rows(table)) == 2
    assert not any("duplicate" in cause for cause in causes)


def test_duplicates_get_fresh_ids():
    copied = edits.duplicate_rows(BASE, "lines", [0, 0])
    assert copied.lines[5:] == tuple(replace(BASE.lines[0], id=name) for name in ("L1-2", "L1-3"))


def test_an_id_freed_only_by_a_refused_row_is_refused_too():
    cells = [(0, "id", "C"), (1, "id", "A"), (2, "id", "K")]
    assert edits.clashing_ids(BASE, "nodes", cells) == cells[:2]


def test_scaling_keeps_observed_shares_and_leaves_no_binary_noise():
    observed = edits.set_cells(BASE, "demand", [(3, "observed_rail_t", 100.0)])
    rows = edits.scale_demand_rows(observed, [2, 3], 1.1).demand[1:]
    figures = [(row.tonnes, row.observed_rail_t) for row in rows]
    assert figures == [(54000, None), (51700, None), (12100, 110)]


def test_a_further_column_comes_and_goes_with_its_cells():
    noted = edits.set_cells(edits.add_column(BASE, "demand", "note"), "demand", [(1, "note", "x")])
    assert noted.demand[1].extra == {"note": "x"}
    assert edits.remove_column(noted, "demand", "note") == BASE
