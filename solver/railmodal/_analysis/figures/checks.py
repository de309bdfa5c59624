"""The model checks of the paper's Figs 3 and 4."""

import math
from dataclasses import dataclass
from statistics import StatisticsError, correlation

from .analysis import Analysis


@dataclass(frozen=True)
class Check:
    points: dict[int, tuple[float, float]]
    """By the index of the demand row."""

    @property
    def r_squared(self) -> float | None:
        """Of the least-squares line, as in the paper. Two points always fit, so it takes three."""
        if len(self.points) < 3:
            return None
        xs, ys = zip(*self.points.values(), strict=True)
        if min(max(xs) - min(xs), max(ys) - min(ys)) < 1e-9:
            return None
        try:
            return correlation(xs, ys) ** 2
        except StatisticsError:
            return None


def disutility_check(analysis: Analysis) -> Check:
    """The best route's stated disutility, and the one at which the logit gives the plan's split.

    The second is ũ + log(road ÷ rail), so a row that goes wholly by one mode has no point.
    """
    points = {}
    for index, split in enumerate(analysis.result.demand):
        choice = analysis.choices[index]
        if choice.best_offer and split.rail_t > 0 and split.road_t > 0:
            effective = choice.road_disutility + math.log(split.road_t) - math.log(split.rail_t)
            points[index] = (choice.best_offer.disutility, effective)
    return Check(points)


def observed_check(analysis: Analysis) -> Check:
    """The modelled and the observed rail share."""
    return Check(
        {
            index: (analysis.result.demand[index].rail_t / row.tonnes, observed / row.tonnes)
            for index, row in enumerate(analysis.scenario.demand)
            if (observed := row.observed_rail_t) is not None and row.tonnes > 0
        }
    )
