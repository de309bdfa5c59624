"""Zones from areas or points: each stands at its centre."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._scenario import Scenario, Zone
from ..._wording import listed
from .geometry import degrees_of
from .notes import Notes
from .rows import plain_id
from .survey import Placed


def with_zones(
    scenario: Scenario, features: Sequence[Placed], id_field: str, name_field: str, notes: Notes
) -> tuple[Scenario, list[Zone]]:
    """Features with the same id are one zone. A zone that is already there is moved."""
    groups = defaultdict(list)
    for feature in features:
        groups[plain_id(feature.tags.get(id_field, ""))].append(feature)
    unnamed = {id(feature.tags) for feature in groups.pop("", ())}
    notes.count(f"Left out: zones with nothing in '{id_field}'", len(unnamed))
    clashing = [zone_id for zone_id in groups if zone_id in scenario.by_id("nodes")]
    notes.count("Left out: zones with the id of a node", len(clashing), listed(clashing))
    old, zones = scenario.by_id("zones"), {}
    for zone_id, parts in groups.items():
        if zone_id not in scenario.by_id("nodes"):
            lon, lat = _centre(parts)
            zone = old.get(zone_id) or Zone(id=zone_id)
            name = parts[0].tags.get(name_field, zone.name)
            zones[zone_id] = replace(zone, name=name, lon=lon, lat=lat)
    notes.count("Zones that were there already, and are moved", len(zones.keys() & old.keys()))
    if any(feature.size for feature in features):
        notes.count("Zones placed at the centre of their area, not of their industry", len(zones))
    rows = [zones.get(zone.id, zone) for zone in scenario.zones]
    rows += [zone for zone in zones.values() if zone.id not in old]
    return scenario.with_rows("zones", rows), list(zones.values())


def _centre(parts: Sequence[Placed]) -> list[float]:
    """Islands far from the main part, such as overseas ones, do not count."""
    places = np.concatenate([part.places for part in parts])
    sizes = np.array([part.size for part in parts])
    main = places[sizes.argmax()]
    distances = np.linalg.norm(places - main, axis=1)
    sizes[distances > max(3 * np.sqrt(sizes.max()), 300_000)] = 0
    centre = np.average(places, axis=0, weights=sizes) if sizes.sum() > 0 else main
    position: list[float] = degrees_of(centre[None])[0].round(5).tolist()
    return position
