"""The flow map: bands as wide as the traffic, coloured by how much of the capacity is used."""

import math
from collections import defaultdict
from functools import cached_property

from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette

from railmodal._analysis.figures import Analysis, LimitUse
from railmodal._result import Limit

from ...colours import ERROR, GOOD, WARNING
from ...document import Item
from ..charts.ink import Ink, Spot
from ..map.framing import Framing
from ..map.renderer import draw_map
from ..map.style import LegendEntry, MapPalette, MapStyle, Stroke

_THINNEST, _WIDEST = 2.0, 12.0
_HALF, _NEARLY_FULL = 0.5, 0.85
_COLOURS = {
    "unlimited": QColor("#7F93A8"),
    "low": QColor("#3C9AD6"),
    "half": GOOD,
    "high": WARNING,
    "full": QColor("#D1350A"),
}
_MOST_MARKED = 8
_LONGEST_KEY = 36
_LINE_PIXELS = 15.0
"""The height of a line of the map's own lettering."""


class FlowMap:
    """``measure`` is tonnes or trains; ``limit``, which gives the colours, is track or slots."""

    def __init__(
        self,
        analysis: Analysis,
        measure: str = "tonnes",
        carrier: str | None = None,
        product: str | None = None,
        limit: str = "track",
    ) -> None:
        self.analysis = analysis
        self.framing: Framing | None = None
        """A view to keep, in place of the whole network."""
        self._measure, self._carrier, self._product, self._limit = measure, carrier, product, limit
        self._traffic = analysis.traffic(carrier, product)

    @property
    def title(self) -> str:
        names, parts = self.analysis.names, [QCoreApplication.translate("FlowMap", "Rail flows")]
        parts += [names.carrier(self._carrier)] if self._carrier else []
        parts += [names.product(self._product)] if self._product else []
        return ", ".join(parts)

    @cached_property
    def style(self) -> MapStyle:
        amounts = {key: getattr(both, self._measure) for key, both in self._traffic.items()}
        most = max(amounts.values(), default=0.0)
        shared: dict[tuple[str, float], Stroke] = {}
        strokes, levels = {}, set()
        for track_id, amount in amounts.items():
            if amount:
                level, width = _level(self._colouring.get(track_id)), _width(amount / most)
                strokes[track_id] = shared.setdefault(
                    (level, width), Stroke(_COLOURS[level], width)
                )
                levels.add(level)
        closed = [use.limit.id for use in self._uses("track") if use.closed]
        strokes |= dict.fromkeys(closed, Stroke(ERROR, 2, dashed=True))
        yards = self._uses("yard")
        rings = {use.limit.id: _COLOURS["full"] for use in yards if use.full and use.used}
        return MapStyle(
            tracks=strokes,
            rings=rings,
            track_badges=dict.fromkeys(self._marked, "!"),
            importance={use.limit.id: use.used for use in yards},
            badge_colour=_COLOURS["full"],
            junctions=False,
            legend_title=QCoreApplication.translate("FlowMap", "A year, both directions"),
            legend=[*self._widths(most), *self._keys(levels, bool(closed), bool(rings))],
        )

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
        table, (key,) = item
        names, numbers = self.analysis.names, self.analysis.numbers
        if table == "nodes":
            lines, use = [names.node(key)], self.analysis.uses.get(Limit("yard", key))
            if use and use.used:
                text = QCoreApplication.translate("FlowMap", "{0} trains formed, {1} broken up")
                counts = (numbers.plain(use.sides.get(s, 0)) for s in ("formed", "broken_up"))
                lines.append(text.format(*counts))
        else:
            lines, use = [names.track(key)], self._colouring.get(key)
            if both := self._traffic.get(key):
                text = QCoreApplication.translate("FlowMap", "{0} t and {1} trains a year")
                lines.append(text.format(numbers.plain(both.tonnes), numbers.plain(both.trains)))
        if use and use.size is not None:
            text = QCoreApplication.translate("FlowMap", "Use of {0}: {1}")
            lines.append(text.format(names.limit(use.limit), use.text(numbers)))
        return "\n".join(lines)

    @cached_property
    def _marked(self) -> list[str]:
        """A short full track would hide under its stations, and it matters most of all."""
        full = [use.limit.id for use in self._uses("track") if use.full and use.used]
        shown = [key for key in full if key in self._traffic and self._limit == "track"]
        return shown if len(shown) <= _MOST_MARKED else []

    @cached_property
    def _colouring(self) -> dict[str, LimitUse]:
        """By track: its own capacity, or the slots of the fullest line that runs over it."""
        if self._limit == "track":
            return {use.limit.id: use for use in self._uses("track")}
        over: dict[str, list[LimitUse]] = defaultdict(list)
        for use in self._uses("slots"):
            facts = self.analysis.lines[use.limit.id]
            if use.used and self._carrier in (None, facts.line.carrier):
                for track in facts.tracks:
                    over[track.id].append(use)
        return {key: max(uses, key=lambda use: use.share or 0) for key, uses in over.items()}

    def _uses(self, kind: str) -> list[LimitUse]:
        return [use for use in self.analysis.uses.values() if use.limit.kind == kind]

    def _widths(self, most: float) -> list[LegendEntry]:
        if not most:
            return []
        decade = 10.0 ** math.floor(math.log10(most))
        large = max(size * decade for size in (1, 2, 5) if size * decade <= most * (1 + 1e-9))
        unit = "t" if self._measure == "tonnes" else QCoreApplication.translate("FlowMap", "trains")
        return [
            LegendEntry(self.analysis.numbers.rough(size, unit), Stroke(None, _width(size / most)))
            for size in (large, large / 5)
            if size == round(size)
        ]

    def _keys(self, levels: set[str], closed: bool, full_yards: bool) -> list[LegendEntry]:
        percent = self.analysis.numbers.percent
        texts = {
            "low": QCoreApplication.translate("FlowMap", "Under {1} of {0} used"),
            "half": QCoreApplication.translate("FlowMap", "{1} to {2} of {0} used"),
            "high": QCoreApplication.translate("FlowMap", "Over {2} of {0} used"),
            "full": QCoreApplication.translate("FlowMap", "No {0} left"),
            "unlimited": QCoreApplication.translate("FlowMap", "No limit on {0}"),
        }
        what = QCoreApplication.translate("FlowMap", "capacity")
        if self._limit == "slots":
            what = QCoreApplication.translate("FlowMap", "slots")
        words = (what, percent(_HALF, 0), percent(_NEARLY_FULL, 0))
        texts = {level: text.format(*words) for level, text in texts.items()}
        if self._marked:
            # The map itself often has no room for the names at the ends of a short track.
            where = ", ".join(map(self.analysis.names.track, self._marked))
            named = QCoreApplication.translate("FlowMap", "Full (!): {0}").format(where)
            texts["full"] = named if len(named) <= _LONGEST_KEY else f"{texts['full']} (!)"
        keys = [
            LegendEntry(text, Stroke(_COLOURS[level], 4))
            for level, text in texts.items()
            if level in levels
        ]
        if closed:
            text = QCoreApplication.translate("FlowMap", "Closed")
            keys.append(LegendEntry(text, Stroke(ERROR, 2, dashed=True)))
        if full_yards:
            text = QCoreApplication.translate("FlowMap", "Full yard")
            keys.append(LegendEntry(text, ring=_COLOURS["full"]))
        if len(self._traffic) < len(self.analysis.scenario.tracks):
            idle = Stroke(None, 1.6) if not levels and not closed else None
            keys.append(LegendEntry(QCoreApplication.translate("FlowMap", "No traffic"), idle))
        return keys


def _level(use: LimitUse | None) -> str:
    if use is None or use.share is None or not use.applies:
        return "unlimited"
    if use.full:
        return "full"
    return "low" if use.share < _HALF else "half" if use.share <= _NEARLY_FULL else "high"


def _width(share_of_most: float) -> float:
    """In proportion to the traffic, but never too thin to see; in steps, so strokes are shared."""
    return round(4 * max(_THINNEST, _WIDEST * share_of_most)) / 4
