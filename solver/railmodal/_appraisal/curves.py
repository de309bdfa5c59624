"""A benefit against the level of demand: solved at some levels, and a straight line between."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from itertools import pairwise

from .._investment import BENEFITS, Appraisal, Benefit, Investment, Year, outlay, upkeep
from .._scenario import Scenario
from .period import Period

Curve = Mapping[int, Benefit]
"""By level."""

_PARTS = tuple(field.name for field in fields(Benefit))
_LEAST_LEVELS, _ROUGH = 5, 0.05


def sample(
    period: Period, years: Sequence[int], solve: Callable[[int], Benefit], tolerance: float
) -> Curve:
    """Solves more levels where the curve bends, as it does where a limit starts to bind.

    ``tolerance`` is a share of the present value of these years; at 0, every level is solved.
    """
    low, high = period.level[years[0]], period.level[years[-1]]
    least = high - low + 1 if not tolerance else _LEAST_LEVELS if tolerance < _ROUGH else 3
    levels = period.grid(low, high, least, tolerance / 2)
    curve = {level: solve(level) for level in levels}
    weights = dict.fromkeys(range(low, high + 1), 0.0)
    for year in years:
        weights[period.level[year]] += period.discount(year)
    carbon = max(period.carbon_value.values())

    def columns(benefit: Benefit) -> list[float]:
        return [getattr(benefit, n) * (carbon if n == "climate" else 1) for n in BENEFITS]

    while gaps := [gap for gap in pairwise(sorted(curve)) if gap[1] - gap[0] > 1]:
        money = {level: columns(curve[level]) for level in sorted(curve)}
        bends = _bends(period, money)
        errors = {
            (a, b): max(bends[a], bends[b])
            * period.span(a, b)
            / 4
            * sum(weights[level] for level in range(a + 1, b))
            for a, b in gaps
        }
        size = sum(
            weight * sum(map(abs, money[period.between(level, list(money))[1]]))
            for level, weight in weights.items()
        )
        if sum(errors.values()) <= tolerance * size + 1:
            break
        level = period.midway(*max(errors, key=errors.__getitem__))
        curve[level] = solve(level)
    return curve


def _bends(period: Period, money: Mapping[int, list[float]]) -> dict[int, float]:
    """By level: how much the slopes of all columns change there."""
    levels = list(money)
    slopes = [
        [(y - x) / period.span(a, b) for x, y in zip(money[a], money[b], strict=True)]
        for a, b in pairwise(levels)
    ]
    bends = dict.fromkeys(levels, 0.0)
    for level, (before, after) in zip(levels[1:], pairwise(slopes), strict=False):
        bends[level] = sum(abs(y - x) for x, y in zip(before, after, strict=True))
    return bends


def appraisal_of(
    base: Scenario,
    period: Period,
    built: Mapping[str, Investment],
    curves: Mapping[int, Curve],
) -> Appraisal:
    """``curves`` gives each year that has a benefit its curve. Climate is valued here."""
    investments = tuple(built.values())

    def row(year: int) -> Year:
        benefit, solved = Benefit(), False
        if curve := curves.get(year):
            low, high, share = period.between(period.level[year], sorted(curve))
            benefit, solved = _blend(curve[low], curve[high], share), period.level[year] in curve
        value = period.carbon_value.get(year, 0.0)
        return Year(
            **vars(replace(benefit, climate=benefit.co2_t * value)),
            year=year,
            investment=sum(outlay(one, year, period.last) for one in investments) + 0.0,
            upkeep=sum(upkeep(one, year) for one in investments) + 0.0,
            discount=period.discount(year),
            carbon_value=value,
            solved=solved,
        )

    # What opens in the base year was paid for in the year before.
    early = any(one.cost and one.opens == period.first for one in investments)
    return Appraisal(
        names=tuple(built),
        investments=investments,
        base_year=period.first,
        discount_rate=period.rate,
        currency=base.settings.currency,
        by_year=tuple(map(row, range(period.first - early, period.last + 1))),
    )


def appraisal_from(
    base: Scenario, built: Mapping[str, Investment], benefits: Mapping[int, Benefit]
) -> Appraisal:
    """From the benefits of a few years, such as ``Period.grid`` picks, with nothing solved here.

    ``built`` has the opening years filled in, and benefits count from the last of them.
    """
    period = Period(base)
    curve = {period.level[year]: benefit for year, benefit in benefits.items()}
    opens = max(investment.opens or period.first for investment in built.values())
    return appraisal_of(base, period, built, dict.fromkeys(range(opens, period.last + 1), curve))


def _blend(one: Benefit, other: Benefit, share: float) -> Benefit:
    ends = ((name, getattr(one, name), getattr(other, name)) for name in _PARTS)
    return Benefit(**{name: a + share * (b - a) for name, a, b in ends})
