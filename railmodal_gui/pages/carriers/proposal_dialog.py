"""Proposals to tick and accept, with a map of the current one and notes on what was not found."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railmodal import Scenario
from railmodal._scenario import Line

from ...formatting import number, plain_label
from ...widgets.map.pane import MapPane, side_by_side
from .styles import chosen_style, nodes_of

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_SHORT_TEXT = 130


@dataclass(frozen=True)
class Offer:
    texts: Sequence[str]
    figures: Sequence[str]
    lines: Sequence[Line]
    """To show on the map, with the caption below it."""
    caption: str


class ProposalDialog(QDialog):
    def __init__(self, parent: QWidget, scenario: Scenario) -> None:
        super().__init__(parent)
        self.scenario = scenario
        self.accept_text = "{}"
        """The button's text, with a place for the number of ticks."""
        self._offers: Sequence[Offer] = ()
        self._items: list[QTreeWidgetItem] = []
        self.options = QHBoxLayout()
        self.summary = plain_label(wrap=True)
        self.listing = QTreeWidget()
        self.listing.setRootIsDecorated(False)
        self.listing.setUniformRowHeights(True)
        self.listing.setAlternatingRowColors(True)
        self.listing.setAccessibleName(self.tr("Proposals"))
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.listing, "")
        self.tabs.addTab(self.notes, "")
        self.map = MapPane()
        self.map.view.set_map(scenario)
        self.filter_box = QLineEdit(placeholderText=self.tr("Filter"), clearButtonEnabled=True)
        self.tick_button = QPushButton(self.tr("Tick those shown"), autoDefault=False)
        self.untick_button = QPushButton(self.tr("Untick those shown"), autoDefault=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = buttons.addButton("", QDialogButtonBox.ButtonRole.AcceptRole)
        self.accept_button.setDefault(True)
        self._lay_out(buttons)
        self.listing.setFocus()
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.filter_box.textChanged.connect(self._filter)
        self.tick_button.clicked.connect(lambda: self._tick_shown(_TICKED))
        self.untick_button.clicked.connect(lambda: self._tick_shown(_UNTICKED))
        self.listing.itemChanged.connect(self.count_ticks)
        self.listing.currentItemChanged.connect(self._show_current)

    def show_offers(self, headings: Sequence[str], offers: Sequence[Offer]) -> None:
        self.listing.clear()
        self.listing.setHeaderLabels(list(headings))
        self._offers = offers
        self._items = [QTreeWidgetItem([*offer.texts, *offer.figures]) for offer in offers]
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        for item in (*self._items, self.listing.headerItem()) if offers else ():
            for column in range(len(offers[0].texts), len(headings)):
                item.setTextAlignment(column, right)
        for item in self._items:
            item.setCheckState(0, _TICKED)
            item.setSizeHint(len(headings) - 1, QSize(60, 24))
        self.listing.addTopLevelItems(self._items)
        header, modes = self.listing.header(), QHeaderView.ResizeMode
        header.setStretchLastSection(False)
        for column in range(len(headings)):
            header.setSectionResizeMode(column, modes.Interactive)
            self.listing.resizeColumnToContents(column)
            self.listing.setColumnWidth(column, self.listing.columnWidth(column) + 4)
            is_text = not offers or column < len(offers[0].texts)
            if column < 2 or (is_text and self.listing.columnWidth(column) > _SHORT_TEXT):
                header.setSectionResizeMode(column, modes.Stretch)
        self.tabs.setTabText(0, self.tr("Proposed ({})").format(number(len(offers))))
        self._filter()
        self.count_ticks()
        if offers:
            self.listing.setCurrentItem(self._items[0])

    def show_notes(self, title: str, paragraphs: Sequence[str]) -> None:
        self.notes.setPlainText("\n\n".join(paragraphs))
        self.tabs.setTabText(1, title)
        self.tabs.setTabVisible(1, bool(paragraphs))
        self.tabs.setCurrentIndex(1 if paragraphs and not self._offers else 0)

    def ticked(self) -> list[int]:
        return [place for place, item in enumerate(self._items) if item.checkState(0) == _TICKED]

    def count_ticks(self) -> None:
        count = len(self.ticked())
        self.accept_button.setText(self.accept_text.format(number(count)))
        self.accept_button.setEnabled(count > 0)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        splitter = side_by_side(self.tabs, self.map, 310)
        self.filter_box.setAccessibleName(self.tr("Filter the proposals"))
        self.filter_box.setMaximumWidth(200)
        last_row = QHBoxLayout()
        for widget in (self.filter_box, self.tick_button, self.untick_button):
            last_row.addWidget(widget)
        last_row.addWidget(buttons, 1)
        column = QVBoxLayout(self)
        column.addLayout(self.options)
        column.addWidget(self.summary)
        column.addWidget(splitter, 1)
        column.addLayout(last_row)
        self.resize(1220, 600)

    def _filter(self) -> None:
        words = self.filter_box.text().casefold().split()
        for item, offer in zip(self._items, self._offers, strict=True):
            text = " ".join(offer.texts).casefold()
            item.setHidden(not all(word in text for word in words))

    def _tick_shown(self, state: Qt.CheckState) -> None:
        self.listing.blockSignals(True)
        for item in self._items:
            if not item.isHidden():
                item.setCheckState(0, state)
        self.listing.blockSignals(False)
        self.count_ticks()

    def _show_current(self, item: QTreeWidgetItem | None) -> None:
        offer = None if item is None else self._offers[self.listing.indexOfTopLevelItem(item)]
        lines = offer.lines if offer else ()
        self.map.view.set_map(self.scenario, chosen_style(self.scenario, lines))
        self.map.view.show_items(nodes_of(lines))
        self.map.hint.setText(offer.caption if offer else "")
