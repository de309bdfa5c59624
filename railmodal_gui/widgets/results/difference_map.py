"""Where two runs differ in the tonnes on each track."""

import math
from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QPainter

from railmodal import Scenario
from railmodal._analysis.comparison import Run, by_terminal, differences, signed

from ...document import Item
from ..charts.ink import Ink, Spot
from ..map.renderer import draw_map
from ..map.style import LegendEntry, MapPalette, MapStyle, Stroke
from .amount_labels import signed_tonnes, track_labels
from .change_marks import with_changes_marked
from .comparison_charts import LESS, MORE

_THINNEST, _WIDEST = 1.6, 10.0
_MOST_LABELS = 10
"""More would crowd out the names of places."""
_SHOWN = 0.005
"""The share of the largest change below which a track is drawn as unchanged."""


class DifferenceMap:
    def __init__(self, reference: Run, run: Run) -> None:
        numbers = self._numbers = run.analysis.numbers
        self._shifts = run.pair.tracks
        self._largest = max((abs(shift.change) for shift in self._shifts.values()), default=0.0)
        title = QCoreApplication.translate("DifferenceMap", "“{0}” against “{1}”")
        self.title = title.format(run.name, reference.name)
        before, after = run.pair.before.result.scenario, run.analysis.result.scenario
        self.scenario = _both_networks(before, after)
        changes = {
            track: shift.change
            for track, shift in self._shifts.items()
            if abs(shift.change) >= _SHOWN * self._largest
        }
        terminals = differences(run.pair.before, run.analysis, by_terminal)
        # Tracks that share a stroke are drawn at once.
        strokes = {(s.width, c > 0): s for c in changes.values() if (s := self._stroke(c))}
        style = MapStyle(
            tracks={key: strokes[self._stroke(c).width, c > 0] for key, c in changes.items()},
            importance={key: abs(own.change) for key, own in terminals.items()},
            junctions=False,
            zones=False,
            legend_title=QCoreApplication.translate("DifferenceMap", "By rail, t a year"),
            legend=self._legend(list(changes.values())),
        )
        style = with_changes_marked(style, before, after)
        # Beside a badge, an amount would seem to belong to the next track.
        unmarked = {key: own for key, own in changes.items() if key not in style.track_badges}
        labels = track_labels(self.scenario, unmarked, partial(signed_tonnes, numbers))
        self.style = replace(style, track_labels=dict(islice(labels.items(), _MOST_LABELS)))

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        """For paper and pictures; the window shows it in a map view."""
        draw_map(painter, rect, self.scenario, self.style, MapPalette.for_print())
        return []

    def describe(self, item: Item) -> str:
        table, (row_id, *_) = item
        if table != "tracks":
            return self.scenario.place_name(row_id)
        track, numbers = self.scenario.by_id(table)[row_id], self._numbers
        name = " – ".join(self.scenario.display_name("nodes", n) for n in (track.start, track.end))
        if (shift := self._shifts.get(row_id)) is None:
            return QCoreApplication.translate("DifferenceMap", "{0}\nNo change").format(name)
        text = QCoreApplication.translate("DifferenceMap", "{0}\n{1} t a year, from {2} to {3}")
        ends = map(numbers.plain, (shift.before, shift.after))
        return text.format(name, signed(shift.change, numbers), *ends)

    def _stroke(self, change: float) -> Stroke:
        width = max(_THINNEST, round(4 * _WIDEST * abs(change) / self._largest) / 4)
        return Stroke(MORE if change > 0 else LESS, width)

    def _legend(self, changes: list[float]) -> list[LegendEntry]:
        entries = []
        for sign in (1, -1):
            if sizes := [abs(change) for change in changes if sign * change > 0]:
                size = sign * _round_down(max(sizes))
                entries.append(LegendEntry(signed(size, self._numbers), self._stroke(size)))
        text = QCoreApplication.translate("DifferenceMap", "No change")
        if len(changes) < len(self._shifts):
            text = QCoreApplication.translate("DifferenceMap", "Little or no change")
        return [*entries, LegendEntry(text)]


def _round_down(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(max(1.0, value)))
    return max(1, math.floor(value / power)) * power


def _both_networks(reference: Scenario, scenario: Scenario) -> Scenario:
    """So that a track that one of them lacks still shows what it has lost."""
    nodes = [node for node in reference.nodes if node.id not in scenario.by_id("nodes")]
    tracks = [track for track in reference.tracks if track.id not in scenario.by_id("tracks")]
    if not nodes and not tracks:
        return scenario
    return replace(scenario, nodes=(*scenario.nodes, *nodes), tracks=(*scenario.tracks, *tracks))
