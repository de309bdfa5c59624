"""Measuring on the Earth. A place is a point in metres from its centre, so no zone is special."""

import numpy as np
from numpy.typing import NDArray

from .layer import Indexes, Points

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


def nearest_on_steps(places: Points, starts: Points, ends: Points) -> tuple[Points, Points]:
    """For each place, the share of its step at which it is nearest, and the distance there."""
    along, offset = ends - starts, places - starts
    squares = np.einsum("ij,ij->i", along, along)
    shares = np.clip(np.einsum("ij,ij->i", offset, along) / np.maximum(squares, 1e-12), 0, 1)
    return shares, np.linalg.norm(offset - shares[:, None] * along, axis=1)


def corners(places: Points, bounds: Indexes, tolerance_m: float) -> Points:
    """Douglas and Peucker's simplification of many paths at once, one level at a time.

    Path i is ``places[bounds[i]:bounds[i + 1]]``. Returns how far each place stood off the
    simpler path when it was kept: 0 for one that is not needed, infinity for an end.
    """
    weight = np.zeros(len(places))
    weight[bounds[:-1]] = weight[bounds[1:] - 1] = np.inf
    undecided = np.flatnonzero(weight == 0)
    before = np.repeat(bounds[:-1], np.diff(bounds))[undecided]
    after = np.repeat(bounds[1:] - 1, np.diff(bounds))[undecided]
    while len(undecided):
        _, off = nearest_on_steps(places[undecided], places[before], places[after])
        firsts = np.flatnonzero(np.diff(before, prepend=-1))
        span = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(before)))
        farthest = np.maximum.reduceat(off, firsts)
        # Of the places about as far off, the one nearest the middle keeps the levels few.
        lopsided = np.abs(2 * undecided - before - after)
        key = np.where(off >= 0.95 * farthest[span], lopsided, len(places)) * len(places)
        chosen = np.minimum.reduceat(key + undecided, firsts) % len(places)
        needed: NDArray[np.bool_] = farthest > tolerance_m
        weight[chosen[needed]] = farthest[needed]
        split = chosen[span]
        still = needed[span] & (undecided != split)
        before = np.where(undecided > split, split, before)[still]
        after = np.where(undecided < split, split, after)[still]
        undecided = undecided[still]
    return weight
