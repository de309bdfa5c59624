"""The constraints that tie one carrier's tonnes, wagons and trains together."""

from collections import defaultdict

from .operator import Leg
from .program import ProgramBuilder
from .variables import CarrierVariables

_Sum = list[tuple[int, float]]


def add_operations(builder: ProgramBuilder, own: CarrierVariables) -> None:
    for family in (
        _goods_fit_wagons,
        _loaded_within_total,
        _wagons_return,
        _train_length,
        _train_weight,
        _train_totals,
        _trains_are_formed,
        _fleet_covers_wagon_hours,
    ):
        family(builder, own)


def _goods_fit_wagons(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(5) Σ_r h_r ≤ Σ_v α^v f^v, for each leg and demand row.

    No wagon takes more than the row has. Otherwise a few kilograms would ride in a sliver of a
    wagon that an engine takes for 0.
    """
    carried: dict[tuple[Leg, int], _Sum] = defaultdict(list)
    for offer, column in own.tonnes.items():
        for leg in offer.legs:
            carried[leg, offer.row].append((column, 1.0))
    for key, columns in own.loaded.items():
        tonnes = own.scenario.demand[key[1]].tonnes
        room = [(column, -min(own.load_t[column], tonnes)) for column in columns.values()]
        builder.row(carried[key] + room, upper=0)


def _loaded_within_total(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(6) Σ_ω f^v,ω ≤ F^v, for each leg and wagon type."""
    loaded: dict[tuple[Leg, str], _Sum] = defaultdict(list)
    for (leg, _), columns in own.loaded.items():
        for wagon, column in columns.items():
            loaded[leg, wagon].append((column, 1.0))
    for key, terms in loaded.items():
        builder.row([*terms, (own.wagons[key], -1.0)], upper=0)


def _wagons_return(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(7) Σ F^v into a yard = Σ F^v out of it."""
    balance: dict[tuple[str, str], _Sum] = defaultdict(list)
    for (leg, wagon), column in own.wagons.items():
        balance[leg.start, wagon].append((column, -1.0))
        balance[leg.end, wagon].append((column, 1.0))
    for terms in balance.values():
        builder.row(terms, lower=0, upper=0)


def _train_length(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(8) Σ_v ℓ^v F^v ≤ ℓ̄ Σ_k m^k, for each leg."""
    for leg, trains in own.trains.items():
        wagons = [(own.wagons[leg, v.id], v.length_m) for v in leg.wagons if v.id in own.fleet]
        builder.row([*wagons, (trains, -leg.facts.max_train_length_m)], upper=0)


def _train_weight(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(9) Σ_v (tare^v F^v + Σ_ω α^v f^v,ω) ≤ Σ_k ᾱ^k m^k, for each leg."""
    loads: dict[Leg, _Sum] = defaultdict(list)
    for (leg, _), columns in own.loaded.items():
        loads[leg] += [(column, own.load_t[column]) for column in columns.values()]
    for leg in own.trains:
        tares = [(own.wagons[leg, v.id], v.tare_t) for v in leg.wagons if v.id in own.fleet]
        hauls = [(own.hauls[leg, k.id], -leg.facts.haul_t(k)) for k in leg.locomotives]
        builder.row(tares + loads[leg] + hauls, upper=0)


def _train_totals(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(12) m^k = Σ_i m_i^k, and the leg's trains are Σ_k m^k."""
    for key, total in own.hauls.items():
        parts = [(column, 1.0) for column in own.bound_for[key].values()]
        builder.row([*parts, (total, -1.0)], lower=0, upper=0)
    for leg, total in own.trains.items():
        parts = [(own.hauls[leg, k.id], 1.0) for k in leg.locomotives]
        builder.row([*parts, (total, -1.0)], lower=0, upper=0)


def _trains_are_formed(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(13) θ = trains leaving a yard for i − trains arriving for i ≥ 0."""
    for terms in own.formations().values():
        if any(sign < 0 for _, sign in terms):
            builder.row(terms, lower=0)


def _fleet_covers_wagon_hours(builder: ProgramBuilder, own: CarrierVariables) -> None:
    """(15) Σ_ρ t_ρ F^v ≤ T̄ λ^v."""
    hours: dict[str, _Sum] = defaultdict(list)
    for (leg, wagon), column in own.wagons.items():
        hours[wagon].append((column, leg.facts.hours))
    for wagon, terms in hours.items():
        builder.row([*terms, (own.fleet[wagon], -own.scenario.settings.effective_hours)], upper=0)
