"""Edits that reach beyond the chosen scenario: into the variants and the selection."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QCoreApplication

from railmodal import Scenario
from railmodal._editing import Refusal, screen_cells
from railmodal._project import Variant, carried_changes
from railmodal._scenario import (
    TABLES,
    Cell,
    Changes,
    Deletion,
    Join,
    Point,
    Renaming,
    add_blank_rows,
    add_column,
    fresh_id,
    ids_added,
    plan_split,
    split_off_renames,
    usual_node_cells,
    usual_track_cells,
    with_loads_for_new_products,
)
from railmodal._scenario import set_cells as with_cells

from ...document import Document


def set_cells(
    document: Document,
    table: str,
    cells: Sequence[Cell],
    label: str = "",
    *,
    new_rows: int = 0,
    new_columns: Iterable[str] = (),
) -> list[Refusal]:
    """Sets those that can be set, in one undo step. Cells may lie in the rows to be added."""
    before, taken = document.scenario, ids_of_variants(document, table)
    grown = add_blank_rows(before, table, new_rows, taken) if new_rows else before
    for header in new_columns:
        grown = add_column(grown, table, header)
    accepted, refusals = screen_cells(grown, table, cells, () if document.variant else taken)
    edited = with_cells(grown, table, accepted)
    if new_rows:
        edited = with_loads_for_new_products(before, edited)
    if edited != before:
        renaming = Renaming.between(table, before.rows(table), edited.rows(table))
        selection = [(name, renaming.new_key(name, key)) for name, key in document.selection]
        label = label or _label(table, accepted)
        _edit(document, label, edited, lambda variant: renaming.carry(variant.changes), renaming)
        document.select(selection)
    return refusals


def split_track(
    document: Document, track_id: str, share: float | None = None, position: Point | None = None
) -> str:
    """Returns the id of the new junction."""
    taken = ids_of_variants(document, "nodes") | ids_of_variants(document, "tracks")
    split = plan_split(document.scenario, track_id, share, position, taken)
    _edit(
        document,
        QCoreApplication.translate("commands", "Split track {}").format(track_id),
        split.apply(document.scenario),
        lambda variant: carried_changes(variant, document.project.base, split.carry),
    )
    document.select([("nodes", (split.junction.id,))])
    return split.junction.id


def join_tracks(document: Document, joins: Sequence[Join]) -> None:
    """Each join starts from the result of the one before."""
    document.undo_stack.beginMacro(QCoreApplication.translate("commands", "Join tracks"))
    try:
        for join in joins:
            carried = partial(carried_changes, base=document.project.base, carry=join.carry)
            _edit(document, "", join.result, carried)
    finally:
        document.undo_stack.endMacro()
    document.select([("tracks", (joins[-1].first.id,))])


def add_blank_row(document: Document, table: str) -> None:
    """With the figures that are usual in the scenario; a new product gets its loads."""
    before = document.scenario
    edited = add_blank_rows(before, table, 1, ids_of_variants(document, table))
    usual: dict[str, Any] = {}
    if table == "nodes":
        usual = usual_node_cells(before, edited.nodes[-1].kind)
    elif table == "tracks":
        usual = usual_track_cells(before)
    elif table == "growth":
        usual = {"factor": 1.0}
    elif table == "carbon_values":
        usual = {"value": before.settings.carbon_value}
    if "year" in TABLES[table].key_columns and not (before.rows(table) or before.settings.year):
        usual["year"] = edited.rows(table)[-1].year + date.today().year
    cells = [(len(before.rows(table)), name, value) for name, value in usual.items()]
    label = QCoreApplication.translate("commands", "Add {}").format(TABLES[table].singular)
    document.edit(label, with_loads_for_new_products(before, with_cells(edited, table, cells)))


def delete(document: Document, deletion: Deletion) -> None:
    _edit(
        document,
        QCoreApplication.translate("commands", "Delete {}").format(deletion.subject()),
        deletion.result,
        lambda variant: _changes_left(document, deletion, variant),
    )
    document.select(document.selection - deletion.gone)


def variants_losing_changes(document: Document, deletion: Deletion) -> list[str]:
    variants = _dependent_variants(document)
    return [v.name for v in variants if _changes_left(document, deletion, v) != v.changes]


def new_id(document: Document, table: str, stem: str = "") -> str:
    return fresh_id(document.scenario, table, stem, ids_of_variants(document, table))


def ids_of_variants(document: Document, table: str) -> set[str]:
    """The ids of rows that variants add, which a new row should not have.

    One in the base would be overwritten, and one in a variant would clash in a package.
    """
    variants = document.project.variants
    return {name for variant in variants for name in ids_added(variant.changes, table)}


def _dependent_variants(document: Document) -> tuple[Variant, ...]:
    return () if document.variant else document.project.variants


def _changes_left(document: Document, deletion: Deletion, variant: Variant) -> Changes:
    changes = carried_changes(variant, document.project.base, deletion.carry)
    others, renames = split_off_renames(changes)
    return (*others, *(r for r in renames if (r.table, r.key) not in deletion.gone))


def _edit(
    document: Document,
    label: str,
    edited: Scenario,
    carried: Callable[[Variant], Changes],
    renaming: Renaming | None = None,
) -> None:
    if document.variant:
        document.edit(label, edited, renaming)
    else:
        variants = [
            variant
            if (changes := carried(variant)) == variant.changes
            else replace(variant, changes=changes)
            for variant in document.project.variants
        ]
        document.edit_project(label, base=edited, variants=variants)


def _label(table: str, cells: Sequence[Cell]) -> str:
    names = {name for _, name, _ in cells}
    column = TABLES[table].row_type.column(names.pop()) if len(names) == 1 else None
    subject = f"{TABLES[table].singular}: {column.label}" if column else TABLES[table].label
    return QCoreApplication.translate("commands", "Edit {}").format(subject.lower())
