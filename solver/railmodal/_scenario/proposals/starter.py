"""What a scenario still lacks before anything can go by rail, and illustrative stock to fill it."""

from dataclasses import replace
from enum import Enum, auto

from ..edits import add_rows, fresh_id, with_products_listed
from ..rows import Carrier, FleetEntry, Load, Locomotive, Wagon
from ..scenario import Scenario

# Illustrative: a bogie wagon and a main-line locomotive, at round prices in euros.
_WAGON = Wagon(id="", length_m=20.0, tare_t=21.0)
_LOAD_T = 50.0
_WAGON_COST_PER_YEAR = 6500.0
_LOCOMOTIVE = Locomotive(id="", max_haul_t=1400.0, cost_per_km=7.0)
_TARIFF_PER_T, _TARIFF_PER_TKM = 5.0, 0.035


class Need(Enum):
    """In the order in which to see to them."""

    TRACKS = auto()
    DEMAND = auto()
    CARRIER = auto()
    TARIFF = auto()
    WAGONS = auto()
    LOADS = auto()
    LOCOMOTIVES = auto()
    FLEET = auto()
    LINES = auto()
    ROUTES = auto()
    COEFFICIENTS = auto()


def still_missing(scenario: Scenario) -> list[Need]:
    met = {
        Need.TRACKS: scenario.tracks,
        Need.DEMAND: scenario.demand,
        Need.CARRIER: scenario.carriers,
        Need.TARIFF: not _without_tariff(scenario),
        Need.WAGONS: scenario.wagons,
        Need.LOADS: scenario.loads,
        Need.LOCOMOTIVES: scenario.locomotives,
        Need.FLEET: scenario.fleet
        and not (_without(scenario, "wagons") or _without(scenario, "locomotives")),
        Need.LINES: scenario.lines,
        Need.ROUTES: scenario.routes,
        Need.COEFFICIENTS: scenario.coefficients,
    }
    return [need for need in Need if not met[need]]


def with_starter_stock(scenario: Scenario) -> Scenario:
    """Adds only what is lacking, for each gauge of the network, and marks the data illustrative."""
    start = scenario
    if not scenario.products:
        scenario = with_products_listed(scenario)
    if not scenario.carriers:
        scenario = add_rows(scenario, "carriers", [Carrier(id="C1", name="Illustrative carrier")])
    if free := _without_tariff(scenario):
        carriers = [
            replace(carrier, tariff_per_t=_TARIFF_PER_T, tariff_per_tkm=_TARIFF_PER_TKM)
            if carrier.id in free
            else carrier
            for carrier in scenario.carriers
        ]
        scenario = scenario.with_rows("carriers", carriers)
    scenario = _with_vehicles(scenario, "wagons", "wagon", _WAGON)
    scenario = _with_vehicles(scenario, "locomotives", "loco", _LOCOMOTIVE)
    carried = {load.product for load in scenario.loads}
    loads = [
        Load(wagon=wagon.id, product=product.id, load_t=_LOAD_T)
        for wagon in scenario.wagons
        for product in scenario.products
        if product.id not in carried or wagon.id not in start.by_id("wagons")
    ]
    fleet = [
        FleetEntry(carrier=carrier, vehicle=vehicle.id, cost_per_year=cost)
        for table, cost in (("wagons", _WAGON_COST_PER_YEAR), ("locomotives", 0.0))
        for carrier in _without(scenario, table)
        for vehicle in scenario.rows(table)
    ]
    scenario = add_rows(add_rows(scenario, "loads", loads), "fleet", fleet)
    return start if scenario == start else scenario.with_settings(illustrative=True)


def _with_vehicles(
    scenario: Scenario, table: str, stem: str, model: Wagon | Locomotive
) -> Scenario:
    for gauge in dict.fromkeys(gauge for track in scenario.tracks for gauge in track.gauges):
        if not any(gauge in vehicle.gauges for vehicle in scenario.rows(table)):
            new_id = fresh_id(scenario, table, f"{stem}-{gauge}")
            scenario = add_rows(scenario, table, [replace(model, id=new_id, gauges=(gauge,))])
    return scenario


def _without(scenario: Scenario, table: str) -> list[str]:
    """The carriers with no vehicle of this table in their fleet."""
    owners = {entry.carrier for entry in scenario.fleet if entry.vehicle in scenario.by_id(table)}
    return [carrier.id for carrier in scenario.carriers if carrier.id not in owners]


def _without_tariff(scenario: Scenario) -> set[str]:
    """A carrier whose routes all have a price needs none."""
    with_routes = {route.carrier for route in scenario.routes}
    unpriced = {route.carrier for route in scenario.routes if route.price is None}
    return {
        carrier.id
        for carrier in scenario.carriers
        if not (carrier.tariff_per_t or carrier.tariff_per_tkm)
        and (carrier.id in unpriced or carrier.id not in with_routes)
    }
