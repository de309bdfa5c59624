"""Where two runs differ in the tonnes on each track."""

import math
from dataclasses import replace

from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QPainter

from railmodal import Scenario
from railmodal._analysis.comparison import TOO_SMALL, Run, shifts, signed

from ... import colours
from ...document import Item
from ..charts.ink import Ink, Spot
from ..map.renderer import draw_map
from ..map.style import LegendEntry, MapPalette, MapStyle, Stroke

# These two differ in lightness too, so that they stay apart in grey print.
MORE, LESS = colours.RAIL, colours.WARNING
_THINNEST, _WIDEST = 1.6, 10.0


class DifferenceMap:
    def __init__(self, reference: Run, run: Run) -> None:
        self._run, self._shifts = run, shifts(reference.tracks, run.tracks)
        self._largest = max((abs(shift.change) for shift in self._shifts.values()), default=0.0)
        self.shows_a_clear_change = not all(shift.too_small for shift in self._shifts.values())
        title = QCoreApplication.translate("DifferenceMap", "“{0}” against “{1}”")
        self.title = title.format(run.name, reference.name)
        self.scenario = _both_networks(reference.result.scenario, run.result.scenario)
        self.style = MapStyle(
            tracks={
                track: self._stroke(shift.change, too_small=shift.too_small)
                for track, shift in self._shifts.items()
            },
            track_badges=dict.fromkeys(
                sorted(_closed(run) - _closed(reference)),
                QCoreApplication.translate("DifferenceMap", "closed"),
            ),
            junctions=False,
            legend_title=QCoreApplication.translate("DifferenceMap", "By rail, t a year"),
            legend=self._legend(),
        )

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        """For paper and pictures; the window shows it in a map view."""
        draw_map(painter, rect, self.scenario, self.style, MapPalette.for_print())
        return []

    def describe(self, item: Item) -> str:
        table, (row_id,) = item
        if table != "tracks":
            return self.scenario.display_name(table, row_id)
        track, numbers = self.scenario.by_id(table)[row_id], self._run.analysis.numbers
        name = " – ".join(self.scenario.display_name("nodes", n) for n in (track.start, track.end))
        if (shift := self._shifts.get(row_id)) is None:
            return QCoreApplication.translate("DifferenceMap", "{0}\nNo change").format(name)
        text = QCoreApplication.translate("DifferenceMap", "{0}\n{1} t a year, from {2} to {3}")
        change = f"{TOO_SMALL if shift.too_small else ''} {signed(shift.change, numbers)}".strip()
        ends = (numbers.plain(end.value) for end in (shift.before, shift.after))
        return text.format(name, change, *ends)

    def _stroke(self, change: float, *, too_small: bool = False) -> Stroke:
        colour = MORE if change > 0 else LESS
        if too_small:
            return Stroke(colour, _THINNEST, dashed=True)
        return Stroke(colour, max(_THINNEST, _WIDEST * abs(change) / self._largest))

    def _legend(self) -> list[LegendEntry]:
        entries, numbers = [], self._run.analysis.numbers
        for sign in (1, -1):
            own = [s for s in self._shifts.values() if sign * s.change > 0]
            if clear := [abs(shift.change) for shift in own if not shift.too_small]:
                size = sign * _round_down(max(clear))
                entries.append(LegendEntry(signed(size, numbers), self._stroke(size)))
            if len(clear) < len(own):
                more = QCoreApplication.translate("DifferenceMap", "More, too small to trust")
                less = QCoreApplication.translate("DifferenceMap", "Less, too small to trust")
                stroke = self._stroke(sign, too_small=True)
                entries.append(LegendEntry(more if sign > 0 else less, stroke))
        return [*entries, LegendEntry(QCoreApplication.translate("DifferenceMap", "No change"))]


def _closed(run: Run) -> set[str]:
    return {track.id for track in run.result.scenario.tracks if track.capacity == 0}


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
