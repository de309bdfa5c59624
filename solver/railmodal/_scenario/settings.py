"""The settings that apply to a whole scenario."""

from dataclasses import dataclass
from typing import Annotated

from .columns import choice, flag, number, text
from .rows import Record

_ROBUSTNESS = "How many uncertain {} coefficients may take their worst value at once."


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
        float, number("Road CO₂", "kg/t-km", "The default is illustrative.")
    ] = 0.075
    rail_co2_kg_per_tkm: Annotated[
        float, number("Rail CO₂", "kg/t-km", "The default is illustrative.")
    ] = 0.018

    @property
    def is_illustrative(self) -> bool:
        return self.illustrative or "illustrative" in self.name.casefold()
