"""The logit alone as a guide to each draw, and the pivots that keep a base calibrated in it."""

from dataclasses import replace

import numpy as np

from .._analysis.calibration import disadvantage_at
from .._analysis.estimation import Numbers, rail_shares
from .._choice import choices, shippers_of
from .._result import Result
from .._scenario import Coefficient, Demand, Scenario
from .._services import served_by
from .inputs import PRICES, Draw, moves


class Guide:
    """A preview's routes, with what limits cost each row held as it is. Arrays are by row."""

    def __init__(self, preview: Result) -> None:
        self.scenario, served = preview.scenario, served_by(preview)
        self._shippers, self._choices = shippers_of(served), choices(served)
        counts = np.array([len(choice.offers) for choice in self._choices], np.intp)
        self.has_route = counts > 0
        self._starts = (np.cumsum(counts) - counts)[self.has_route]
        self._offers = np.array(
            [o.disutility - c.road_disutility for c in self._choices for o in c.offers]
        )
        self.products = np.array([row.product for row in served.demand])
        self.tonnes = np.array([row.tonnes for row in served.demand], float)
        self._known: dict[tuple[str, str], Numbers] = {}
        self._amounts = np.zeros((len(self._offers), len(served.coefficients)))
        self._per_price = np.zeros((len(self.tonnes), len(served.coefficients)))
        for place, row in enumerate(served.coefficients):
            applies = np.isin(self.products, row.products) | (not row.products)
            if row.deviation:
                self._amounts[:, place] = self._against_rail(row) * np.repeat(applies, counts)
            if row.attribute in PRICES and row.mode == "rail":
                self._per_price[:, place] = served.settings.shipment_t * applies
        self._stated = self._best(self._offers)
        rail_t = np.array([row.rail_t for row in preview.demand])
        self.shares = rail_t / np.where(self.tonnes > 0, self.tonnes, 1)
        self._felt = disadvantage_at(self.shares)

    def shifts(self, draw: Draw) -> Numbers:
        """What the draw adds to the disadvantage of each row's best route."""
        moved = self._offers + self._amounts @ np.array(moves(self.scenario, draw))
        return self._best(moved) - self._stated

    def answer(self, draw: Draw, pivots: Numbers) -> tuple[float, float]:
        """The tonnes by rail, and what they are worth to shippers in money."""
        shifts = self.shifts(draw) + pivots
        shares = np.clip(rail_shares(self._felt + shifts), 1e-12, 1 - 1e-12)
        entropy = shares * np.log(shares) + (1 - shares) * np.log(1 - shares)
        gain = -self.tonnes * self.has_route * (shares * (self._stated + shifts) + entropy)
        values = np.array([row.value for row in self.scenario.coefficients])
        money = self._per_price @ (values + np.array(moves(self.scenario, draw)))
        rail_t = self.tonnes @ (shares * (self.shares > 0))
        return float(rail_t), float(np.sum(gain[money > 0] / money[money > 0]))

    def _best(self, offers: Numbers) -> Numbers:
        best = np.zeros(len(self.tonnes))
        best[self.has_route] = np.minimum.reduceat(offers, self._starts)
        return best

    def _against_rail(self, row: Coefficient) -> Numbers:
        name, amount = row.attribute, self._shippers.amount
        if (row.mode, name) not in self._known:
            self._known[row.mode, name] = np.array(
                [
                    amount(name, c.demand, c.road, offer.journey, offer.facts.route)
                    if row.mode == "rail"
                    else -amount(name, c.demand, c.road, c.road, None)
                    for c in self._choices
                    for offer in c.offers
                ]
            )
        return self._known[row.mode, name]


def is_calibrated(scenario: Scenario) -> bool:
    return any(row.rail_pivot and row.observed_rail_t is not None for row in scenario.demand)


class Recalibration:
    """As calibrating again would: an observed row's pivot takes back what a draw does to it,
    and the other rows follow their product's constant."""

    def __init__(self, base: Guide, calibrated: bool) -> None:
        self._base = base
        seen = np.array([row.observed_rail_t is not None for row in base.scenario.demand], bool)
        self._held = seen & base.has_route & (base.tonnes > 0) & calibrated
        self._products = {p: k for k, p in enumerate(dict.fromkeys(base.products.tolist()))}
        self._product = np.array([self._products[p] for p in base.products.tolist()], np.intp)
        self._weights = self._held * base.tonnes * (base.shares * (1 - base.shares) + 1e-9)
        self._sources: dict[Guide, np.ndarray] = {}

    def pivots(self, draw: Draw, guide: Guide) -> Numbers:
        """What to add to the pivots of the base, or of a variant of it."""
        if not self._held.any():
            return np.zeros(len(guide.tonnes))
        shifts = self._base.shifts(draw)
        weights = np.bincount(self._product, self._weights)
        means = np.bincount(self._product, self._weights * shifts) / np.where(weights, weights, 1)
        if guide not in self._sources:
            self._sources[guide] = self._sources_of(guide.scenario.demand)
        return np.asarray(-np.concatenate([shifts, means, [0]])[self._sources[guide]])

    def _sources_of(self, rows: tuple[Demand, ...]) -> np.ndarray:
        own = self._base.scenario.demand
        places = {_trip(row): place for place, row in enumerate(own)}
        kept = set(map(_trip, rows))

        def source(index: int, row: Demand) -> int:
            renamed = index < len(own) and _trip(own[index]) not in kept and len(rows) == len(own)
            place = places.get(_trip(row), index if renamed else None)
            if place is not None and self._held[place]:
                return place
            product = (row if place is None else own[place]).product
            return len(own) + self._products.get(product, len(self._products))

        return np.array([source(index, row) for index, row in enumerate(rows)], np.intp)


def with_added_pivots(scenario: Scenario, pivots: Numbers) -> Scenario:
    if not pivots.any():
        return scenario
    rows = zip(scenario.demand, pivots.tolist(), strict=True)
    return scenario.with_rows("demand", [replace(r, rail_pivot=r.rail_pivot + p) for r, p in rows])


def _trip(row: Demand) -> tuple[str, str, str]:
    return row.origin, row.destination, row.product
