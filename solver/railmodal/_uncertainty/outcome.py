"""What a likely range is asked for, and what it holds."""

from dataclasses import dataclass, field
from statistics import quantiles
from typing import Literal

from .._investment import Appraisal, Doubts
from .._scenario import Scenario

DRAWS = 200
LOW, HIGH = 0.05, 0.95
Effort = Literal["rough", "usual", "full"]
"""How many draws are solved: none, as many as the scenario's size allows, or all."""
EFFORTS: tuple[Effort, ...] = ("rough", "usual", "full")


@dataclass(frozen=True)
class Question:
    base: Scenario
    """If it is calibrated, it stays so in every draw."""
    variant: Scenario | None = None
    appraisal: Appraisal | None = None
    """Of the variant, if its value is wanted too."""
    year: int | None = None
    """Of the share and the change. None: the base year."""
    doubts: Doubts = field(default_factory=Doubts)


@dataclass(frozen=True)
class Swing:
    """The answer with one input at its 5% and its 95% point, and the others as stated."""

    name: str
    at_low: float
    at_high: float


@dataclass(frozen=True, kw_only=True)
class Spread:
    central: float
    """With every input as stated."""
    draws: tuple[float, ...] = field(repr=False)
    swings: tuple[Swing, ...]
    """The widest first."""
    solved: int
    """Of the draws; the others are estimated."""
    rough: bool
    """None is solved, or the last that were lay far from their estimates."""

    @property
    def low(self) -> float:
        return quantiles(self.draws, n=20, method="inclusive")[0]

    @property
    def high(self) -> float:
        return quantiles(self.draws, n=20, method="inclusive")[-1]

    @property
    def chance_above_zero(self) -> float:
        return sum(draw > 0 for draw in self.draws) / len(self.draws)


@dataclass(frozen=True, kw_only=True)
class LikelyRange:
    question: Question = field(repr=False)
    effort: Effort
    share: Spread
    """Rail's, of the variant if there is one."""
    change_t: Spread | None
    value: Spread | None = None
    stated: bool
    """Some coefficient has a deviation."""
    calibrated: bool
