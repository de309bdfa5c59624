"""A band for each thing, coloured by its state in each year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from .axes import Axis, Scale, draw_x_axis, x_axis_height
from .canvas import RIGHT, canvas_on
from .ink import Ink, Spot


@dataclass(frozen=True)
class Band:
    name: str
    states: Mapping[int, tuple[int, str]]
    """By year: the place of its state in the legend, and a tooltip. It holds until the next."""


@dataclass(frozen=True)
class Timeline:
    title: str
    legend: Sequence[tuple[str, QColor]]
    bands: Sequence[Band]

    @property
    def height_in_lines(self) -> float:
        return 1.4 * len(self.bands) + 4

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        """As many bands as fit."""
        with canvas_on(painter, ink) as canvas:
            em, axis = canvas.em, Axis(from_zero=False, years=True)
            rect = canvas.legend(self.legend, rect)
            names = min(max(canvas.width(band.name) for band in self.bands), 0.45 * rect.width())
            plot = rect.adjusted(names + em / 2, 0, -1.5 * em, -x_axis_height(canvas, axis))
            bands = self.bands[: max(1, int(plot.height() / (1.1 * em)))]
            pitch = min(plot.height() / len(bands), 2.2 * em)
            plot.setHeight(pitch * len(bands))
            years = [year for band in bands for year in band.states]
            scale = Scale.over(axis, years, plot.width() / (3 * em))
            draw_x_axis(canvas, plot, scale)
            spots = []
            for row, band in enumerate(bands):
                top = plot.top() + (row + 0.15) * pitch
                canvas.text(band.name, plot.left() - em / 2, top + 0.35 * pitch, RIGHT, room=names)
                ends = [*list(band.states)[1:], max(years) + 0.5]
                for (year, (state, tip)), end in zip(band.states.items(), ends, strict=True):
                    left, right = (plot.left() + scale.place(y) * plot.width() for y in (year, end))
                    # The overlap hides the seam between neighbours.
                    box = QRectF(left, top, right - left + em / 20, 0.7 * pitch)
                    painter.fillRect(box, self.legend[state][1])
                    spots.append((box, f"{band.name}\n{tip}"))
            return spots
