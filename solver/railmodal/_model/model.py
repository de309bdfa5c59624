"""The whole model of a scenario: linear constraints, and a convex objective per demand row.

The objective here is (21) less its all-road value: Σ_r (u_r − ũ) h_r + Σ_ω entropy(rail tonnes).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np
from scipy.special import expit

from .._choice import choices
from .._result import Limit
from .._scenario import Scenario
from .accounts import add_break_even, operating_costs
from .convexity import entropy, least_value
from .limits import LimitRow, add_limits
from .operations import add_operations
from .operator import operators
from .program import Floats, Indexes, Program, ProgramBuilder
from .variables import CarrierVariables, Role, Variable


@dataclass(frozen=True, eq=False)
class Model:
    scenario: Scenario
    program: Program
    """Constraints (5)–(20) and the linear part of the objective."""
    variables: list[Variable]
    carriers: list[CarrierVariables]
    operating_cost: Floats
    limits: list[LimitRow]
    all_road: float

    @property
    def abridged(self) -> bool:
        """Some through trains have no column: its plans are valid, but not its bounds."""
        return any(own.operator.abridged for own in self.carriers)

    @cached_property
    def roles(self) -> Indexes:
        return np.array([variable.role for variable in self.variables], dtype=np.intp)

    @cached_property
    def owners(self) -> Indexes:
        """Each column's carrier, as an index into ``carriers``."""
        place = {own.operator.id: index for index, own in enumerate(self.carriers)}
        return np.array([place[variable.carrier] for variable in self.variables], dtype=np.intp)

    @cached_property
    def flows(self) -> Indexes:
        """The columns that hold a route's tonnes."""
        return np.flatnonzero(self.roles == Role.TONNES)

    @cached_property
    def markets(self) -> Indexes:
        """The demand rows that rail competes for."""
        return np.unique([self.variables[column].row for column in self.flows]).astype(np.intp)

    @cached_property
    def flow_market(self) -> Indexes:
        return np.searchsorted(self.markets, [self.variables[column].row for column in self.flows])

    @cached_property
    def tonnes(self) -> Floats:
        return np.array([self.scenario.demand[row].tonnes for row in self.markets], dtype=float)

    @cached_property
    def prices(self) -> Floats:
        """By column; 0 for all but flows."""
        return np.array([v.offer.price if v.offer else 0.0 for v in self.variables])

    @cached_property
    def profit_rows(self) -> dict[int, int]:
        """The row of (17) by carrier; empty where carriers need not break even."""
        return dict(enumerate(row.row for row in self.limits if row.limit.kind == "profit"))

    @cached_property
    def best_handicap(self) -> Floats:
        best = np.full(len(self.markets), np.inf)
        np.minimum.at(best, self.flow_market, self.program.cost[self.flows])
        return best

    @property
    def unconstrained_bound(self) -> float:
        return float(least_value(self.best_handicap, self.tonnes).sum())

    @property
    def logit_tonnes(self) -> Floats:
        return cast(Floats, self.tonnes * expit(-self.best_handicap))

    def rail_tonnes(self, x: Floats) -> Floats:
        return np.bincount(self.flow_market, x[self.flows], len(self.markets)).astype(float)

    def objective(self, x: Floats) -> float:
        return self.program.value(x) + float(entropy(self.rail_tonnes(x), self.tonnes).sum())


def build_model(scenario: Scenario) -> Model:
    builder, settings, offered = ProgramBuilder(), scenario.settings, choices(scenario)
    carriers = [CarrierVariables(builder, scenario, op) for op in operators(scenario, offered)]
    costs: dict[int, float] = {}
    limits = add_limits(builder, carriers) if settings.limits else []
    for own in carriers:
        add_operations(builder, own)
        costs |= (own_costs := operating_costs(own))
        if settings.profitability:
            row = add_break_even(builder, own, own_costs)
            limits.append(LimitRow(Limit("profit", own.operator.id), "", row, 0.0, 1.0))
    operating_cost = np.zeros(len(builder.column_keys))
    operating_cost[list(costs)] = list(costs.values())
    return Model(
        scenario=scenario,
        program=builder.build(),
        variables=cast(list[Variable], builder.column_keys),
        carriers=carriers,
        operating_cost=operating_cost,
        limits=limits,
        all_road=sum(choice.road_disutility * choice.demand.tonnes for choice in offered),
    )
