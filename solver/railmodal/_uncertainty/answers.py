"""The ranges of the share, the change in tonnes and the value."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from .._analysis.figures import Analysis
from .._appraisal import Books, Period, appraisal_from, benefit_between
from .._investment import BENEFITS, COSTS
from .._result import Result
from .guide import is_calibrated
from .inputs import COST, GROWTH, Draw, cost_factor, uncertain_coefficients
from .outcome import Effort, LikelyRange, Question, Spread
from .sample import Sample
from .world import World

_GROWTH_NAME = "growth of demand"
_WORK = 14_000
"""What the usual effort spends on an answer, counted in routes previewed."""
_LEAST_SOLVED, _MOST_SOLVED = 6, 12


def range_of_tonnes(
    question: Question,
    effort: Effort,
    should_stop: Callable[[], bool],
    on_progress: Callable[[float], object],
    previews: Sequence[Result] = (),
) -> LikelyRange:
    first = int(question.base.settings.year or 0)
    year = max(question.year or first, first) if first else first
    world = World(question, first, year, should_stop, previews)
    names = world.coefficients_that_matter()
    if question.doubts.growth and year > first:
        names[GROWTH] = _GROWTH_NAME
    sample = Sample(names)

    def answers(previews: list[Result]) -> list[float]:
        change = [previews[1].rail_t - previews[0].rail_t] if question.variant else []
        return [previews[-1].rail_share, *change]

    growth = np.array([world.growth_in(point, year) for point in sample.points])
    rail_t = np.array([world.guess(point)[:, 0] for point in sample.points])
    total_t = sum(row.rail_t + row.road_t for row in world.central[-1].demand) or 1
    guesses = np.column_stack([rail_t[:, -1] / total_t, growth * (rail_t[:, -1] - rail_t[:, 0])])
    central = answers(world.central)
    guesses = guesses[:, : len(central)] - guesses[0, : len(central)] + central
    share, *change = sample.spreads(
        guesses,
        np.column_stack([guesses, growth * rail_t[:, 0], growth]),
        lambda point: answers(world.solve(point)),
        _most_solved(effort, world.work, sample),
        on_progress,
    )
    return LikelyRange(
        question=question,
        effort=effort,
        share=share,
        change_t=change[0] if change else None,
        stated=bool(uncertain_coefficients(question.base, question.variant or question.base)),
        calibrated=is_calibrated(question.base),
    )


def range_of_value(
    question: Question,
    effort: Effort,
    should_stop: Callable[[], bool],
    on_progress: Callable[[float], object],
) -> Spread:
    """A draw is solved in up to three years, and moves the appraisal by what it does to those."""
    appraisal, doubts, period = question.appraisal, question.doubts, Period(question.base)
    assert appraisal and question.variant
    built = dict(zip(appraisal.names, appraisal.investments, strict=True))
    opens = max(investment.opens or period.first for investment in appraisal.investments)
    years = sorted({opens, (opens + period.last) // 2, period.last})
    world = World(question, period.first, years[len(years) // 2], should_stop)
    benefits, costs = appraisal.present(*BENEFITS), appraisal.present(*COSTS)
    names = world.coefficients_that_matter()
    if doubts.growth and period.last > period.first:
        names[GROWTH] = _GROWTH_NAME
    if costs and (doubts.cost_under or doubts.cost_over):
        names[COST] = "cost of building"
    sample = Sample(names)

    def coarse(draw: Draw) -> float:
        scenarios = world.scenarios(draw, period.last)
        level = Period(scenarios[0]).level
        solved = {}
        for year in {level[year]: year for year in years}.values():
            before, after = (Books(Analysis(one)) for one in world.previews(scenarios, year))
            solved[year] = benefit_between(before, after, 0)
        return appraisal_from(scenarios[0], built, solved).present(*BENEFITS)

    stated = cache(lambda: coarse({}))

    def spent(draw: Draw) -> float:
        return costs * cost_factor(doubts, draw[COST]) if COST in draw else costs

    def value(draw: Draw) -> list[float]:
        scale = benefits / stated() if stated() and 0.5 < benefits / stated() < 2 else 1
        return [benefits + scale * (coarse(draw) - stated()) + spent(draw)]

    guided = np.array([world.guess(point) for point in sample.points])
    gained_t, surplus = (guided[:, 1] - guided[:, 0]).T
    weights = {y.year: y.discount for y in appraisal.by_year if y.year >= opens}
    growth = np.array(
        [
            np.average([world.growth_in(point, y) for y in weights], weights=[*weights.values()])
            for point in sample.points
        ]
    )
    others = benefits - appraisal.present("shippers")
    more = np.clip(gained_t / gained_t[0] - 1, -1, 3) if abs(gained_t[0]) >= 1 else 0
    guesses = growth * (benefits + sum(weights.values()) * (surplus - surplus[0]) + others * more)
    [spread] = sample.spreads(
        (guesses + np.array([spent(point) for point in sample.points]))[:, None],
        np.column_stack([guesses, gained_t, growth * guided[:, 0, 0], growth]),
        value,
        _most_solved(effort, len(years) * world.work, sample),
        on_progress,
    )
    return spread


def _most_solved(effort: Effort, work: int, sample: Sample) -> int:
    """By size and never by the clock, so that the same question always has the same answer."""
    if effort == "usual":
        return min(max(_WORK // work, _LEAST_SOLVED), _MOST_SOLVED)
    return len(sample.points) if effort == "full" else 0
