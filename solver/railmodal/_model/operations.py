"""The constraints that tie each carrier's tonnes, wagons and trains together."""

import numpy as np

from .program import Indexes, RowBuilder, named
from .variables import Variables


def add_operations(rows: RowBuilder, own: Variables) -> None:
    for family in (
        _goods_fit_wagons,
        _loaded_within_total,
        _wagons_return,
        _train_length,
        _train_weight,
        _train_totals,
        _fleet_covers_wagon_hours,
    ):
        family(rows, own)


def add_demand(rows: RowBuilder, own: Variables) -> Indexes:
    """(1a) Σ_r h_r ≤ χ, for each market."""
    model = own.model
    markets = rows.add(model.market_keys, upper=model.tonnes)
    rows.enter(markets[model.offer_market], own.tonnes, 1.0)
    return markets


def add_through_room(rows: RowBuilder, own: Variables) -> Indexes:
    """(12), (13) Through trains are some of each haul's trains; the others run that leg alone."""
    hauls = rows.add(own.model.network.haul_keys)
    rows.enter(hauls, own.hauls, -1.0)
    return hauls


def _goods_fit_wagons(rows: RowBuilder, own: Variables) -> None:
    """(5) Σ_r h_r ≤ Σ_v α^v f^v, for each cargo.

    No wagon takes more than its demand row has. Otherwise a few kilograms would ride in a sliver
    of a wagon that an engine takes for 0.
    """
    cargo_of, holds = own.load_cargo[own.own_column], own.load_t[own.own_column]
    if own.by_row:
        holds = np.minimum(holds, own.model.tonnes[own.cargo_goods[cargo_of]])
    cargoes, row_of = np.unique(cargo_of), np.full(len(own.cargo_leg), -1)
    row_of[cargoes] = rows.add(own.cargo_keys[cargoes])
    rows.enter(row_of[own.step_cargo], own.model.step_offer, 1.0)
    rows.enter(row_of[cargo_of], own.loaded, -holds)


def _loaded_within_total(rows: RowBuilder, own: Variables) -> None:
    """(6) Σ_ω f^v,ω ≤ F^v, for each leg and wagon type."""
    stocks = rows.add(own.stock_keys)
    loads, columns, factors = own.loading
    rows.enter(stocks[own.load_stock[loads]], columns, factors)
    rows.enter(stocks, own.wagons, -1.0)


def _wagons_return(rows: RowBuilder, own: Variables) -> None:
    """(7) Σ F^v into a yard = Σ F^v out of it."""
    network = own.model.network
    yards = np.append(network.start[own.stock_leg], network.end[own.stock_leg])
    places, row_of = np.unique(
        np.tile(own.stock_fleet, 2) * len(network.yards) + yards, return_inverse=True
    )
    fleet, yard = np.divmod(places, max(1, len(network.yards)))
    balances = rows.add(named("return", own.fleet_keys[fleet], network.yard_keys[yard]), lower=0)
    rows.enter(balances[row_of], np.tile(own.wagons, 2), np.repeat([-1.0, 1.0], len(own.wagons)))


def _train_length(rows: RowBuilder, own: Variables) -> None:
    """(8) Σ_v ℓ^v F^v ≤ ℓ̄ Σ_k m^k, for each leg."""
    network = own.model.network
    legs = rows.add(named("length", network.leg_keys))
    rows.enter(legs[own.stock_leg], own.wagons, network.wagon_m[own.stock_wagon])
    rows.enter(legs[network.haul_leg], own.hauls, -network.length_m[network.haul_leg])


def _train_weight(rows: RowBuilder, own: Variables) -> None:
    """(9) Σ_v (tare^v F^v + Σ_ω α^v f^v,ω) ≤ Σ_k ᾱ^k m^k, for each leg."""
    network = own.model.network
    legs = rows.add(named("weight", network.leg_keys))
    loads, columns, factors = own.loading
    rows.enter(legs[own.load_leg[loads]], columns, factors * own.load_t[loads])
    rows.enter(legs[own.stock_leg], own.wagons, network.tare_t[own.stock_wagon])
    rows.enter(legs[network.haul_leg], own.hauls, -network.haul_t)


def _train_totals(rows: RowBuilder, own: Variables) -> None:
    """A leg's trains are Σ_k m^k."""
    network = own.model.network
    row_of = np.full(len(network.legs), -1)
    row_of[own.mixed_legs] = rows.add(named("total", network.leg_keys[own.mixed_legs]), lower=0)
    rows.enter(row_of[network.haul_leg], own.hauls, 1.0)
    rows.enter(row_of[own.mixed_legs], own.trains, -1.0)


def _fleet_covers_wagon_hours(rows: RowBuilder, own: Variables) -> None:
    """(15) Σ_ρ t_ρ F^v ≤ T̄ λ^v."""
    fleets = rows.add(own.fleet_keys)
    rows.enter(fleets[own.stock_fleet], own.wagons, own.model.network.hours[own.stock_leg])
    rows.enter(fleets, own.fleet, -own.model.scenario.settings.effective_hours)
