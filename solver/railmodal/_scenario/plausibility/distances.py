"""Lengths and positions that contradict each other."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product, starmap
from operator import attrgetter
from statistics import median

from ..._resources import resource_path
from ..findings import Finding
from ..lorries import lorry_km
from ..places import Point, coordinates, great_circle_km, shape_points
from ..rows import Node, Zone
from ..scenario import Scenario
from .doubt import doubt, figure, subject


@dataclass(frozen=True)
class _Measure:
    """Bounds are a factor on the straight line and a margin in km."""

    table: str
    ends: tuple[str, str]
    column: str
    label: str
    shortest: tuple[float, float]
    longest: tuple[float, float]
    most_km: float
    """Where there is no position to compare with."""


_MEASURES = (
    _Measure("tracks", ("start", "end"), "length_km", "length", (0.8, -5), (3, 30), 5_000),
    # A zone's goods need not start at its centre, and a road may go round a sea.
    _Measure(
        "demand",
        ("origin", "destination"),
        "road_km",
        "road distance",
        (0.6, -30),
        (5, 150),
        15_000,
    ),
    _Measure("access", ("zone", "terminal"), "km", "length", (0.3, -50), (5, 150), 2_000),
)
_UNITS = (("miles", 0.55, 0.95), ("metres", 700, 2_200), ("feet", 2_600, 6_000))
_FAR_KM = 30
"""Nearer places say little about the unit: a position may be that of the town."""
_SAME_STUDY_KM = 2_000


def doubtful_distances(scenario: Scenario) -> tuple[list[Finding], set[int]]:
    """Also the indexes of the demand rows whose road distance is doubted."""
    rows: list[Node | Zone] = [*scenario.zones, *scenario.nodes]
    places = {row.id: at for row in rows if (at := coordinates(row))}
    swapped = _swapped(places)
    findings = list(_swap_findings(scenario, swapped))
    places |= {name: places[name][::-1] for name in swapped}
    doubted: set[int] = set()
    for measure in _MEASURES:
        for found, finding in _contradictions(scenario, measure, places):
            findings.append(finding)
            doubted.update(found if measure.table == "demand" else ())
    return findings, doubted


def terminals_on_no_track(scenario: Scenario) -> Iterator[Finding]:
    """While there is no track at all, the network is only just begun."""
    touched = {end for track in scenario.tracks for end in (track.start, track.end)}
    nodes = enumerate(scenario.nodes if touched else ())
    if rows := [index for index, n in nodes if n.kind == "terminal" and n.id not in touched]:
        cause = (
            f"the terminal {subject(scenario, 'nodes', rows[0])} is on no track, so no train calls"
        )
        if tonnes := _tonnes_near(scenario, {scenario.nodes[index].id for index in rows}):
            cause += f", and {tonnes:,.0f} t a year start or end there or in a zone near it"
        remedy = "On the Network page, draw a track to it or have one proposed with Towns."
        yield doubt(scenario, "nodes", "id", rows, cause, remedy)


def _tonnes_near(scenario: Scenario, terminals: set[str]) -> float:
    places = terminals | {leg.zone for leg in scenario.access if leg.terminal in terminals}
    for zone in scenario.by_id("zones").keys() - {leg.zone for leg in scenario.access}:
        distances = (lorry_km(scenario, zone, terminal) for terminal in terminals)
        if any(km is not None and km <= scenario.settings.access_max_km for km in distances):
            places.add(zone)
    ends = ((row.tonnes, (row.origin, row.destination)) for row in scenario.demand)
    return sum(tonnes for tonnes, trip in ends if tonnes > 0 and not places.isdisjoint(trip))


def _swapped(places: Mapping[str, Point]) -> set[str]:
    """Far from any railway, but by one and among the other places when read the other way."""
    suspects = {
        name
        for name, (lon, lat) in places.items()
        if abs(lon) < 90 and not _has_railway_near(lon // 1, lat // 1)
        if _has_railway_near(lat // 1, lon // 1)
    }
    if not suspects:
        return suspects
    if 2 * len(suspects) > len(places):  # The rest then lie by some railway by chance.
        suspects = {
            name
            for name, (lon, lat) in places.items()
            if abs(lon) < 90 and _has_railway_near(lat // 1, lon // 1)
        }
    mended = [at[::-1] if name in suspects else at for name, at in places.items()]
    middle = median(lon for lon, _ in mended), median(lat for _, lat in mended)

    def comes_home(at: Point) -> bool:
        return great_circle_km(at[::-1], middle) < min(_SAME_STUDY_KM, great_circle_km(at, middle))

    return {name for name in suspects if comes_home(places[name])}


@cache
def _has_railway_near(lon: float, lat: float) -> bool:
    cells = _railway_cells()
    around = product(range(int(lat) + 89, int(lat) + 92), range(int(lon) + 179, int(lon) + 182))
    return any(cells >> (360 * row + column % 360) & 1 for row, column in around if row >= 0)


@cache
def _railway_cells() -> int:
    """A bit for each square degree, by rows from the south-west."""
    return int.from_bytes(resource_path("places", "railway_cells.bin").read_bytes(), "little")


def _swap_findings(scenario: Scenario, swapped: set[str]) -> Iterator[Finding]:
    for table in ("nodes", "zones") if swapped else ():
        if rows := [i for i, row in enumerate(scenario.rows(table)) if row.id in swapped]:
            cause = (
                f"{subject(scenario, table, rows[0])} lies far from any railway, and would lie "
                "by one if its longitude and latitude changed places"
            )
            remedy = "Swap the two: longitude is east or west, latitude north or south."
            yield doubt(scenario, table, "lon", rows, cause, remedy)


def _contradictions(
    scenario: Scenario, measure: _Measure, places: Mapping[str, Point]
) -> Iterator[tuple[list[int], Finding]]:
    rows = scenario.rows(measure.table)
    cells = list(map(attrgetter(*measure.ends, measure.column), rows))
    # A pair's products mostly share one distance, so there are far fewer of these than rows.
    straight = {
        (one, other, km): great_circle_km(places[one], places[other])
        if one in places and other in places
        else None
        for one, other, km in set(cells)
        if km is not None and km >= 0 and one != other
    }
    ratios = [cell[2] / km for cell, km in straight.items() if cell[2] and km and km > _FAR_KM]
    all_short = measure.table != "access" and bool(ratios) and median(ratios) < 0.95
    verdicts = {
        cell: verdict
        for cell, km in straight.items()
        if (verdict := _verdict(measure, cell[2], km, all_short))
    }
    for verdict in sorted(set(verdicts.values())):
        found = [index for index, cell in enumerate(cells) if verdicts.get(cell) == verdict]
        if measure.table == "demand":
            found = sorted((i for i in found if rows[i].tonnes), key=lambda i: -rows[i].tonnes)
        elif measure.table == "tracks" and verdict == "long":
            found = [i for i in found if not _winds(scenario, i, places, measure)]
        if found:
            pairs = [(cells[index][2], straight[cells[index]]) for index in found]
            yield found, _finding(scenario, measure, found, pairs)


def _verdict(measure: _Measure, km: float, straight: float | None, all_short: bool) -> str:
    # A track of no length is an error, and a zone may lie at its terminal.
    if km == 0 and measure.table != "access":
        is_apart = straight is None or straight > 1
        return "zero" if measure.table == "demand" and is_apart else ""
    if straight is None:
        return "long" if km > measure.most_km else ""
    (least, less), (most, more) = measure.shortest, measure.longest
    if km < least * straight + less or (all_short and straight > _FAR_KM and km < 0.95 * straight):
        return "short"
    return "long" if km > most * straight + more else ""


def _winds(scenario: Scenario, index: int, places: Mapping[str, Point], measure: _Measure) -> bool:
    track, (most, more) = scenario.tracks[index], measure.longest
    if not (track.start in places and track.end in places):
        return False
    course = [places[track.start], *shape_points(track.shape), places[track.end]]
    return track.length_km <= most * sum(starmap(great_circle_km, pairwise(course))) + more


def _finding(
    scenario: Scenario, measure: _Measure, rows: list[int], pairs: list[tuple[float, float | None]]
) -> Finding:
    km, straight = pairs[0]
    cause = f"the {measure.label} of {subject(scenario, measure.table, rows[0])} is {figure(km)} km"
    if straight is not None:
        cause += f", but its ends are {figure(straight)} km apart on the map"
    ratio = median(km / straight if straight else 0 for km, straight in pairs)
    unit = next((unit for unit, low, high in _UNITS if low <= ratio <= high), "")
    if km == 0:
        remedy = "Enter the distance, or leave it blank to have it worked out from the positions."
    elif unit:
        remedy = f"It looks like {unit}: enter km."
    elif straight is None:
        remedy = "Check that it is in km, not metres."
    else:
        remedy = "Check that it is in km, and check the positions of its ends."
    return doubt(scenario, measure.table, measure.column, rows, cause, remedy)
