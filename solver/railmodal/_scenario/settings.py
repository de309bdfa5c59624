"""The settings that apply to a whole scenario."""

from dataclasses import dataclass
from typing import Annotated

from .columns import calendar_year, choice, flag, number, text
from .rows import Record

_ROBUSTNESS = "How many uncertain {} coefficients may take their worst value at once."
_EXTERNAL = "Accidents, noise, air pollution and congestion, without climate."


@dataclass(frozen=True, kw_only=True)
class Settings(Record):
    name: Annotated[str, text("Name", "Shown in the window and the report.", cosmetic=True)] = ""
    currency: Annotated[
        str, text("Currency", "The sign shown with prices and costs.", cosmetic=True)
    ] = "€"
    illustrative: Annotated[
        bool,
        flag(
            "Illustrative data",
            "Says in the window and on the report that the data is invented.",
            "yes",
            "no",
            cosmetic=True,
        ),
    ] = False
    effective_hours: Annotated[
        float,
        number("Effective hours", "h/year", "Hours a year that rolling stock runs.", positive=True),
    ] = 5000.0
    slots: Annotated[
        str,
        choice(
            "Slots",
            "Fixed: each line keeps its own slots. Free: carriers compete for track capacity.",
            "fixed",
            "free",
        ),
    ] = "fixed"
    robustness_rail: Annotated[float, number("Rail robustness", "", _ROBUSTNESS.format("rail"))] = (
        0.0
    )
    robustness_road: Annotated[float, number("Road robustness", "", _ROBUSTNESS.format("road"))] = (
        0.0
    )
    cost_markup: Annotated[
        float, number("Cost mark-up", "", "The share added to direct costs: 0.15 adds 15%.")
    ] = 0.0
    idle_share: Annotated[
        float,
        number(
            "Idle share",
            "",
            "The share of a demand row that a loss-making carrier may still carry.",
            maximum=1,
        ),
    ] = 0.0
    limits: Annotated[
        bool,
        flag("Capacity limits", "Off ignores slots and track, yard and fleet limits.", "on", "off"),
    ] = True
    profitability: Annotated[
        bool, flag("Carriers must break even", "Off lets carriers run at a loss.", "on", "off")
    ] = True
    shipment_t: Annotated[
        float,
        number(
            "Shipment", "t", "The shipment that price and CO₂ coefficients refer to.", positive=True
        ),
    ] = 1.0
    road_speed_kmh: Annotated[
        float,
        number("Road speed", "km/h", "For demand rows that give no road time.", positive=True),
    ] = 55.0
    road_co2_kg_per_tkm: Annotated[
        float, number("Road CO₂", "kg/t-km", "If left blank, an illustrative figure.")
    ] = 0.075
    rail_co2_kg_per_tkm: Annotated[
        float, number("Rail CO₂", "kg/t-km", "If left blank, an illustrative figure.")
    ] = 0.018
    services: Annotated[
        str,
        choice(
            "Services",
            "Listed: only the lines and routes in the tables. Automatic: they follow the network.",
            "listed",
            "automatic",
        ),
    ] = "listed"
    max_detour: Annotated[
        float,
        number(
            "Longest detour",
            "",
            "No automatic way is longer than this × the shortest open one.",
            minimum=1,
        ),
    ] = 1.5
    road_detour: Annotated[
        float,
        number("Road detour", "", "A blank lorry distance is this × the great circle.", minimum=1),
    ] = 1.25
    access_terminals: Annotated[
        float,
        number(
            "Terminals in reach",
            "",
            "A zone with no row in the access table reaches this many nearest terminals.",
            whole=True,
        ),
    ] = 3.0
    access_max_km: Annotated[
        float, number("Longest lorry leg", "km", "It reaches none that is farther by lorry.")
    ] = 150.0
    access_per_t: Annotated[
        float,
        number("Lorry leg per tonne", "{currency}/t", "The fixed part of a blank access price."),
    ] = 3.0
    access_per_tkm: Annotated[
        float,
        number("Lorry leg per tonne-km", "{currency}/t-km", "Its part by distance."),
    ] = 0.08
    road_per_t: Annotated[
        float,
        number("Road price per tonne", "{currency}/t", "The fixed part of a blank road price."),
    ] = 0.0
    road_per_tkm: Annotated[
        float, number("Road price per tonne-km", "{currency}/t-km", "Its part by distance.")
    ] = 0.0
    road_charge_per_tkm: Annotated[
        float,
        number(
            "Road charge", "{currency}/t-km", "Added to the price of every lorry km, access too."
        ),
    ] = 0.0
    carbon_price: Annotated[
        float, number("Carbon price", "{currency}/t", "Per tonne of CO₂, on both modes' prices.")
    ] = 0.0
    rail_subsidy_per_tkm: Annotated[
        float,
        number(
            "Rail subsidy",
            "{currency}/t-km",
            "Taken off what the shipper pays. The carrier's revenue stays.",
        ),
    ] = 0.0
    year: Annotated[float | None, calendar_year("Base year", "The year of the demand table.")] = (
        None
    )
    appraisal_years: Annotated[
        float,
        number(
            "Appraisal period",
            "years",
            "Counted from the base year.",
            minimum=1,
            maximum=200,
            whole=True,
            cosmetic=True,
        ),
    ] = 30.0
    discount_rate: Annotated[
        float, number("Discount rate", "", "A year: 0.03 is 3%.", maximum=1, cosmetic=True)
    ] = 0.03
    road_external_per_tkm: Annotated[
        float, number("Road external cost", "{currency}/t-km", _EXTERNAL, cosmetic=True)
    ] = 0.0
    rail_external_per_tkm: Annotated[
        float, number("Rail external cost", "{currency}/t-km", _EXTERNAL, cosmetic=True)
    ] = 0.0
    carbon_value: Annotated[
        float,
        number(
            "Carbon value",
            "{currency}/t",
            "What a tonne of CO₂ costs society. The table carbon_values gives a path instead.",
            cosmetic=True,
        ),
    ] = 0.0

    @property
    def is_illustrative(self) -> bool:
        return self.illustrative or "illustrative" in self.name.casefold()
