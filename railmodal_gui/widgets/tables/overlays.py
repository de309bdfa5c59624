"""What is painted over a table's cells."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import QTableView

from ... import colours
from .model import TableModel

_MARK_SIZE, _HINT_WIDTH = 8, 560


def paint_findings(painter: QPainter, view: QTableView, model: TableModel) -> None:
    if not model.findings:
        return
    last = view.rowAt(view.viewport().height())
    painter.setPen(Qt.PenStyle.NoPen)
    for row in range(max(view.rowAt(0), 0), len(model.order) if last < 0 else last + 1):
        for column in range(len(model.fields)):
            if findings := model.findings_at(row, column):
                is_error = any(finding.severity == "error" for finding in findings)
                colour = QColor(colours.ERROR if is_error else colours.WARNING)
                cell = view.visualRect(model.index(row, column))
                corner = cell.topLeft()
                painter.setBrush(colour)
                ends = corner + QPoint(_MARK_SIZE, 0), corner + QPoint(0, _MARK_SIZE)
                painter.drawPolygon([corner, *ends])
                if not view.selectionModel().isSelected(model.index(row, column)):
                    colour.setAlpha(60 if is_error else 30)
                    painter.fillRect(cell, colour)


def paint_button(painter: QPainter, palette: QPalette, area: QRect, *, dots: bool) -> None:
    """Three dots for a list editor, an arrow for a drop-down."""
    painter.setPen(palette.mid().color())
    painter.setBrush(palette.button())
    painter.drawRoundedRect(area, 3, 3)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(palette.buttonText())
    centre = area.center() + QPoint(1, 1)
    if dots:
        for step in (-4, 0, 4):
            painter.drawEllipse(centre + QPoint(step, 0), 1, 1)
    else:
        painter.drawPolygon([centre + QPoint(*to) for to in ((-4, -2), (4, -2), (0, 3))])


def paint_hint(painter: QPainter, palette: QPalette, area: QRect, hint: str) -> None:
    painter.setPen(palette.placeholderText().color())
    margin = max(16, (area.width() - _HINT_WIDTH) // 2)
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
    painter.drawText(area.adjusted(margin, 0, -margin, 0), flags, hint)
