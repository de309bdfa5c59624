"""The lines, points and areas of all the chosen files, placed on the Earth."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..decoding import CODE_PAGES
from ..limits import refusal
from .geometry import places_of, step_lengths
from .layer import AREA_SCALE, Layer, Points, Tags
from .projection import Conversion, conversion_for

_LONGEST_STEP_M = 2_000.0
_MOST_FIELDS = 2_000
_MOST_KM = 3_000_000
"""More than twice the world's railways."""


@dataclass(frozen=True, eq=False)
class Placed:
    places: Points
    tags: Tags
    size: float = 0.0
    """Of an area, in m²; below 0 for a hole."""


@dataclass(eq=False)
class Survey:
    lines: list[Placed] = field(default_factory=list)
    points: list[Placed] = field(default_factory=list)
    areas: list[Placed] = field(default_factory=list)
    """The centre of each outline."""
    km: float = 0.0
    left_out: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)


def fields_of(features: Iterable[Placed]) -> list[str]:
    """The most used first."""
    uses = Counter(name for feature in features for name in feature.tags)
    return [name for name, _ in uses.most_common(_MOST_FIELDS)]


def survey_of(layers: Sequence[Layer], system: str = "") -> Survey:
    """``system`` is an EPSG code that overrides what the files declare."""
    names = ", ".join(layer.name for layer in layers)
    if not any(layer.features for layer in layers):
        raise refusal(names, "there are no lines, points or areas in it", "Choose another file.")
    survey = Survey()
    for layer in layers:
        survey.left_out.update(layer.left_out)
        survey.notes += layer.notes
        if page := layer.guessed_code_page:
            survey.notes.append(
                f"{layer.name} names no code page, so it was read as "
                f"{CODE_PAGES.get(page, page)}. If names look wrong, choose another."
            )
        if layer.features:
            _place(layer, system, survey)
    return survey


def _place(layer: Layer, system: str, survey: Survey) -> None:
    xy = np.concatenate([feature.xy for feature in (*layer.lines, *layer.points, *layer.areas)])
    conversion = conversion_for(layer, xy, system)
    if conversion.note:
        survey.notes.append(conversion.note)
    places = places_of(conversion.to_degrees(xy))
    in_lines = sum(len(line.xy) for line in layer.lines)
    points, squares = np.split(places[in_lines:], [len(layer.points)])
    survey.points += map(Placed, points[:, None], (point.tags for point in layer.points))
    for (centre, one, other), area in zip(squares.reshape(-1, 3, 3), layer.areas, strict=True):
        size = AREA_SCALE**2 * math.dist(centre, one) * math.dist(centre, other)
        survey.areas.append(Placed(centre[None], area.tags, -size if area.is_hole else size))
    if layer.lines:
        paths = _short_stepped(layer, conversion, xy[:in_lines], places[:in_lines], survey)
        survey.lines += map(Placed, paths, (line.tags for line in layer.lines))


def _short_stepped(
    layer: Layer, conversion: Conversion, xy: Points, places: Points, survey: Survey
) -> list[Points]:
    """A long step is straight on the file's own map, so it is divided there and then placed."""
    lasts = np.cumsum([len(line.xy) for line in layer.lines]) - 1
    lengths = np.append(step_lengths(places), 0)
    lengths[lasts] = 0
    survey.km += lengths.sum() / 1000
    if survey.km > _MOST_KM:
        cause = f"its lines measure over {_MOST_KM:,} km, more than the world's railways"
        raise refusal(layer.name, cause, "Check that it is a rail network, in the right system.")
    counts = np.ceil(lengths / _LONGEST_STEP_M).astype(np.intp)  # 0 drops a repeated position.
    counts[lasts] = 1
    steps = np.diff(xy, axis=0, append=xy[-1:])
    if not conversion.is_projected:
        steps[:, 0] = (steps[:, 0] + 180) % 360 - 180
    owner = np.repeat(np.arange(len(xy)), counts)
    ends = np.cumsum(counts)
    shares = (np.arange(len(owner)) - (ends - counts)[owner]) / counts[owner]
    placed = places[owner]
    if (new := shares > 0).any():
        between = xy[owner[new]] + shares[new, None] * steps[owner[new]]
        placed[new] = places_of(conversion.to_degrees(between))
    return np.split(placed, ends[lasts[:-1]])
