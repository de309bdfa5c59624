"""The kinds of train that can carry a product for a carrier, and what their doings weigh."""

from collections.abc import Iterator
from functools import cached_property

from .._choice import Journeys, Taste
from .._scenario import Stock, tariffs_of
from .operator import Operator
from .scarcity import Scarcity
from .search import Layer

_MOST_TRAIN_SIZES = 8


class Layers:
    def __init__(
        self, operator: Operator, stock: list[Stock], taste: Taste, journeys: Journeys
    ) -> None:
        self._operator, self._stock, self._taste = operator, stock, taste
        self._per_km = taste.km + taste.co2_kg * journeys.rail_co2
        self._per_km += taste.price * journeys.rail_policy
        self._usual: tuple[Layer, ...] | None = None

    def at(self, scarcity: Scarcity) -> tuple[Layer, ...]:
        """One for each wagon and locomotive, gauge, and size of train that the tracks allow."""
        usual = self._operator.carrier.id not in scarcity.short_carriers
        if usual and self._usual is not None:
            return self._usual
        layers = tuple(dict.fromkeys(x for s in self._stock for x in self._of(s, scarcity)))
        if usual:
            self._usual = layers
        return layers

    @cached_property
    def most_trains_per_t(self) -> float:
        return 1 / min(stock.load_t * self._sizes(stock)[0] for stock in self._stock)

    def _of(self, stock: Stock, scarcity: Scarcity) -> Iterator[Layer]:
        operator, carrier, taste = self._operator, self._operator.carrier, self._taste
        scenario, profit = operator.scenario, scarcity.profit.get(carrier.id, 0.0)
        per_revenue = taste.price - profit
        per_cost = per_revenue * carrier.tariff_cost_factor
        per_cost += profit * (1 + scenario.settings.cost_markup)
        per_km = self._per_km + per_revenue * operator.rate_per_km
        terms, sizes = tariffs_of(scenario).yard_terms, self._sizes(stock)
        yards = [terms(carrier.id, stop, stock) for stop in operator.reach.stops]
        for wagons in sizes:
            per_train = 1 / (wagons * stock.load_t)
            per_fee, needed = per_cost * per_train, 0 if wagons == sizes[0] else wagons - 1e-9
            scarce = per_train * scarcity.vehicles(carrier.id, stock, wagons)
            at_yards = max(0.0, per_fee)
            for gauge in sorted(stock.gauges.intersection(operator.network.gauges)):
                yield Layer(
                    gauge,
                    length_m=needed * stock.wagon.length_m,
                    weight_t=needed * stock.gross_t,
                    per_km=per_km + per_fee * stock.locomotive.cost_per_km,
                    per_hour=taste.hours + per_fee * wagons * stock.wagon_cost_per_hour + scarce,
                    per_fee=per_fee,
                    per_train=per_train,
                    per_line=taste.stops,
                    first=tuple([at_yards * yard.formation_cost for yard in yards]),
                    last=tuple([at_yards * yard.breakup_cost for yard in yards]),
                )

    def _sizes(self, stock: Stock) -> list[int]:
        """In wagons, the smallest first."""
        sizes = sorted({stock.wagons_within(*most) for most in self._operator.network.train_limits})
        if len(sizes) <= _MOST_TRAIN_SIZES:
            return sizes
        step = (len(sizes) - 1) / (_MOST_TRAIN_SIZES - 1)
        return [sizes[round(rank * step)] for rank in range(_MOST_TRAIN_SIZES)]
