"""Marks on a map for the tracks and places in which one scenario differs from another."""

from dataclasses import replace

from PySide6.QtCore import QCoreApplication

from railmodal import Scenario
from railmodal._analysis.comparison import Edits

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
    few = len(tracks) <= _MOST_NAMED
    ringed = [*nodes, *(node for both in ends for node in both if len(tracks) == 1 and not nodes)]
    numbers = {key: str(number) for number, key in enumerate(tracks, start=1) if few}

    def name(node: str) -> str:
        return (after if after.place(node) else before).place_name(node)

    texts = [
        f"({numbers[key]}) {name(start)} – {name(end)}: {word}"
        for (key, word), (start, end) in zip(tracks.items(), ends, strict=True)
        if few
    ]
    texts += [QCoreApplication.translate("ChangeMarks", "Changed track")] * (not few)
    places = [f"{name(key)}: {word}" for key, word in nodes.items()]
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
    for (key,) in edits.rows(table, "capacity"):
        if after.by_id(table)[key].capacity == 0:
            words[key] = QCoreApplication.translate("ChangeMarks", "closed")
    for keys, word in (
        (edits.added[table], QCoreApplication.translate("ChangeMarks", "new")),
        (edits.removed[table], QCoreApplication.translate("ChangeMarks", "removed")),
    ):
        words |= {key: word for (key,) in keys}
    return words
