"""The model's variables, as columns of a programme."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from .._scenario import FleetEntry
from .model import Model
from .program import Floats, Indexes, Keys, keys_of, named, sums


class Role(IntEnum):
    """In the order in which they are made whole."""

    BREAKS_EVEN = 0  # ŷ
    TRAINS = 1  # Σ_k m_ρ^k, where a leg has a choice of locomotives
    HAULS = 2  # m_ρ^k
    FLEET = 3  # λ
    THROUGH = 4  # trains that run a chain of legs without being formed anew
    WAGONS = 5  # F_ρ^v; the empties are what is not loaded
    LOADED = 6  # f_ρ^v,ω
    TONNES = 7  # h_r


class Variables:
    """A cargo is the goods that share wagons on a leg, and a load is a cargo in one wagon type.

    Whole wagons need a cargo for each demand row. Divisible ones need only each product's total,
    and no column at all where a single wagon type fits. A stock is a wagon type on a leg.
    """

    def __init__(self, model: Model, *, by_row: bool) -> None:
        self.model, self.by_row = model, by_row
        network, settings = model.network, model.scenario.settings
        self._columns: list[tuple[Keys, Indexes, Indexes, Indexes, Floats]] = []
        self._count = 0

        goods = model.offer_market if by_row else model.market_product[model.offer_market]
        kinds = len(model.tonnes) if by_row else len(network.load_t)
        cargoes, self.step_cargo = np.unique(
            model.step_leg * kinds + goods[model.step_offer], return_inverse=True
        )
        self.cargo_leg, self.cargo_goods = np.divmod(cargoes, max(1, kinds))
        self.cargo_product = model.market_product[self.cargo_goods] if by_row else self.cargo_goods
        goods_keys = model.market_keys if by_row else keys_of(p.id for p in model.scenario.products)
        self.cargo_keys = named(
            "cargo", network.leg_keys[self.cargo_leg], goods_keys[self.cargo_goods]
        )
        holds = network.load_t[self.cargo_product] * network.fits[self.cargo_leg]
        self.load_cargo, load_wagon = np.nonzero(holds)
        self.load_t: Floats = holds[self.load_cargo, load_wagon]
        self.load_leg: Indexes = self.cargo_leg[self.load_cargo]

        in_use = np.zeros((len(network.carrier_keys), len(network.wagon_keys)), dtype=bool)
        in_use[network.owner[self.load_leg], load_wagon] = True
        stocked = network.fits & in_use[network.owner]
        self.fleet_owner, self.fleet_wagon = np.nonzero(in_use)
        self.stock_leg, self.stock_wagon = np.nonzero(stocked)
        self.load_stock = _numbered(stocked)[self.load_leg, load_wagon]
        self.stock_back = _numbered(stocked)[self.stock_leg ^ 1, self.stock_wagon]
        self.stock_fleet = _numbered(in_use)[network.owner[self.stock_leg], self.stock_wagon]
        self.stock_keys = named(
            "stock", network.leg_keys[self.stock_leg], network.wagon_keys[self.stock_wagon]
        )
        self.fleet_keys = named(
            "fleet", network.carrier_keys[self.fleet_owner], network.wagon_keys[self.fleet_wagon]
        )

        most_t = model.tonnes[model.offer_market]
        self.tonnes = self._add(Role.TONNES, model.offer_keys, model.offer_owner, -1, most_t)
        self.own_column = by_row | (np.bincount(self.load_cargo)[self.load_cargo] > 1)
        """By load."""
        load_keys = named("load", self.cargo_keys[self.load_cargo], network.wagon_keys[load_wagon])
        most = np.full(len(self.load_t), np.inf)
        if by_row:
            most = np.ceil(model.tonnes[self.cargo_goods[self.load_cargo]] / self.load_t)
        own = self.own_column
        self.loaded = self._on_legs(Role.LOADED, load_keys[own], self.load_leg[own], most[own])
        self.wagons = self._on_legs(Role.WAGONS, self.stock_keys, self.stock_leg)
        self.hauls = self._on_legs(Role.HAULS, network.haul_keys, network.haul_leg)
        self.fleet = self._add(Role.FLEET, self.fleet_keys, self.fleet_owner, -1)
        may_idle = settings.profitability and settings.idle_share > 0
        owners = np.arange(len(network.carrier_keys) if may_idle else 0)
        keys = named("breaks even", network.carrier_keys[owners])
        self.breaks_even = self._add(Role.BREAKS_EVEN, keys, owners, -1, 1.0)
        # Only there to be made whole first: a leg's trains matter more than their locomotives.
        self.mixed_legs = np.flatnonzero(by_row & (np.bincount(network.haul_leg) > 1))
        self.trains = self._on_legs(Role.TRAINS, network.leg_keys[self.mixed_legs], self.mixed_legs)
        self.keys, self.roles, self.owners, self.legs, self.upper = (
            np.concatenate(part) for part in zip(*self._columns, strict=True)
        )

    @cached_property
    def loading(self) -> tuple[Indexes, Indexes, Floats]:
        """Each load's wagons as a sum of terms: the load, a column, and its factor."""
        only_load = np.full(len(self.cargo_leg), -1)
        only_load[self.load_cargo[~self.own_column]] = np.flatnonzero(~self.own_column)
        steps = np.flatnonzero(only_load[self.step_cargo] >= 0)
        loads = only_load[self.step_cargo[steps]]
        return (
            np.append(np.flatnonzero(self.own_column), loads),
            np.append(self.loaded, self.model.step_offer[steps]),
            np.append(np.ones(len(self.loaded)), 1 / self.load_t[loads]),
        )

    def fleet_entries(self) -> list[FleetEntry]:
        scenario, entries = self.model.scenario, self.model.network.fleet
        pairs = zip(self.fleet_owner.tolist(), self.fleet_wagon.tolist(), strict=True)
        return [entries[scenario.carriers[c].id, scenario.wagons[v].id] for c, v in pairs]

    def cargo_tonnes(self, x: Floats) -> Floats:
        return sums(self.step_cargo, x[self.model.step_offer], len(self.cargo_leg))

    def cargo_room(self, x: Floats) -> Floats:
        """What its loaded wagons hold."""
        return sums(self.load_cargo, x[self.loaded] * self.load_t, len(self.cargo_leg))

    def empties(self, x: Floats) -> Floats:
        """By stock."""
        return x[self.wagons] - sums(self.load_stock, x[self.loaded], len(self.wagons))

    def fleet_hours(self, x: Floats) -> Floats:
        hours = x[self.wagons] * self.model.network.hours[self.stock_leg]
        return sums(self.stock_fleet, hours, len(self.fleet))

    def _on_legs(
        self, role: Role, keys: Keys, legs: Indexes, upper: Floats | float = np.inf
    ) -> Indexes:
        return self._add(role, keys, self.model.network.owner[legs], legs, upper)

    def _add(
        self,
        role: Role,
        keys: Keys,
        owners: Indexes,
        legs: Indexes | int,
        upper: Floats | float = np.inf,
    ) -> Indexes:
        size = len(keys)
        self._columns.append(
            (keys, np.full(size, role), owners, np.full(size, legs), np.full(size, upper))
        )
        self._count += size
        return np.arange(self._count - size, self._count)


def shared_among_rows(totals: Variables, rows: Variables, x: Floats) -> Floats:
    """An answer on leg totals, by demand row: each takes its product's mix of wagon types."""
    network = totals.model.network
    loads, columns, factors = totals.loading
    room = sums(loads, x[columns] * factors, len(totals.load_t)) * totals.load_t + 1e-12
    shares = np.zeros((len(totals.cargo_leg), len(network.wagon_keys)))
    shares[totals.load_cargo, totals.stock_wagon[totals.load_stock]] = room
    shares /= shares.sum(axis=1, keepdims=True)
    total_of = np.zeros(len(rows.cargo_leg), dtype=np.intp)
    total_of[rows.step_cargo] = totals.step_cargo
    share = shares[total_of[rows.load_cargo], rows.stock_wagon[rows.load_stock]]

    shared = np.zeros(len(rows.keys))
    for role in ("tonnes", "wagons", "hauls", "fleet", "breaks_even"):
        shared[getattr(rows, role)] = x[getattr(totals, role)]
    shared[rows.loaded] = rows.cargo_tonnes(x)[rows.load_cargo] * share / rows.load_t
    shared[rows.trains] = sums(network.haul_leg, x[totals.hauls], len(network.legs))[
        rows.mixed_legs
    ]
    return np.append(shared, x[len(totals.keys) :])


def _numbered(mask: np.ndarray) -> Indexes:
    """Each true cell's place among the true cells."""
    return np.cumsum(mask).reshape(mask.shape) - 1
