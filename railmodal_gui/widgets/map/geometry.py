"""Where the nodes, tracks and zones of a scenario lie in the world plane."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from railmodal import Scenario
from railmodal._polylines import corners
from railmodal._scenario import (
    DETOUR,
    Node,
    Point,
    Track,
    Zone,
    coordinates,
    great_circle_km,
    shape_points,
    sketch_place,
)

from .projection import KM_PER_DEGREE, Points, km_per_unit, project, unproject

_FINEST_BEND = 1e-5
_BESIDE = 60
_DRAWN_TABLES = ("nodes", "tracks", "zones", "access")
_latest: list[tuple[Scenario, "Geometry"]] = []


class Geometry:
    """A repeated id, and a track to an unknown node, are left out."""

    def __init__(self, scenario: Scenario) -> None:
        self.nodes: list[Node] = list(scenario.by_id("nodes").values())[::-1]
        self.node_index = {node.id: index for index, node in enumerate(self.nodes)}
        self.tracks: list[Track] = [
            track
            for track in reversed(list(scenario.by_id("tracks").values()))
            if track.start in self.node_index and track.end in self.node_index
        ]
        self.track_index = {track.id: index for index, track in enumerate(self.tracks)}
        self.ends = np.array(
            [(self.node_index[t.start], self.node_index[t.end]) for t in self.tracks], np.intp
        ).reshape(-1, 2)
        self.kinds = np.array([node.kind for node in self.nodes], str)
        known = np.array([coordinates(n) or (np.nan, np.nan) for n in self.nodes]).reshape(-1, 2)
        self.located = ~np.isnan(known[:, 0])
        self.on_earth = bool(self.located.any()) or not self.nodes
        """Without any coordinates the map is a sketch, with no base map and no scale."""
        self.places = self._completed(project(*known.T) if self.on_earth else self._sketched())
        self._trace_tracks()
        zones = self._placed_zones(scenario)
        self.zones: list[Zone] = [scenario.by_id("zones")[zone_id] for zone_id in zones]
        self.zone_places = np.array(list(zones.values()), float).reshape(-1, 2)
        self.index = self.node_index | {z: len(self.nodes) + i for i, z in enumerate(zones)}
        """Of nodes and zones alike, into ``points``."""
        self.points = np.vstack([self.places, self.zone_places])

    def course(self, track: int) -> Points:
        """A track's points from its start to its end."""
        return self._points[self._first[track] : self._first[track + 1]]

    def middle(self, track_id: str) -> Points:
        """The one point where a track's badge goes."""
        course = self.course(self.track_index[track_id])
        half = len(course) // 2
        return (course[[half]] + course[[~half]]) / 2

    def segments(self, tolerance: float) -> tuple[Points, Points, NDArray[np.intp]]:
        """The starts, ends and tracks of all straight pieces, less bends below the tolerance."""
        kept = self._weights >= tolerance
        points, owners = self._points[kept], self._owners[kept]
        joined = owners[:-1] == owners[1:]
        return points[:-1][joined], points[1:][joined], owners[:-1][joined]

    def points_of(self, places: Iterable[str], tracks: Iterable[str] = ()) -> Points:
        """A place is a node or a zone."""
        points = self.points[[self.index[place] for place in places if place in self.index]]
        courses = [self.course(self.track_index[t]) for t in tracks if t in self.track_index]
        return np.vstack([points, *courses])

    def all_points(self) -> Points:
        return np.vstack([self.points, self._points])

    def straight_km(self, one: Point, other: Point) -> float:
        """Between two points of the world plane."""
        if self.on_earth:
            return great_circle_km(unproject(*one), unproject(*other))
        return math.dist(one, other) * KM_PER_DEGREE

    def place_of(self, place_id: str) -> Point:
        x, y = self.points[self.index[place_id]].tolist()
        return x, y

    def spans(self, pairs: Iterable[tuple[str, str]]) -> tuple[Points, Points]:
        """The starts and ends of the straight lines between places that are on the map."""
        index = self.index
        ends = [
            (index[one], index[other]) for one, other in pairs if one in index and other in index
        ]
        starts, stops = np.array(ends, np.intp).reshape(-1, 2).T
        return self.points[starts], self.points[stops]

    def neighbourhood(self) -> float:
        """The width of a view that shows a node among the few around it."""
        spans = np.hypot(*(self.places[self.ends[:, 0]] - self.places[self.ends[:, 1]]).T)
        return max(6 * float(np.median(spans)), 0.02) if len(spans) else 3.0

    def _placed_zones(self, scenario: Scenario) -> dict[str, Point]:
        """One with no position stands beside its listed terminals, or else is left out."""
        placed: dict[str, Point] = {}
        for zone in scenario.by_id("zones").values():
            if zone.id in self.node_index:
                continue
            if self.on_earth and (degrees := coordinates(zone)):
                x, y = project([degrees[0]], [degrees[1]])[0]
            elif not self.on_earth and (km := sketch_place(zone)):
                x, y = km[0] / KM_PER_DEGREE, km[1] / KM_PER_DEGREE
            else:
                reached = {row.terminal for row in scenario.access if row.zone == zone.id}
                if not (near := [self.node_index[t] for t in reached & self.node_index.keys()]):
                    continue
                x, y = self.places[near].mean(axis=0) + self.neighbourhood() / _BESIDE
            placed[zone.id] = float(x), float(y)
        return dict(reversed(placed.items()))

    def _sketched(self) -> Points:
        km: Points = np.array([sketch_place(node) or (np.nan, np.nan) for node in self.nodes])
        return km / KM_PER_DEGREE

    def _completed(self, places: Points) -> Points:
        missing = np.isnan(places[:, 0])
        if not missing.any():
            return places
        from .layout import lay_out  # SciPy is slow to import, and most networks never need it

        km = km_per_unit(places[~missing, 1].mean()) if self.on_earth else KM_PER_DEGREE
        edges = [
            (one, other, track.length_km / DETOUR / km)
            for (one, other), track in zip(self.ends.tolist(), self.tracks, strict=True)
            if track.length_km and 0 < track.length_km < math.inf
        ]
        known = tuple(None if math.isnan(x) else (x, y) for x, y in places.tolist())
        return lay_out(known, tuple(edges))

    def _trace_tracks(self) -> None:
        bends, weights, counts = _bends(
            tuple(t.shape if self.on_earth else () for t in self.tracks)
        )
        sizes = counts + 2
        self._first = np.concatenate([[0], np.cumsum(sizes)])
        self._owners = np.repeat(np.arange(len(sizes)), sizes)
        self._points = np.empty((len(self._owners), 2))
        self._weights = np.full(len(self._owners), np.inf)
        self._points[self._first[:-1]] = self.places[self.ends[:, 0]]
        self._points[self._first[1:] - 1] = self.places[self.ends[:, 1]]
        between = np.ones(len(self._owners), bool)
        between[self._first[:-1]] = between[self._first[1:] - 1] = False
        self._points[between], self._weights[between] = bends, weights


def geometry_of(scenario: Scenario) -> Geometry:
    """Kept for the last few networks, since most edits leave the network as it is."""
    for known, geometry in _latest:
        if all(known.rows(table) is scenario.rows(table) for table in _DRAWN_TABLES):
            return geometry
    geometry = Geometry(scenario)
    _latest[:] = [(scenario, geometry), *_latest[:2]]
    return geometry


@lru_cache(maxsize=3)
def _bends(shapes: tuple[tuple[str, ...], ...]) -> tuple[Points, Points, NDArray[np.intp]]:
    """The points of all shapes, how far each bends its track, and how many each shape has."""
    parts = [_degrees(shape) for shape in shapes]
    counts = np.array([len(part) for part in parts], np.intp)
    points = project(*np.concatenate([_degrees(()), *parts]).T)
    bounds = np.concatenate([[0], np.cumsum(counts[counts > 0])])
    return points, corners(points, bounds, _FINEST_BEND), counts


@lru_cache(maxsize=50_000)
def _degrees(shape: tuple[str, ...]) -> Points:
    return np.array(shape_points(shape), float).reshape(-1, 2)
