"""Marks on a map for the tracks and places in which one scenario differs from another."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QCoreApplication

from railmodal import Scenario
from railmodal._analysis.comparison import Edits
from railmodal._analysis.figures import PlacedNames
from railmodal._wording import capital

from ..map.style import LegendEntry, MapPalette, MapStyle, Stroke, Way

MARK = MapPalette.for_print().selection
_DASHES = Stroke(MARK, 2.2, dashed=True)
_MOST_NAMED = 5
"""More would bury the map under its badges and its legend."""


def with_changes_marked(style: MapStyle, before: Scenario, after: Scenario) -> MapStyle:
    """A change to nearly every track or node is no matter of place, and is not marked."""
    edits = Edits(*(Scenario(nodes=one.nodes, tracks=one.tracks) for one in (before, after)))
    tracks, nodes = (_words(edits, table, before, after) for table in ("tracks", "nodes"))
    known = {**before.by_id("tracks"), **after.by_id("tracks")}
    ends = [(known[key].start, known[key].end) for key in tracks]

    old_names, new_names = PlacedNames(before), PlacedNames(after)

    def near(track: str) -> str:
        return (new_names if track in after.by_id("tracks") else old_names).near_track(track)

    few = len(tracks) <= _MOST_NAMED
    ringed = list(nodes)
    if len(tracks) == 1 and not nodes and not near(next(iter(tracks))):
        ringed = list(ends[0])
    numbers = {key: str(number) for number, key in enumerate(tracks, start=1) if few}

    def name(node: str) -> str:
        return (after if after.place(node) else before).place_name(node)

    def where(track: str) -> str:
        if place := near(track):
            return QCoreApplication.translate("ChangeMarks", "near {0}").format(place)
        return f"{name(known[track].start)} – {name(known[track].end)}"

    # The change comes first, since a long name is cut short.
    texts = [f"({number}) {capital(tracks[key])}: {where(key)}" for key, number in numbers.items()]
    texts += [QCoreApplication.translate("ChangeMarks", "Changed track")] * (not few)
    places = [f"{capital(word)}: {name(key)}" for key, word in nodes.items()]
    if places[2:]:
        places = [QCoreApplication.translate("ChangeMarks", "New or changed place")]
    return replace(
        style,
        ways=[*style.ways, *(Way(both, _DASHES) for both in ends)],
        rings={**style.rings, **dict.fromkeys(ringed, MARK)},
        track_badges={**style.track_badges, **numbers},
        legend=[
            *style.legend,
            *(LegendEntry(text, _DASHES) for text in texts),
            *(LegendEntry(text, ring=MARK) for text in places),
        ],
    )


def _words(edits: Edits, table: str, before: Scenario, after: Scenario) -> dict[str, str]:
    changed = [key for (key,) in edits.rows(table)]
    if len(changed) > max(_MOST_NAMED, 0.9 * len(before.rows(table))):
        changed = []
    words = dict.fromkeys(changed, QCoreApplication.translate("ChangeMarks", "changed"))
    for column in ("max_train_length_m", "kind", "throughput_t", "capacity"):
        for (key,) in edits.rows(table, column):
            old, new = (one.by_id(table)[key].cell(column) for one in (before, after))
            if key in words or new == 0:
                words[key] = _what_became(column, old, new)
    for keys, word in (
        (edits.added[table], QCoreApplication.translate("ChangeMarks", "new")),
        (edits.removed[table], QCoreApplication.translate("ChangeMarks", "removed")),
    ):
        words |= {key: word for (key,) in keys}
    return words


def _what_became(column: str, old: Any, new: Any) -> str:
    if column == "kind":
        return QCoreApplication.translate("ChangeMarks", "now a {0}").format(new)
    if column == "max_train_length_m":
        return QCoreApplication.translate("ChangeMarks", "trains of {0:.0f} m").format(new)
    if new == 0:
        return QCoreApplication.translate("ChangeMarks", "closed")
    if old == 0:
        return QCoreApplication.translate("ChangeMarks", "reopened")
    if (new or math.inf) > (old or math.inf):
        return QCoreApplication.translate("ChangeMarks", "more capacity")
    return QCoreApplication.translate("ChangeMarks", "less capacity")
