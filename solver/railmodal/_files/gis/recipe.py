"""The planner's choices for an import."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .attributes import MAPPABLE, usual_field
from .survey import Survey, fields_of

_OPENSTREETMAP_FIELDS = {"@id", "osm_id", "railway"}


@dataclass(frozen=True, kw_only=True)
class Recipe:
    snap_m: float = 50.0
    join_crossings: bool = False
    """Lines that share a position are joined there, even if neither ends."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """The lines' field for each track column."""
    kept_fields: tuple[str, ...] = ()
    """These become further columns of the tracks, as text."""
    top_speed_kmh: float | None = None
    filter_field: str = ""
    unwanted: frozenset[str] = frozenset()
    """Lines with one of these in the filter field are left out."""
    name_field: str = ""
    """Points with something in it become named nodes."""
    named_kind: str = "terminal"
    reach_m: float = 500.0
    """How far from a line a named point, or a terminal or yard of the scenario, may lie."""
    largest_part_only: bool = False
    add: bool = False
    """To the scenario's network, instead of replacing it."""


def usual_recipe(survey: Survey) -> Recipe:
    """With the fields whose names say what they hold."""
    fields = fields_of(survey.lines)
    # OpenStreetMap joins lines by their shared positions, and its tracks lie only metres apart.
    is_exact = not _OPENSTREETMAP_FIELDS.isdisjoint(fields)
    return Recipe(
        snap_m=1.0 if is_exact else Recipe.snap_m,
        join_crossings=is_exact,
        fields={column: name for column in MAPPABLE if (name := usual_field(column, fields))},
        name_field=usual_field("name", fields_of(survey.points)),
    )
