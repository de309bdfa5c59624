"""Tracks coloured by one of their columns, with the legend to read them by."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from railmodal import Scenario
from railmodal._scenario import Track, lorry_legs

from ...colours import ERROR, series_colour
from ...formatting import number
from .style import LORRY, LegendEntry, Link, MapStyle, Stroke

COLOURED_COLUMNS = ("gauges", "capacity", "max_train_length_m", "max_train_weight_t", "speed_kmh")

# From tight to ample. They widen too, which tells them apart without colour.
_RAMP = ("#D55E00", "#E69F00", "#009E73", "#0072B2", "#8458C9")
_RAMP_PLACES = {1: (3,), 2: (1, 3), 3: (0, 1, 3), 4: (0, 1, 2, 3), 5: (0, 1, 2, 3, 4)}
_MOST_GAUGES = 8
_CLOSED = "closed"
_AUTOMATIC_LEG, _LISTED_LEG = Stroke(LORRY, 1.3, dashed=True), Stroke(LORRY, 1.3)

Classes = dict[Hashable, LegendEntry]
_NETWORK_OF_ITS_OWN = 1000
"""With so many tracks, the real railways behind them would only blur and slow the map."""


def network_style(scenario: Scenario, column_name: str) -> MapStyle:
    """A closed track is dashed, whatever the colours show."""
    open_tracks = [track for track in scenario.tracks if track.capacity != 0]
    if column_name == "gauges":
        class_of, classes = _by_gauge(open_tracks)
    else:
        class_of, classes = _by_size(open_tracks, column_name)
    if len(open_tracks) < len(scenario.tracks):
        closed = QCoreApplication.translate("colouring", "Closed")
        classes[_CLOSED] = LegendEntry(closed, Stroke(ERROR, 2, dashed=True))
    strokes = {
        track.id: classes[_CLOSED if track.capacity == 0 else class_of(track)].stroke or Stroke()
        for track in scenario.tracks
    }
    column = Track.column(column_name)
    title = f"{column.label} ({column.unit})".removesuffix(" ()") if column and classes else ""
    links, leg_legend = lorry_links(scenario)
    return MapStyle(
        tracks=strokes,
        links=links,
        railways=len(scenario.tracks) < _NETWORK_OF_ITS_OWN,
        importance=terminal_tonnes(scenario),
        legend_title=title,
        legend=[*classes.values(), *node_legend(scenario), *leg_legend],
    )


def kind_names() -> dict[str, str]:
    return {
        "terminal": QCoreApplication.translate("colouring", "Terminal"),
        "yard": QCoreApplication.translate("colouring", "Yard"),
        "junction": QCoreApplication.translate("colouring", "Junction"),
    }


def node_legend(scenario: Scenario) -> list[LegendEntry]:
    kinds = {node.kind for node in scenario.nodes}
    legend = [LegendEntry(name, kind=kind) for kind, name in kind_names().items() if kind in kinds]
    zone = LegendEntry(QCoreApplication.translate("colouring", "Zone"), kind="zone")
    return [*legend, zone] if scenario.zones else legend


def lorry_links(scenario: Scenario) -> tuple[list[Link], list[LegendEntry]]:
    """From each zone to the terminals that it reaches, with the legend for them."""
    legs = [leg for reached in lorry_legs(scenario).values() for leg in reached]
    links, legend = [], []
    for listed, stroke, text in (
        (False, _AUTOMATIC_LEG, QCoreApplication.translate("colouring", "Lorry leg, automatic")),
        (True, _LISTED_LEG, QCoreApplication.translate("colouring", "Lorry leg, listed")),
    ):
        if own := [Link(leg.zone, leg.terminal, stroke) for leg in legs if leg.listed == listed]:
            links += own
            legend.append(LegendEntry(text, stroke))
    return links, legend


def terminal_tonnes(scenario: Scenario) -> dict[str, float]:
    tonnes: dict[str, float] = {}
    for row in scenario.demand:
        for end in (row.origin, row.destination):
            tonnes[end] = tonnes.get(end, 0) + row.tonnes
    return tonnes


def _by_gauge(tracks: Sequence[Track]) -> tuple[Callable[[Track], Hashable], Classes]:
    found = {frozenset(gauges) for gauges in {track.gauges for track in tracks}}
    ordered = sorted(
        found, key=lambda gauges: (gauges != {"standard"}, len(gauges), sorted(gauges))
    )
    classes: Classes = {
        gauges: LegendEntry(
            " + ".join(sorted(gauges)), Stroke(series_colour(place), 3 if len(gauges) > 1 else 2)
        )
        for place, gauges in enumerate(ordered[:_MOST_GAUGES])
    }
    if len(ordered) > _MOST_GAUGES:
        classes[None] = LegendEntry(QCoreApplication.translate("colouring", "Other"), Stroke())

    def class_of(track: Track) -> Hashable:
        return gauges if (gauges := frozenset(track.gauges)) in classes else None

    return class_of, classes


def _by_size(tracks: Sequence[Track], name: str) -> tuple[Callable[[Track], Hashable], Classes]:
    """Each value has its own class if there are few, and else about as many tracks share each."""
    values = sorted(size for track in tracks if (size := getattr(track, name)) is not None)
    lowest = sorted(set(values))
    if len(lowest) > len(_RAMP):
        lowest = sorted({values[len(values) * step // len(_RAMP)] for step in range(len(_RAMP))})
        if len(lowest) == 1:
            lowest.append(values[bisect_right(values, lowest[0])])

    def class_of(track: Track) -> Hashable:
        size = getattr(track, name)
        return None if size is None else max(bisect_right(lowest, size) - 1, 0)

    classes: Classes = {}
    for place, (low, above) in enumerate(pairwise([*lowest, math.inf])):
        high = values[bisect_left(values, above) - 1]
        text = number(low) if high == low else f"{number(low)} – {number(high)}"
        shade = _RAMP_PLACES[len(lowest)][place]
        classes[place] = LegendEntry(text, Stroke(QColor(_RAMP[shade]), 1.6 + 0.45 * place))
    if len(values) < len(tracks):
        unlimited = QCoreApplication.translate("colouring", "No limit")
        classes[None] = LegendEntry(unlimited, Stroke(width=1.6))
    return class_of, classes
