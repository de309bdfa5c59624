"""The lines, points and areas of one file, in the file's own coordinates."""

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
MOST_CELLS = 10_000_000
AREA_SCALE = 100


@dataclass(frozen=True, eq=False)
class Feature:
    xy: Points
    """One row for a point, two or more for a line. For an area, its centre and then
    two corners of a square whose side is that of the area's over ``AREA_SCALE``."""
    tags: Tags
    is_hole: bool = False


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
    areas: list[Feature] = field(default_factory=list)
    left_out: dict[str, int] = field(default_factory=dict)
    """A count for each kind of feature that is of no use."""
    notes: list[str] = field(default_factory=list)
    vertices: int = 0

    def add(self, positions: Any, tags: Tags, *, line: bool) -> None:
        """Raises ValueError or TypeError unless these are positions. Heights are dropped."""
        if (xy := self._checked(positions, 2 if line else 1)) is not None:
            (self.lines if line else self.points).append(Feature(xy, tags))

    def add_ring(self, positions: Any, tags: Tags, *, hole: bool) -> None:
        """An outline of an area, of which only the centre and the size are kept."""
        if (xy := self._checked(positions, 3)) is None:
            return
        doubled = doubled_triangles(xy)
        if not (size := doubled.sum() / 2):
            self.leave_out("features with no shape")
            return
        corners = xy - xy[0]
        centre = xy[0] + doubled @ (corners + np.roll(corners, -1, axis=0)) / (6 * size)
        # Small and towards zero, so as to stay on the file's map.
        side = -np.copysign(abs(size) ** 0.5 / AREA_SCALE, centre)
        self.areas.append(Feature(centre + side * np.array([[0, 0], [1, 0], [0, 1]]), tags, hole))

    @property
    def features(self) -> int:
        return len(self.lines) + len(self.points) + len(self.areas)

    def count_positions(self, count: int) -> None:
        self.vertices += count
        check_totals(self.name, self.vertices, self.features)

    def _checked(self, positions: Any, fewest: int) -> Points | None:
        self.count_positions(max(len(positions), 1))
        if len(positions) < fewest:
            self.leave_out("features with no shape")
            return None
        if not isinstance(positions, np.ndarray):
            positions = [position[:2] for position in positions]
        xy = np.array(positions, dtype=float)
        if xy.shape[1:] != (2,) or not (np.abs(xy) < 1e12).all():
            raise ValueError("a coordinate is missing or not a number")
        return xy

    def leave_out(self, what: str) -> None:
        self.left_out[what] = self.left_out.get(what, 0) + 1


def doubled_triangles(ring: Points) -> Points:
    """They add up to twice its area, which is above 0 if it runs anticlockwise."""
    x, y = (ring - ring[0]).T
    doubled: Points = x * np.roll(y, -1) - np.roll(x, -1) * y
    return doubled


def check_totals(name: str, vertices: int, features: int) -> None:
    if vertices > MOST_VERTICES:
        raise too_large(name, f"{MOST_VERTICES:,} positions")
    if features > MOST_FEATURES:
        raise too_large(name, f"{MOST_FEATURES:,} features")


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
