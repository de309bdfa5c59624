"""The ways to make a measure. Each is one undo step, and returns its id, or None if cancelled."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QDialog, QWidget

from railmodal._project import Variant
from railmodal._result import Limit

from ...focus import finish_typing
from ...widgets.automatic_services import offer_automatic_services
from ...workspace import Workspace
from ..variants.commands import linked_by_id
from .dialog import MeasureDialog
from .works import (
    LongerTrains,
    MorePaths,
    NewLink,
    NewTerminal,
    OfVariant,
    RaisedLimits,
    SecondGauge,
    Works,
)


def new_measure(parent: QWidget, workspace: Workspace) -> str | None:
    """A ready-made one. It starts on the selected track."""
    document = workspace.document
    base, tracks = document.project.base, document.project.base.by_id("tracks")
    selected = (
        tracks.get(key[0]) for table, key in sorted(document.selection) if table == "tracks"
    )
    track = next(filter(None, selected), None) or next(iter(base.tracks), None)
    kinds = {
        QCoreApplication.translate("Measures", "More train paths"): MorePaths,
        QCoreApplication.translate("Measures", "Longer trains"): LongerTrains,
        QCoreApplication.translate("Measures", "A second gauge"): SecondGauge,
        QCoreApplication.translate("Measures", "A new link"): NewLink,
        QCoreApplication.translate("Measures", "A new terminal"): NewTerminal,
    }
    return _ask(parent, workspace, {title: kind(base, track) for title, kind in kinds.items()})


def measure_for_limits(
    parent: QWidget, workspace: Workspace, limits: Sequence[Limit]
) -> str | None:
    """One that raises a bottleneck of the base, to a size that the planner chooses."""
    return _ask(parent, workspace, {"": RaisedLimits(workspace.document.project.base, limits)})


def cost_variant(parent: QWidget, workspace: Workspace, variant_id: str) -> str | None:
    """Gives a variant an investment, or edits the one that it has."""
    project = workspace.document.project
    variant = next(v for v in project.variants if v.id == variant_id)
    return _ask(parent, workspace, {"": OfVariant(project.base, variant)}, variant)


def _ask(
    parent: QWidget, workspace: Workspace, kinds: Mapping[str, Works], old: Variant | None = None
) -> str | None:
    finish_typing()
    document = workspace.document
    dialog = MeasureDialog(parent, document.project, kinds, old)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    if not accepted:
        return None
    new, project = dialog.variant(), document.project
    base = project.base
    variants = linked_by_id(project) if old and old.name != new.name else project.variants
    document.edit_project(
        QCoreApplication.translate("Measures", "Edit measure" if old else "Add measure"),
        base=base if base.settings.year else base.with_settings(year=float(dialog.base_year)),
        variants=[new if v.id == old.id else v for v in variants] if old else [*variants, new],
    )
    offer_automatic_services(parent, workspace, [new.id])
    return new.id
