"""Where nodes and zones are, and how far apart."""

import math

from .rows import Node, Zone

Point = tuple[float, float]

DETOUR = 1.15
"""A track is taken to be this much longer than the straight line."""
SKETCH_COLUMNS = ("sketch_x", "sketch_y")
"""Km right and down, for the nodes of a network that has no coordinates."""
_EARTH_RADIUS_KM = 6371.0


def coordinates(node: Node | Zone) -> Point | None:
    if node.lon is None or node.lat is None or not _on_globe(node.lon, node.lat):
        return None
    return node.lon, node.lat


def sketch_place(node: Node | Zone) -> Point | None:
    try:
        x, y = (float(node.extra[name].replace(",", ".")) for name in SKETCH_COLUMNS)
    except (KeyError, ValueError):
        return None
    return (x, y) if abs(x) + abs(y) < 1e6 else None


def shape_points(shape: tuple[str, ...]) -> list[Point]:
    """A track's shape is for drawing only, so a point that cannot be read is passed over."""
    points = []
    for text in shape:
        try:
            lon, lat = map(float, text.replace(",", ".").split())
        except ValueError:
            continue
        if _on_globe(lon, lat):
            points.append((lon, lat))
    return points


def great_circle_km(one: Point, other: Point) -> float:
    lon1, lat1, lon2, lat2 = map(math.radians, (*one, *other))
    across = math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    haversine = math.sin((lat2 - lat1) / 2) ** 2 + across
    return 2 * _EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1)))


def _on_globe(lon: float, lat: float) -> bool:
    return abs(lon) <= 180 and abs(lat) <= 90
