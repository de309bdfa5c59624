"""Figures far outside what is usual. The bounds are judgements, wide enough for any real case."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from statistics import median, median_low

from ..columns import Column
from ..findings import Finding
from ..lorries import lorry_km
from ..scenario import Scenario
from ..settings import Settings
from ..tables import TABLES
from .doubt import doubt, figure, subject

_LIKE_THE_EURO = {"€", "eur", "euro", "euros", "£", "gbp", "chf", "usd", "us$"}
_LOADING_KM = 80
"""The fixed part of a price is worth about this distance."""
_A_TONNE = "Is it for a lorry, a wagon or a container, or in cents? Enter it for a tonne."
_A_SHARE = "Enter a share, such as 0.05 for 5%."
_HOURS = "Check that it is in hours."


@dataclass(frozen=True)
class _Usual:
    table: str
    column: str
    low: float
    high: float
    hint: str = ""
    typical_euros: float | None = None
    """For money, whose bounds are in euros. 0 where it says nothing about the currency."""


_ROAD_PRICE = _Usual("demand", "road_price", 0.012, 0.45, _A_TONNE, 0.06)
_RAIL_PRICE = _Usual("routes", "price", 0.004, 0.4, _A_TONNE, 0.045)
_LEG_PRICE = _Usual("access", "price_per_t", 0, 0.6, _A_TONNE, 0)
_ROAD_HOURS = _Usual("demand", "road_hours", 1 / 200, 1 / 5, _HOURS)
_USUAL = (
    _Usual("tracks", "speed_kmh", 5, 170, "Enter the mean speed of a freight train, in km/h."),
    _Usual("tracks", "max_train_length_m", 80, 5_000),
    _Usual("tracks", "max_train_weight_t", 150, 50_000),
    _Usual("tracks", "fee_per_km", 0.02, 40, "Enter it for a whole train and one km.", 2),
    _Usual("tracks", "fee_per_train", 0, 30_000, "Enter it for one train.", 0),
    _Usual("nodes", "formation_cost", 0, 10_000, "", 300),
    _Usual("nodes", "breakup_cost", 0, 10_000, "", 0),
    _Usual("nodes", "handling_per_t", 0, 35, _A_TONNE, 4),
    _Usual("nodes", "handling_h", 0, 100, _HOURS),
    _Usual("nodes", "throughput_t", 1_000, math.inf, "Enter tonnes a year, not thousands."),
    _Usual("wagons", "length_m", 5, 120),
    _Usual("wagons", "tare_t", 4, 150),
    _Usual("loads", "load_t", 3, 250, "Enter the tonnes in one wagon."),
    _Usual("locomotives", "max_haul_t", 150, 50_000, "Enter the weight of the train it pulls."),
    _Usual("locomotives", "cost_per_km", 0.5, 60, "", 7),
    _Usual("fleet", "cost_per_year", 300, 1_500_000, "Enter it for a year, not a day.", 6_500),
    _Usual("carriers", "tariff_per_t", 0, 80, _A_TONNE, 0),
    _Usual("carriers", "tariff_per_tkm", 0.003, 0.4, _A_TONNE, 0.035),
    _Usual("carriers", "tariff_cost_factor", 0.5, 8, "Enter a multiple, such as 2.4."),
    _Usual("lines", "layover_h", 0, 100, _HOURS),
    _Usual("access", "hours", 0, 48, _HOURS),
    _Usual("demand", "tonnes", 0, 3e8, "Check that it is in tonnes, not kg or tonne-km."),
    _Usual("settings", "cost_markup", 0, 1, _A_SHARE),
    _Usual("settings", "shipment_t", 0.01, 5_000, "Enter tonnes, not kg."),
    _Usual("settings", "effective_hours", 500, 8_784, "Enter hours a year."),
    _Usual("settings", "road_speed_kmh", 15, 110),
    _Usual("settings", "road_detour", 1, 3, "Enter a multiple, such as 1.25."),
    _Usual("settings", "road_co2_kg_per_tkm", 0.005, 1, "Enter kg for a tonne, not g."),
    _Usual("settings", "rail_co2_kg_per_tkm", 0, 0.3, "Enter kg for a tonne, not g."),
    _Usual("settings", "road_per_t", 0, 50, _A_TONNE, 0),
    _Usual("settings", "road_per_tkm", 0.012, 0.45, _A_TONNE, 0.065),
    _Usual("settings", "access_per_t", 0, 40, _A_TONNE, 0),
    _Usual("settings", "access_per_tkm", 0, 0.7, _A_TONNE, 0),
    _Usual("settings", "road_charge_per_tkm", 0, 0.15, _A_TONNE, 0),
    _Usual("settings", "rail_subsidy_per_tkm", 0, 0.15, _A_TONNE, 0),
    _Usual("settings", "carbon_price", 1, 3_000, "Enter it for a tonne of CO₂.", 0),
    _Usual("settings", "road_external_per_tkm", 0, 0.4, _A_TONNE, 0),
    _Usual("settings", "rail_external_per_tkm", 0, 0.2, _A_TONNE, 0),
    _Usual("settings", "carbon_value", 1, 5_000, "Enter it for a tonne of CO₂.", 0),
    _Usual("settings", "discount_rate", 0, 0.2, _A_SHARE),
    _Usual("carbon_values", "value", 1, 5_000, "Enter it for a tonne of CO₂.", 0),
    _Usual("growth", "factor", 0.1, 15, "Enter a multiple, such as 1.2 for 20% more."),
)


@dataclass(frozen=True)
class _Values:
    usual: _Usual
    values: Sequence[float | None]
    """By row, as the bounds are meant; None or 0 where there is nothing to judge."""
    km: Sequence[float | None] = ()
    """By row, where the values are for one km of this distance and of ``_LOADING_KM``."""

    @property
    def stated(self) -> list[float]:
        return [value for value in self.values if value and 0 < value < math.inf]


def unusual_values(scenario: Scenario, doubted_flows: set[int]) -> Iterator[Finding]:
    """The demand rows in ``doubted_flows`` have no distance that a price can be held against."""
    columns = [*_by_distance(scenario, doubted_flows)]
    for usual in _USUAL:
        rows = [scenario.settings] if usual.table == "settings" else scenario.rows(usual.table)
        columns.append(_Values(usual, list(map(attrgetter(usual.column), rows))))
    rate = _rate(scenario.settings, columns)
    for column in columns:
        usual = column.usual
        if usual.typical_euros is not None:
            if rate is None:
                continue
            usual = replace(usual, low=usual.low * rate, high=usual.high * rate)
        stated = column.stated
        for is_high, worst in ((False, min(stated, default=0)), (True, max(stated, default=0))):
            low, high = (usual.high, math.inf) if is_high else (0, usual.low)
            if low < worst < high:
                found = [i for i, value in enumerate(column.values) if value and low < value < high]
                yield _finding(scenario, replace(column, usual=usual), found, is_high)


def _by_distance(scenario: Scenario, doubted: set[int]) -> Iterator[_Values]:
    demand = scenario.demand
    blank = {(row.origin, row.destination) for row in demand if row.road_km is None}
    by_map = {pair: lorry_km(scenario, *pair) for pair in blank}
    km = [by_map[r.origin, r.destination] if r.road_km is None else r.road_km for r in demand]
    for index in doubted:
        km[index] = None
    by_pair = {}
    if scenario.routes:
        by_pair = dict(zip(map(attrgetter("origin", "destination"), demand), km, strict=True))
    for usual, distances in (
        (_ROAD_PRICE, km),
        (_ROAD_HOURS, km),
        (_RAIL_PRICE, [by_pair.get((row.origin, row.destination)) for row in scenario.routes]),
        (_LEG_PRICE, [row.km for row in scenario.access]),
    ):
        cells = map(attrgetter(usual.column), scenario.rows(usual.table))
        values = [
            cell / (far + _LOADING_KM) if cell and far and far > 0 else None
            for cell, far in zip(cells, distances, strict=True)
        ]
        if usual is _ROAD_HOURS:  # A short trip may well take no time to speak of.
            pairs = zip(values, distances, strict=True)
            values = [value if far and far > 2 * _LOADING_KM else None for value, far in pairs]
        yield _Values(usual, values, distances)


def _rate(settings: Settings, columns: Sequence[_Values]) -> float | None:
    """What a euro is worth. For another currency, the scenario's own kinds of price tell it."""
    if settings.currency.strip().casefold() in _LIKE_THE_EURO:
        return 1.0
    rates = [
        median(stated) / column.usual.typical_euros
        for column in columns
        if column.usual.typical_euros and (stated := column.stated)
    ]
    return median_low(rates) if rates else None


def _finding(scenario: Scenario, column: _Values, rows: list[int], is_high: bool) -> Finding:
    usual, index = column.usual, rows[0]
    is_setting = usual.table == "settings"
    record = scenario.settings if is_setting else scenario.rows(usual.table)[index]
    declared: Column | None = (Settings if is_setting else TABLES[usual.table].row_type).column(
        usual.column
    )
    assert declared is not None
    unit = declared.unit.replace("{currency}", scenario.settings.currency[:20])
    owner = "" if is_setting else f" of {subject(scenario, usual.table, index)}"
    label = declared.label[:1].lower() + declared.label[1:]
    bound, distance = usual.high if is_high else usual.low, ""
    if column.km and (km := column.km[index]):
        bound, distance = bound * (km + _LOADING_KM), f" for {figure(km)} km"
    cause = (
        f"the {label}{owner} is {figure(getattr(record, usual.column))} {unit}".rstrip()
        + f", and {'more' if is_high else 'less'} than {figure(float(f'{bound:.2g}'))} "
        + f"is very unusual{distance}"
    )
    remedy = usual.hint or "Check its unit and its decimal mark."
    if usual.hint == _A_TONNE and not is_high:
        remedy = "Check its unit and its decimal mark."
    if usual.typical_euros is not None:
        remedy += " All money must be in the currency that the settings name."
    return doubt(scenario, usual.table, usual.column, rows, cause, remedy)
