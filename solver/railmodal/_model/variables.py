"""One carrier's variables, as columns of the programme."""

import math
from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

from .._scenario import Scenario
from .operator import Leg, Offer, Operator
from .program import ProgramBuilder


class Role(IntEnum):
    """In the order in which they are made whole."""

    BREAKS_EVEN = 0  # ŷ
    TRAINS = 1  # Σ_k m_ρ^k
    HAULS = 2  # m_ρ^k
    BOUND_FOR = 3  # m_ρ,i^k
    FLEET = 4  # λ
    WAGONS = 5  # F_ρ^v; the empties are what is not loaded
    LOADED = 6  # f_ρ^v,ω
    TONNES = 7  # h_r


class Variable(NamedTuple):
    role: Role
    carrier: str
    leg: Leg | None = None
    vehicle: str = ""
    bound_for: str = ""
    row: int = -1
    offer: Offer | None = None


class CarrierVariables:
    def __init__(self, builder: ProgramBuilder, scenario: Scenario, operator: Operator) -> None:
        self.operator = operator
        self.scenario = scenario
        self._builder = builder
        self.tonnes: dict[Offer, int] = {}
        self.loaded: dict[tuple[Leg, int], dict[str, int]] = defaultdict(dict)
        self.load_t: dict[int, float] = {}
        """By column of ``loaded``."""
        self.wagons: dict[tuple[Leg, str], int] = {}
        self.fleet: dict[str, int] = {}
        self.trains: dict[Leg, int] = {}
        self.hauls: dict[tuple[Leg, str], int] = {}
        self.bound_for: dict[tuple[Leg, str], dict[str, int]] = defaultdict(dict)
        self._add_goods()
        self._add_trains()

    def formations(self) -> dict[tuple[str, str, str], list[tuple[int, float]]]:
        """θ by locomotive, yard of formation and destination: trains leaving less arriving."""
        formed: dict[tuple[str, str, str], list[tuple[int, float]]] = defaultdict(list)
        for (leg, locomotive), columns in self.bound_for.items():
            for destination, column in columns.items():
                formed[locomotive, leg.start, destination].append((column, 1.0))
                if leg.end != destination:
                    formed[locomotive, leg.end, destination].append((column, -1.0))
        return formed

    def _add_goods(self) -> None:
        builder, carrier = self._builder, self.operator.id
        loads = {(load.wagon, load.product): load.load_t for load in self.scenario.loads}
        for offer in self.operator.offers:
            demand = self.scenario.demand[offer.row]
            key = Variable(Role.TONNES, carrier, row=offer.row, offer=offer)
            self.tonnes[offer] = builder.column(
                key, cost=offer.handicap, upper=demand.tonnes, integer=False
            )
            for leg in offer.legs:
                columns = self.loaded[leg, offer.row]
                for wagon in leg.wagons:
                    if wagon.id not in columns and (load := loads.get((wagon.id, demand.product))):
                        key = Variable(Role.LOADED, carrier, leg, wagon.id, row=offer.row)
                        most = math.ceil(demand.tonnes / load)
                        columns[wagon.id] = builder.column(key, upper=most)
                        self.load_t[columns[wagon.id]] = load
        for wagon_id in dict.fromkeys(name for types in self.loaded.values() for name in types):
            self.fleet[wagon_id] = builder.column(Variable(Role.FLEET, carrier, vehicle=wagon_id))
        for leg in self.operator.legs:
            for wagon in leg.wagons:
                if wagon.id in self.fleet:
                    key = Variable(Role.WAGONS, carrier, leg, wagon.id)
                    self.wagons[leg, wagon.id] = builder.column(key)

    def _add_trains(self) -> None:
        builder, carrier = self._builder, self.operator.id
        for leg in self.operator.legs:
            self.trains[leg] = builder.column(Variable(Role.TRAINS, carrier, leg))
            for locomotive in (vehicle.id for vehicle in leg.locomotives):
                key = Variable(Role.HAULS, carrier, leg, locomotive)
                self.hauls[leg, locomotive] = builder.column(key)
                for yard in self.operator.destinations[leg, locomotive]:
                    key = Variable(Role.BOUND_FOR, carrier, leg, locomotive, yard)
                    self.bound_for[leg, locomotive][yard] = builder.column(key)
