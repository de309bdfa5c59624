"""The levers that act on a whole scenario. A new one is a method here and a line in ``all``."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QObject

from railmodal import Scenario
from railmodal._scenario import (
    Changes,
    InYear,
    RaiseColumn,
    ScaleColumn,
    SetSetting,
    longer_trains,
    road_km_of,
    road_price_of,
    scale_demand,
    shortest,
)

from ....formatting import number
from .question import Move, Moves, Question

_USUAL_ROAD_RATE = 0.09
"""Euros a tonne-km: the sliders' ranges suit this, and grow tenfold for a tenfold rate."""
_SAMPLED_ROWS = 200
_RAIL_PRICES = (
    ("routes", "price"),
    *(("carriers", name) for name in ("tariff_per_t", "tariff_per_tkm", "tariff_cost_factor")),
)
_FEES = (("tracks", "fee_per_km"), ("tracks", "fee_per_train"))


@dataclass(frozen=True)
class Lever:
    label: str
    stops: Sequence[float]
    """The values that its slider can take, in order."""
    text: Callable[[float], str]
    moves: Callable[[float], Moves]
    value_in: Callable[[Question], float]
    help: str
    obstacle: str = ""
    """In a few words, why it cannot act; ``help`` then gives the remedy."""


def signed_percent(change: float) -> str:
    return f"{'−' if change < 0 else '+'}{shortest(abs(change), number)}%"


class Levers(QObject):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self._scenario, self._currency = scenario, scenario.settings.currency
        self._money = _money_scale(scenario)

    def all(self) -> dict[str, Lever]:
        return {
            "road_charge": self._road_charge(),
            "carbon_price": self._carbon_price(),
            "rail_price": self._rail_price(),
            "track_fees": self._track_fees(),
            "train_length": self._train_length(),
            "demand": self._demand(),
            "year": self._year(),
        }

    def _road_charge(self) -> Lever:
        return _lever(
            (self.tr("Road charge"), self.tr("road charge {0}")),
            self._scenario.settings.road_charge_per_tkm,
            (step * 0.005 * self._money for step in range(31)),
            lambda value: f"{shortest(value, number)} {self._currency}/t-km",
            lambda value: (SetSetting("road_charge_per_tkm", value),),
            self.tr("A toll on every lorry km, those to and from terminals too."),
        )

    def _carbon_price(self) -> Lever:
        return _lever(
            (self.tr("Carbon price"), self.tr("carbon price {0}")),
            self._scenario.settings.carbon_price,
            (step * 25 * self._money for step in range(33)),
            lambda value: f"{shortest(value, number)} {self._currency}/t CO₂",
            lambda value: (SetSetting("carbon_price", value),),
            self.tr("Added to the prices of road and rail, by what each emits."),
        )

    def _rail_price(self) -> Lever:
        columns = self._filled(_RAIL_PRICES)
        return _lever(
            (self.tr("Rail price"), self.tr("rail prices {0}")),
            0,
            range(-50, 51, 5),
            self._change,
            lambda change: _scaled(columns, change),
            self.tr(
                "Routes' prices and carriers' tariffs, which are on the Carriers page. "
                "The carriers bear a cut: it is no subsidy."
            ),
            obstacle="" if columns else self.tr("none is given"),
        )

    def _track_fees(self) -> Lever:
        names = self.tr("Track fees"), self.tr("track fees {0}")
        help_text = self.tr(
            "Carriers pay them. They reach shippers only where tariffs follow costs, "
            "or where a carrier can no longer break even."
        )
        if columns := self._filled(_FEES):
            return _lever(
                names,
                0,
                range(-100, 201, 10),
                self._change,
                lambda change: _scaled(columns, change),
                help_text,
            )
        return _lever(
            names,
            0,
            (step * 0.5 * self._money for step in range(21)),
            lambda value: f"{shortest(value, number)} {self._currency}/train-km",
            lambda value: (RaiseColumn("tracks", "fee_per_km", value),),
            help_text,
        )

    def _train_length(self) -> Lever:
        least = min((track.max_train_length_m for track in self._scenario.tracks), default=740)
        return _lever(
            (self.tr("Train length"), self.tr("trains of {0}")),
            least,
            (metres for metres in (450, 500, 550, 600, 650, 700, 740, 850, 1000) if metres > least),
            lambda metres: f"{shortest(metres, number)} m",
            longer_trains,
            self.tr("Every track takes trains of at least this length."),
        )

    def _demand(self) -> Lever:
        return _lever(
            (self.tr("Demand"), self.tr("demand {0}")),
            0,
            range(-50, 101, 5),
            self._change,
            lambda change: scale_demand(self._scenario, (100 + change) / 100),
            self.tr("The tonnes of every demand row grow or shrink in proportion."),
            of_demand=True,
        )

    def _year(self) -> Lever:
        base = self._scenario.settings.year
        last = max((row.year for row in self._scenario.growth), default=0)
        grows = base is not None and last > base
        return _lever(
            (self.tr("Year"), self.tr("in {0}")),
            base or 0,
            range(round(base or 0), round(last) + 1) if grows else (),
            lambda year: f"{year:.0f}",
            lambda year: (InYear(round(year)),),
            self.tr("Demand grows as the base year and the growth table on the Demand page say."),
            obstacle="" if grows else self.tr("no growth is given"),
            of_demand=True,
        )

    def _change(self, change: float) -> str:
        return signed_percent(change) if change else self.tr("as it is")

    def _filled(self, columns: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
        rows = self._scenario.rows
        return [(table, name) for table, name in columns if any(r.cell(name) for r in rows(table))]


def _lever(
    names: tuple[str, str],
    present: float,
    stops: Iterable[float],
    text: Callable[[float], str],
    changes: Callable[[float], Changes],
    help_text: str,
    *,
    obstacle: str = "",
    of_demand: bool = False,
) -> Lever:
    """``names`` are its label, and a move's name with a place for the value."""
    label, name = names

    def moves(value: float) -> Moves:
        if value == present:
            return {label: None}
        return {label: Move(value, name.format(text(value)), changes(value), of_demand)}

    def value_in(question: Question) -> float:
        return question.moves[label].value if label in question.moves else present

    values = sorted({present, *(round(stop, 9) for stop in stops)})
    return Lever(label, values, text, moves, value_in, help_text, obstacle)


def _scaled(columns: Iterable[tuple[str, str]], change: float) -> Changes:
    return tuple(ScaleColumn(*column, (100 + change) / 100) for column in columns)


def _money_scale(scenario: Scenario) -> float:
    """A power of ten that fits the scenario's currency, whatever that is called."""
    rows = scenario.demand[:: 1 + len(scenario.demand) // _SAMPLED_ROWS]
    priced = [(p, road_km_of(scenario, row)) for row in rows if (p := road_price_of(scenario, row))]
    price, km = (sum(pair[part] for pair in priced) for part in (0, 1))
    if not (price > 0 and km > 0):
        return 1.0
    return 10.0 ** max(0, round(math.log10(price / km / _USUAL_ROAD_RATE)))
