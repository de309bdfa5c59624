"""One reason why tonnes do not go by rail as shippers would choose."""

from dataclasses import dataclass, field
from typing import Literal

from ..._result import Limit

CauseKind = Literal[
    "no_demand",
    "no_route",
    "prefers_road",
    "outbid",
    "tie",
    "no_vehicle",
    "closed",
    "full",
    "loss",
    "break_even",
    "rounding",
    "accuracy",
    "unfinished",
    "elsewhere",
    "unknown",
]


@dataclass(frozen=True)
class Cause:
    kind: CauseKind
    label: str = ""
    """A few words, for a table."""
    text: str = ""
    limit: Limit | None = None
    needs: float = field(default=0.0, compare=False)
    """How much more of the limit the missing tonnes would take."""
