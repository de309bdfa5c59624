"""The limits that hold rail back, ranked by what relieving each is worth."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from ..._choice import shippers_of
from ..._result import Limit, Relief
from ..._wording import capital, listed, three_figures
from ..figures import Analysis, LimitUse
from .explanation import Explainer

_TRIAL_RAISE = 1.25
_SAME_T = 0.5
_NEXT_LIMITS = 5


@dataclass(frozen=True)
class Bottleneck:
    relief: Relief
    estimated: bool
    """Otherwise the relief is only a raise to try, and its gain is not known."""
    title: str
    use: str
    change: str
    worth: str


@dataclass
class _HeldBack:
    """The demand rows whose explanation names a limit."""

    rows: list[int] = field(default_factory=list)
    tonnes: float = 0.0
    needs: float = 0.0


def bottlenecks(analysis: Analysis) -> list[Bottleneck]:
    """Those with an estimate, by extra tonnes; then the others that are full or in the way.

    One with no estimate still leads if it is in the way of far more than any that has one.
    """
    result = analysis.result
    reliefs = sorted(result.reliefs, key=lambda r: (-shown_extra_t(r), -r.gain))
    found = [_describe(analysis, relief, _estimate(analysis, relief), True) for relief in reliefs]
    held = _held_back(analysis)
    full = [limit for limit, use in analysis.uses.items() if use.full and use.used]
    covered = {limit for relief in reliefs for limit in relief.limits}
    priced = [p.limit for p in result.prices if p.limit in held or _is_in_use(analysis, p.limit)]
    others = dict.fromkeys([*priced, *held, *full])
    # Limits that stop the very same demand rows will seldom help unless all are raised.
    groups: dict[object, list[Limit]] = defaultdict(list)
    for limit in sorted((x for x in others if x not in covered), key=lambda x: -held[x].tonnes):
        alone = limit.kind == "profit" or not held[limit].rows
        groups[limit if alone else tuple(held[limit].rows)].append(limit)
    far_more = 2 * max((held[limit].tonnes for limit in covered), default=0.0)
    leading: list[Bottleneck] = []
    for limits in groups.values():
        sizes = tuple(_trial_size(analysis, limit, held[limit]) for limit in limits)
        worth = _without_estimate(analysis, held[limits[0]])
        place = leading if held[limits[0]].tonnes > far_more else found
        place.append(_describe(analysis, Relief(tuple(limits), sizes, 0.0, 0.0), worth, False))
    return leading + found


def shown_extra_t(relief: Relief) -> int:
    return round(three_figures(relief.extra_rail_t))


def next_limits(analysis: Analysis) -> list[LimitUse]:
    """The fullest of the limits that are in use and are no bottleneck."""
    binding = {limit for found in analysis.shared(bottlenecks) for limit in found.relief.limits}
    uses = (use for limit, use in analysis.uses.items() if limit not in binding and use.applies)
    return sorted((u for u in uses if u.share), key=lambda u: -(u.share or 0))[:_NEXT_LIMITS]


def why_none(analysis: Analysis) -> str:
    """What an empty list of bottlenecks means."""
    if analysis.is_rough:
        return "The run ended too early to show which limits hold rail back."
    return "No limit is full or in the way."


def money_per_disutility(analysis: Analysis) -> float | None:
    """Known only where shippers weigh the rail price alike for every product."""
    shippers = shippers_of(analysis.scenario)
    weights = {shippers.rail_taste(product)[0].price for product in analysis.product_tonnes}
    weight = weights.pop() if len(weights) == 1 else 0.0
    return 1 / weight if weight > 0 else None


def _is_in_use(analysis: Analysis, limit: Limit) -> bool:
    if limit.kind == "profit":
        return any(own.id == limit.id and not own.idle for own in analysis.carriers)
    return analysis.uses[limit].used > 0


def _describe(analysis: Analysis, relief: Relief, worth: str, estimated: bool) -> Bottleneck:
    limits = relief.limits
    title = capital(analysis.names.limits(limits))
    uses = dict.fromkeys(_use(analysis, limit) for limit in limits)
    raises = (_raise(analysis, *pair) for pair in zip(limits, relief.raised_to, strict=True))
    change = capital(listed(dict.fromkeys(raises))) + (", all together" if limits[1:] else "")
    return Bottleneck(relief, estimated, title, "; ".join(uses), change, worth)


def _use(analysis: Analysis, limit: Limit) -> str:
    if limit.kind != "profit":
        use = analysis.uses[limit]
        return "closed" if use.closed and limit.kind == "track" else use.text(analysis.numbers)
    own = next(carrier for carrier in analysis.carriers if carrier.id == limit.id)
    margin = analysis.numbers.rough(own.margin, analysis.scenario.settings.currency)
    return "runs no trains" if own.idle else f"margin {margin} a year"


def _raise(analysis: Analysis, limit: Limit, size: float) -> str:
    if limit.kind == "profit":
        return "let carriers run at a loss"
    return f"raise to {analysis.uses[limit].amount(size, analysis.numbers)}"


def _estimate(analysis: Analysis, relief: Relief) -> str:
    numbers, extra = analysis.numbers, relief.extra_rail_t
    if abs(extra) < _SAME_T:
        worth = "No more by rail, but on routes that shippers prefer"
    else:
        more = "more" if extra > 0 else "less"
        worth = f"About {numbers.rough(abs(extra), 't')} a year {more} by rail"
        if (rail_t := analysis.indicators.rail_t) and round(extra / rail_t, 3):
            worth += f" ({'+' if extra > 0 else '−'}{numbers.percent(abs(extra) / rail_t)})"
    if extra <= -_SAME_T:
        worth += ", but on routes that shippers prefer"
    if (rate := money_per_disutility(analysis)) and relief.gain * rate >= 1:
        money = numbers.rough(relief.gain * rate, analysis.scenario.settings.currency)
        worth += f", worth about {money} a year to shippers"
    return f"{worth}."


def _without_estimate(analysis: Analysis, held: _HeldBack) -> str:
    if not held.rows:
        return "No estimate. No demand row is seen to be held back by it."
    rows, short = analysis.numbers.count(len(held.rows), "demand row"), held.tonnes
    return (
        f"No estimate. In the way of {rows}, "
        f"{analysis.numbers.rough(short, 't')} a year short of what shippers would choose."
    )


def _held_back(analysis: Analysis) -> dict[Limit, _HeldBack]:
    held: dict[Limit, _HeldBack] = defaultdict(_HeldBack)
    for index, explanation in enumerate(analysis.shared(Explainer).all):
        if analysis.is_rough and any(cause.kind == "unfinished" for cause in explanation.causes):
            continue  # What this row lacks is no measure of any limit.
        for limit, needs in {c.limit: c.needs for c in explanation.causes if c.limit}.items():
            held[limit].rows.append(index)
            held[limit].tonnes += explanation.wanted_t - explanation.rail_t
            held[limit].needs += needs
    return held


def _trial_size(analysis: Analysis, limit: Limit, held: _HeldBack) -> float:
    if limit.kind == "profit":
        return 0.0
    size = analysis.uses[limit].size or 0.0
    return float(max(math.ceil(_TRIAL_RAISE * size if size else held.needs), math.floor(size) + 1))
