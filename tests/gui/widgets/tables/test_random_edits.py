"""Seeded random edits through the document, with every table and the form looking on."""

import random

import pytest

import cases
from railmodal import Project, load, save, validate
from railmodal._project import BASE, Variant
from railmodal._scenario import edits, presets
from railmodal._scenario.changes import (
    AddRow,
    RemoveRow,
    RenameId,
    ScaleColumn,
    SetCell,
    apply_changes,
)
from railmodal._scenario.columns import Kind
from railmodal._scenario.deletion import plan_deletion
from railmodal._scenario.descriptions import describe
from railmodal._scenario.findings import errors_among
from railmodal._scenario.rows import Line, Node
from railmodal._scenario.tables import TABLES
from railmodal_gui.widgets.tables import commands
from railmodal_gui.widgets.tables.deleting import confirm_and_delete
from railmodal_gui.widgets.tables.form import RecordForm
from table_driving import show

VARIANTS = (
    Variant(name="Closed", changes=presets.close_track("GJ")),
    Variant(name="Monopoly", changes=presets.monopoly()),
    Variant(
        name="Growth",
        changes=(
            SetCell("lines", ("L3",), "nodes", ("B", "J", "C")),
            ScaleColumn("demand", "tonnes", 1.2),
            AddRow("nodes", Node(id="J1", kind="yard")),
            AddRow("lines", Line(id="L6", carrier="C2", nodes=("G", "J", "B"))),
            RemoveRow("routes", ("RACC2",)),
        ),
    ),
)
ORIGINAL = Project(cases.scenario("break-of-gauge"), VARIANTS)
WITH_IDS = [name for name, table in TABLES.items() if table.key_columns == ("id",)]


def some_row(rng, document, tables=TABLES):
    table = rng.choice([name for name in tables if document.scenario.rows(name)])
    return table, rng.randrange(len(document.scenario.rows(table)))


def set_cell(rng, document):
    table, index = some_row(rng, document)
    column = rng.choice(TABLES[table].columns)
    values = [row.cell(column.name) for row in document.scenario.rows(table)]
    values += {Kind.NUMBER: [-1.0, 0.0, 12.5], Kind.TEXT: ["", "Łódź"]}.get(column.kind, [])
    commands.set_cells(document, table, [(index, column.name, rng.choice(values))])


def rename(rng, document):
    table, index = some_row(rng, document, WITH_IDS)
    commands.set_cells(document, table, [(index, "id", f"x{rng.randrange(1000)}")])


def split(rng, document):
    if document.scenario.tracks:
        commands.split_track(document, rng.choice(document.scenario.tracks).id, rng.random())


def delete(rng, document):
    table, index = some_row(rng, document)
    commands.delete(document, plan_deletion(document.scenario, {table: [index]}))


def duplicate(rng, document):
    table, index = some_row(rng, document)
    document.edit("", edits.duplicate_rows(document.scenario, table, [index]))


def paste_rows(rng, document):
    table = rng.choice(list(TABLES))
    cells = [(len(document.scenario.rows(table)), "note", "pasted")]
    commands.set_cells(document, table, cells, new_rows=2, new_columns=["note"])


def remove_column(rng, document):
    document.edit("", edits.remove_column(document.scenario, rng.choice(list(TABLES)), "note"))


def set_setting(rng, document):
    document.edit("", document.scenario.with_settings(cost_markup=rng.random()))


def select(rng, document):
    table, index = some_row(rng, document)
    document.select([(table, TABLES[table].key(document.scenario.rows(table)[index]))])


def choose(rng, document):
    document.choose_scenario(rng.choice([BASE, BASE, *(variant.id for variant in VARIANTS)]))


EDITS = [set_cell, set_cell, rename, split, delete, duplicate, paste_rows, remove_column]
EDITS += [set_setting, select, choose, choose]


@pytest.mark.parametrize("seed", range(8))
def test_undoing_random_edits_gives_the_original_back(qtbot, workspace, editor_of, seed):
    rng, document = random.Random(seed), workspace.document
    document.open(ORIGINAL)
    editors = [editor_of(table) for table in rng.sample(list(TABLES), 3)]
    show(qtbot, RecordForm(workspace))
    stack, history = document.undo_stack, [ORIGINAL]
    for _ in range(50):
        if rng.random() < 0.1:
            stack.undo()
        else:
            rng.choice(EDITS)(rng, document)
            history[stack.index() :] = [document.project]
        validate(document.scenario)
        for editor in editors:
            assert editor.shown_rows() == list(range(len(document.scenario.rows(editor.table))))
    history = history[: stack.index() + 1]
    assert len(history) > 10
    for expected in reversed(history):
        assert document.project == expected
        stack.undo()
    assert document.project == ORIGINAL and not document.modified
    stack.setIndex(len(history) - 1)
    assert document.project == history[-1]


@pytest.mark.parametrize("seed", range(25))
def test_renames_splits_and_deletions_in_the_base_keep_every_variant_whole(document, seed):
    rng = random.Random(seed)
    document.open(ORIGINAL)
    for _ in range(10):
        document.choose_scenario(rng.choice(VARIANTS).id)
        rename(rng, document)
        document.choose_scenario(BASE)
        rng.choice([rename, rename, split, split, delete])(rng, document)
        for name in document.project.names:
            assert errors_among(validate(document.project.scenario(name))) == []


def test_a_variant_still_closes_a_track_that_was_renamed_and_split(document):
    document.open(ORIGINAL)
    commands.set_cells(document, "tracks", [(1, "id", "Pyrenees")])
    assert commands.split_track(document, "Pyrenees") == "J2"
    closed = [t.id for t in document.project.scenario("Closed").tracks if t.capacity == 0]
    assert closed == ["Pyrenees", "Pyrenees-2"]
    assert document.undo_stack.count() == 2


def test_the_base_cannot_take_an_id_that_a_variant_adds(document):
    document.open(ORIGINAL)
    (refusal,) = commands.set_cells(document, "lines", [(0, "id", "L6")])
    assert "a variant has a row of its own" in refusal.cause
    assert commands.new_id(document, "lines") == "L7"


def test_a_deletion_names_the_variants_that_lose_changes(workspace, document, modals):
    document.open(ORIGINAL)
    modals.click("Delete")
    assert confirm_and_delete(None, workspace, [("tracks", ("GJ",))])
    assert "in: Closed; Growth" in modals.texts[0]


def test_an_edit_of_a_variant_leaves_the_base_alone(document):
    document.open(ORIGINAL)
    document.choose_scenario(VARIANTS[0].id)
    commands.split_track(document, "GJ")
    assert document.project.base == ORIGINAL.base
    assert [track.capacity for track in document.scenario.tracks[1:3]] == [0, 0]


def rename_in(document, scenario_id, table, old, new):
    document.choose_scenario(scenario_id)
    index = [row.id for row in document.scenario.rows(table)].index(old)
    assert commands.set_cells(document, table, [(index, "id", new)]) == []
    document.choose_scenario(BASE)


def test_a_row_that_a_variant_renames_still_follows_the_base(document, tmp_path):
    closed = VARIANTS[0]
    document.open(ORIGINAL)
    rename_in(document, closed.id, "tracks", "GJ", "Tunnel")
    rename_in(document, closed.id, "tracks", "Tunnel", "Pass")
    rename_in(document, closed.id, "nodes", "G", "Border")
    changes = document.project.variants[0].changes
    assert changes == (
        *closed.changes,
        RenameId("tracks", ("GJ",), "Pass"),
        RenameId("nodes", ("G",), "Border"),
    )
    assert str(describe(ORIGINAL.base, changes)[-1]) == "Yard G: id Border instead of G"
    commands.set_cells(document, "tracks", [(1, "length_km", 80.0), (1, "id", "Pyrenees")])
    commands.split_track(document, "Pyrenees")
    save(document.project, tmp_path / "own.railmodal")
    tracks = load(tmp_path / "own.railmodal").scenario("Closed").tracks[1:3]
    assert [(t.id, t.start, t.length_km, t.capacity) for t in tracks] == [
        ("Pass", "Border", 40, 0),
        ("Pyrenees-2", "J2", 40, 0),
    ]


def test_renaming_back_in_a_variant_leaves_no_change(document):
    document.open(ORIGINAL)
    rename_in(document, VARIANTS[0].id, "nodes", "G", "Border")
    rename_in(document, VARIANTS[0].id, "nodes", "Border", "G")
    assert document.project == ORIGINAL


@pytest.mark.parametrize("seed", range(20))
def test_a_variant_with_ids_of_its_own_stores_what_it_shows(document, seed):
    rng, base = random.Random(seed), ORIGINAL.base
    document.open(ORIGINAL)
    document.choose_scenario(rng.choice(VARIANTS).id)
    for _ in range(15):
        table = rng.choice(["nodes", "lines"])
        if rows := document.scenario.rows(table):
            old_id = rng.choice([*(row.id for row in base.rows(table)), "x", "y"])
            commands.set_cells(document, table, [(rng.randrange(len(rows)), "id", old_id)])
        rng.choice([rename, set_cell, duplicate, delete, paste_rows])(rng, document)
        assert apply_changes(base, document.variant.changes) == document.scenario


def test_a_track_that_a_variant_splits_follows_the_base_in_all_its_parts(document):
    document.open(Project(ORIGINAL.base, (split := Variant(name="Split"),)))
    document.choose_scenario(split.id)
    commands.split_track(document, "GJ", 0.25)
    commands.split_track(document, "GJ-2", 0.5)
    (said,) = describe(ORIGINAL.base, document.variant.changes)
    assert said.text == "Splits track G – J at J1, J2"
    assert len(said.places) == len(document.variant.changes)
    commands.set_cells(document, "tracks", [(3, "speed_kmh", 120.0)])
    assert not any("Splits" in d.text for d in describe(ORIGINAL.base, document.variant.changes))

    document.choose_scenario(BASE)
    cells = {"length_km": 80.0, "capacity": 7.0, "speed_kmh": 40.0}
    commands.set_cells(document, "tracks", [(1, *cell) for cell in cells.items()])
    parts = document.project.scenario("Split").tracks[1:4]
    assert [(t.length_km, t.capacity, t.speed_kmh) for t in parts] == [
        (20, 7, 40),
        (30, 7, 40),
        (30, 7, 120),
    ]
