"""Demand and the value of carbon in the years after the base year."""

from bisect import bisect
from collections.abc import Mapping
from dataclasses import replace

from .rows import Demand
from .scenario import Scenario


def in_year(scenario: Scenario, year: float) -> Scenario:
    """With that year's demand; the scenario itself if nothing has grown.

    Observed tonnes scale along. The outcome has no growth left, so it cannot grow twice.
    """
    products = {row.product for row in scenario.demand}
    factors = {product: growth_factor(scenario, product, year) for product in products}
    if set(factors.values()) <= {1.0}:
        return scenario

    def grown(row: Demand) -> Demand:
        factor, observed = factors[row.product], row.observed_rail_t
        return replace(
            row, tonnes=row.tonnes * factor, observed_rail_t=observed and observed * factor
        )

    return replace(scenario, demand=tuple(map(grown, scenario.demand)), growth=())


def growth_factor(scenario: Scenario, product: str, year: float) -> float:
    """Demand against the base year, where it is 1 unless the table says otherwise."""
    own = {row.year: row.factor for row in scenario.growth if row.product == product}
    path = own or {row.year: row.factor for row in scenario.growth if not row.product}
    if scenario.settings.year is not None:
        path.setdefault(scenario.settings.year, 1.0)
    return _along(path, year) if path else 1.0


def carbon_value_in(scenario: Scenario, year: float) -> float:
    path = {row.year: row.value for row in scenario.carbon_values}
    return _along(path, year) if path else scenario.settings.carbon_value


def _along(path: Mapping[float, float], year: float) -> float:
    """Linear between the years given, and level before the first and after the last."""
    years = sorted(path)
    after = bisect(years, year)
    if after in (0, len(years)):
        return path[years[max(after - 1, 0)]]
    start, end = years[after - 1], years[after]
    return path[start] + (path[end] - path[start]) * (year - start) / (end - start)
