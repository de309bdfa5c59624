"""Why a demand row has its rail share, and why a carrier runs no trains."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property

from ..._choice import Choice, RailOffer, logistic
from ..._scenario import Demand, lorry_legs
from ..._wording import listed
from ..figures import Analysis
from .cause import Cause
from .obstacles import Obstacles
from .row_words import UNSEEN_T, RowWords

_SAID_ONCE = ("rounding", "accuracy", "elsewhere", "unknown")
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
    words: RowWords
    """Put together only when read, as a country has thousands of rows."""
    causes: tuple[Cause, ...]
    """Those of the shippers' favourite route first; empty where they get what they choose."""
    tie: str

    @property
    def summary(self) -> str:
        return self.words.summary()

    @property
    def label(self) -> str:
        labels = list(dict.fromkeys(cause.label for cause in self.causes)) or ["As shippers choose"]
        more = f" (+{len(labels) - 1})" if len(labels) > 1 else ""
        return f"{labels[0]}{more}{'; tie' if self.tie else ''}"

    @property
    def text(self) -> str:
        return " ".join(self.paragraphs)

    @property
    def paragraphs(self) -> list[str]:
        texts = (self.summary, *(cause.text for cause in self.causes), self.tie)
        return list(filter(None, (*texts, self.words.journeys(), self.words.pivot())))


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
        wanted_t = choice.unconstrained_rail_t
        causes = tuple(self._causes(choice, wanted_t, rail_t))
        words = RowWords(self._analysis, choice, rail_t)
        return Explanation(wanted_t, rail_t, words, causes, self._tie(choice))

    def idle_carriers(self) -> dict[str, str]:
        idle = {carrier.id for carrier in self._analysis.carriers if carrier.idle}
        reasons: dict[str, list[Cause]] = defaultdict(list)
        rows = zip(self._analysis.choices, self._analysis.result.demand, strict=True)
        # The largest flow makes the most telling example.
        for choice, split in sorted(rows, key=lambda row: -row[0].unconstrained_rail_t):
            for offer in choice.offers:
                if (carrier := offer.facts.route.carrier) in idle:
                    reasons[carrier].append(self._why_unused(choice, offer, split.rail_t))
        carriers = (carrier.id for carrier in self._analysis.carriers if carrier.idle)
        return {carrier: self._idle_sentences(carrier, reasons[carrier]) for carrier in carriers}

    def _causes(self, choice: Choice, wanted_t: float, rail_t: float) -> list[Cause]:
        if not choice.demand.tonnes:
            return [Cause("no_demand", "No tonnes", "This demand row has no tonnes.")]
        if (best := choice.best_offer) is None:
            return [self._no_route(choice.demand)]
        if rail_t - wanted_t >= UNSEEN_T:
            return [self._surplus(choice)]
        if wanted_t < UNSEEN_T:
            worse = self._numbers.plain(best.disutility - choice.road_disutility, 2)
            text = f"They prefer the road: the best route's disutility is {worse} above the road's."
            return [Cause("prefers_road", "Shippers prefer the road", text)]
        if wanted_t - rail_t < UNSEEN_T:
            return []
        causes: dict[object, Cause] = {}
        for offer in sorted(choice.offers, key=lambda offer: offer.disutility):
            for cause in self._in_the_way(choice, offer, rail_t):
                causes.setdefault(None if cause.kind in _SAID_ONCE else cause, cause)
        return list(causes.values())

    def _no_route(self, row: Demand) -> Cause:
        scenario, market = self._analysis.scenario, self._names.market(row)
        zones = (end for end in (row.origin, row.destination) if end in scenario.by_id("zones"))
        if cut_off := [self._names.node(zone) for zone in zones if not self._reached.get(zone)]:
            text = f"No terminal is within a lorry's reach of {listed(cut_off)}."
            return Cause("no_route", "No terminal in reach", text)
        text = f"No carrier offers a route for {market}."
        if self._analysis.result.scenario.settings.services == "automatic":
            text = (
                f"No carrier can make a route for {market}: no open way that its vehicles fit "
                "joins their terminals, or the lorry legs would be longer than the part by rail "
                "or than the road itself."
            )
        return Cause("no_route", "No route", text)

    @cached_property
    def _reached(self) -> dict[str, bool]:
        return {zone: bool(legs) for zone, legs in lorry_legs(self._analysis.scenario).items()}

    def _in_the_way(self, choice: Choice, offer: RailOffer, rail_t: float) -> list[Cause]:
        """Empty where shippers would add nothing to the row's rail tonnes for this route."""
        tonnes, advantage = choice.demand.tonnes, choice.road_disutility - offer.disutility
        wanted_t = tonnes * logistic(advantage)
        if wanted_t - rail_t < UNSEEN_T:
            return []

        def objective(by_rail: float) -> float:
            parts = (by_rail, tonnes - by_rail)
            return sum(t * math.log(t) for t in parts if t > 0) - advantage * by_rail

        gain = objective(rail_t) - objective(wanted_t)
        return self._obstacles.on(offer.facts, wanted_t - rail_t, gain)

    def _surplus(self, choice: Choice) -> Cause:
        needy = dict.fromkeys(
            self._names.carrier(offer.facts.route.carrier)
            for offer in self._carrying(choice)
            if self._margins_without_surplus[offer.facts.route.carrier] < 0
        )
        if not needy or not self._analysis.scenario.settings.profitability:
            if self._analysis.result.unrounded:
                text = "That is more than they would choose, within the preview's accuracy."
                return Cause("accuracy", "Within the preview's accuracy", text)
            gap = self._numbers.gap(self._analysis.result.gap)
            text = (
                f"That is more than they would choose: the plan is only within {gap} of the best."
            )
            return Cause("accuracy", "Within the run's accuracy", text)
        text = (
            "That is more than they would choose: without the revenue of such extra tonnes, "
            f"the trains of {listed(needy)} would not break even."
        )
        return Cause("break_even", "Needed to break even", text)

    @cached_property
    def _margins_without_surplus(self) -> dict[str, float]:
        """By carrier, if no row had more by rail than its shippers would choose."""
        margins = {carrier.id: carrier.margin for carrier in self._analysis.carriers}
        for choice, split in zip(self._analysis.choices, self._analysis.result.demand, strict=True):
            surplus_t = max(0.0, split.rail_t - choice.unconstrained_rail_t)
            for facts in (offer.facts for offer in self._carrying(choice)):
                carried_t = self._analysis.route_tonnes[facts.route.id]
                margins[facts.route.carrier] -= min(surplus_t, carried_t) * facts.price
        return margins

    def _carrying(self, choice: Choice) -> list[RailOffer]:
        return [o for o in choice.offers if self._analysis.route_tonnes[o.facts.route.id] > 0]

    def _tie(self, choice: Choice) -> str:
        for used in self._carrying(choice) if choice.offers[1:] else ():
            equal = [
                offer.facts
                for offer in choice.offers
                if _tied(offer, used) and not self._obstacles.missing_vehicle(offer.facts)
            ]
            if len(equal) > 1:
                routes = (
                    f"{self._analysis.route_name(f)} ({self._names.carrier(f.route.carrier)})"
                    for f in equal
                )
                return (
                    f"Shippers like routes {listed(routes)} equally, so the split between them "
                    "rests on a tie: any other that fits the limits would be as good."
                )
        return ""

    def _why_unused(self, choice: Choice, offer: RailOffer, rail_t: float) -> Cause:
        if not choice.demand.tonnes:
            return Cause("no_demand")
        if vehicle := self._obstacles.missing_vehicle(offer.facts):
            return vehicle
        if causes := self._in_the_way(choice, offer, rail_t):
            # A full track that others do use says less about this carrier than its own loss.
            return next((cause for cause in causes if cause.kind == "loss"), causes[0])
        if rail_t < UNSEEN_T:
            return Cause("prefers_road")
        tied = any(_tied(offer, used) for used in self._carrying(choice))
        return Cause("tie" if tied else "outbid")

    def _idle_sentences(self, carrier: str, reasons: list[Cause]) -> str:
        opening = f"{self._names.carrier(carrier)} runs no trains."
        if not reasons:
            return f"{opening} It offers no route for any demand row."
        by_kind: dict[str, list[Cause]] = defaultdict(list)
        for cause in reasons:
            by_kind[cause.kind].append(cause)
        sentences = [opening]
        for kind, causes in sorted(by_kind.items(), key=lambda item: -len(item[1])):
            part = "all" if len(causes) == len(reasons) else self._numbers.plain(len(causes))
            routes = f"{part} of its {self._numbers.plain(len(reasons))} routes"
            if kind in _IDLE_REASONS:
                where = routes if reasons[1:] else "its one route"
                sentences.append(f"On {where} {_IDLE_REASONS[kind]}.")
            else:
                commonest, times = Counter(cause.text for cause in causes).most_common(1)[0]
                how = "This" if times == len(causes) else "This, or the like,"
                sentences += (
                    [commonest, f"{how} holds back {routes}."] if reasons[1:] else [commonest]
                )
        return " ".join(sentences)


def _tied(one: RailOffer, other: RailOffer) -> bool:
    return math.isclose(one.disutility, other.disutility, rel_tol=0, abs_tol=1e-9)
