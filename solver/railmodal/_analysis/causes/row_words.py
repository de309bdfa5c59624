"""What the shippers of one demand row would choose, and what they choose between."""

from typing import NamedTuple

from ..._choice import Choice, Journey
from ..figures import Analysis

UNSEEN_T = 0.5
"""Tables show whole tonnes, so a smaller difference needs no cause."""


class RowWords(NamedTuple):
    analysis: Analysis
    choice: Choice
    rail_t: float

    def summary(self) -> str:
        numbers, rail_t = self.analysis.numbers, self.rail_t
        tonnes, wanted_t = self.choice.demand.tonnes, self.choice.unconstrained_rail_t
        if not tonnes or not self.choice.offers:
            return "Nothing goes by rail."

        def amount(part: float) -> str:
            return f"{numbers.quantity(part, 't')} ({numbers.percent(part / tonnes)})"

        wish = f"With no limits, shippers would send {amount(wanted_t)} by rail."
        if abs(wanted_t - rail_t) < UNSEEN_T:
            return wish if wanted_t < UNSEEN_T else f"{wish} They get all of it."
        return f"{wish} They get {amount(rail_t) if rail_t else 'none'}."

    def journeys(self) -> str:
        if (best := self.choice.best_offer) is None or not self.choice.demand.tonnes:
            return ""
        names, numbers, facts = self.analysis.names, self.analysis.numbers, best.facts
        way = f"{numbers.quantity(facts.km, 'km')} by rail"
        if best.lorry_km:
            way += f" from {names.node(facts.start)} to {names.node(facts.end)}"
            way += f" and {numbers.quantity(best.lorry_km, 'km')} by lorry"
        road = f"{numbers.quantity(self.choice.road_km, 'km')}: {self._terms(self.choice.road)}"
        return f"The best route goes {way}: {self._terms(best.journey)}. The road takes {road}."

    def pivot(self) -> str:
        row, numbers = self.choice.demand, self.analysis.numbers
        if not round(row.rail_pivot, 2) or not self.choice.offers:
            return ""
        observed = ""
        if row.observed_rail_t is not None:
            observed = f" to the {numbers.quantity(row.observed_rail_t, 't')} observed"
        return (
            f"This row is calibrated{observed}: its shippers like rail "
            f"{'less' if row.rail_pivot > 0 else 'more'} than the coefficients alone say "
            f"(pivot {numbers.plain(row.rail_pivot, 2)})."
        )

    def _terms(self, journey: Journey) -> str:
        numbers, currency = self.analysis.numbers, self.analysis.scenario.settings.currency
        price = numbers.quantity(journey.price, f"{currency}/t", 2) if journey.price else "no price"
        return f"{price} and {numbers.quantity(journey.hours, 'h')}"
