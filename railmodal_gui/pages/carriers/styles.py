"""Lines and routes on the map."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QCoreApplication

from railmodal import Scenario
from railmodal._scenario import Line, RouteFacts

from ...colours import carrier_colour
from ...document import Item
from ...widgets.map.colouring import terminal_tonnes
from ...widgets.map.style import LORRY, LegendEntry, Link, MapStyle, Stroke, Way
from .derived import facts_of

_MOST_RINGS = 24
_LONGEST_CAPTION = 56


def lines_style(scenario: Scenario, carrier: str, chosen: Sequence[Line]) -> MapStyle:
    """One carrier's lines in its colour and the others' in grey, with the chosen ones on top."""
    own, other = Stroke(carrier_colour(scenario, carrier), 2.4), Stroke(width=1.4)
    lines = facts_of.lines(scenario).values()
    tracks = {track.id: other for facts in lines for track in facts.tracks}
    tracks |= {t.id: own for facts in lines if facts.line.carrier == carrier for t in facts.tracks}
    used = {id(stroke) for stroke in tracks.values()}
    entries = [
        LegendEntry(scenario.display_name("carriers", carrier), own),
        LegendEntry(QCoreApplication.translate("styles", "Other carriers"), other),
    ]
    legend = [entry for entry in entries if id(entry.stroke) in used]
    if 0 < len(tracks) < len(scenario.tracks):
        legend.append(LegendEntry(QCoreApplication.translate("styles", "No line")))
    return replace(chosen_style(scenario, chosen), tracks=tracks, legend=legend)


def chosen_style(scenario: Scenario, lines: Iterable[Line]) -> MapStyle:
    """These lines drawn wide, with a ring at each yard where one ends."""
    ways, rings = [], {}
    for line in dict.fromkeys(lines):
        colour = carrier_colour(scenario, line.carrier)
        ways.append(Way(line.nodes, Stroke(colour, 5.5)))
        rings.update(dict.fromkeys(line.nodes[:1] + line.nodes[-1:], colour))
    return MapStyle(
        ways=ways,
        rings=rings if len(rings) <= _MOST_RINGS else {},
        importance=terminal_tonnes(scenario),
    )


def route_style(scenario: Scenario, facts: RouteFacts) -> MapStyle:
    """Its lines, and its lorry legs at both ends."""
    route, lorry = facts.route, Stroke(LORRY, 2.5)
    legs = [Link(route.origin, facts.start, lorry), Link(facts.end, route.destination, lorry)]
    style = chosen_style(scenario, lines_named(scenario, route.lines))
    ends = dict.fromkeys((route.origin, route.destination), math.inf)
    return replace(style, links=legs, importance={**style.importance, **ends}, junctions=False)


def tracks_along(scenario: Scenario, nodes: Sequence[str]) -> list[Item]:
    found = (scenario.track_between(*ends) for ends in pairwise(nodes))
    return [("tracks", (track.id,)) for track in found if track]


def nodes_of(lines: Iterable[Line]) -> list[Item]:
    return [("nodes", (node,)) for line in lines for node in line.nodes]


def lines_named(scenario: Scenario, ids: Iterable[str]) -> list[Line]:
    return list(filter(None, map(scenario.by_id("lines").get, ids)))


def yards_passed(scenario: Scenario, facts: RouteFacts) -> str:
    yards = [*(start for _, start in facts.legs), facts.end]
    names = [scenario.display_name("nodes", yard) for yard in yards]
    if len(names) > 2 and len("".join(names)) > _LONGEST_CAPTION:
        names[1:-1] = ["…"]
    return " → ".join(names)
