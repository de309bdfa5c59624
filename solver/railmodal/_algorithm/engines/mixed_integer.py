"""What an engine is asked about a mixed-integer programme, and what it answers."""

import math
from dataclasses import dataclass

from ..._model import Floats


@dataclass(frozen=True, kw_only=True)
class Effort:
    nodes: int
    """Of branch and bound. Unlike a time limit, it ends a search at the same point every time."""
    slack: float
    """A plan this close to the bound will do."""
    cutoff: float = math.inf
    """Only plans below this value are of use."""
    seconds: float = math.inf
    proof: bool = False
    """The answer's bound will be relied on, so the engine must take no short cuts."""
    cut_rounds: int = 1
    """For CBC, whose own choice spends most of a second on the smallest programme."""


@dataclass(frozen=True)
class Answer:
    x: Floats | None
    bound: float
    """No plan has a value below this."""


class EngineFailure(Exception):
    """The engine did not start, or ended without an answer."""
