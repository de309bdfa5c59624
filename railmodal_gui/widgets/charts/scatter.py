"""Points against the diagonal on which the two values would agree."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ...colours import RAIL
from .axes import Axis, Scale, draw_frame
from .canvas import canvas_on
from .ink import Ink, Spot


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    label: str = ""


@dataclass(frozen=True)
class Scatter:
    title: str
    points: Sequence[Point]
    x_axis: Axis
    y_axis: Axis
    caption: str = ""

    @property
    def empty(self) -> bool:
        return not self.points

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        with canvas_on(painter, ink) as canvas:
            em = canvas.em
            canvas.text(self.caption, rect.left(), rect.top() + em / 2, room=rect.width())
            rect = rect.adjusted(0, 1.3 * em if self.caption else 0, 0, 0)
            values = [value for point in self.points for value in (point.x, point.y)]
            x = Scale.over(self.x_axis, values, min(rect.width(), rect.height()) / (3 * em))
            frame = draw_frame(canvas, rect, x, Scale(self.y_axis, x.ticks))
            diagonal = canvas.pen(ink.muted)
            diagonal.setDashPattern([5, 4])
            painter.setPen(diagonal)
            painter.drawLine(frame.plot.bottomLeft(), frame.plot.topRight())
            fill = QColor(RAIL).lighter(150 if ink.paper.lightness() < 128 else 100)
            fill.setAlphaF(0.7)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(fill)
            spots, taken = [], set()
            for point in self.points:
                at = frame.at(point.x, point.y)
                # Of a country's thousands of rows, most would lie on top of each other.
                if (cell := (at.x() // (em / 6), at.y() // (em / 6))) in taken:
                    continue
                taken.add(cell)
                painter.drawEllipse(at, 0.22 * em, 0.22 * em)
                box = QRectF(at.x() - em / 3, at.y() - em / 3, em / 1.5, em / 1.5)
                spots.append((box, self._tooltip(point)))
            return spots

    def _tooltip(self, point: Point) -> str:
        values = ((self.x_axis, point.x), (self.y_axis, point.y))
        return "\n".join([point.label, *(f"{axis.title}: {axis.text(v)}" for axis, v in values)])
