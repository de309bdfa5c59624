"""How far growth and costs may be off, for the likely range."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Doubts:
    """The defaults are illustrative. A coefficient has its own deviation."""

    growth: float = 0.005
    """Either way, on the yearly rate of growth: 0.005 is half a percentage point."""
    cost_under: float = 0.1
    cost_over: float = 0.5
    """Both are shares of investment and upkeep."""
