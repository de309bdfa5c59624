"""The lines and points of one file, in the file's own coordinates."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._scenario import InputError
from ..limits import refusal

Points = NDArray[np.float64]
Indexes = NDArray[np.intp]
Tags = Mapping[str, str]

MOST_FEATURES = 500_000
MOST_VERTICES = 5_000_000


@dataclass(frozen=True, eq=False)
class Feature:
    xy: Points
    """One row for a point, two or more for a line."""
    tags: Tags


@dataclass(eq=False)
class Layer:
    name: str
    system: str = ""
    """The coordinate system that the file declares: a name or well-known text."""
    system_is_assumed: bool = False
    """The format leaves it open, and the file declares none."""
    guessed_code_page: str = ""
    """Where its text is not UTF-8 and it names none."""
    lines: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    left_out: dict[str, int] = field(default_factory=dict)
    """A count for each kind of feature that is of no use."""
    notes: list[str] = field(default_factory=list)
    vertices: int = 0

    def add(self, positions: Any, tags: Tags, *, line: bool) -> None:
        """Raises ValueError or TypeError unless these are positions. Heights are dropped."""
        if len(positions) < (2 if line else 1):
            self.leave_out("features with no shape")
            return
        xy = np.array([position[:2] for position in positions], dtype=float)
        if xy.shape[1:] != (2,) or not np.isfinite(xy).all():
            raise ValueError("a coordinate is missing or not a number")
        (self.lines if line else self.points).append(Feature(xy, tags))
        self.vertices += len(xy)
        if self.vertices > MOST_VERTICES:
            raise too_large(self.name, f"{MOST_VERTICES:,} positions")
        if len(self.lines) + len(self.points) > MOST_FEATURES:
            raise too_large(self.name, f"{MOST_FEATURES:,} features")

    def leave_out(self, what: str) -> None:
        self.left_out[what] = self.left_out.get(what, 0) + 1


def tags_from(properties: Mapping[str, Any]) -> dict[str, str]:
    """Values as text; blank ones are left out."""

    def text(value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return f"{value:.15g}"
        if isinstance(value, list):
            return ";".join(map(text, value))
        return "" if value is None or isinstance(value, dict) else str(value).strip()

    return {name: cell for name, value in properties.items() if (cell := text(value))}


def too_large(name: str, limit: str) -> InputError:
    remedy = "Cut out your region, or leave out sidings and yards, in a GIS program first."
    return refusal(name, f"it is too large: the limit is {limit}", remedy)
