"""The start page's large buttons."""

import math

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

import railmodal
from railmodal import Scenario

from ..formatting import plain_label
from ..theme import with_role
from .examples import Example

_MARGIN = 12
_ICON = 24


class RowTile(QPushButton):
    """An icon, a title and a line of detail, which are cut short where they do not fit."""

    def __init__(self, picture: QIcon, title: str, detail: str) -> None:
        super().__init__()
        self._picture, self._title, self._detail = picture, title, detail
        with_role(self, "tile").setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(title)
        self.setAccessibleDescription(detail)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)

    def sizeHint(self) -> QSize:
        return QSize(220, 2 * self.fontMetrics().height() + 2 * _MARGIN)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        metrics, middle = self.fontMetrics(), self.height() // 2
        left = 2 * _MARGIN + _ICON
        lines = (
            (self._title, self.palette().text(), middle - metrics.descent() - 1),
            (self._detail, self.palette().placeholderText(), middle + metrics.ascent() + 1),
        )
        with QPainter(self) as painter:
            self._picture.paint(painter, _MARGIN, middle - _ICON // 2, _ICON, _ICON)
            for text, brush, baseline in lines:
                room = self.width() - left - _MARGIN
                painter.setPen(brush.color())
                shown = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room)
                painter.drawText(left, baseline, shown)


class ExampleTile(QPushButton):
    def __init__(self, example: Example) -> None:
        super().__init__()
        with_role(self, "tile").setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(example.title)
        self.setAccessibleDescription(example.description)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.MinimumExpanding)
        sketch = _Sketch(railmodal.load(example.folder).base)
        corner = QHBoxLayout(sketch)
        corner.setContentsMargins(4, 4, 4, 4)
        badge = with_role(plain_label(self.tr("Illustrative")), "badge")
        corner.addWidget(badge, 0, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight)
        description = with_role(plain_label(example.description, wrap=True), "muted")
        description.setAlignment(Qt.AlignmentFlag.AlignTop)
        description.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, _MARGIN)
        self._layout.addWidget(sketch, 1)
        self._layout.addWidget(with_role(plain_label(example.title, wrap=True), "heading"))
        self._layout.addWidget(description)

    def sizeHint(self) -> QSize:
        return self._layout.minimumSize()


class _Sketch(QWidget):
    """A network's bare shape. The real map would load NumPy before the window shows."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self._scenario = scenario
        self.setMinimumHeight(190)

    def paintEvent(self, event: QPaintEvent) -> None:
        places, palette = self._places(), self.palette()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(palette.window())
            painter.drawRoundedRect(self.rect(), 6, 6)
            painter.setPen(QPen(palette.link(), 2, c=Qt.PenCapStyle.RoundCap))
            for track in self._scenario.tracks:
                painter.drawLine(places[track.start], places[track.end])
            painter.setBrush(palette.base())
            for node in self._scenario.nodes:
                if node.kind != "junction":
                    radius = 4.0 if node.kind == "terminal" else 2.5
                    painter.drawEllipse(places[node.id], radius, radius)

    def _places(self) -> dict[str, QPointF]:
        nodes = self._scenario.nodes
        narrowing = math.cos(math.radians(nodes[0].lat or 0))
        points = {node.id: QPointF(narrowing * (node.lon or 0), -(node.lat or 0)) for node in nodes}
        extent = QPolygonF(list(points.values())).boundingRect()
        room = QRectF(self.rect()).adjusted(20, 14, -20, -34)
        scale = min(room.width() / extent.width(), room.height() / extent.height())
        return {key: room.center() + (at - extent.center()) * scale for key, at in points.items()}
