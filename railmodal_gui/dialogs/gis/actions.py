"""The entry to the GIS import, which loads its libraries only when it is used."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._project import carried_changes

from ...document import Document
from ...formatting import number
from ...workspace import Workspace
from .choosing import choose_layers

if TYPE_CHECKING:
    from railmodal._files.gis import NetworkImport


def import_gis(parent: QWidget | None, workspace: Workspace, paths: Sequence[Path] = ()) -> None:
    """Asks for the files unless they are given, shows a preview, and imports as one undo step."""
    if not (paths := paths or choose_layers(parent)):
        return
    from .dialog import GisDialog

    dialog = GisDialog(parent, workspace.document, paths)
    network = dialog.network if dialog.exec() else None
    dialog.deleteLater()
    if network:
        _apply(workspace.document, network)
        workspace.page_requested.emit("network")
        text = QCoreApplication.translate("gis", "Imported {} tracks and {} nodes.")
        counts = map(number, (len(network.tracks), len(network.nodes)))
        workspace.status_message.emit(text.format(*counts))


def _apply(document: Document, network: "NetworkImport") -> None:
    label = QCoreApplication.translate("gis", "Import a GIS network")
    if document.variant:
        document.edit(label, network.scenario)
        return
    base, variants = document.project.base, document.project.variants
    for split in network.splits if variants else ():
        variants = tuple(
            replace(v, changes=carried_changes(v, base, split.carry)) for v in variants
        )
        base = split.apply(base)
    document.edit_project(label, base=network.scenario, variants=variants)
