"""Horizontal stacked bars."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from .axes import Axis, Scale, draw_x_axis, x_axis_height
from .canvas import RIGHT, Canvas, canvas_on
from .ink import Ink, Spot, blend


@dataclass(frozen=True)
class BarSeries:
    name: str
    colour: QColor
    values: Sequence[float]
    """One for each category; those below 0 stack to the left."""


@dataclass(frozen=True)
class StackedBars:
    title: str
    categories: Sequence[str]
    series: Sequence[BarSeries]
    axis: Axis = field(default_factory=Axis)
    end_labels: Sequence[str] = ()
    """Written after each bar."""
    chosen: int | None = None
    """The place of a category to pick out."""

    @property
    def empty(self) -> bool:
        return not any(any(series.values) for series in self.series)

    @property
    def height_in_lines(self) -> float:
        named = sum(bool(series.name) for series in self.series)
        legend = min(3.9, 1.5 + named // 6 * 1.2) if named else 0
        return 1.6 * len(self.categories) + 3 + legend

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        with canvas_on(painter, ink) as canvas:
            em, rows = canvas.em, range(len(self.categories))
            rect = canvas.legend([(s.name, s.colour) for s in self.series if s.name], rect)
            names = min(max(map(canvas.width, self.categories), default=0), 0.4 * rect.width())
            ends = [end for row in rows for end in self._extent(row)]
            scale = Scale.over(self.axis, ends, (rect.width() - names) / (6 * em))
            after = max(
                canvas.width(scale.labels[-1][1]) / 2,
                max(map(canvas.width, self.end_labels), default=0) + em / 2,
            )
            before = max(names + em / 2, canvas.width(scale.labels[0][1]) / 2)
            plot = rect.adjusted(before, 0, -after, -x_axis_height(canvas, self.axis))
            pitch = min(plot.height() / max(1, len(rows)), 3 * em)
            plot.setHeight(pitch * len(rows))
            if self.chosen is not None:
                top, tint = plot.top() + self.chosen * pitch, blend(ink.paper, ink.text, 0.07)
                painter.fillRect(QRectF(rect.left(), top, rect.width(), pitch), tint)
            draw_x_axis(canvas, plot, scale)
            spots = []
            for row in rows:
                band = QRectF(plot.left(), plot.top() + row * pitch, plot.width(), pitch)
                spots += self._draw_bar(canvas, band, scale, row)
                name, middle = self.categories[row], band.center().y()
                canvas.text(name, band.left() - em / 2, middle, RIGHT, room=names)
            zero = plot.left() + scale.place(0) * plot.width()
            canvas.rule(QPointF(zero, plot.top()), QPointF(zero, plot.bottom()), ink.muted)
            return spots

    def _extent(self, row: int) -> tuple[float, float]:
        values = [series.values[row] for series in self.series]
        return sum(min(value, 0) for value in values), sum(max(value, 0) for value in values)

    def _draw_bar(self, canvas: Canvas, band: QRectF, scale: Scale, row: int) -> list[Spot]:
        def x(value: float) -> float:
            return band.left() + scale.place(value) * band.width()

        spots, reached = [], {True: 0.0, False: 0.0}
        top, height = band.top() + 0.17 * band.height(), 0.66 * band.height()
        for series in self.series:
            if value := series.values[row]:
                start = reached[value > 0]
                reached[value > 0] += value
                box = QRectF(x(start), top, x(start + value) - x(start), height).normalized()
                canvas.painter.fillRect(box, series.colour)
                if start and box.width() > canvas.em / 4:
                    # A line of paper keeps segments apart in grey print.
                    ends = QPointF(x(start), top), QPointF(x(start), top + height)
                    canvas.rule(*ends, canvas.ink.paper)
                what = ", ".join(filter(None, [self.categories[row], series.name]))
                amount = ": ".join(filter(None, [self.axis.title, self.axis.text(value)]))
                spots.append((box, f"{what}\n{amount}"))
        if self.end_labels:
            canvas.text(self.end_labels[row], x(reached[True]) + canvas.em / 3, band.center().y())
        return spots
