"""The kinds of variant that the New variant dialog offers."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject

from railmodal import Scenario
from railmodal._scenario import (
    Changes,
    InYear,
    SetSetting,
    close_track,
    free_slots,
    longer_trains,
    monopoly,
    row_name,
    scale_demand,
    scale_road_prices,
    scale_speeds,
    scale_track_fees,
    set_track_capacity,
    shortest,
)
from railmodal._wording import listed

from ...formatting import number


@dataclass(frozen=True)
class Amount:
    label: str
    unit: str
    default: float
    lowest: float
    highest: float
    decimals: int = 1
    step: float = 1


@dataclass(frozen=True)
class Asked:
    start: Scenario
    amount: float
    track_id: str

    @property
    def factor(self) -> float:
        """For an amount in per cent."""
        return (100 + self.amount) / 100

    @property
    def track(self) -> str:
        return row_name(self.start, "tracks", (self.track_id,))

    def money(self, per: str) -> str:
        return f"{shortest(self.amount, number)} {self.start.settings.currency}/{per}"


@dataclass(frozen=True)
class Recipe:
    title: str
    explanation: str
    name: Callable[[Asked], str]
    changes: Callable[[Asked], Changes] = lambda _: ()
    amount: Amount | None = None
    needs_track: bool = False
    tool: str = ""
    """The Network page's tool, for a variant that is drawn."""
    caution: Callable[[Asked], str] = lambda _: ""
    """Why it will move less than the planner may expect."""


class Recipes(QObject):
    def by_key(self) -> dict[str, Recipe]:
        own = Recipe(
            self.tr("Your own changes"),
            self.tr(
                "Starts as a copy. While it is the chosen scenario, whatever you edit on "
                "any page changes only this variant."
            ),
            lambda _: self.tr("Variant"),
        )
        return {"blank": own, **self._network(), **self._prices(), **self._market()}

    def _network(self) -> dict[str, Recipe]:
        return {
            "close": Recipe(
                self.tr("Close a track"),
                self.tr(
                    "No train runs over the track. Trains go round it where they can, and the "
                    "rest of its goods go by road."
                ),
                lambda asked: self.tr("Close {0}").format(asked.track),
                lambda asked: close_track(asked.track_id),
                needs_track=True,
            ),
            "capacity": Recipe(
                self.tr("Upgrade a track"),
                self.tr("The track takes more trains, as with a second track or new signals."),
                lambda asked: self.tr("Upgrade {0}").format(asked.track),
                lambda asked: set_track_capacity(asked.track_id, asked.amount),
                Amount(self.tr("Capacity"), self.tr("trains/year"), 1000, 1, 1e6, 0, 100),
                needs_track=True,
                caution=self._unlimited_track,
            ),
            "link": Recipe(
                self.tr("Build a link"),
                self.tr(
                    "Click its two ends on the map. It gets the speed, limits and fee that are "
                    "usual in this network, which you can then change."
                ),
                lambda _: self.tr("New link"),
                tool="track",
            ),
            "terminal": Recipe(
                self.tr("Build a terminal"),
                self.tr(
                    "Click its place on the map, on a track or near one. Lorries bring goods to "
                    "it from the zones around."
                ),
                lambda _: self.tr("New terminal"),
                tool="terminal",
                caution=self._no_zones,
            ),
            "length": Recipe(
                self.tr("740 m trains"),
                self.tr(
                    "Every track takes trains of at least this length. Limits on a train's "
                    "weight stay as they are."
                ),
                lambda asked: self.tr("{0} m trains").format(shortest(asked.amount, number)),
                lambda asked: longer_trains(asked.amount),
                Amount(self.tr("Length"), "m", 740, 100, 5000, 0, 10),
            ),
            "speed": Recipe(
                self.tr("Faster trains"),
                self.tr("The mean speed on every track rises in proportion."),
                lambda asked: self.tr("Speed {0}").format(_signed(asked.amount)),
                lambda asked: scale_speeds(asked.factor),
                Amount(self.tr("Change"), "%", 20, -90, 1000),
            ),
        }

    def _prices(self) -> dict[str, Recipe]:
        return {
            "charge": Recipe(
                self.tr("Road charge"),
                self.tr("A toll on every lorry kilometre, to and from terminals too."),
                lambda asked: self.tr("Road charge {0}").format(asked.money("t-km")),
                lambda asked: (SetSetting("road_charge_per_tkm", asked.amount),),
                Amount(self.tr("Charge"), "{currency}/t-km", 0.02, 0, 1000, 3, 0.005),
                caution=self._no_price_coefficient,
            ),
            "carbon": Recipe(
                self.tr("Carbon price"),
                self.tr("Shippers pay for each tonne of CO₂, by road and by rail."),
                lambda asked: self.tr("Carbon price {0}").format(asked.money("t")),
                lambda asked: (SetSetting("carbon_price", asked.amount),),
                Amount(self.tr("Price"), "{currency}/t", 100, 0, 1e6, 0, 10),
                caution=self._no_price_coefficient,
            ),
            "subsidy": Recipe(
                self.tr("Rail subsidy"),
                self.tr("The state pays this part of the shipper's bill for rail."),
                lambda asked: self.tr("Rail subsidy {0}").format(asked.money("t-km")),
                lambda asked: (SetSetting("rail_subsidy_per_tkm", asked.amount),),
                Amount(self.tr("Subsidy"), "{currency}/t-km", 0.005, 0, 1000, 3, 0.001),
                caution=self._no_price_coefficient,
            ),
            "fees": Recipe(
                self.tr("Change track fees"),
                self.tr("Every track's fees rise or fall in proportion."),
                lambda asked: self.tr("Track fees {0}").format(_signed(asked.amount)),
                lambda asked: scale_track_fees(asked.start, asked.factor),
                Amount(self.tr("Change"), "%", -50, -100, 1000),
                caution=lambda asked: (
                    self._fixed_prices(asked) or self._no_price_coefficient(asked)
                ),
            ),
            "road": Recipe(
                self.tr("Change road prices"),
                self.tr("Every road price rises or falls in proportion, as with dearer fuel."),
                lambda asked: self.tr("Road prices {0}").format(_signed(asked.amount)),
                lambda asked: scale_road_prices(asked.factor),
                Amount(self.tr("Change"), "%", 10, -100, 1000),
                caution=self._no_price_coefficient,
            ),
        }

    def _market(self) -> dict[str, Recipe]:
        return {
            "demand": Recipe(
                self.tr("Scale demand"),
                self.tr("The tonnes of every demand row grow or shrink in proportion."),
                lambda asked: self.tr("Demand {0}").format(_signed(asked.amount)),
                lambda asked: scale_demand(asked.start, asked.factor),
                Amount(self.tr("Change"), "%", 10, -100, 1000),
            ),
            "year": Recipe(
                self.tr("A later year"),
                self.tr("Demand grows as the Growth tab of the Demand page says."),
                lambda asked: self.tr("Year {0}").format(round(asked.amount)),
                lambda asked: (InYear(asked.amount),),
                Amount(self.tr("Year"), "", 2040, 1900, 2200, 0),
                caution=self._no_growth,
            ),
            "slots": Recipe(
                self.tr("Free slots"),
                self.tr("Carriers keep no slots of their own and compete for track capacity."),
                lambda _: self.tr("Free slots"),
                lambda _: free_slots(),
            ),
            "monopoly": Recipe(
                self.tr("Monopoly"),
                self.tr(
                    "One carrier takes over every line, route and vehicle, and is free to use all "
                    "track capacity. Prices stay as they are."
                ),
                lambda _: self.tr("Monopoly"),
                lambda _: monopoly(),
            ),
        }

    def _unlimited_track(self, asked: Asked) -> str:
        unlimited = asked.start.by_id("tracks")[asked.track_id].capacity is None
        return self.tr("This track has no limit today, so this can only lose.") if unlimited else ""

    def _no_zones(self, asked: Asked) -> str:
        text = self.tr("There are no zones, so only demand that you enter for it can use it.")
        return "" if asked.start.zones else text

    def _no_growth(self, asked: Asked) -> str:
        return "" if asked.start.growth else self.tr("No growth is given, so nothing will change.")

    def _fixed_prices(self, asked: Asked) -> str:
        if any(carrier.tariff_cost_factor for carrier in asked.start.carriers):
            return ""
        return self.tr("No carrier's tariff follows its costs, so shippers will not feel this.")

    def _no_price_coefficient(self, asked: Asked) -> str:
        priced = [
            c for c in asked.start.coefficients if c.attribute.startswith("price") and c.value
        ]
        deaf = [
            product.name or product.id
            for product in asked.start.products
            if not any(product.id in c.products or not c.products for c in priced)
        ]
        text = self.tr("These products have no price coefficient, and will not respond: {0}.")
        return text.format(listed(deaf)) if deaf else ""


def _signed(per_cent: float) -> str:
    return f"{'−' if per_cent < 0 else '+'}{shortest(abs(per_cent), number)}%"
