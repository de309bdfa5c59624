"""Marks on a map for the tracks and places in which one scenario differs from another."""

from dataclasses import replace

from PySide6.QtCore import QCoreApplication

from railmodal import Scenario
from railmodal._analysis.comparison import Edits

from ..map.style import LegendEntry, MapPalette, MapStyle, Stroke, Way

MARK = MapPalette.for_print().selection
_DASHES = Stroke(MARK, 2.2, dashed=True)
_MOST_NAMED = 5
"""More would bury the map under badges and rings."""


def with_changes_marked(style: MapStyle, before: Scenario, after: Scenario) -> MapStyle:
    """A change to nearly every track or node is no matter of place, and is not marked."""
    edits = Edits(before, after)
    tracks, nodes = (_words(edits, table, before, after) for table in ("tracks", "nodes"))
    known = {**before.by_id("tracks"), **after.by_id("tracks")}
    ends = [(known[key].start, known[key].end) for key in tracks]
    legend, few = list(style.legend), len(tracks) <= _MOST_NAMED
    ringed = [*nodes, *(node for both in ends for node in both if few and not nodes)]
    if tracks:
        text = QCoreApplication.translate("ChangeMarks", "Changed track")
        legend.append(LegendEntry(text, _DASHES))
    if nodes:
        text = QCoreApplication.translate("ChangeMarks", "New or changed place")
        legend.append(LegendEntry(text, ring=MARK))
    return replace(
        style,
        ways=[*style.ways, *(Way(both, _DASHES) for both in ends)],
        rings={**style.rings, **dict.fromkeys(ringed, MARK)},
        track_badges={**style.track_badges, **(tracks if few else {})},
        legend=legend,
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
