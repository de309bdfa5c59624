"""Why a demand row has its rail share, and why a carrier runs no trains."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from .._model.choice import Choice, RailOffer, logistic
from .analysis import Analysis
from .obstacles import Cause, Obstacles
from .wording import listed

_UNSEEN_T = 0.5
"""Tables show whole tonnes, so a smaller difference needs no cause."""

_IDLE_REASONS = {
    "outbid": "shippers prefer another carrier, which takes all that they would send by rail",
    "tie": "shippers like another carrier's route exactly as much, and the tie went to that one",
    "prefers_road": "shippers would send next to nothing by rail",
    "no_demand": "there are no tonnes to carry",
}


@dataclass(frozen=True)
class Explanation:
    wanted_t: float
    """By rail, if nothing limited the best route."""
    rail_t: float
    summary: str
    causes: tuple[Cause, ...]
    """Those of the shippers' favourite route first; empty where they get what they choose."""
    tie: str

    @property
    def label(self) -> str:
        labels = list(dict.fromkeys(cause.label for cause in self.causes)) or ["As shippers choose"]
        more = f" (+{len(labels) - 1})" if len(labels) > 1 else ""
        return f"{labels[0]}{more}{'; tie' if self.tie else ''}"

    @property
    def text(self) -> str:
        return " ".join(filter(None, [self.summary, *(c.text for c in self.causes), self.tie]))


class Explainer:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._names, self._numbers = analysis.names, analysis.numbers
        self._obstacles = Obstacles(analysis)

    @cached_property
    def all(self) -> list[Explanation]:
        return [self.demand(index) for index in range(len(self._analysis.choices))]

    def demand(self, index: int) -> Explanation:
        choice, rail_t = self._analysis.choices[index], self._analysis.result.demand[index].rail_t
        causes = tuple(dict.fromkeys(self._causes(choice, rail_t)))
        summary = self._summary(choice, rail_t)
        return Explanation(choice.unconstrained_rail_t, rail_t, summary, causes, self._tie(choice))

    def idle_carriers(self) -> dict[str, str]:
        idle = {carrier.id for carrier in self._analysis.carriers if carrier.idle}
        reasons: dict[str, list[Cause]] = defaultdict(list)
        for choice, split in zip(self._analysis.choices, self._analysis.result.demand, strict=True):
            for offer in choice.offers:
                if (carrier := offer.facts.route.carrier) in idle:
                    reasons[carrier].append(self._why_unused(choice, offer, split.rail_t))
        carriers = (carrier.id for carrier in self._analysis.carriers if carrier.idle)
        return {carrier: self._idle_sentences(carrier, reasons[carrier]) for carrier in carriers}

    def _summary(self, choice: Choice, rail_t: float) -> str:
        tonnes, wanted_t = choice.demand.tonnes, choice.unconstrained_rail_t
        if not tonnes or not choice.offers:
            return "Nothing goes by rail."

        def amount(part: float) -> str:
            return f"{self._numbers.quantity(part, 't')} ({self._numbers.percent(part / tonnes)})"

        wish = f"With no limits, shippers would send {amount(wanted_t)} by rail."
        if abs(wanted_t - rail_t) < _UNSEEN_T:
            return wish if wanted_t < _UNSEEN_T else f"{wish} They get all of it."
        return f"{wish} They get {amount(rail_t) if rail_t else 'none'}."

    def _causes(self, choice: Choice, rail_t: float) -> list[Cause]:
        if not choice.demand.tonnes:
            return [Cause("no_demand", "No tonnes", "This demand row has no tonnes.")]
        if (best := choice.best_offer) is None:
            text = f"No carrier offers a route for {self._names.market(choice.demand)}."
            return [Cause("no_route", "No route", text)]
        if rail_t - choice.unconstrained_rail_t >= _UNSEEN_T:
            return [self._surplus(choice)]
        if choice.unconstrained_rail_t < _UNSEEN_T:
            worse = self._numbers.plain(best.disutility - choice.road_disutility, 2)
            text = f"They prefer the road: the best route's disutility is {worse} above the road's."
            return [Cause("prefers_road", "Shippers prefer the road", text)]
        return [
            cause
            for offer in sorted(choice.offers, key=lambda offer: offer.disutility)
            if (missing := _missing_t(choice, offer, rail_t))
            for cause in self._obstacles.on(offer.facts, missing)
        ]

    def _surplus(self, choice: Choice) -> Cause:
        carriers = dict.fromkeys(o.facts.route.carrier for o in self._carrying(choice))
        names = listed(map(self._names.carrier, carriers))
        if not self._analysis.scenario.settings.profitability:
            return Cause("unknown", "No single cause", "The plan shows no single cause.")
        text = (
            f"The model gives these tonnes to {names} so that their revenue covers the cost of "
            "trains that also carry other goods, or would otherwise not run."
        )
        return Cause("break_even", "Needed to break even", text)

    def _carrying(self, choice: Choice) -> list[RailOffer]:
        return [o for o in choice.offers if self._analysis.route_tonnes[o.facts.route.id] > 0]

    def _tie(self, choice: Choice) -> str:
        for used in self._carrying(choice):
            equal = [
                offer.facts
                for offer in choice.offers
                if _tied(offer, used) and not self._obstacles.missing_vehicle(offer.facts)
            ]
            if len(equal) > 1:
                routes = (f"{f.route.id} ({self._names.carrier(f.route.carrier)})" for f in equal)
                return (
                    f"Shippers like routes {listed(routes)} equally, so the split between them "
                    "rests on a tie: any other that fits the limits would be as good."
                )
        return ""

    def _why_unused(self, choice: Choice, offer: RailOffer, rail_t: float) -> Cause:
        if not choice.demand.tonnes:
            return Cause("no_demand", "", "")
        if vehicle := self._obstacles.missing_vehicle(offer.facts):
            return vehicle
        if missing := _missing_t(choice, offer, rail_t):
            return self._obstacles.on(offer.facts, missing)[0]
        if rail_t < _UNSEEN_T:
            return Cause("prefers_road", "", "")
        tied = any(_tied(offer, used) for used in self._carrying(choice))
        return Cause("tie" if tied else "outbid", "", "")

    def _idle_sentences(self, carrier: str, reasons: list[Cause]) -> str:
        opening = f"{self._names.carrier(carrier)} runs no trains."
        if not reasons:
            return f"{opening} It offers no route for any demand row."
        by_kind: dict[str, list[Cause]] = defaultdict(list)
        for cause in reasons:
            by_kind[cause.kind].append(cause)
        sentences = [opening]
        for kind, causes in sorted(by_kind.items(), key=lambda item: -len(item[1])):
            where = f"On {self._numbers.plain(len(causes))} of its {len(reasons)} routes"
            if kind in _IDLE_REASONS:
                where = "On its one route" if len(reasons) == 1 else where
                sentences.append(f"{where} {_IDLE_REASONS[kind]}.")
            elif len(reasons) == 1:
                sentences.append(causes[0].text)
            else:
                example = ", for example" if len({cause.text for cause in causes}) > 1 else ""
                sentences.append(f"{where}{example}: {causes[0].text}")
        return " ".join(sentences)


def _missing_t(choice: Choice, offer: RailOffer, rail_t: float) -> float:
    """What shippers would add to the row's rail tonnes if this route could take it."""
    missing = choice.demand.tonnes * logistic(choice.road_disutility - offer.disutility) - rail_t
    return missing if missing >= _UNSEEN_T else 0.0


def _tied(one: RailOffer, other: RailOffer) -> bool:
    return math.isclose(one.disutility, other.disutility, rel_tol=0, abs_tol=1e-9)
