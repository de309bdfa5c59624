"""A scenario against its reference, by their divisible answers.

Whole wagons and trains move every flow a little between any two plans. The divisible answers have
no such noise, so all that differs between them is an effect of the change.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._result import Result
from ..._scenario import Finding
from ..._scenario.plausibility import doubts_about
from ..figures import Analysis, Heading
from .answer import answer_in_words
from .movements import Difference, by_flow, by_track, shifts

_ROUNDING = 0.005
"""The share of rail's tonnes that rounding and the usual gap may move, with no story in it."""
_ANOTHER_STORY = 0.25
"""The share of a change by which the whole plans must part from it."""


class Pair:
    """All that takes time is worked out here, so that a thread can do it."""

    def __init__(self, before: Analysis, after: Analysis) -> None:
        self.before, self.after = before, after
        self.answer = answer_in_words(before, after)
        self.flows = shifts(before, after, by_flow)
        self.tracks = shifts(before, after, by_track)
        self.doubts = doubts_about(after.result.scenario)
        self.gained_t = sum(max(0.0, shift.change) for shift in self.flows.values())
        self.lost_t = sum(min(0.0, shift.change) for shift in self.flows.values())

    def difference(self, indicator: str) -> Difference | None:
        """None where one has no value, or where the currencies differ."""
        (first, old), (second, new) = (indicators(a)[indicator] for a in (self.before, self.after))
        if old is None or new is None or first.unit != second.unit:
            return None
        return Difference(old, new)


@dataclass(frozen=True)
class Run:
    id: str
    name: str
    pair: Pair
    plan: Result | None = None
    """The checked plan with whole trains, if the scenario has one that is up to date."""

    @property
    def analysis(self) -> Analysis:
        return self.pair.after

    @property
    def change_t(self) -> float:
        return Difference(self.pair.before.result.rail_t, self.analysis.result.rail_t).change


def whole_trains_note(reference: Run, run: Run) -> str:
    """Blank unless both have a finished plan, and those tell another story."""
    old, new = reference.plan, run.plan
    if old is None or new is None or {old.status, new.status} != {"optimal"}:
        return ""
    whole, numbers = new.rail_t - old.rail_t, run.analysis.numbers
    noise = _ROUNDING * max(old.rail_t, new.rail_t)
    if abs(whole - run.change_t) <= max(noise, _ANOTHER_STORY * abs(run.change_t), 1.0):
        return ""
    effect = "carries the same in both"
    if abs(whole) >= 1:
        effect = f"{'gains' if whole > 0 else 'loses'} {numbers.rough(abs(whole), 't')} a year"
    note = f"Whole trains change the story: in the checked plans rail {effect}."
    if (gap := max(old.gap, new.gap)) > _ROUNDING:
        note += f" Their gap of up to {numbers.gap(gap)} may account for that."
    return note


def doubts_in_short(doubts: Sequence[Finding], most: int = 1) -> str:
    if not doubts:
        return ""
    more = f" Further doubts: {len(doubts) - most}." if doubts[most:] else ""
    return f"This rests on doubtful input: {'; '.join(d.cause for d in doubts[:most])}.{more}"


def indicators(analysis: Analysis) -> dict[str, tuple[Heading, float | None]]:
    totals, money = analysis.indicators, f"{analysis.scenario.settings.currency}/year"
    return {
        "share_t": (Heading("Rail share of tonnes", "%", 2), totals.share_t),
        "rail_t": (Heading("By rail", "t/year", 0), totals.rail_t),
        "share_tkm": (Heading("Rail share of tonne-km", "%", 2), totals.share_tkm),
        "co2_t": (Heading("CO₂, road and rail", "t/year", 0), totals.co2_t),
        "trains": (Heading("Trains a year", "", 0), totals.trains),
        "revenue": (
            Heading("Carriers' revenue", money, 0),
            sum(c.revenue for c in analysis.carriers),
        ),
        "cost": (Heading("Carriers' costs", money, 0), sum(c.cost for c in analysis.carriers)),
        "road_t": (Heading("By road", "t/year", 0), totals.road_t),
        "train_km": (Heading("Train-km a year", "", 0), totals.train_km),
        "share_spending": (Heading("Rail share of spending", "%", 2), totals.share_spending),
    }
