"""Where a track lies, on a national network whose junctions have only numbers."""

import math
from functools import cached_property

from ..._scenario import Node, coordinates
from ..._wording import Names


class PlacedNames(Names):
    def track(self, track_id: str) -> str:
        name, place = super().track(track_id), self.near_track(track_id)
        return f"{name} (near {place})" if place else name

    def near_track(self, track_id: str) -> str:
        """Blank where one of its ends says where it is."""
        track, nodes = self.scenario.by_id("tracks")[track_id], self.scenario.by_id("nodes")
        return self.near(nodes[track.end]) and self.near(nodes[track.start])

    def near(self, node: Node) -> str:
        """The nearest place to a junction that has no name; blank for any other node."""
        if node.name or node.kind != "junction" or (here := coordinates(node)) is None:
            return ""
        (lon, lat), squeeze = here, math.cos(math.radians(here[1]))
        away = ((math.hypot(squeeze * (x - lon), y - lat), name) for (x, y), name in self._places)
        return min(away, default=(0, ""))[1]

    @cached_property
    def _places(self) -> list[tuple[tuple[float, float], str]]:
        nodes = (node for node in self.scenario.nodes if node.name or node.kind == "terminal")
        return [(at, node.name or node.id) for node in nodes if (at := coordinates(node))]
