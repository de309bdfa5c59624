"""Many paths in one array, for finding what passes near a place."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from ..._polylines import nearest_on_steps
from ..limits import refusal
from .geometry import step_lengths
from .layer import Indexes, Points

_MOST_CANDIDATES = 10_000_000


@dataclass(frozen=True, eq=False)
class Contacts:
    """Where paths pass near the places asked about; the arrays run in parallel."""

    asked: Indexes
    path: Indexes
    chainage: Points
    distance: Points

    def only(self, chosen: Indexes) -> "Contacts":
        return Contacts(*(array[chosen] for array in vars(self).values()))

    def nearest(self, *, per_path: bool) -> "Contacts":
        group = self.asked * (self.path.max(initial=0) + 1) + self.path if per_path else self.asked
        order = np.lexsort((self.distance, group))
        return self.only(order[np.flatnonzero(np.diff(group[order], prepend=-1))])


class Paths:
    """A chainage is metres along all the paths laid end to end, 1 m apart."""

    def __init__(self, paths: Sequence[Points]) -> None:
        sizes = [len(path) for path in paths]
        self.places = np.concatenate(paths)
        self.lasts = np.cumsum(sizes) - 1
        self.firsts = self.lasts - sizes + 1
        self._owner = np.repeat(np.arange(len(paths)), sizes)
        self._lengths = step_lengths(self.places)
        self._lengths[self.lasts[:-1]] = 1
        self.chainage = np.append(0, np.cumsum(self._lengths))

    def near(self, places: Points, reach_m: Points) -> Contacts:
        """Each step that passes within a place's reach."""
        steps = np.flatnonzero(self._owner[:-1] == self._owner[1:])
        middles = (self.places[steps] + self.places[steps + 1]) / 2
        radii = self._lengths[steps] / 2 + reach_m.max(initial=0)
        tree = KDTree(places)
        counts = tree.query_ball_point(middles, radii, return_length=True)
        if counts.sum() > _MOST_CANDIDATES:
            cause = "too many lines lie within reach of each other"
            raise refusal("", cause, "Choose smaller distances, or leave out sidings and yards.")
        some = counts > 0
        found = tree.query_ball_point(middles[some], radii[some])
        asked = np.fromiter(chain.from_iterable(found), dtype=np.intp)
        steps = np.repeat(steps, counts)
        shares, distance = nearest_on_steps(
            places[asked], self.places[steps], self.places[steps + 1]
        )
        chainage = self.chainage[steps] + shares * self._lengths[steps]
        contacts = Contacts(asked, self._owner[steps], chainage, distance)
        return contacts.only(np.flatnonzero(distance <= reach_m[asked]))

    def at(self, chainage: Points) -> Points:
        return np.column_stack([np.interp(chainage, self.chainage, x) for x in self.places.T])
