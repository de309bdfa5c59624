"""What a change does to rail, in the words of a planner."""

from dataclasses import dataclass

from ..._scenario import Key
from ..._wording import listed
from ..figures import Analysis
from .edits import Edits
from .movements import LEAST_SHIFT_T, Difference, by_flow, shifts
from .reasons import reservations, why_no_change

_NAMED_FLOWS = 3


@dataclass(frozen=True)
class Answer:
    headline: str
    reasons: tuple[str, ...] = ()
    """Why the total stays; or else what kept a part of the change from having its effect."""
    details: tuple[str, ...] = ()
    """The flows that shift most, and CO₂."""

    @property
    def sentences(self) -> list[str]:
        return [self.headline, *self.reasons, *self.details]


def answer_in_words(before: Analysis, after: Analysis) -> Answer:
    """Give it two previews: between two whole plans, rounding would read as an effect."""
    edits = Edits(before.result.scenario, after.result.scenario)
    tonnes = Difference(before.result.rail_t, after.result.rail_t)
    flows = shifts(before, after, by_flow)
    moved = abs(tonnes.change) >= LEAST_SHIFT_T
    details = tuple(filter(None, [_flows(before, after, flows), _co2(before, after)]))
    reasons = (reservations if moved else why_no_change)(before, after, edits)
    headline = _change(before, after) if moved else _no_change(before, after, bool(flows))
    return Answer(headline, tuple(reasons), details)


def _shares(before: Analysis, after: Analysis) -> tuple[str, str]:
    """With a third decimal where it takes that to tell them apart."""
    for decimals in (2, 3):
        old, new = (after.numbers.percent(a.result.rail_share, decimals) for a in (before, after))
        if old != new:
            return old, new
    return (same := after.numbers.percent(after.result.rail_share, 2)), same


def _share_words(before: Analysis, after: Analysis) -> str:
    old, new = _shares(before, after)
    if old == new:
        return f"stays at {new}"
    verb = "rises" if after.result.rail_share > before.result.rail_share else "falls"
    return f"{verb} from {old} to {new}"


def _change(before: Analysis, after: Analysis) -> str:
    change = after.result.rail_t - before.result.rail_t
    amount = after.numbers.rough(abs(change), "t")
    verb = "gains" if change > 0 else "loses"
    return f"Rail {verb} {amount} a year. Its share of the tonnes {_share_words(before, after)}."


def _no_change(before: Analysis, after: Analysis, flows_shift: bool) -> str:
    lead = "No change in total" if flows_shift else "No change"
    if after.result.rail_t < LEAST_SHIFT_T:
        return f"{lead}: nothing goes by rail in either case."
    amount = after.numbers.rough(after.result.rail_t, "t")
    return f"{lead}: rail keeps {amount} a year. Its share {_share_words(before, after)}."


def _flows(before: Analysis, after: Analysis, flows: dict[Key, Difference]) -> str:
    def named(key: Key) -> str:
        origin, destination, product = key
        names = (after if key in after.shared(by_flow) else before).names
        change = flows[key].change
        amount = f"{'+' if change > 0 else '−'}{after.numbers.rough(abs(change), 't')}"
        trip = f"from {names.node(origin)} to {names.node(destination)}"
        return f"{names.product(product)} {trip} ({amount})"

    if not flows:
        return ""
    largest = listed(map(named, list(flows)[:_NAMED_FLOWS]))
    if len(flows) == 1:
        return f"One flow shifts: {largest}."
    count = after.numbers.plain(len(flows))
    return f"{count} flows shift{', most of all' if len(flows) > _NAMED_FLOWS else ':'} {largest}."


def _co2(before: Analysis, after: Analysis) -> str:
    change = after.indicators.co2_t - before.indicators.co2_t
    if abs(change) < LEAST_SHIFT_T:
        return ""
    amount = after.numbers.rough(abs(change), "t")
    return (
        f"CO₂ from road and rail together {'rises' if change > 0 else 'falls'} by {amount} a year."
    )
