"""An edit that split tracks or replaced junctions, which the variants must follow."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from railmodal import Scenario
from railmodal._project import carried_changes

from ...document import Document
from .commands import ids_of_variants

if TYPE_CHECKING:
    from railmodal._files.gis import Step


def ids_to_avoid(document: Document) -> set[str]:
    return {
        name for table in ("nodes", "zones", "tracks") for name in ids_of_variants(document, table)
    }


def edit_network(document: Document, label: str, edited: Scenario, steps: "Sequence[Step]") -> None:
    """One undo step."""
    if document.variant:
        document.edit(label, edited)
        return
    base, variants = document.project.base, document.project.variants
    for step in steps if variants else ():
        variants = tuple(replace(v, changes=carried_changes(v, base, step.carry)) for v in variants)
        base = step.apply(base)
    document.edit_project(label, base=edited, variants=variants)
