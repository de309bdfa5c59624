"""The real railways, as a faint background."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPen

from railmodal._places import load_railways

from .projection import Points, Viewport, project
from .shapes import clip_segments, draw_segments
from .style import MapPalette
from .symbols import map_font, translucent

_FEWEST_PIXELS_PER_DEGREE = 12
"""From farther away they would be a blot."""
_GRAIN_PX = 3
_CREDIT = "Railways © OpenStreetMap contributors · Towns: GeoNames"


def draw_railways(
    painter: QPainter, rect: QRectF, viewport: Viewport, palette: MapPalette, font: QFont
) -> None:
    if viewport.scale < _FEWEST_PIXELS_PER_DEGREE:
        return
    starts, ends, owners = _segments(min(math.ceil(math.log2(viewport.scale / _GRAIN_PX)), 10))
    starts, ends = viewport.to_screen(starts, rect), viewport.to_screen(ends, rect)
    lines, kept = clip_segments(starts, ends, rect)
    if len(lines):
        painter.setPen(QPen(translucent(palette.track, 60), 1))
        draw_segments(painter, lines, owners[kept])
    painter.save()
    painter.setFont(map_font(font, 9))
    painter.setPen(palette.muted_ink)
    corner = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter
    painter.drawText(rect.adjusted(0, 0, 0, -1), corner, _CREDIT)
    painter.restore()


@cache
def _segments(level: int) -> tuple[Points, Points, NDArray[np.intp]]:
    """Starts, ends and lines, with one point to a cell of 2⁻ˡᵉᵛᵉˡ world units."""
    lines = load_railways()
    points = project(*lines.degrees.T)
    owners = np.repeat(np.arange(len(lines.km)), np.diff(lines.bounds))
    east, south = np.diff(np.floor(points * 2.0**level), axis=0, prepend=np.nan).T
    kept = (east != 0) | (south != 0)
    is_seen = np.add.reduceat(kept & (np.diff(owners, prepend=-1) == 0), lines.bounds[:-1]) > 0
    kept[lines.bounds[:-1]] = kept[lines.bounds[1:] - 1] = True
    kept &= (is_seen & ~lines.is_gap)[owners]
    points, owners = points[kept], owners[kept]
    steps = np.flatnonzero(owners[:-1] == owners[1:])
    return points[steps], points[steps + 1], owners[steps]
