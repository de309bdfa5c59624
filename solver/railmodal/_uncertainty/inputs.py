"""What is uncertain, and a scenario as it is in one draw.

An input's draw is its place in its interval, from −1 to 1.
"""

import math
import random
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from statistics import NormalDist

from .._investment import Doubts
from .._scenario import Coefficient, Growth, Scenario, growth_factor
from .._wording import listed

Draw = Mapping[str, float]
GROWTH, COST = "growth", "cost"
PRICES = ("price", "price_difference")
_NORMAL = NormalDist()
_TAIL = 0.025
_LEAST_KEPT = 0.1
"""Of a coefficient of price or time: drawn through 0, it would turn shippers' tastes round."""


def coefficient_keys(scenario: Scenario) -> list[str]:
    """By row. A rail row and a road row of one value are one estimate, and share their draw."""
    modes: dict[object, set[str]] = {}
    for row in scenario.coefficients:
        modes.setdefault((row.attribute, row.products, row.value), set()).add(row.mode)
    keys, seen = [], Counter[tuple[str, str]]()
    for row in scenario.coefficients:
        shared = len(modes[row.attribute, row.products, row.value]) > 1
        mode = "both" if shared and row.attribute != "constant" else row.mode
        key = f"{row.attribute} {mode} {sorted(row.products)}"
        seen[key, row.mode] += 1
        keys.append(f"{key} {seen[key, row.mode]}")
    return keys


def uncertain_coefficients(*scenarios: Scenario) -> dict[str, str]:
    """The name of each by its key. Every deviation counts: Uncertain is for robust runs."""
    names: dict[str, list[str]] = {}
    for scenario in scenarios:
        for key, row in zip(coefficient_keys(scenario), scenario.coefficients, strict=True):
            if row.deviation:
                names.setdefault(key, []).append(row.name)
    return {key: f"{listed(dict.fromkeys(own))} (coefficient)" for key, own in names.items()}


def place_at(key: str, quantile: float) -> float:
    """On a normal curve cut off at its 95% interval. For a cost, see ``cost_factor``."""
    if key == COST:
        return 2 * quantile - 1
    return _NORMAL.inv_cdf(_TAIL + (1 - 2 * _TAIL) * quantile) / _NORMAL.inv_cdf(1 - _TAIL)


def cost_factor(doubts: Doubts, place: float) -> float:
    """From a triangle of chances whose peak is the estimate."""
    under, over, quantile = doubts.cost_under, doubts.cost_over, (place + 1) / 2
    if quantile * (under + over) < under:
        return 1 - under + math.sqrt(quantile * under * (under + over))
    return 1 + over - math.sqrt((1 - quantile) * over * (under + over))


def draws_of(key: str, count: int, seed: int) -> list[float]:
    """One from each equal slice of probability, in an order that other inputs do not affect."""
    chance = random.Random(f"{seed} {key}")
    slices = sorted(range(count), key=lambda _: chance.random())
    return [place_at(key, (index + 0.5) / count) for index in slices]


def moves(scenario: Scenario, draw: Draw) -> list[float]:
    """What the draw adds to each coefficient."""
    rows = zip(coefficient_keys(scenario), scenario.coefficients, strict=True)
    return [_move(row, draw.get(key, 0.0)) for key, row in rows]


def _move(row: Coefficient, place: float) -> float:
    if row.attribute in (*PRICES, "hours") and place * row.value < 0:
        return place * min(row.deviation, (1 - _LEAST_KEPT) * abs(row.value))
    return place * row.deviation


def with_drawn_coefficients(scenario: Scenario, draw: Draw) -> Scenario:
    if not any(moved := moves(scenario, draw)):
        return scenario
    rows = zip(scenario.coefficients, moved, strict=True)
    return scenario.with_rows("coefficients", [replace(r, value=r.value + m) for r, m in rows])


def with_further_growth(scenario: Scenario, rate: float, first: int, last: int) -> Scenario:
    """Demand grows by ``rate`` a year more than its table says, between these years."""
    if not rate or last <= first:
        return scenario
    rows = [
        Growth(
            product=product,
            year=year,
            factor=growth_factor(scenario, product, year) * (1 + rate) ** (year - first),
        )
        for product in dict.fromkeys(["", *(row.product for row in scenario.growth)])
        for year in range(first, last + 1)
    ]
    return scenario.with_rows("growth", rows)
