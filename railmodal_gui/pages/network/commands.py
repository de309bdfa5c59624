"""The map's edits of the network. Each is one undo step, and selects what it made."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QObject, QPointF

from railmodal import Scenario
from railmodal._polylines import nearest_on_steps
from railmodal._scenario import (
    DETOUR,
    Access,
    Key,
    Point,
    Track,
    Zone,
    add_rows,
    displaced_legs,
    new_node,
    new_track,
    rounded_km,
    usual_node_cells,
    with_coordinates,
    with_legs_listed,
    with_sketch_places,
    with_terminal_in_use,
)
from railmodal._wording import listed

from ...formatting import percent, quantity
from ...widgets.map.colouring import kind_names
from ...widgets.map.geometry import Geometry, geometry_of
from ...widgets.map.projection import KM_PER_DEGREE, unproject
from ...widgets.map.view import MapView
from ...widgets.tables import commands
from ...workspace import Workspace

_LONGEST_SIDING_KM = 30


class NetworkCommands(QObject):
    def __init__(self, workspace: Workspace, view: MapView) -> None:
        super().__init__(view)
        self.document, self.view = workspace.document, view
        self._say = workspace.status_message.emit

    def add_node(self, kind: str, point: QPointF) -> str:
        """On a track, it becomes part of it. In a variant, one near a track gets a siding."""
        with self._one_step(self.tr("Add {}").format(kind_names()[kind].lower())):
            if (track_id := self.view.scene.track_at(point)) is not None:
                node_id = self._split(track_id, point)
                self._set_kind(node_id, kind)
            else:
                node_id = self._add_loose_node(kind, point)
                if kind != "junction" and self.document.variant:
                    self._add_siding(node_id, point)
            self._put_to_use(node_id)
        self.document.select([("nodes", (node_id,))])
        return node_id

    def set_kind(self, node_id: str, kind: str) -> None:
        if self.document.scenario.by_id("nodes")[node_id].kind != kind:
            with self._one_step(self.tr("Add {}").format(kind_names()[kind].lower())):
                self._set_kind(node_id, kind)
                self._put_to_use(node_id)

    def add_track(self, start: str, point: QPointF) -> str:
        """To the node at the point, or to a new junction there, in a track or not. Returns it."""
        end = self.view.scene.node_at(point)
        if end == start:
            return start
        if end is not None and (existing := self.document.scenario.track_between(start, end)):
            self._say(self.tr("Track {} already joins these two nodes.").format(existing.id))
            self.document.select([("tracks", (existing.id,))])
            return end
        crossed = self.view.scenario.by_id("tracks").get(self.view.scene.track_at(point) or "")
        with self._one_step(self.tr("Add track")):
            if end is None and crossed and start not in (crossed.start, crossed.end):
                end = self._split(crossed.id, point)
            elif end is None:
                end = self._add_loose_node("junction", point)
            track = self._join(start, end)
            message = self.tr(
                "{} is proposed: the straight line plus {}. Correct it if you know better."
            )
            self._say(message.format(quantity(track.length_km, "km", 1), percent(DETOUR - 1, 0)))
        self.document.select([("tracks", (track.id,))])
        return end

    def add_zone(self, point: QPointF) -> str:
        before, zone_id = self.document.scenario, commands.new_id(self.document, "zones")
        scenario = add_rows(before, "zones", [Zone(id=zone_id)])
        places = {zone_id: self.view.scene.to_world(point)}
        self._edit(self.tr("Add zone"), _placed(scenario, places, before))
        self.document.select([("zones", (zone_id,))])
        return zone_id

    def add_leg(self, zone: str, terminal: str) -> None:
        """The zone's automatic legs are listed with it, or it would lose them."""
        scenario, geometry = with_legs_listed(self.document.scenario, [zone]), self._geometry
        if not any((row.zone, row.terminal) == (zone, terminal) for row in scenario.access):
            straight = geometry.straight_km(geometry.place_of(zone), geometry.place_of(terminal))
            km = rounded_km(scenario.settings.road_detour * straight)
            scenario = add_rows(scenario, "access", [Access(zone=zone, terminal=terminal, km=km)])
        self._edit(self.tr("Add lorry leg"), scenario)
        self.document.select([("access", (zone, terminal))])

    def list_legs(self, zones: Iterable[str]) -> None:
        self._edit(self.tr("List lorry legs"), with_legs_listed(self.document.scenario, zones))

    def delete_legs(self, legs: Collection[Key]) -> None:
        """Automatic ones too, by listing the zone's others."""
        zones = sorted({zone for zone, _ in legs})
        listed = with_legs_listed(self.document.scenario, zones)
        kept = [row for row in listed.access if (row.zone, row.terminal) not in legs]
        self._edit(self.tr("Delete lorry legs"), listed.with_rows("access", kept))
        self.document.select([])
        if not {row.zone for row in kept}.issuperset(zones):
            self._say(self.tr("A zone with no listed leg reaches its nearest terminals."))

    def move(self, places: Iterable[str], pixels: QPointF) -> None:
        scene, scenario = self.view.scene, self.document.scenario
        points = {place: scene.to_world(scene.node_point(place) + pixels) for place in places}
        self._edit(self.tr("Move on the map"), _placed(scenario, points, scenario))
        self._say(self.tr("Tracks keep their lengths. Only blank lorry distances follow a move."))

    @property
    def _geometry(self) -> Geometry:
        return geometry_of(self.document.scenario)

    @contextmanager
    def _one_step(self, label: str) -> Iterator[None]:
        self.view.hold()
        before = self.document.scenario
        self.document.undo_stack.beginMacro(label)
        try:
            yield
        finally:
            self.document.undo_stack.endMacro()
        self._tell_of_displaced_legs(before)

    def _tell_of_displaced_legs(self, before: Scenario) -> None:
        """This happens only in the base: a variant keeps them."""
        if lost := displaced_legs(before, self.document.scenario):
            name, pair = before.place_name, self.tr("{} for {}")
            text = self.tr("It is nearer, so it replaces {}. Lorry leg adds that back.")
            legs = (pair.format(name(leg.terminal), name(leg.zone)) for leg in lost)
            self._say(text.format(listed(legs)))

    def _add_loose_node(self, kind: str, point: QPointF) -> str:
        before, node_id = self.document.scenario, commands.new_id(self.document, "nodes")
        scenario = add_rows(before, "nodes", [new_node(before, node_id, kind)])
        self._edit("", _placed(scenario, {node_id: self.view.scene.to_world(point)}, before))
        return node_id

    def _split(self, track_id: str, point: QPointF) -> str:
        document, place = self.document, self.view.scene.to_world(point)
        if self._geometry.on_earth:
            return commands.split_track(document, track_id, position=unproject(*place))
        ends, before = self._geometry.points_of((), [track_id]), document.scenario
        share, _ = nearest_on_steps(np.array(place), ends[:1], ends[1:])
        node_id = commands.split_track(document, track_id, share=float(share[0]))
        document.edit("", _placed(document.scenario, {node_id: place}, before))
        return node_id

    def _set_kind(self, node_id: str, kind: str) -> None:
        scenario = self.document.scenario
        index = [node.id for node in scenario.nodes].index(node_id)
        cells = {"kind": kind, **usual_node_cells(scenario, kind)}
        commands.set_cells(self.document, "nodes", [(index, *cell) for cell in cells.items()])

    def _join(self, start: str, end: str) -> Track:
        scenario, geometry = self.document.scenario, self._geometry
        straight = geometry.straight_km(geometry.place_of(start), geometry.place_of(end))
        if not geometry.on_earth:
            scenario = _placed(scenario, {}, scenario)
        track = new_track(scenario, commands.new_id(self.document, "tracks"), start, end, straight)
        self._edit("", add_rows(scenario, "tracks", [track]))
        return track

    def _add_siding(self, node_id: str, point: QPointF) -> None:
        """To the nearest point of an open track, if that is near."""
        geometry, place = self._geometry, self._geometry.place_of(node_id)
        starts, ends, owners = geometry.segments(0)
        shares, gaps = nearest_on_steps(np.array(place), starts, ends)
        gaps[[geometry.tracks[owner].capacity == 0 for owner in owners]] = np.inf
        if geometry.on_earth and len(gaps) and np.isfinite(gaps.min()):
            step = int(gaps.argmin())
            x, y = starts[step] + shares[step] * (ends[step] - starts[step])
            if geometry.straight_km(place, (x, y)) <= _LONGEST_SIDING_KM:
                track = geometry.tracks[owners[step]]
                at_end = (n for n in (track.start, track.end) if self._is_at(n, (x, y)))
                junction = next(at_end, None) or self._split(track.id, point)
                siding = self._join(junction, node_id)
                text = self.tr("A siding of {} joins it to the nearest track.")
                self._say(text.format(quantity(siding.length_km, "km", 1)))
                return
        self._say(self.tr("No track is near. Join it to the network with Track."))

    def _is_at(self, node_id: str, place: Point) -> bool:
        return self._geometry.straight_km(self._geometry.place_of(node_id), place) < 1

    def _put_to_use(self, node_id: str) -> None:
        if self.document.scenario.by_id("nodes")[node_id].kind == "terminal":
            self._edit("", with_terminal_in_use(self.document.scenario, node_id))

    def _edit(self, label: str, scenario: Scenario) -> None:
        self.view.hold()
        self.document.edit(label, scenario)


def _placed(scenario: Scenario, places: Mapping[str, Point], shown: Scenario) -> Scenario:
    """With nodes and zones at these points of the world plane of the map that shows ``shown``."""
    geometry = geometry_of(shown)
    if geometry.on_earth:
        return with_coordinates(scenario, {n: unproject(*p) for n, p in places.items()})
    # The rest of a sketch is pinned too, or it would be laid out anew around what was moved.
    places = {**{place: geometry.place_of(place) for place in geometry.index}, **places}
    km = {node: (x * KM_PER_DEGREE, y * KM_PER_DEGREE) for node, (x, y) in places.items()}
    return with_sketch_places(scenario, km)
