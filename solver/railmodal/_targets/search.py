"""Raises one policy setting at a time, on previews, until the target is met."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from .._analysis.figures import Analysis
from .._scenario import Finding, InputError, Scenario, in_year
from .._solve import Previewer
from .._wording import Numbers, three_figures

Kind = Literal["share_t", "share_tkm", "co2_cut"]
LEVERS = ("road_charge_per_tkm", "carbon_price", "rail_subsidy_per_tkm")
_ROAD_RISES = (0.25, 1.0, 4.0, 16.0)
"""What is tried in turn, as multiples of road's price."""
_RAIL_CUTS = (0.25, 1.0)
_CLOSE = 0.003
"""Of the way from today to the target."""
_MOST_STEPS = 12


@dataclass(frozen=True)
class Target:
    kind: Kind
    value: float
    """A share from 0 to 1: rail's, or of the scenario's own CO₂."""


@dataclass(frozen=True)
class Attempt:
    lever: str
    amount: float
    """The setting's value: the least found to meet the target, or else the most that was tried."""
    met: bool
    curve: tuple[tuple[float, float], ...]
    """Each amount that was tried, rising, with what it reached."""
    price_change: float
    """Of the mode that it is aimed at, on average, as a share."""
    after: Analysis = field(repr=False)

    @property
    def reached(self) -> float:
        return dict(self.curve)[self.amount]


@dataclass(frozen=True)
class Outcome:
    target: Target
    year: int | None
    before: Analysis = field(repr=False)
    attempts: tuple[Attempt, ...] = ()
    """Empty if the target is met already. A lever that moves no price is left out."""
    untried: tuple[str, ...] = ()
    """The levers that are still to come."""

    @property
    def today(self) -> float:
        return self.level_of(self.before)

    def level_of(self, analysis: Analysis) -> float:
        totals, co2_t = analysis.indicators, self.before.indicators.co2_t
        if self.target.kind == "co2_cut":
            return 1 - totals.co2_t / co2_t
        return totals.share_t if self.target.kind == "share_t" else totals.share_tkm


def reach(
    scenario: Scenario,
    target: Target,
    year: int | None = None,
    should_stop: Callable[[], bool] | None = None,
    numbers: Numbers | None = None,
) -> Iterator[Outcome]:
    """Yields the outcome anew after each lever. Raises ``InputError`` and ``Stopped``."""
    if not 0 < target.value < 1:
        cause = f"the target cannot be {target.value:.0%}"
        raise InputError([Finding(cause=cause, remedy="Give more than 0% and less than 100%.")])
    quick, start = Previewer(), in_year(scenario, year) if year else scenario

    def preview(trial: Scenario) -> Analysis:
        return Analysis(quick(trial, should_stop), numbers)

    outcome = Outcome(target, year, preview(start))
    if target.kind == "co2_cut" and not outcome.before.indicators.co2_t:
        remedy = "Enter demand, and the settings Road CO₂ and Rail CO₂."
        raise InputError([Finding(table="settings", cause="no CO₂ is emitted", remedy=remedy)])
    units = _units(outcome.before) if outcome.today < target.value else {}
    if not units:
        yield outcome
    for done, (lever, unit) in enumerate(units.items(), 1):
        attempts = (*outcome.attempts, _attempt(outcome, lever, unit, preview))
        outcome = replace(outcome, attempts=attempts, untried=tuple(units)[done:])
        yield outcome


def _units(before: Analysis) -> dict[str, float]:
    """By lever: the amount that doubles road's price, or takes rail's away."""
    choices, co2 = before.choices, before.scenario.settings.road_co2_kg_per_tkm

    def per_km(parts: list[tuple[float, float, float]]) -> float:
        tonne_km = sum(tonnes * km for tonnes, _, km in parts)
        return sum(tonnes * price for tonnes, price, _ in parts) / tonne_km if tonne_km else 0.0

    offers = [(c.demand.tonnes, best) for c in choices if (best := c.best_offer)]
    rail = per_km([(tonnes, offer.price, offer.facts.km) for tonnes, offer in offers])
    road = per_km([(c.demand.tonnes, c.road_price, c.road_km) for c in choices]) or rail
    units = zip(LEVERS, (road, 1000 * road / co2 if co2 else 0.0, rail), strict=True)
    return {lever: unit for lever, unit in units if unit > 0}


def _attempt(
    outcome: Outcome, lever: str, unit: float, preview: Callable[[Scenario], Analysis]
) -> Attempt:
    start, aim = outcome.before.result.scenario, outcome.target.value
    own: float = getattr(start.settings, lever)
    levels, subsidy = {own: outcome.today}, lever == LEVERS[2]

    def attempt(amount: float) -> Analysis:
        after = preview(start.with_settings(**{lever: amount}))
        levels[amount] = outcome.level_of(after)
        return after

    low = own
    for step in _RAIL_CUTS if subsidy else _ROAD_RISES:
        after = attempt(high := max(three_figures(own + step * unit), own))
        if levels[high] >= aim:
            break
        low = high
    # Regula falsi, halving the weight of an end that stays (Illinois), on three figures.
    short, over, kept = aim - levels[low], levels[high] - aim, ""
    for _ in range(_MOST_STEPS if over >= 0 else 0):
        if levels[high] - aim <= _CLOSE * (aim - outcome.today):
            break
        guesses = (low + (high - low) * short / (short + over), (low + high) / 2)
        amount = next((x for x in map(three_figures, guesses) if low < x < high), None)
        if amount is None:
            break
        trial = attempt(amount)
        if levels[amount] >= aim:
            high, after, over = amount, trial, levels[amount] - aim
            short, kept = short / (2 if kept == "low" else 1), "low"
        else:
            low, short = amount, aim - levels[amount]
            over, kept = over / (2 if kept == "high" else 1), "high"
    change = (high - own) / unit * (-1 if subsidy else 1)
    return Attempt(lever, high, levels[high] >= aim, tuple(sorted(levels.items())), change, after)
