"""Axes with round ticks, and the frame of a plot of x against y."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF

from ...formatting import number
from .canvas import CENTRE, RIGHT, Canvas


@dataclass(frozen=True)
class Axis:
    title: str = ""
    percent: bool = False
    """The values are shares from 0 to 1."""
    log: bool = False
    from_zero: bool = True
    years: bool = False

    def text(self, value: float, precision: float | None = None) -> str:
        """With the decimals that ``precision`` needs; by default, to three figures."""
        if self.years:
            return "" if value % 1 else f"{value:.0f}"
        factor = 100 if self.percent else 1
        if precision is None:
            precision = float(f"{value:.3g}") if abs(value * factor) < 100 else 0.0
        decimals = len(f"{precision * factor:.10f}".rstrip("0").partition(".")[2])
        return number(value * factor, decimals).replace("-", "−") + ("%" if self.percent else "")


@dataclass(frozen=True)
class Scale:
    axis: Axis
    ticks: tuple[float, ...]

    @classmethod
    def over(cls, axis: Axis, values: Iterable[float], most_steps: float) -> "Scale":
        shown = [value for value in values if math.isfinite(value) and (value > 0 or not axis.log)]
        steps = max(2, min(8, int(most_steps)))
        if axis.log:
            return cls(axis, _decades(min(shown, default=0.1), max(shown, default=1), steps))
        if axis.from_zero or not shown:
            shown.append(0.0)
        return cls(axis, _round_ticks(min(shown), max(shown), steps))

    def place(self, value: float) -> float:
        """From 0 at the first tick to 1 at the last."""
        low, high = self.ticks[0], self.ticks[-1]
        if self.axis.log:
            return math.log(max(value, low) / low) / math.log(high / low)
        return (value - low) / (high - low)

    @property
    def labels(self) -> list[tuple[float, str]]:
        step = self.ticks[1] - self.ticks[0]
        return [(t, self.axis.text(t, t if self.axis.log else step)) for t in self.ticks]


@dataclass(frozen=True)
class Frame:
    plot: QRectF
    x: Scale
    y: Scale

    def at(self, x: float, y: float) -> QPointF:
        plot = self.plot
        return QPointF(
            plot.left() + self.x.place(x) * plot.width(),
            plot.bottom() - self.y.place(y) * plot.height(),
        )


def draw_frame(canvas: Canvas, rect: QRectF, x: Scale, y: Scale) -> Frame:
    em, ink = canvas.em, canvas.ink
    left = max(canvas.width(label) for _, label in y.labels) + (2 if y.axis.title else 0.5) * em
    right = canvas.width(x.labels[-1][1]) / 2 + 0.2 * em
    plot = rect.adjusted(left, 0.5 * em, -right, -x_axis_height(canvas, x.axis))
    frame = Frame(plot, x, y)
    for tick, label in y.labels:
        start = frame.at(x.ticks[0], tick)
        canvas.rule(start, frame.at(x.ticks[-1], tick), ink.grid)
        canvas.text(label, start.x() - 0.4 * em, start.y(), RIGHT, ink.muted)
    draw_x_axis(canvas, plot, x)
    title_at = QPointF(rect.left() + em / 2, plot.center().y())
    canvas.upright_text(y.axis.title, title_at, plot.height() + em)
    return frame


def x_axis_height(canvas: Canvas, axis: Axis) -> float:
    return (2.6 if axis.title else 1.4) * canvas.em


def draw_x_axis(canvas: Canvas, plot: QRectF, scale: Scale) -> None:
    em, ink, labels = canvas.em, canvas.ink, scale.labels
    widest = max(canvas.width(label) for _, label in labels) + em / 2
    stride = math.ceil(widest * (len(labels) - 1) / max(plot.width(), 1))
    for place, (tick, label) in enumerate(labels):
        x = plot.left() + scale.place(tick) * plot.width()
        canvas.rule(QPointF(x, plot.top()), QPointF(x, plot.bottom()), ink.grid)
        if place % stride == 0:
            canvas.text(label, x, plot.bottom() + 0.8 * em, CENTRE, ink.muted)
    middle = plot.bottom() + 2 * em
    canvas.text(scale.axis.title, plot.center().x(), middle, CENTRE, ink.muted, plot.width() + em)


def _round_ticks(low: float, high: float, steps: int) -> tuple[float, ...]:
    if high - low <= 1e-9 * max(abs(low), abs(high), 1.0):
        low, high = (low - abs(low) / 10, high + abs(high) / 10) if abs(high) > 1e-9 else (0, 1)
    least = (high - low) / steps
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= least * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return tuple(count * step for count in range(first, last + 1))


def _decades(low: float, high: float, steps: int) -> tuple[float, ...]:
    last = math.ceil(math.log10(high))
    span = max(1, last - math.floor(math.log10(low)))
    stride = math.ceil(span / steps)
    return tuple(10.0**power for power in reversed(range(last, last - span - stride, -stride)))
