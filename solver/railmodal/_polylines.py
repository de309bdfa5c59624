"""Paths as arrays of points, for maps and for GIS. Unlike the GIS readers, it loads quickly."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]


def nearest_on_steps(places: Points, starts: Points, ends: Points) -> tuple[Points, Points]:
    """For each place, the share of its step at which it is nearest, and the distance there."""
    along, offset = ends - starts, places - starts
    squares = np.einsum("ij,ij->i", along, along)
    shares = np.clip(np.einsum("ij,ij->i", offset, along) / np.maximum(squares, 1e-12), 0, 1)
    return shares, np.linalg.norm(offset - shares[:, None] * along, axis=1)


def corners(places: Points, bounds: NDArray[np.intp], tolerance_m: float) -> Points:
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
