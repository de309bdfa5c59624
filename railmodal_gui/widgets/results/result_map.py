"""What the maps of a result share: bands as wide as an amount, their labels, and tooltips."""

import math
from dataclasses import replace
from functools import cached_property, partial

from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette

from railmodal._analysis.figures import Analysis, LimitUse

from ...colours import ERROR
from ...document import Item
from ..charts.ink import Ink, Spot
from ..map.framing import Framing
from ..map.renderer import draw_map
from ..map.style import LegendEntry, MapPalette, MapStyle, Stroke
from .amount_labels import short_tonnes
from .item_figures import item_figures, item_name

FULL = QColor("#D1350A")
CLOSED = Stroke(ERROR, 2, dashed=True)
_THINNEST, _WIDEST = 2.0, 12.0
_MOST_OUTGROWN = 2.0
_MOST_MARKED = 8
_LINE_PIXELS = 15.0
"""The height of a line of the map's own lettering."""


class ResultMap:
    title: str

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._tonnes = partial(short_tonnes, analysis.numbers)
        self.framing: Framing | None = None
        """A view to keep, in place of the whole network."""

    @cached_property
    def style(self) -> MapStyle:
        importance = {key: own.tonnes for key, own in self.analysis.terminals.items()}
        return replace(self._style(), importance=importance, badge_colour=FULL, junctions=False)

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        dark = ink.paper.lightness() < 128
        palette = MapPalette.for_screen(QPalette(ink.paper)) if dark else MapPalette.for_print()
        em = QFontMetricsF(painter.font(), painter.device()).height()
        unit = 1.0 if self.framing else em / _LINE_PIXELS
        scenario = self.analysis.scenario
        draw_map(painter, rect, scenario, self.style, palette, framing=self.framing, unit=unit)
        return []

    def describe(self, item: Item) -> str:
        """A tooltip's plain text."""
        lines = [*item_figures(self.analysis, [item]), *self._also(item)]
        return "\n".join([item_name(self.analysis, item), *lines])

    def _style(self) -> MapStyle:
        raise NotImplementedError

    def _also(self, item: Item) -> list[str]:
        """What this map shows of an item beyond its usual figures."""
        return []

    def _uses(self, *kinds: str) -> list[LimitUse]:
        return [use for use in self.analysis.uses.values() if use.limit.kind in kinds]

    def _full(self, *kinds: str) -> list[LimitUse]:
        return [use for use in self.analysis.full if use.limit.kind in kinds]

    @cached_property
    def _closed(self) -> dict[str, Stroke]:
        return {use.limit.id: CLOSED for use in self._full("track") if not use.used}

    @cached_property
    def _full_tracks(self) -> list[str]:
        """A short full track would hide under its stations, and it matters most of all."""
        full = [use.limit.id for use in self._full("track") if use.used]
        return full if len(full) <= _MOST_MARKED else []

    @cached_property
    def _full_places(self) -> dict[str, QColor]:
        return {use.limit.id: FULL for use in self._full("yard", "throughput") if use.used}

    def _width_keys(
        self, most: float, unit: str = "t", colour: QColor | None = None
    ) -> list[LegendEntry]:
        if not most:
            return []
        decade = 10.0 ** math.floor(math.log10(most))
        large = max(size * decade for size in (1, 2, 5) if size * decade <= most * (1 + 1e-9))
        return [
            LegendEntry(self.analysis.numbers.rough(size, unit), band(colour, size / most))
            for size in (large, large / 5)
            if size == round(size)
        ]


_bands: dict[tuple[int | None, float], Stroke] = {}


def band(colour: QColor | None, share_of_most: float) -> Stroke:
    """In proportion to the amount, but never too thin to see.

    Widths go in steps and equal strokes are one object, which the map draws in one go.
    """
    width = round(4 * max(_THINNEST, _WIDEST * min(share_of_most, _MOST_OUTGROWN))) / 4
    return _bands.setdefault((colour.rgba() if colour else None, width), Stroke(colour, width))


def both_ways() -> str:
    return QCoreApplication.translate("FlowMap", "A year, both directions")
