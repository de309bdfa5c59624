"""The bounds closing in on each other, and the gap between them, against time."""

import html
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from railmodal._result import Bounds, Progress, gap_between

from ... import colours
from ...formatting import number, quantity
from .wording import short_percent

UPPER, LOWER, GAP = colours.RAIL.lighter(115), colours.WARNING, colours.GOOD
_TARGET = colours.ROAD.darker(125)
_SMALLEST_GAP = 1e-7


class BoundsPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._frame: object = None
        self.bounds_view = self._view()
        self.bounds_view.getAxis("left").tickStrings = _objective_labels
        self.bounds_view.setAccessibleName(self.tr("Upper and lower bound against time"))
        self.gap_view = self._view()
        self.gap_view.setAccessibleName(self.tr("Gap against time"))
        # The lower bound is the wider, so that it still shows when the upper has come down on it.
        self.lower_curve = self._curve(self.bounds_view, LOWER, 5)
        self.upper_curve = self._curve(self.bounds_view, UPPER, 2)
        self.gap_curve = self._curve(self.gap_view, GAP, 2)
        self.target = self._curve(self.gap_view, _TARGET, 1, Qt.PenStyle.DashLine)

        bounds_key = _key(
            (UPPER, self.tr("Best plan (upper bound)")), (LOWER, self.tr("Proof (lower bound)"))
        )
        bounds_key.setToolTip(
            self.tr(
                "The model's objective measures shippers' disadvantage: lower is better. "
                "The best possible plan lies between the two curves."
            )
        )
        gap_key = _key((GAP, self.tr("Gap")), (_TARGET, self.tr("Asked for")))
        gap_key.setToolTip(self.tr("The share of rail's possible gain that is still unproven"))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(16)
        for column, widgets in enumerate(
            ((bounds_key, self.bounds_view), (gap_key, self.gap_view))
        ):
            grid.setColumnStretch(column, 1)
            for row, widget in enumerate(widgets):
                grid.addWidget(widget, row, column)
        grid.setRowStretch(1, 1)
        self._follow_palette()

    def show_history(
        self, history: Sequence[Bounds | Progress], all_road: float, target: float
    ) -> None:
        known = [at for at in history if math.isfinite(at.upper) and math.isfinite(at.lower)]
        gaps = [gap_between(at.upper, at.lower, all_road) for at in known]
        # A logarithmic axis has no 0, so an exact plan runs along its lower edge.
        least = min([gap for gap in (*gaps, target) if gap > 0], default=1e-3)
        floor = 10 ** math.ceil(math.log10(max(least, _SMALLEST_GAP)) - 1.001)
        times = [at.seconds for at in known]
        self.upper_curve.setData(*_steps(times, [at.upper for at in known]))
        self.lower_curve.setData(*_steps(times, [at.lower for at in known]))
        self.gap_curve.setData(*_steps(times, [math.log10(max(gap, floor)) for gap in gaps]))
        span = (known[0].lower, known[0].upper) if known else None
        frame = (_round_up(history[-1].seconds if history else 1), span, floor, target)
        if frame != self._frame:
            self._frame = frame
            self._set_axes(*frame)

    def _set_axes(
        self, end: float, span: tuple[float, float] | None, floor: float, target: float
    ) -> None:
        """Seldom: drawing the axes anew is most of the work, and competes with the solver."""
        low, high = span or (0.0, 1.0)
        self.target.setData([0, end], [math.log10(max(target, floor))] * 2)
        self.bounds_view.getAxis("left").setStyle(showValues=span is not None)
        self.bounds_view.setRange(xRange=(0, end), yRange=(low, max(high, low + 1)), padding=0.06)
        self.gap_view.setRange(xRange=(0, end), yRange=(math.log10(floor), 0), padding=0.06)
        self.gap_view.getAxis("left").setTicks(_gap_ticks(floor))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._follow_palette()

    def _curve(
        self, view: Any, colour: QColor, width: int, style: Qt.PenStyle = Qt.PenStyle.SolidLine
    ) -> Any:
        # pyqtgraph counts widths in the screen's own pixels.
        pen = pg.mkPen(colour, width=width * self.devicePixelRatioF(), style=style)
        curve = pg.PlotCurveItem(pen=pen)
        view.addItem(curve, ignoreBounds=True)
        return curve

    def _view(self) -> Any:
        view = pg.PlotWidget(enableMenu=False)
        view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        view.setMinimumSize(200, 110)
        view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        view.setMouseEnabled(False, False)
        view.hideButtons()
        view.showGrid(y=True, alpha=0.5)
        view.getPlotItem().setContentsMargins(0, 6, 10, 0)
        view.getAxis("bottom").tickStrings = _time_labels
        for side in ("left", "bottom"):
            view.getAxis(side).setStyle(maxTickLevel=0, tickLength=0, tickTextOffset=5)
            view.getAxis(side).setTickDensity(1.6)
            view.getAxis(side).setZValue(-1000)  # the grid lies under the curves
        return view

    def _follow_palette(self) -> None:
        palette = self.palette()
        for view in (self.bounds_view, self.gap_view):
            view.setBackground(palette.base().color())
            for side in ("left", "bottom"):
                view.getAxis(side).setPen(palette.mid().color())
                view.getAxis(side).setTextPen(palette.placeholderText().color())


def _key(*entries: tuple[QColor, str]) -> QLabel:
    parts = (
        f'<span style="color:{colour.name()}">■</span>&nbsp;{html.escape(text)}'
        for colour, text in entries
    )
    return QLabel(" &nbsp; ".join(parts), textFormat=Qt.TextFormat.RichText, wordWrap=True)


def _steps(times: list[float], values: list[float]) -> tuple[Any, Any]:
    """A bound holds until the next improves on it."""
    return np.repeat(times, 2)[1:], np.repeat(values, 2)[:-1]


def _round_up(seconds: float) -> float:
    """To 1, 2, 4 or 6 times a power of ten."""
    power: float = 10.0 ** math.floor(math.log10(max(seconds, 0.1)))
    return next(step * power for step in (1, 2, 4, 6, 10) if step * power >= seconds)


def _decimals(spacing: float) -> int:
    return max(0, -math.floor(math.log10(spacing))) if spacing > 0 else 0


def _objective_labels(values: list[float], scale: float, spacing: float) -> list[str]:
    return [number(value, _decimals(spacing)) for value in values]


def _time_labels(values: list[float], scale: float, spacing: float) -> list[str]:
    return [quantity(value, "s", _decimals(spacing)) for value in values]


def _gap_ticks(floor: float) -> list[list[tuple[int, str]]]:
    powers = range(round(math.log10(floor)), 1)
    return [[(power, short_percent(10.0**power)) for power in powers]]
