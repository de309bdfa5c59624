"""Constraints (1a) and (5)–(20) as one programme, on leg totals or by demand row."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from .accounts import add_break_even, operating_costs
from .chains import Chain, flattened
from .limits import LimitRow, add_limits
from .model import Model
from .operations import add_demand, add_operations, add_through_room
from .program import Floats, Indexes, Keys, Mask, Program, RowBuilder
from .variables import Role, Variables


@dataclass(frozen=True, eq=False)
class Formulation:
    """Its columns are those of ``variables``, and then one for each of ``chains``."""

    model: Model
    variables: Variables
    program: Program
    """With the linear part of the objective."""
    operating_cost: Floats
    roles: Indexes
    owners: Indexes
    legs: Indexes
    """By column; −1 for one that is on no single leg."""
    column_keys: Keys
    row_keys: Keys
    operation_rows: int
    """The first this many rows tie tonnes to wagons and wagons to trains."""
    limits: list[LimitRow]
    limit_rows: Indexes
    market_rows: Indexes
    profit_rows: Indexes
    """By carrier; empty where carriers need not break even."""
    through_rows: Indexes
    passing: sparse.csc_array
    """By haul, what a train that runs through the yard at its end takes out of each row."""
    passing_saves: Floats
    chains: tuple[Chain, ...] = ()

    @property
    def through(self) -> Indexes:
        return np.arange(len(self.variables.keys), len(self.roles))

    @cached_property
    def counts(self) -> Indexes:
        return np.flatnonzero(self.program.integer)

    @cached_property
    def effort(self) -> Floats:
        """The operating cost, with a trifle on each count so that nothing runs for no reason."""
        own, hours = self.variables, self.model.network.hours
        scale = float(self.operating_cost[own.hauls].sum() / hours[self.legs[own.hauls]].sum()) or 1
        trifle = np.zeros(len(self.roles))
        for columns, share in ((own.hauls, 1e-4), (own.wagons, 1e-5), (own.loaded, 1e-6)):
            trifle[columns] = share * hours[self.legs[columns]]
        trifle[own.fleet] = 1e-3
        return self.operating_cost + scale * trifle

    def chain_prices(self, duals: Floats, weight: float) -> tuple[Floats, Floats]:
        """Tolls and savings for ``Chains.paying``, where costs have this weight."""
        return -duals[self.through_rows], weight * self.passing_saves - self.passing.T @ duals

    def with_chains(self, chains: Iterable[Chain]) -> Self:
        known = set(self.chains)
        new = [chain for chain in dict.fromkeys(chains) if chain not in known]
        if not new:
            return self
        hauls, starts = flattened(new)
        onward = np.ones(len(hauls))
        onward[starts[1:] - 1] = 0
        passes = sparse.csc_array((onward, hauls, starts), (len(self.through_rows), len(new)))
        rides = sparse.csc_array(
            (np.ones(len(hauls)), self.through_rows[hauls], starts), (len(self.row_keys), len(new))
        )
        columns = sparse.csc_array(rides - self.passing @ passes)
        free = np.zeros(len(new))
        haul_keys = self.model.network.haul_keys[hauls] * np.uint64(3)
        return replace(
            self,
            program=self.program.extended(columns, free, free + np.inf, integer=True),
            operating_cost=np.append(self.operating_cost, -(passes.T @ self.passing_saves)),
            roles=np.append(self.roles, np.full(len(new), Role.THROUGH)),
            owners=np.append(self.owners, self.owners[self.variables.hauls[hauls[starts[:-1]]]]),
            legs=np.append(self.legs, np.full(len(new), -1)),
            column_keys=np.append(self.column_keys, np.add.reduceat(haul_keys, starts[:-1])),
            chains=(*self.chains, *new),
        )

    def padded(self, x: Floats) -> Floats:
        """An answer from before some chains were added, with no trains on those."""
        return np.append(x, np.zeros(len(self.roles) - len(x)))

    def of_carriers(self, carriers: Iterable[int]) -> Mask:
        return np.isin(self.owners, list(carriers))


def formulate(model: Model, *, by_row: bool) -> Formulation:
    scenario = model.scenario
    own, rows = Variables(model, by_row=by_row), RowBuilder()
    add_operations(rows, own)
    operation_rows = rows.count
    through_rows = add_through_room(rows, own)
    limits = add_limits(rows, own) if scenario.settings.limits else []
    costs, passing_saves = operating_costs(own)
    profit_rows = np.zeros(0, dtype=np.intp)
    if scenario.settings.profitability:
        profit_rows = add_break_even(rows, own, costs)
        limits += [
            LimitRow(row, "profit", carrier.id)
            for row, carrier in zip(profit_rows.tolist(), scenario.carriers, strict=True)
        ]
    market_rows = add_demand(rows, own)
    objective = np.append(model.handicap, np.zeros(len(own.keys) - len(own.tonnes)))
    program, row_keys = rows.build(objective, own.upper, own.roles != Role.TONNES)
    return Formulation(
        model=model,
        variables=own,
        program=program,
        operating_cost=costs,
        roles=own.roles,
        owners=own.owners,
        legs=own.legs,
        column_keys=own.keys,
        row_keys=row_keys,
        operation_rows=operation_rows,
        limits=limits,
        limit_rows=np.array([limit.row for limit in limits], dtype=np.intp),
        market_rows=market_rows,
        profit_rows=profit_rows,
        through_rows=through_rows,
        passing=_passing(model, limits, profit_rows, passing_saves, rows.count),
        passing_saves=passing_saves,
    )


def _passing(
    model: Model, limits: list[LimitRow], profit_rows: Indexes, saves: Floats, rows: int
) -> sparse.csc_array:
    """Such a train is neither broken up nor formed there, in (14) and in (17)."""
    network = model.network
    row_of = {(limit.id, limit.side): limit.row for limit in limits if limit.kind == "yard"}
    legs, hauls = network.haul_leg, np.arange(len(network.haul_leg))
    entries = RowBuilder()
    for side in ("formed", "broken_up"):
        by_yard = np.array([row_of.get((yard, side), -1) for yard in network.yards], dtype=np.intp)
        entries.enter(by_yard[network.end[legs]], hauls, 1.0)
    if len(profit_rows):
        entries.enter(profit_rows[network.owner[legs]], hauls, saves)
    return entries.matrix(rows, len(hauls))
