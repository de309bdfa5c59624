"""The planner's choices for an import."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from .attributes import MAPPABLE, usual_field
from .survey import Placed, Survey, fields_of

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
    answers: Mapping[str, float] = field(default_factory=dict)
    """What the fields' units rest on, such as the days a year."""
    top_speed_kmh: float | None = None
    filter_field: str = ""
    unwanted: frozenset[str] = frozenset()
    """Lines with one of these in the filter field are left out."""
    name_field: str = ""
    """Points with something in it become named nodes."""
    named_kind: str = "terminal"
    """Or ``zone``."""
    zone_field: str = ""
    """Areas with something in it become zones, with that as their id."""
    zone_name_field: str = ""
    reach_m: float = 500.0
    """How far from a line a named point, or a terminal or yard of the scenario, may lie."""
    largest_part_only: bool = False
    add: bool = False
    """To the scenario's network, instead of replacing it."""


def usual_recipe(survey: Survey, places: Collection[str] = ()) -> Recipe:
    """With the fields whose names say what they hold. ``places`` are those that demand names."""
    fields = fields_of(survey.lines)
    # OpenStreetMap joins lines by their shared positions, and its tracks lie only metres apart.
    is_exact = not _OPENSTREETMAP_FIELDS.isdisjoint(fields)
    return Recipe(
        snap_m=1.0 if is_exact else Recipe.snap_m,
        join_crossings=is_exact,
        fields={column: name for column in MAPPABLE if (name := usual_field(column, fields))},
        name_field=usual_field("name", fields_of(survey.points)),
        # In OpenStreetMap's railways, the areas are platforms and buildings.
        zone_field="" if is_exact else _id_field(survey.areas, places),
        zone_name_field=_name_field(fields_of(survey.areas)),
    )


def _id_field(areas: list[Placed], places: Collection[str]) -> str:
    """The first that names most of these places, or else that tells most areas apart."""

    def merit(field: str) -> tuple[int, bool, int]:
        values = {area.tags[field] for area in areas if field in area.tags}
        is_counter = field.casefold() in ("fid", "objectid", "ogc_fid", "gid")
        is_measure = re.search(r"(?i)area|leng|perim", field)
        return len(values.intersection(places)), not (is_counter or is_measure), len(values)

    return max(fields_of(areas), key=merit, default="")


def _name_field(fields: list[str]) -> str:
    return usual_field("name", fields) or next((f for f in fields if "name" in f.casefold()), "")
