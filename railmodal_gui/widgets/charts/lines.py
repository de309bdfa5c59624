"""Lines of one value against another."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from .axes import Axis, Frame, Scale, draw_frame
from .canvas import Canvas, canvas_on
from .ink import Ink, Spot


@dataclass(frozen=True)
class LineSeries:
    name: str
    colour: QColor
    points: Sequence[tuple[float, float]]
    steps: bool = False
    """Each value holds until the next."""
    markers: bool = True


@dataclass(frozen=True)
class Lines:
    title: str
    series: Sequence[LineSeries]
    x_axis: Axis
    y_axis: Axis

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        with canvas_on(painter, ink) as canvas:
            rect = canvas.legend([(s.name, s.colour) for s in self.series if s.name], rect)
            points = [point for series in self.series for point in series.points]
            xs = Scale.over(self.x_axis, (x for x, _ in points), rect.width() / (5 * canvas.em))
            ys = Scale.over(self.y_axis, (y for _, y in points), rect.height() / (2.5 * canvas.em))
            frame = draw_frame(canvas, rect, xs, ys)
            return [spot for series in self.series for spot in self._draw(canvas, frame, series)]

    def _draw(self, canvas: Canvas, frame: Frame, series: LineSeries) -> list[Spot]:
        painter, em = canvas.painter, canvas.em
        places = [frame.at(*point) for point in series.points]
        path: list[QPointF] = []
        for at in places:
            path += [QPointF(at.x(), path[-1].y()), at] if series.steps and path else [at]
        painter.setPen(canvas.pen(series.colour, 1 / 8))
        painter.drawPolyline(QPolygonF(path))
        painter.setBrush(series.colour)
        spots = []
        for at, (x, y) in zip(places, series.points, strict=True):
            if series.markers or len(places) == 1:
                radius = (0.16 if len(places) > 1 else 0.3) * em
                painter.drawEllipse(at, radius, radius)
            values = (f"{a.title}: {a.text(v)}" for a, v in ((self.x_axis, x), (self.y_axis, y)))
            text = "\n".join(filter(None, [series.name, *values]))
            spots.append((QRectF(at.x() - em / 2, at.y() - em / 2, em, em), text))
        return spots
