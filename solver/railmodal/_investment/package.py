"""The best set of measures for a budget."""

from dataclasses import dataclass, field

from .._scenario import Changes, Scenario
from .costs import Investment
from .value import Appraisal, Benefit


@dataclass(frozen=True)
class Candidate:
    """A set of measures."""

    names: tuple[str, ...]
    cost: float
    npv: float


@dataclass(frozen=True)
class Standing:
    """How one measure fares. Its values are net present values, None where not worked out."""

    name: str
    cost: float
    alone: float | None
    """With nothing else but what it needs."""
    adds: float | None
    """The package with it, less the package without it."""


@dataclass(frozen=True, kw_only=True)
class Confirmation:
    """One year's benefit with divisible trains, and from runs with whole ones."""

    year: int
    divisible: Benefit
    whole: Benefit
    gap: float
    """The wider of the two runs'."""
    finished: bool
    """Both runs reached the gap that they were asked for."""

    @property
    def agrees(self) -> bool:
        return abs(self.whole.total - self.divisible.total) <= 0.1 * abs(self.divisible.total)


@dataclass(frozen=True)
class Basis:
    """All that a package was worked out from."""

    base: Scenario
    measures: tuple[tuple[str, Changes, Investment], ...]


@dataclass(frozen=True, kw_only=True)
class Package:
    names: tuple[str, ...]
    """In the project's order; none if nothing that the budget allows is worth its cost."""
    cost: float
    npv: float
    proven: bool
    """Every set that the budget allows was valued, or shown to be worse than one that was."""
    budget: float
    currency: str
    appraisal: Appraisal | None = field(default=None, repr=False)
    """Of its measures together."""
    runners_up: tuple[Candidate, ...] = field(default=(), repr=False)
    by_budget: tuple[Candidate, ...] = field(default=(), repr=False)
    """By rising cost, each set found that beats all cheaper ones. Some are over the budget."""
    standings: tuple[Standing, ...] = field(default=(), repr=False)
    confirmation: Confirmation | None = field(default=None, repr=False)
    sets: int | None = None
    """How many the budget allows; None if they are too many to list."""
    settled: int = 0
    """Of those, how many were valued or ruled out."""
    stopped: bool = False
    seconds: float = field(default=0.0, compare=False)
    seconds_to_prove: float | None = field(default=None, compare=False, repr=False)
    """An estimate of what the remaining sets would take."""
    notes: tuple[str, ...] = field(default=(), repr=False)
    basis: Basis | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class PackageProgress:
    seconds: float
    activity: str
    """What the search is doing, in a planner's words."""
    best: Candidate
    tried: int
    sets: int | None
    """Both count only those that the budget allows; None if they are too many to list."""
