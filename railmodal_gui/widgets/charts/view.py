"""A chart in the window."""

import math

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QGuiApplication, QHelpEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from ...formatting import tooltip
from .ink import Chart, Ink, Spot
from .pictures import export_picture, picture

_PADDING = 10


class ChartView(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.chart: Chart | None = None
        self.footnote = ""
        """Written under a saved or copied picture, to say where it comes from."""
        self._empty_text = ""
        self._spots: list[Spot] = []
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(220, 110)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.copy_action = QAction(self.tr("&Copy picture"), self)
        self.copy_action.setShortcut(QKeySequence.StandardKey.Copy)
        self.copy_action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.copy_action.triggered.connect(self._copy)
        self.save_action = QAction(self.tr("&Save picture…"), self)
        self.save_action.triggered.connect(self._save)
        self.addActions([self.copy_action, self.save_action])
        self.set_chart(None)

    def set_chart(self, chart: Chart | None, empty_text: str = "") -> None:
        self.chart, self._empty_text, self._spots = chart, empty_text, []
        self.setAccessibleName(chart.title if chart else empty_text)
        for action in self.actions():
            action.setEnabled(chart is not None)
        self.update()

    def tooltip_at(self, point: QPointF) -> str:
        hits = (spot for spot in self._spots if spot[0].contains(point))
        nearest = min(hits, key=lambda s: (s[0].center() - point).manhattanLength(), default=None)
        return tooltip(nearest[1]) if nearest else ""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.tooltip_at(QPointF(event.pos())), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = Ink.of(self.palette())
        rect = QRectF(self.rect()).adjusted(_PADDING, _PADDING, -_PADDING, -_PADDING)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), ink.paper)
            if self.chart:
                self._spots = self.chart.paint(painter, rect, ink)
            else:
                painter.setPen(ink.muted)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(rect, flags, self._empty_text)

    def _picture_size(self) -> QSize:
        lines = getattr(self.chart, "height_in_lines", None)
        return QSize(720, 480 if lines is None else math.ceil(20 * lines))

    def _copy(self) -> None:
        if self.chart:
            image = picture(self.chart, self._picture_size(), self.footnote)
            QGuiApplication.clipboard().setImage(image)

    def _save(self) -> None:
        if self.chart:
            export_picture(self, self.chart, self._picture_size(), self.footnote)
