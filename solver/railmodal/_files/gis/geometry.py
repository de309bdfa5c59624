"""Measuring on the Earth. A place is a point in metres from its centre, so no zone is special."""

import numpy as np

from .layer import Points

_RADIUS_M = 6_378_137.0
_FLATTENING = 1 / 298.257223563
_SQUASH = (1 - _FLATTENING) ** 2


def places_of(degrees: Points) -> Points:
    """On the WGS 84 ellipsoid."""
    lon, lat = np.radians(degrees).T
    normal = _RADIUS_M / np.sqrt(1 - (1 - _SQUASH) * np.sin(lat) ** 2)
    across = normal * np.cos(lat)
    return np.column_stack(
        [across * np.cos(lon), across * np.sin(lon), normal * _SQUASH * np.sin(lat)]
    )


def degrees_of(places: Points) -> Points:
    x, y, z = places.T
    lon, lat = np.arctan2(y, x), np.arctan2(z, _SQUASH * np.hypot(x, y))
    return np.column_stack([np.degrees(lon), np.degrees(lat)])


def step_lengths(places: Points) -> Points:
    """Straight, which over the 2 km of a step is within 0.1 mm of the surface distance."""
    steps = places[1:] - places[:-1]
    lengths: Points = np.sqrt((steps * steps).sum(axis=1))
    return lengths
