"""The ways to bring in a network, offered while there is none."""

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from ...dialogs.towns.actions import add_towns
from ...theme import with_role
from ...workspace import Workspace


class ImportButtons(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.towns_button = with_role(QPushButton(self.tr("Start from towns…")), "primary")
        self.tables_button = QPushButton(self.tr("Import nodes from a table…"))
        self.gis_button = QPushButton(self.tr("Import a network from GIS…"))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 8)
        column.addWidget(self.towns_button)
        column.addWidget(self.tables_button)
        column.addWidget(self.gis_button)
        self.towns_button.clicked.connect(lambda: add_towns(self, workspace))
        self.tables_button.clicked.connect(self._import_tables)
        self.gis_button.clicked.connect(self._import_gis)

    # The readers are slow to import, and most visits to the page never need them.
    def _import_tables(self) -> None:
        from ...dialogs.importing.actions import import_tables

        import_tables(self, self._workspace, table="nodes")

    def _import_gis(self) -> None:
        from ...dialogs.gis.actions import import_gis

        import_gis(self, self._workspace)
