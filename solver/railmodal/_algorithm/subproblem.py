"""Algorithm 2: the best tonnes for given wagons and trains.

Break-even (17) is the only constraint that joins demand rows. It is priced by Lagrange multipliers,
found by Dantzig's cutting planes, here with one cut per demand row and round.
"""

from collections import defaultdict

import numpy as np
from scipy import sparse

from .._model import Floats, Model, entropy
from .clock import Clock
from .market import Market

_ROUNDS = 25
_PRECISION = 1e-7
"""As a share of rail's gain."""


def best_tonnes(model: Model, x: Floats, clock: Clock) -> Floats:
    """``x`` with its counts made exactly whole, and its tonnes chosen again."""
    counts = np.where(model.program.integer, np.round(x), 0.0) + 0.0
    markets = _markets(model, counts)
    rows = list(model.profit_rows.values())
    losses = model.program.by_row[rows, :]
    allowed = model.program.row_upper[rows] - losses @ counts
    flows = _fill(markets, model.program.cost)
    if np.all(losses @ flows <= allowed + 1e-7):
        return counts + flows
    start = _within_rooms(markets, x)
    # The master's tonnes break even only to its own tolerance; the fullest plan mends that.
    points = [flows, start, _fill(markets, 1e6 * losses.sum(axis=0))]
    return counts + _cutting_planes(model, markets, losses, allowed, points, clock)


def _markets(model: Model, counts: Floats) -> list[Market]:
    program, flows = model.program, model.flows
    room = program.room(counts)
    uses = program.matrix[:, flows]
    profit_rows = set(model.profit_rows.values())
    routes: dict[int, list[tuple[int, list[int]]]] = defaultdict(list)
    for place, (column, market) in enumerate(zip(flows.tolist(), model.flow_market, strict=True)):
        used = uses.indices[uses.indptr[place] : uses.indptr[place + 1]].tolist()
        rows = [row for row in used if row not in profit_rows]
        if all(room[row] > 0 for row in rows):
            routes[market].append((column, rows))
    markets = []
    for market, offered in routes.items():
        sharing: dict[int, set[int]] = defaultdict(set)
        for place, (_, rows) in enumerate(offered):
            for row in rows:
                sharing[row].add(place)
        tonnes = float(model.tonnes[market])
        rooms = {frozenset(range(len(offered))): tonnes}
        for row, places in sharing.items():
            key = frozenset(places)
            rooms[key] = min(rooms.get(key, tonnes), float(room[row]))
        markets.append(Market(tonnes, [column for column, _ in offered], rooms))
    return markets


def _fill(markets: list[Market], handicaps: Floats) -> Floats:
    flows = np.zeros(len(handicaps))
    for market in markets:
        flows[market.columns] = market.best_flows(handicaps[market.columns].tolist())
    return flows


def _within_rooms(markets: list[Market], x: Floats) -> Floats:
    flows = np.zeros(len(x))
    for market in markets:
        own = np.maximum(x[market.columns], 0.0)
        fullest = max(own[list(routes)].sum() / room for routes, room in market.rooms.items())
        flows[market.columns] = own / max(1.0, fullest)
    return flows


def _cutting_planes(
    model: Model,
    markets: list[Market],
    losses: sparse.csr_array,
    allowed: Floats,
    points: list[Floats],
    clock: Clock,
) -> Floats:
    """Solves (E.3) as its dual, whose answer is the weights α that blend the points."""
    from scipy.optimize import linprog  # slow to load, and needed only where (17) binds

    cost, tonnes = model.program.cost, np.array([market.tonnes for market in markets])
    columns = [column for market in markets for column in market.columns]
    owners = [place for place, market in enumerate(markets) for _ in market.columns]
    membership = sparse.csc_array(
        (np.ones(len(columns)), (columns, owners)), (len(cost), len(markets))
    )
    blend = points[1]
    if not markets:
        return blend

    def split(point: Floats) -> tuple[sparse.csc_array, Floats]:
        parts = sparse.csc_array(membership.multiply(point[:, None]))
        return parts, parts.T @ cost + entropy(parts.sum(axis=0), tonnes)

    split_points = [split(point) for point in points]
    parts = sparse.hstack([part for part, _ in split_points], format="csc")
    values = np.concatenate([value for _, value in split_points])
    of_market = np.tile(np.arange(len(markets)), len(points))
    for _ in range(_ROUNDS):
        clock.check()
        convexity = sparse.csc_array((np.ones(len(values)), (of_market, np.arange(len(values)))))
        found = linprog(values, losses @ parts, allowed, convexity, np.ones(len(markets)))
        if not found.success:
            break
        blend = parts @ np.maximum(found.x, 0.0)
        penalties = losses.T @ -found.ineqlin.marginals
        new_parts, new_values = split(_fill(markets, cost + penalties))
        shortfall = found.eqlin.marginals - new_values - new_parts.T @ penalties
        if shortfall.sum() <= _PRECISION * abs(found.fun):
            break
        useful = np.flatnonzero(shortfall > 1e-9)
        parts = sparse.hstack([parts, new_parts[:, useful]], format="csc")
        values, of_market = np.append(values, new_values[useful]), np.append(of_market, useful)
    return _within_rooms(markets, blend)
