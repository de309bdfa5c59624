"""The entry to the GIS import, which loads its libraries only when it is used."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._scenario import with_what_is_lacking

from ...widgets.tables.following import edit_network
from ...workspace import Workspace
from .choosing import choose_layers


def import_gis(parent: QWidget | None, workspace: Workspace, paths: Sequence[Path] = ()) -> None:
    """Asks for the files unless they are given, shows a preview, and imports as one undo step."""
    if not (paths := paths or choose_layers(parent)):
        return
    from .dialog import GisDialog
    from .preview import contents_of

    dialog = GisDialog(parent, workspace.document, paths)
    network = dialog.network if dialog.exec() else None
    dialog.deleteLater()
    if network:
        label = QCoreApplication.translate("gis", "Import a GIS network")
        after = with_what_is_lacking(workspace.document.scenario, network.scenario)
        edit_network(workspace.document, label, after, network.steps)
        workspace.page_requested.emit("network")
        text = QCoreApplication.translate("gis", "Imported {}.")
        workspace.status_message.emit(text.format(contents_of(network)))
