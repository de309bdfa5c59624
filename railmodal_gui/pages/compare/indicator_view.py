"""Indicators side by side: a column for each scenario, with its change under each value."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from railmodal._analysis.comparison import Entry, Run, side_by_side

from ...formatting import tooltip

_CLEAR = Qt.ItemDataRole.UserRole
_NARROWEST, _WIDEST = 120, 200


class IndicatorView(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._names: list[str] = []
        self.setAccessibleName(self.tr("Indicators"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setItemDelegate(_ValueAndChange(self))
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setMinimumSectionSize(2 * self.fontMetrics().height() + 2)

    def show_runs(self, runs: Sequence[Run]) -> None:
        rows, self._names = side_by_side(runs), [run.name for run in runs]
        self.setRowCount(len(rows))
        self.setColumnCount(len(runs))
        self.setVerticalHeaderLabels(list(rows))
        for column, run in enumerate(runs):
            heading = QTableWidgetItem()
            heading.setToolTip(tooltip(run.name))
            self.setHorizontalHeaderItem(column, heading)
        for row, entries in enumerate(rows.values()):
            for column, entry in enumerate(entries):
                self.setItem(row, column, self._item(entry))
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        share = self.viewport().width() // max(1, self.columnCount())
        width = max(_NARROWEST, min(_WIDEST, share))
        self.horizontalHeader().setDefaultSectionSize(width)
        for column, name in enumerate(self._names):
            if heading := self.horizontalHeaderItem(column):
                heading.setText(self._wrapped(name, width - 12))

    def _item(self, entry: Entry) -> QTableWidgetItem:
        item = QTableWidgetItem(f"{entry.value}\n{entry.change}".strip())
        item.setData(_CLEAR, bool(entry.difference and not entry.difference.too_small))
        if entry.margin:
            text = self.tr("The two runs' gaps could account for {0}.")
            item.setToolTip(tooltip(text.format(entry.margin)))
        return item

    def _wrapped(self, name: str, room: int) -> str:
        """A header does not wrap by itself."""
        metrics, lines = self.fontMetrics(), [""]
        for word in name.split():
            longer = f"{lines[-1]} {word}".strip()
            if metrics.horizontalAdvance(longer) > room and lines[-1] and len(lines) < 3:
                lines.append(word)
            else:
                lines[-1] = longer
        middle = Qt.TextElideMode.ElideMiddle
        return "\n".join(metrics.elidedText(line, middle, room) for line in lines)


class _ValueAndChange(QStyledItemDelegate):
    """A clear change is bold and in the accent colour; one too small to trust is muted."""

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        value, _, change = str(index.data()).partition("\n")
        area, clear = option.rect.adjusted(4, 0, -8, 0), bool(index.data(_CLEAR))
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        painter.save()
        painter.setPen(option.palette.text().color())
        painter.drawText(area, right, f"{value}\n" if change else value)
        font = QFont(option.font)
        font.setBold(clear)
        painter.setFont(font)
        painter.setPen(
            (option.palette.link() if clear else option.palette.placeholderText()).color()
        )
        painter.drawText(area, right, f"\n{change}")
        painter.restore()
