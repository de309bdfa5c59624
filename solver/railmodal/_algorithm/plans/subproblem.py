"""Algorithm 2: the best tonnes for given wagons and trains.

Only break-even (17) and terminals' throughput join demand rows. They are priced by Lagrange
multipliers, found by Dantzig's cutting planes, with one cut a round for each group of rows.
"""

from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.special import expit

from ..._model import Floats, Formulation, entropy, least, sums
from ..engines import Clock
from .market import Market

_ROUNDS = 25
_GROUPS = 120
_PRECISION = 1e-7
"""As a share of rail's gain."""


def best_tonnes(form: Formulation, x: Floats, clock: Clock) -> Floats:
    """``x`` with its counts made exactly whole, and its tonnes chosen again."""
    program, offers = form.program, form.variables.tonnes
    counts = np.where(program.integer, np.round(x), 0.0) + 0.0
    room, uses = program.room(counts), program.matrix[:, : len(offers)].tocsr()
    joining = form.limit_rows[np.diff(uses.indptr)[form.limit_rows] > 0]
    markets = _Markets(form, room)
    flows = markets.filled(form.model.handicap)
    uses, allowed = uses[joining, :], room[joining]
    if np.any(uses @ flows > allowed + 1e-7):
        # The master's tonnes break even only to its own tolerance; the fullest plan mends that.
        points = [markets.within_rooms(x[offers]), flows, markets.filled(1e6 * uses.sum(axis=0))]
        flows = markets.within_rooms(_cutting_planes(markets, uses, allowed, points, clock))
    counts[offers] = flows
    return counts


class _Markets:
    """Each demand row by itself. Most have wagons on one route, and need no ``Market``."""

    def __init__(self, form: Formulation, room: Floats) -> None:
        self.model = model = form.model
        uses = form.program.matrix[:, : len(model.routes)].tocoo()
        own = ~np.isin(uses.row, form.limit_rows)
        self._rows, self._offers = uses.row[own], uses.col[own]
        self._amounts, self._room = uses.data[own], room.clip(0)
        self._most = least(self._offers, self._room[self._rows] / self._amounts, len(model.routes))
        usable = self._most > 0
        several = sums(model.offer_market, usable.astype(float), len(model.tonnes)) > 1
        shared = (usable & several[model.offer_market])[self._offers]
        rows_of: dict[int, list[int]] = defaultdict(list)
        for offer, row in zip(
            self._offers[shared].tolist(), self._rows[shared].tolist(), strict=True
        ):
            rows_of[offer].append(row)
        offers_of: dict[int, list[int]] = defaultdict(list)
        for offer in sorted(rows_of):
            offers_of[int(model.offer_market[offer])].append(offer)
        self._shared = [
            _market(float(model.tonnes[market]), offers, rows_of, self._room)
            for market, offers in offers_of.items()
        ]

    def filled(self, handicaps: Floats) -> Floats:
        wanted = self.model.tonnes[self.model.offer_market] * expit(-handicaps)
        flows: Floats = np.minimum(self._most, wanted)
        for market in self._shared:
            flows[market.columns] = market.best_flows(handicaps[market.columns].tolist())
        return flows

    def within_rooms(self, flows: Floats) -> Floats:
        flows = np.clip(flows, 0, self._most)
        used = sums(self._rows, flows[self._offers] * self._amounts, len(self._room))
        fits = np.divide(self._room, used, out=np.ones(len(used)), where=used > self._room)
        return flows * least(self._offers, fits[self._rows], len(flows))


def _market(
    tonnes: float, offers: list[int], rows_of: dict[int, list[int]], room: Floats
) -> Market:
    sharing: dict[int, set[int]] = defaultdict(set)
    for place, offer in enumerate(offers):
        for row in rows_of[offer]:
            sharing[row].add(place)
    rooms: dict[frozenset[int], float] = {}
    for row, places in sharing.items():
        key = frozenset(places)
        rooms[key] = min(rooms.get(key, tonnes), float(room[row]))
    return Market(tonnes, offers, rooms)


def _cutting_planes(
    markets: _Markets, uses: sparse.csr_array, allowed: Floats, points: list[Floats], clock: Clock
) -> Floats:
    """Solves (E.3) as its dual, whose answer is the weights α that blend the points."""
    from scipy.optimize import linprog  # slow to load, and needed only where such a row binds

    model = markets.model
    groups = min(_GROUPS, len(model.tonnes))
    group_of, offers = np.arange(len(model.tonnes)) % groups, np.arange(len(model.routes))

    def split(point: Floats) -> tuple[sparse.csc_array, Floats]:
        places = offers, group_of[model.offer_market]
        parts = sparse.csc_array((point, places), (len(offers), groups))
        curved = entropy(model.rail_tonnes(point), model.tonnes)
        return parts, parts.T @ model.handicap + sums(group_of, curved, groups)

    split_points = [split(point) for point in points]
    parts = sparse.hstack([part for part, _ in split_points], format="csc")
    values = np.concatenate([value for _, value in split_points])
    of_group, blend = np.tile(np.arange(groups), len(points)), points[0]
    for _ in range(_ROUNDS):
        clock.check()
        convexity = sparse.csc_array((np.ones(len(values)), (of_group, np.arange(len(values)))))
        found = linprog(values, uses @ parts, allowed, convexity, np.ones(groups))
        if not found.success:
            break
        blend = parts @ np.maximum(found.x, 0.0)
        penalties = uses.T @ -found.ineqlin.marginals
        new_parts, new_values = split(markets.filled(model.handicap + penalties))
        shortfall = found.eqlin.marginals - new_values - new_parts.T @ penalties
        if shortfall.sum() <= _PRECISION * abs(found.fun):
            break
        useful = np.flatnonzero(shortfall > 1e-9)
        parts = sparse.hstack([parts, new_parts[:, useful]], format="csc")
        values, of_group = np.append(values, new_values[useful]), np.append(of_group, useful)
    return blend
