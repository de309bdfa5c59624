"""The first page: the examples, ways to begin, recent files, and work to recover."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QDateTime, QLocale
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from railmodal._files import SUFFIX

from ..formatting import plain_label, tooltip
from ..icons import icon
from ..theme import with_role
from ..workspace import Page, Workspace
from .examples import examples
from .help import show_manual_page
from .project_files import ProjectFiles
from .recent import recent_paths
from .recovery import RecoveryCopy
from .tiles import ExampleTile, RowTile

_RECENT_COLUMNS = 3


class StartPage(Page):
    def __init__(self, workspace: Workspace, files: ProjectFiles) -> None:
        super().__init__(workspace)
        self._files = files
        self._offers, self._recent = QVBoxLayout(), QGridLayout()
        self._recent.setSpacing(8)

        column = QWidget()
        column.setMaximumWidth(1100)
        grid = QGridLayout(column)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(28)
        grid.setVerticalSpacing(8)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 1)
        grid.addLayout(self._welcome(), 0, 0, 1, 2)
        grid.addLayout(self._offers, 1, 0, 1, 2)
        grid.addWidget(_heading(self.tr("Try an example")), 2, 0)
        grid.addLayout(self._examples(), 3, 0)
        grid.addWidget(_heading(self.tr("Start your own")), 2, 1)
        grid.addLayout(self._beginnings(), 3, 1)
        grid.addWidget(_heading(self.tr("Recent")), 4, 0)
        grid.addLayout(self._recent, 5, 0, 1, 2)
        grid.setRowStretch(3, 1)
        grid.setRowStretch(6, 1)

        layout = QHBoxLayout(self)
        layout.setContentsMargins(32, 22, 32, 12)
        layout.addWidget(column)
        files.lists_changed.connect(self.invalidate)

    def refresh(self) -> None:
        _empty(self._offers)
        for copy in self._files.recovery.left_behind():
            self._offers.addWidget(self._offer(copy))
        _empty(self._recent)
        paths = recent_paths()[: 2 * _RECENT_COLUMNS]
        for place, path in enumerate(paths):
            self._recent.addWidget(self._recent_tile(path), *divmod(place, _RECENT_COLUMNS))
        for place in range(_RECENT_COLUMNS):
            self._recent.setColumnStretch(place, 1)
        if not paths:
            hint = self.tr("Projects that you open or save appear here. You can also drop a file.")
            self._recent.addWidget(with_role(plain_label(hint), "muted"), 0, 0, 1, -1)

    def _welcome(self) -> QLayout:
        purpose = self.tr(
            "How much freight goes by rail rather than road, on whose lines, "
            "and what holds it back."
        )
        layout = QVBoxLayout()
        layout.setSpacing(2)
        layout.addWidget(with_role(plain_label(self.tr("Welcome to RailModal")), "title"))
        layout.addWidget(with_role(plain_label(purpose, wrap=True), "muted"))
        return layout

    def _examples(self) -> QLayout:
        layout = QHBoxLayout()
        layout.setSpacing(12)
        for example in examples():
            tile = ExampleTile(example)
            _on_click(tile, partial(self._files.open_example, example))
            layout.addWidget(tile, 1)
            self.setFocusProxy(self.focusProxy() or tile)
        return layout

    def _beginnings(self) -> QLayout:
        files, tr = self._files, self.tr
        layout = QVBoxLayout()
        layout.setSpacing(8)
        for picture, title, detail, do in (
            ("new", tr("New project"), tr("Name some towns, or draw a network"), files.new),
            ("open", tr("Open…"), tr("A project or an Excel workbook"), files.choose_file),
            ("table", tr("Open a folder…"), tr("Tables as CSV files"), files.choose_folder),
            (
                "manual",
                tr("Your first scenario"),
                tr("A five-minute tutorial"),
                partial(show_manual_page, self, "first-scenario"),
            ),
        ):
            tile = RowTile(icon(picture), title, detail)
            _on_click(tile, do)
            layout.addWidget(tile, 1)
        return layout

    def _recent_tile(self, path: Path) -> QWidget:
        picture = "network" if path.suffix == SUFFIX else "table"
        tile = RowTile(icon(picture), path.name, str(path.parent))
        tile.setToolTip(tooltip(str(path)))
        _on_click(tile, partial(self._files.open, path))
        return tile

    def _offer(self, copy: RecoveryCopy) -> QFrame:
        moment = QDateTime.fromSecsSinceEpoch(int(copy.saved_at))
        text = self.tr("RailModal ended with unsaved work on {}, last changed {}.").format(
            copy.origin.name or self.tr("Untitled"),
            QLocale().toString(moment, QLocale.FormatType.ShortFormat),
        )
        recover = with_role(QPushButton(self.tr("Recover")), "primary")
        _on_click(recover, partial(self._files.recover, copy))
        discard = QPushButton(self.tr("Discard…"))
        _on_click(discard, partial(self._files.discard, copy))
        banner = with_role(QFrame(), "banner")
        layout = QHBoxLayout(banner)
        layout.setContentsMargins(12, 6, 8, 6)
        layout.addWidget(plain_label(text, wrap=True), 1)
        layout.addWidget(recover)
        layout.addWidget(discard)
        return banner


def _heading(text: str) -> QLabel:
    label = with_role(plain_label(text), "heading")
    label.setContentsMargins(0, 12, 0, 0)
    return label


def _on_click(button: QPushButton, do: Callable[[], object]) -> None:
    button.setAutoDefault(True)  # so that Enter presses it
    button.clicked.connect(lambda: do())


def _empty(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
