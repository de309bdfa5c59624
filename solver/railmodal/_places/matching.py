"""Positions for nodes and zones from their names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from statistics import median
from typing import TypeVar

from .._scenario import (
    FROM_GAZETTEER,
    SOURCE_COLUMN,
    Node,
    Point,
    Scenario,
    Zone,
    coordinates,
    great_circle_km,
)
from .gazetteer import Town, key_of, likelihood, load_gazetteer

_Place = TypeVar("_Place", Node, Zone)

_COUNTRY_HEADERS = (
    "country",
    "country code",
    "iso",
    "iso2",
    "iso3",
    "cntr code",
    "land",
    "pays",
    "pais",
)
_NOT_A_TOWN = re.compile(
    r"terminal|port|puerto|porto|hafen|haven|yard|station|junction|cargo|freight|central|centre|"
    r"center|city|north|south|east|west|nord|sud|ost|est|ouest|norte|sur|hbf|rbf|gbf|prov|"
    r"province|region|zone|saint|san|santa|bad|new|mine|plant|works|mill|quarry|hub|border|depot"
)
_CLEARLY_LIKELIER = 10
_MOST_OFFERED = 8
_MOST_SLIPS_SOUGHT = 300


class Doubt(Enum):
    NOT_FOUND = auto()
    SPELLING = auto()
    PART_OF_NAME = auto()
    FAR_AWAY = auto()
    OTHER_COUNTRY = auto()
    NAMESAKES = auto()


@dataclass(frozen=True)
class Match:
    place: Node | Zone
    towns: Sequence[Town]
    """The likeliest first."""
    doubt: Doubt | None


def unplaced(scenario: Scenario) -> list[Node | Zone]:
    """Those whose name could be a town's: not a code such as N12."""
    places: list[Node | Zone] = [*scenario.nodes, *scenario.zones]
    return [
        place
        for place in places
        if place.lon is None and place.lat is None and _is_word(place.name or place.id)
    ]


def match_names(scenario: Scenario) -> list[Match]:
    """The doubtful ones first. Among namesakes, that nearest to the rest of the network wins."""
    matches = [
        _ranked(_by_name(place, seek_slips=index < _MOST_SLIPS_SOUGHT), ())
        for index, place in enumerate(unplaced(scenario))
    ]
    placed: list[Node | Zone] = [*scenario.nodes, *scenario.zones]
    positions = {place.id: point for place in placed if (point := coordinates(place))}
    guesses = {
        m.place.id: m.towns[0].position for m in matches if m.doubt in (None, Doubt.NAMESAKES)
    }
    neighbours = defaultdict(list)
    for track in scenario.tracks:
        neighbours[track.start].append(track.end)
        neighbours[track.end].append(track.start)
    if everywhere := [*positions.values(), *guesses.values()]:
        middle = median(lon for lon, _ in everywhere), median(lat for _, lat in everywhere)
        reach_km = 500 + 4 * median(great_circle_km(middle, point) for point in everywhere)
        # The first round finds the right continent, and the second heeds the tracks.
        for known in ({}, positions):
            matches = [
                _ranked(m, [known[n] for n in neighbours[m.place.id] if n in known] or [middle])
                for m in matches
            ]
            positions |= {m.place.id: m.towns[0].position for m in matches if m.towns}
        matches = [_judged(match, middle, reach_km) for match in matches]
    return sorted(matches, key=lambda match: match.doubt.value if match.doubt else len(Doubt) + 1)


def are_towns(matches: Sequence[Match]) -> bool:
    """Invented names and codes match a town here and there, by chance."""
    whole = [match for match in matches if match.doubt in (None, Doubt.NAMESAKES)]
    found = [match for match in matches if match.towns and match.doubt is not Doubt.FAR_AWAY]
    return 2 * len(whole) > len(matches) or (len(found) > 2 and 4 * len(found) > 3 * len(matches))


def with_positions(scenario: Scenario, towns: Mapping[str, Town]) -> Scenario:
    """``towns`` is by the id of the node or zone."""

    def placed(place: _Place) -> _Place:
        if place.id not in towns:
            return place
        lon, lat = towns[place.id].position
        sources = filter(None, [place.extra.get(SOURCE_COLUMN), FROM_GAZETTEER])
        return replace(place, lon=lon, lat=lat).with_cell(SOURCE_COLUMN, ", ".join(sources))

    scenario = scenario.with_rows("nodes", map(placed, scenario.nodes))
    return scenario.with_rows("zones", map(placed, scenario.zones))


def _is_word(name: str) -> bool:
    return any(len(word) > 2 and word.isalpha() for word in key_of(name).split()) or (
        not name.isascii() and name.isalpha()
    )


def _by_name(place: Node | Zone, *, seek_slips: bool) -> Match:
    name = (place.name or place.id)[:200]
    stated = (cell for header, cell in place.extra.items() if key_of(header) in _COUNTRY_HEADERS)
    countries = load_gazetteer().countries_called(next(stated, ""))
    for towns, doubt in _readings(name, seek_slips):
        # A country's code may itself be wrong, so a town outside it is offered, with a doubt.
        if inside := [town for town in towns if not countries or town.country in countries]:
            return Match(place, inside, doubt)
        if towns:
            return Match(place, towns, doubt or Doubt.OTHER_COUNTRY)
    return Match(place, (), Doubt.NOT_FOUND)


def _readings(name: str, seek_slips: bool) -> Iterator[tuple[list[Town], Doubt | None]]:
    book, words = load_gazetteer(), key_of(name).split()[:8]
    is_common = bool(_NOT_A_TOWN.fullmatch(" ".join(words))) and key_of(name) != "porto"
    yield book.named(name), Doubt.PART_OF_NAME if is_common else None
    for size in range(len(words) - 1, 0, -1):
        parts = (" ".join(words[at : at + size]) for at in range(len(words) - size + 1))
        wanted = [part for part in parts if len(part) > 3 and not _NOT_A_TOWN.fullmatch(part)]
        yield [town for part in wanted for town in book.named(part)], Doubt.PART_OF_NAME
    if seek_slips:
        yield book.resembling(name), Doubt.SPELLING


def _ranked(match: Match, near: Sequence[Point]) -> Match:
    towns = sorted(match.towns, key=lambda town: -likelihood(town, near))
    rivals = [t for t in towns[1:] if great_circle_km(t.position, towns[0].position) > 15]
    doubt: Doubt | None = None if match.doubt is Doubt.NAMESAKES else match.doubt
    if rivals and likelihood(towns[0], near) < _CLEARLY_LIKELIER * likelihood(rivals[0], near):
        doubt = doubt or Doubt.NAMESAKES
    return Match(match.place, towns, doubt)


def _judged(match: Match, middle: Point, reach_km: float) -> Match:
    towns = match.towns[:_MOST_OFFERED]
    if towns and great_circle_km(towns[0].position, middle) > reach_km:
        return Match(match.place, towns, Doubt.FAR_AWAY)
    return replace(match, towns=towns)
