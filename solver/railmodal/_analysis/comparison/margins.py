"""How far a figure may lie from its value in the best possible plan, judging by the run's gap.

Moving Δ tonnes of one demand row away from the best split costs the objective at least
Δ² ÷ 2(v + |Δ|), where v = tonnes × rail share × road share is the inverse of the logit's
curvature. All rows together have lost no more than ε = objective − lower bound. By
Cauchy and Schwarz, a figure Σ a × (rail tonnes) is then off by at most

    ε·A + √((ε·A)² + 2ε Σ a²v),  where A is the largest |a|.

That worst case moves every row the same way. But a small gap comes from rounding to whole wagons,
which moves some rows up and some down. For a sum over n rows, the standard error is then the
worst case with ε ÷ n, and three of them that with 9ε ÷ n. What exceeds a small gap counts in full.
tests/benchmarks/margins.py checks this against more accurate runs.

The curvature says nothing about moves between the routes of one row: see docs/scenarios.md.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from ..._result import Result
from ..._scenario import Demand, RouteFacts
from ..figures import Analysis

Weights = Mapping[int, float]
"""What a tonne more by rail adds to a figure, by the index of its demand row."""

_GAP_FROM_ROUNDING = 0.002
_STANDARD_ERRORS = 3


def margin(result: Result, weights: Weights) -> float:
    if result.gap == 0:
        return 0.0
    loss, spread = _counted_loss(result, weights), 0.0
    for index, weight in weights.items():
        split = result.demand[index]
        if tonnes := split.rail_t + split.road_t:
            spread += weight**2 * max(0.0, split.rail_t * split.road_t) / tonnes
    linear = loss * max(map(abs, weights.values()), default=0.0)
    return linear + math.sqrt(linear**2 + 2 * loss * spread)


def margin_of_share(result: Result) -> float:
    """Of rail's share of the tonnes."""
    total = sum(row.tonnes for row in result.scenario.demand)
    return margin(result, dict.fromkeys(range(len(result.demand)), 1 / total)) if total else 0.0


def margin_of_total(analysis: Analysis, per_tonne: Callable[[Demand, RouteFacts], float]) -> float:
    weights: dict[int, float] = defaultdict(float)
    for index, facts, part in _route_parts(analysis):
        weights[index] += part * per_tonne(analysis.scenario.demand[index], facts)
    return margin(analysis.result, weights)


def margins_of_tonnes(
    analysis: Analysis, counted_in: Callable[[RouteFacts], Iterable[str]]
) -> dict[str, float]:
    """For each group, such as a track or a carrier, that routes count their tonnes in."""
    weights: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for index, facts, part in _route_parts(analysis):
        for group in counted_in(facts):
            weights[group][index] += part
    return {group: margin(analysis.result, own) for group, own in weights.items()}


def _counted_loss(result: Result, weights: Weights) -> float:
    loss = result.objective - result.lower_bound
    rounding = loss * min(1.0, _GAP_FROM_ROUNDING / result.gap)
    rows = sum(result.demand[index].rail_t > 0 for index in weights)
    return loss - rounding + rounding * min(1.0, _STANDARD_ERRORS**2 / max(1, rows))


def _route_parts(analysis: Analysis) -> Iterable[tuple[int, RouteFacts, float]]:
    """Each route's part of its row's rail tonnes; with none by rail, the best route has all."""
    for index, choice in enumerate(analysis.choices):
        carried = [analysis.route_tonnes[offer.facts.route.id] for offer in choice.offers]
        if total := sum(carried):
            for offer, tonnes in zip(choice.offers, carried, strict=True):
                if tonnes:
                    yield index, offer.facts, tonnes / total
        elif choice.best_offer:
            yield index, choice.best_offer.facts, 1.0
