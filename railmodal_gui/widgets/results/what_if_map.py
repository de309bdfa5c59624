"""The flows of a what-if, coloured by how they differ from those that it is set against."""

from functools import partial

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from railmodal._analysis.comparison import by_track, differences
from railmodal._analysis.figures import Analysis

from ...colours import RAIL, WARNING
from ...document import Item
from ..map.style import LegendEntry, MapStyle, Stroke
from .amount_labels import signed_tonnes, track_labels
from .result_map import CLOSED, ResultMap, band, both_ways

_SLIGHT, _LARGE = 0.005, 0.1
_MUCH_MORE, _MORE, _SAME = RAIL, QColor("#7DBBE3"), QColor("#A4ACB5")
_LESS, _MUCH_LESS = QColor("#F3CD7E"), WARNING.darker(112)


class WhatIfMap(ResultMap):
    """Its scale and legend come from ``before`` alone, so they hold still while a slider moves."""

    def __init__(self, before: Analysis, after: Analysis) -> None:
        super().__init__(after)
        self._tracks = differences(before, after, by_track)
        self._signed = partial(signed_tonnes, after.numbers)
        self.title = QCoreApplication.translate("FlowMap", "Rail flows and their change")

    def _style(self) -> MapStyle:
        tracks = self._tracks.items()
        most = max((own.before for _, own in tracks), default=0.0)
        most = most or max((own.after for _, own in tracks), default=0.0)
        # A track that has lost its traffic keeps its band, or the loss would not show.
        strokes = {
            key: band(_colour(own.change, own.before), tonnes / most)
            for key, own in tracks
            if (tonnes := max(own.before, own.after))
        }
        changes = {key: own.change for key, own in tracks if round(own.change)}
        return MapStyle(
            tracks=strokes | self._closed,
            rings=self._full_places,
            track_badges=dict.fromkeys(self._full_tracks, "!"),
            track_labels=track_labels(self.analysis.scenario, changes, self._signed),
            legend_title=both_ways(),
            legend=[*self._width_keys(most)[:1], *self._keys()],
        )

    def _also(self, item: Item) -> list[str]:
        table, (key,) = item
        if table != "tracks" or key not in self._tracks or not round(self._tracks[key].change):
            return []
        text = QCoreApplication.translate("FlowMap", "Change: {0} a year")
        return [text.format(self._signed(self._tracks[key].change))]

    def _keys(self) -> list[LegendEntry]:
        large = self.analysis.numbers.percent(_LARGE, 0)
        texts = (
            (QCoreApplication.translate("FlowMap", "Over {0} more"), _MUCH_MORE),
            (QCoreApplication.translate("FlowMap", "More"), _MORE),
            (QCoreApplication.translate("FlowMap", "About the same"), _SAME),
            (QCoreApplication.translate("FlowMap", "Less"), _LESS),
            (QCoreApplication.translate("FlowMap", "Over {0} less"), _MUCH_LESS),
        )
        return [
            *(LegendEntry(text.format(large), Stroke(colour, 4)) for text, colour in texts),
            LegendEntry(QCoreApplication.translate("FlowMap", "Closed; ! is full"), CLOSED),
        ]


def _colour(change: float, before: float) -> QColor:
    if abs(change) <= _SLIGHT * before:
        return _SAME
    if abs(change) > _LARGE * before:
        return _MUCH_MORE if change > 0 else _MUCH_LESS
    return _MORE if change > 0 else _LESS
