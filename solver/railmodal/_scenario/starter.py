"""What a new project starts with, and the same defaults for whatever a scenario lacks."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from enum import Enum, auto
from statistics import median_low
from typing import Any

from .defaults import DEFAULTS, default_cells, default_held
from .deletion import plan_deletion
from .drawing import usual_node_cells
from .edits import add_rows, fresh_id, tidy, with_products_listed
from .lorries import road_price_of
from .rows import STANDARD_GAUGE, Carrier, Coefficient, FleetEntry, Load, Product
from .scenario import Scenario
from .settings import Settings
from .tables import TABLES
from .tariffs import has_tariff

_PRODUCT = Product(id="goods")
_STEMS = {"wagons": "wagon", "locomotives": "loco"}
_TERMS = {
    "price": [("rail", "price_difference")],
    "time": [("rail", "hours"), ("road", "hours")],
    "rail constant": [("rail", "constant")],
}


class Need(Enum):
    CARRIER = auto()
    TARIFF = auto()
    ROLLING_STOCK = auto()
    SERVICES = auto()
    COEFFICIENTS = auto()
    ROAD_PRICES = auto()
    RAIL_COSTS = auto()

    @property
    def keeps_all_on_the_road(self) -> bool:
        return self in (Need.CARRIER, Need.ROLLING_STOCK, Need.SERVICES)


def new_scenario() -> Scenario:
    """With a network and demand added, it can be run."""
    settings = Settings(year=float(date.today().year))
    return with_defaults(Scenario(settings=settings, products=(_PRODUCT,)))


def still_missing(scenario: Scenario) -> list[Need]:
    """What ``with_defaults`` would add."""
    needs = []
    for need, fill in _STEPS.items():
        if (filled := fill(scenario)) is not scenario:
            needs.append(need)
        scenario = filled
    return needs


def rests_on_default_constant(scenario: Scenario) -> bool:
    """Whether the level of rail's share is still the illustrative one: nothing was fitted."""
    constants = [row for row in scenario.coefficients if row.attribute == "constant"]
    return (
        bool(scenario.demand and constants)
        and all(default_held("coefficients", "value", row) for row in constants)
        and not any(row.rail_pivot for row in scenario.demand)
    )


def with_defaults(scenario: Scenario) -> Scenario:
    """Adds only what is lacking."""
    for fill in _STEPS.values():
        scenario = fill(scenario)
    return scenario


def with_what_is_lacking(before: Scenario, imported: Scenario) -> Scenario:
    """After an import. What it brings replaces a new project's stand-ins, which fill the rest."""
    if not _has_default_stock(before):
        return with_loads_for_new_products(before, imported)
    start, wanted = new_scenario(), {row.product for row in imported.demand}
    for table in ("products", "carriers", "wagons", "locomotives", "coefficients"):
        rows, stand_ins = imported.rows(table), before.rows(table)
        untouched = _are_default_vehicles(before, table) or stand_ins == start.rows(table)
        in_use = table == "products" and _PRODUCT.id in wanted
        if untouched and not in_use and any(row not in stand_ins for row in rows):
            gone = [index for index, row in enumerate(rows) if row in stand_ins]
            deletion = plan_deletion(imported, {table: gone})
            if deletion.removed.keys() <= {table, "loads", "fleet"}:
                imported = deletion.result
    # What the project did without before, such as track fees, may be the planner's wish.
    wished = set(still_missing(before)) - {Need.ROLLING_STOCK}
    for need, fill in _STEPS.items():
        imported = imported if need in wished else fill(imported)
    return imported


def with_loads_for_new_products(before: Scenario, after: Scenario) -> Scenario:
    """So that a product does not go by road merely because no wagon is listed for it."""
    if after.products is before.products or len(after.products) <= len(before.products):
        return after
    carried = {load.product for load in after.loads} | before.by_id("products").keys()
    return _with_loads(after, [name for name in after.by_id("products") if name not in carried])


def _with_carrier(scenario: Scenario) -> Scenario:
    """A scenario this bare also gets the default of each setting that it leaves blank."""
    if scenario.carriers:
        return scenario
    blank, own = Settings(), scenario.settings
    cells = {k: v for k, v in default_cells("settings").items() if own.cell(k) == blank.cell(k)}
    return add_rows(
        scenario.with_settings(**cells), "carriers", [Carrier(id="C1", name="Rail carrier")]
    )


def _with_tariffs(scenario: Scenario) -> Scenario:
    """A carrier whose routes all have a price needs none."""
    priced = {route.carrier for route in scenario.routes}
    priced -= {route.carrier for route in scenario.routes if route.price is None}
    cells: dict[str, Any] = default_cells("carriers")
    carriers = tuple(
        c if has_tariff(c) or c.id in priced else replace(c, **cells) for c in scenario.carriers
    )
    return scenario if carriers == scenario.carriers else scenario.with_rows("carriers", carriers)


def _with_rolling_stock(scenario: Scenario) -> Scenario:
    """The default stock follows the gauges and products. A planner's own is left as it is."""
    if not scenario.products and scenario.demand:
        scenario = with_products_listed(scenario)
    for table in _STEMS:
        if not scenario.rows(table) or _are_default_vehicles(scenario, table):
            scenario = _with_vehicles(scenario, table)
    if not scenario.loads or _are_default_vehicles(scenario, "wagons"):
        scenario = _with_loads(scenario, [product.id for product in scenario.products])
    for table in _STEMS:
        owners = {e.carrier for e in scenario.fleet if e.vehicle in scenario.by_id(table)}
        owned = {(entry.carrier, entry.vehicle) for entry in scenario.fleet}
        cost = default_cells("fleet")["cost_per_year"] if table == "wagons" else 0.0
        if fleet := [
            FleetEntry(carrier=carrier.id, vehicle=vehicle.id, cost_per_year=cost)
            for carrier in scenario.carriers
            if carrier.id not in owners or _are_default_vehicles(scenario, table)
            for vehicle in scenario.rows(table)
            if (carrier.id, vehicle.id) not in owned
        ]:
            scenario = add_rows(scenario, "fleet", fleet)
    return scenario


def _with_services(scenario: Scenario) -> Scenario:
    if scenario.routes or scenario.settings.services == "automatic":
        return scenario
    return scenario.with_settings(services="automatic")


def _with_coefficients(scenario: Scenario) -> Scenario:
    if scenario.coefficients:
        return scenario
    rows = []
    for default in (default for default in DEFAULTS if default.table == "coefficients"):
        for mode, attribute in _TERMS[default.row]:
            per = (scenario.settings.shipment_t or 1) if attribute == "price_difference" else 1
            rows.append(
                Coefficient(
                    name=default.row,
                    mode=mode,
                    attribute=attribute,
                    value=tidy(default.value / per),
                    deviation=tidy((default.value - default.low) / per),
                    uncertain=attribute != "constant",
                )
            )
    return scenario.with_rows("coefficients", rows)


def _with_road_prices(scenario: Scenario) -> Scenario:
    settings = scenario.settings
    weighed = any(row.attribute.startswith("price") for row in scenario.coefficients)
    if settings.road_per_t or settings.road_per_tkm or not weighed:
        return scenario
    if all(road_price_of(scenario, row) for row in scenario.demand):
        return scenario
    rates = default_cells("settings")
    return scenario.with_settings(**{k: rates[k] for k in ("road_per_t", "road_per_tkm")})


def _with_rail_costs(scenario: Scenario) -> Scenario:
    """Where prices follow costs, a network with no fees or yard costs makes rail too cheap."""
    if not any(carrier.tariff_cost_factor for carrier in scenario.carriers):
        return scenario
    if scenario.tracks and not any(t.fee_per_km or t.fee_per_train for t in scenario.tracks):
        cells: dict[str, Any] = default_cells("tracks")
        scenario = scenario.with_rows("tracks", (replace(t, **cells) for t in scenario.tracks))
    yards = [node for node in scenario.nodes if node.kind != "junction"]
    if yards and not any(n.formation_cost or n.breakup_cost or n.handling_per_t for n in yards):
        usual = {kind: usual_node_cells(Scenario(), kind) for kind in ("terminal", "yard")}
        nodes = (
            replace(n, **{k: getattr(n, k) or v for k, v in usual.get(n.kind, {}).items()})
            for n in scenario.nodes
        )
        scenario = scenario.with_rows("nodes", nodes)
    return scenario


_STEPS: dict[Need, Callable[[Scenario], Scenario]] = {
    Need.CARRIER: _with_carrier,
    Need.TARIFF: _with_tariffs,
    Need.ROLLING_STOCK: _with_rolling_stock,
    Need.SERVICES: _with_services,
    Need.COEFFICIENTS: _with_coefficients,
    Need.ROAD_PRICES: _with_road_prices,
    Need.RAIL_COSTS: _with_rail_costs,
}
"""Each returns the very scenario that it was given if nothing is lacking."""


def _has_default_stock(scenario: Scenario) -> bool:
    return any(_are_default_vehicles(scenario, table) for table in _STEMS)


def _are_default_vehicles(scenario: Scenario, table: str) -> bool:
    cells, rows = default_cells(table).items(), scenario.rows(table)
    return (
        table in _STEMS
        and bool(rows)
        and all(row.cell(name) == value for row in rows for name, value in cells)
    )


def _with_vehicles(scenario: Scenario, table: str) -> Scenario:
    """One type for each gauge."""
    gauges = dict.fromkeys(gauge for track in scenario.tracks for gauge in track.gauges)
    for gauge in gauges or STANDARD_GAUGE:
        if not any(gauge in vehicle.gauges for vehicle in scenario.rows(table)):
            new_id = fresh_id(scenario, table, f"{_STEMS[table]}-{gauge}")
            vehicle = TABLES[table].row_type(id=new_id, gauges=(gauge,), **default_cells(table))
            scenario = add_rows(scenario, table, [vehicle])
    return scenario


def _with_loads(scenario: Scenario, products: list[str]) -> Scenario:
    """On each gauge, in the wagon that carries most products, at that wagon's usual load."""
    held = {w.id: [x.load_t for x in scenario.loads if x.wagon == w.id] for w in scenario.wagons}
    versatile = sorted(scenario.wagons, key=lambda wagon: -len(held[wagon.id]))
    wagons = {gauge: wagon.id for wagon in reversed(versatile) for gauge in wagon.gauges}
    present, default = {(x.wagon, x.product) for x in scenario.loads}, default_cells("loads")
    loads = [
        Load(wagon=wagon, product=product, load_t=median_low(held[wagon] or [default["load_t"]]))
        for wagon in sorted(set(wagons.values()))
        for product in products
        if product and (wagon, product) not in present
    ]
    return add_rows(scenario, "loads", loads) if loads else scenario
