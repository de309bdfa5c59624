"""The flow map: bands as wide as the traffic, coloured by how much of the capacity is used."""

from collections import defaultdict
from functools import cached_property

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from railmodal._analysis.figures import Analysis, LimitUse, slots_limit

from ...colours import GOOD, WARNING
from ...document import Item
from ..map.style import LegendEntry, MapStyle, Stroke
from .amount_labels import track_labels
from .result_map import CLOSED, FULL, ResultMap, band, both_ways

_HALF, _NEARLY_FULL = 0.5, 0.85
_COLOURS = {
    "unlimited": QColor("#7F93A8"),
    "low": QColor("#3C9AD6"),
    "half": GOOD,
    "high": WARNING,
    "full": FULL,
}
_LONGEST_KEY = 36


class FlowMap(ResultMap):
    """``measure`` is tonnes or trains; ``limit``, which gives the colours, is track or slots."""

    def __init__(
        self,
        analysis: Analysis,
        measure: str = "tonnes",
        carrier: str | None = None,
        product: str | None = None,
        limit: str = "track",
        *,
        labelled: bool = False,
    ) -> None:
        super().__init__(analysis)
        self._measure, self._limit, self._labelled = measure, limit, labelled
        self._carrier, self._traffic = carrier, analysis.traffic(carrier, product)
        self._filters = [analysis.names.carrier(carrier)] if carrier else []
        self._filters += [analysis.names.product(product)] if product else []
        self.title = ", ".join(
            [QCoreApplication.translate("FlowMap", "Rail flows"), *self._filters]
        )

    def _style(self) -> MapStyle:
        amounts = {key: getattr(both, self._measure) for key, both in self._traffic.items()}
        most = max(amounts.values(), default=0.0)
        levels = {key: _level(self._colouring.get(key)) for key in amounts if amounts[key]}
        strokes = {key: band(_COLOURS[level], amounts[key] / most) for key, level in levels.items()}
        unit = "t"
        if self._measure == "trains":
            unit = QCoreApplication.translate("FlowMap", "trains")
        labels = (
            track_labels(self.analysis.scenario, amounts, self._tonnes) if self._labelled else {}
        )
        return MapStyle(
            tracks=strokes | self._closed,
            rings=self._full_places,
            track_badges=dict.fromkeys(self._marked, "!"),
            track_labels=labels,
            legend_title=both_ways(),
            legend=[*self._width_keys(most, unit), *self._keys(set(levels.values()))],
        )

    def _also(self, item: Item) -> list[str]:
        table, (key,) = item
        lines, names, numbers = [], self.analysis.names, self.analysis.numbers
        if table == "tracks" and self._filters and (both := self._traffic.get(key)):
            text = QCoreApplication.translate("FlowMap", "{0}: {1} t and {2} trains a year")
            amounts = numbers.plain(both.tonnes), numbers.plain(both.trains)
            lines.append(text.format(", ".join(self._filters), *amounts))
        use = self._colouring.get(key) if (table, self._limit) == ("tracks", "slots") else None
        if use and use.size is not None:
            text = QCoreApplication.translate("FlowMap", "Use of {0}: {1}")
            lines.append(text.format(names.limit(use.limit), use.text(numbers)))
        return lines

    @cached_property
    def _marked(self) -> list[str]:
        return [key for key in self._full_tracks if key in self._traffic and self._limit == "track"]

    @cached_property
    def _colouring(self) -> dict[str, LimitUse]:
        """By track: its own capacity, or the slots of the fullest line that runs over it."""
        if self._limit == "track":
            return {use.limit.id: use for use in self._uses("track")}
        over: dict[str, list[LimitUse]] = defaultdict(list)
        for leg in self.analysis.legs.values():
            if leg.trains.total() and self._carrier in (None, leg.facts.line.carrier):
                for track in leg.facts.tracks:
                    over[track.id].append(self.analysis.uses[slots_limit(leg.facts.line)])
        return {key: max(uses, key=lambda use: use.share or 0) for key, uses in over.items()}

    def _keys(self, levels: set[str]) -> list[LegendEntry]:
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
        if self._closed:
            text = QCoreApplication.translate("FlowMap", "Closed")
            keys.append(LegendEntry(text, CLOSED))
        if self._full_places:
            text = QCoreApplication.translate("FlowMap", "Full terminal or yard")
            keys.append(LegendEntry(text, ring=_COLOURS["full"]))
        if len(self._traffic) < len(self.analysis.scenario.tracks):
            idle = Stroke(None, 1.6) if not levels and not self._closed else None
            keys.append(LegendEntry(QCoreApplication.translate("FlowMap", "No traffic"), idle))
        return keys


def _level(use: LimitUse | None) -> str:
    if use is None or use.share is None or not use.applies:
        return "unlimited"
    if use.full:
        return "full"
    return "low" if use.share < _HALF else "half" if use.share <= _NEARLY_FULL else "high"
