"""Indicators side by side: a row for each scenario, with its changes."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from railmodal._analysis.comparison import Entry, Run, side_by_side

from ...colours import is_dark
from ...formatting import tooltip

_SIGN = Qt.ItemDataRole.UserRole
_NAME_WIDTH = 190
_FALL_ON_LIGHT, _FALL_ON_DARK = QColor("#9A5200"), QColor("#F0B44C")


class IndicatorView(QTableWidget):
    """Where the rows would not fit with their values, they show their changes alone."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Indicators"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setItemDelegate(_ValueAndChange(self))
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        self.horizontalHeader().setDefaultAlignment(right)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)

    def show_runs(self, runs: Sequence[Run]) -> None:
        columns, metrics = side_by_side(runs), self.fontMetrics()
        self.setRowCount(len(runs))
        self.setColumnCount(len(columns))
        self.setHorizontalHeaderLabels([self._on_two_lines(label) for label in columns])
        for row, run in enumerate(runs):
            name = metrics.elidedText(run.name, Qt.TextElideMode.ElideMiddle, _NAME_WIDTH)
            self.setVerticalHeaderItem(row, heading := QTableWidgetItem(name))
            heading.setToolTip(tooltip(run.name))
        for column, (label, entries) in enumerate(columns.items()):
            for row, entry in enumerate(entries):
                self.setItem(row, column, self._item(entry))
            texts = [t for entry in entries for t in (entry.value, entry.change)]
            texts += self._on_two_lines(label).splitlines()
            self.setColumnWidth(
                column, round(1.1 * max(map(metrics.horizontalAdvance, texts))) + 16
            )
        self._fit_rows()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _fit_rows(self) -> None:
        line, share = (
            self.fontMetrics().height(),
            self.viewport().height() // max(1, self.rowCount()),
        )
        self.verticalHeader().setDefaultSectionSize(max(line + 2, min(2 * line + 10, share)))

    def _item(self, entry: Entry) -> QTableWidgetItem:
        item = QTableWidgetItem(f"{entry.value}\n{entry.change}".strip())
        item.setData(_SIGN, entry.sign)
        item.setToolTip(tooltip(item.text()))
        return item

    def _on_two_lines(self, label: str) -> str:
        """A header does not wrap by itself."""
        words = label.split(" ")
        breaks = ((" ".join(words[:n]), " ".join(words[n:])) for n in range(1, len(words)))
        return "\n".join(min(breaks, key=lambda both: max(map(len, both)), default=(label,)))


class _ValueAndChange(QStyledItemDelegate):
    """A rise is blue and a fall orange, as on the map."""

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        value, _, change = str(index.data()).partition("\n")
        area, sign, palette = option.rect.adjusted(4, 0, -8, 0), index.data(_SIGN), option.palette
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        both = bool(change) and area.height() >= 2 * option.fontMetrics.height()
        painter.save()
        if both or not change:
            painter.setPen(palette.text().color())
            painter.drawText(area, right, f"{value}\n" if both else value)
        font = QFont(option.font)
        font.setBold(bool(sign))
        painter.setFont(font)
        fall = _FALL_ON_DARK if is_dark(palette) else _FALL_ON_LIGHT
        colours = {1: palette.link().color(), -1: fall, 0: palette.placeholderText().color()}
        painter.setPen(colours[sign])
        painter.drawText(area, right, f"\n{change}" if both else change)
        painter.restore()
