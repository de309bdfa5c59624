"""The kinds of variant that the New variant dialog offers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject

from railmodal import Scenario
from railmodal._scenario import (
    Changes,
    close_track,
    free_slots,
    longer_trains,
    monopoly,
    row_name,
    scale_demand,
    scale_road_prices,
    shortest,
)

from ...formatting import number


@dataclass(frozen=True)
class Amount:
    label: str
    unit: str
    default: float
    lowest: float
    highest: float


@dataclass(frozen=True)
class Recipe:
    title: str
    explanation: str
    name: Callable[[Scenario, Any], str]
    changes: Callable[[Scenario, Any], Changes]
    """Both take the scenario to start from, and the amount or the track's id."""
    amount: Amount | None = None
    needs_track: bool = False


class Recipes(QObject):
    def by_key(self) -> dict[str, Recipe]:
        per_cent = Amount(self.tr("Change"), "%", 10, -100, 1000)
        return {
            "blank": Recipe(
                self.tr("Your own changes"),
                self.tr(
                    "Starts as a copy. While it is the chosen scenario, whatever you edit on "
                    "any page changes only this variant."
                ),
                lambda *_: self.tr("Variant"),
                lambda *_: (),
            ),
            "close": Recipe(
                self.tr("Close a track"),
                self.tr(
                    "No train runs over the track. Goods move to other routes where the scenario "
                    "has some, and otherwise to the road."
                ),
                lambda scenario, track: self.tr("Close {0}").format(
                    row_name(scenario, "tracks", (track,))
                ),
                lambda _, track: close_track(track),
                needs_track=True,
            ),
            "length": Recipe(
                self.tr("740 m trains"),
                self.tr(
                    "Every track takes trains of at least this length. Limits on a train's "
                    "weight stay as they are."
                ),
                lambda _, metres: self.tr("{0} m trains").format(shortest(metres, number)),
                lambda _, metres: longer_trains(metres),
                Amount(self.tr("Length"), "m", 740, 100, 5000),
            ),
            "slots": Recipe(
                self.tr("Free slots"),
                self.tr("Carriers keep no slots of their own and compete for track capacity."),
                lambda *_: self.tr("Free slots"),
                lambda *_: free_slots(),
            ),
            "monopoly": Recipe(
                self.tr("Monopoly"),
                self.tr(
                    "One carrier takes over every line, route and vehicle, and is free to use all "
                    "track capacity. Prices stay as they are."
                ),
                lambda *_: self.tr("Monopoly"),
                lambda *_: monopoly(),
            ),
            "demand": Recipe(
                self.tr("Scale demand"),
                self.tr("The tonnes of every demand row grow or shrink in proportion."),
                lambda _, change: self.tr("Demand {0}").format(_signed(change)),
                lambda scenario, change: scale_demand(scenario, (100 + change) / 100),
                per_cent,
            ),
            "road": Recipe(
                self.tr("Change road prices"),
                self.tr(
                    "Every road price rises or falls in proportion, as with a toll or a fuel tax. "
                    "It moves only the products that a price coefficient applies to."
                ),
                lambda _, change: self.tr("Road prices {0}").format(_signed(change)),
                lambda _, change: scale_road_prices((100 + change) / 100),
                per_cent,
            ),
        }


def _signed(per_cent: float) -> str:
    return f"{'−' if per_cent < 0 else '+'}{shortest(abs(per_cent), number)}%"
