"""The map's edits of the network. Each is one undo step, and selects what it made."""

from collections.abc import Iterable, Mapping

import numpy as np
from PySide6.QtCore import QObject, QPointF

from railmodal import Scenario
from railmodal._files.gis import nearest_on_steps
from railmodal._scenario import (
    DETOUR,
    Node,
    Point,
    add_rows,
    new_track,
    with_coordinates,
    with_sketch_places,
)

from ...formatting import percent, quantity
from ...widgets.map.geometry import geometry_of
from ...widgets.map.projection import KM_PER_DEGREE, unproject
from ...widgets.map.view import MapView
from ...widgets.tables import commands
from ...workspace import Workspace


class NetworkCommands(QObject):
    def __init__(self, workspace: Workspace, view: MapView) -> None:
        super().__init__(view)
        self.document, self.view = workspace.document, view
        self._say = workspace.status_message.emit

    def add_node(self, kind: str, point: QPointF) -> None:
        """On a track, the node becomes part of that track."""
        if (track_id := self.view.scene.track_at(point)) is not None:
            self.split(track_id, point, kind)
            return
        node_id, scenario = self._with_node(kind, point)
        self._edit(self.tr("Add node {}").format(node_id), scenario)
        self.document.select([("nodes", (node_id,))])

    def split(self, track_id: str, point: QPointF, kind: str = "junction") -> str:
        document, scene = self.document, self.view.scene
        self.view.hold()
        document.undo_stack.beginMacro(self.tr("Split track {}").format(track_id))
        try:
            if scene.geometry.on_earth:
                position = unproject(*scene.to_world(point))
                node_id = commands.split_track(document, track_id, position=position)
            else:
                ends = scene.geometry.points_of((), [track_id])
                share, _ = nearest_on_steps(np.array(scene.to_world(point)), ends[:1], ends[1:])
                before = document.scenario
                node_id = commands.split_track(document, track_id, share=float(share[0]))
                places = {node_id: scene.to_world(point)}
                document.edit("", _placed(document.scenario, places, before))
            self.set_kind(node_id, kind)
        finally:
            document.undo_stack.endMacro()
        return node_id

    def set_kind(self, node_id: str, kind: str) -> None:
        index = [node.id for node in self.document.scenario.nodes].index(node_id)
        commands.set_cells(self.document, "nodes", [(index, "kind", kind)])

    def add_track(self, start: str, point: QPointF) -> str:
        """To the node at the point, or to a new junction there. Returns that node."""
        scene, scenario = self.view.scene, self.document.scenario
        end = scene.node_at(point)
        if end == start:
            return start
        if end is not None and (existing := scenario.track_between(start, end)):
            self._say(self.tr("Track {} already joins these two nodes.").format(existing.id))
            self.document.select([("tracks", (existing.id,))])
            return end
        target = scene.to_world(point) if end is None else scene.geometry.place_of(end)
        straight = scene.geometry.straight_km(scene.geometry.place_of(start), target)
        if end is None:
            end, scenario = self._with_node("junction", point)
        elif not scene.geometry.on_earth:
            scenario = _placed(scenario, {}, scenario)
        track_id = commands.new_id(self.document, "tracks")
        track = new_track(scenario, track_id, start, end, straight)
        self._edit(self.tr("Add track {}").format(track_id), add_rows(scenario, "tracks", [track]))
        self.document.select([("tracks", (track_id,))])
        message = self.tr(
            "{} is proposed: the straight line plus {}. Correct it if you know better."
        )
        self._say(message.format(quantity(track.length_km, "km", 1), percent(DETOUR - 1, 0)))
        return end

    def move(self, nodes: Iterable[str], pixels: QPointF) -> None:
        scene, scenario = self.view.scene, self.document.scenario
        places = {node: scene.to_world(scene.node_point(node) + pixels) for node in nodes}
        label = self.tr("Move node") if len(places) == 1 else self.tr("Move nodes")
        self._edit(label, _placed(scenario, places, scenario))
        self._say(self.tr("Moved on the map only: the tracks keep their lengths."))

    def _with_node(self, kind: str, point: QPointF) -> tuple[str, Scenario]:
        before, node_id = self.document.scenario, commands.new_id(self.document, "nodes")
        scenario = add_rows(before, "nodes", [Node(id=node_id, kind=kind)])
        return node_id, _placed(scenario, {node_id: self.view.scene.to_world(point)}, before)

    def _edit(self, label: str, scenario: Scenario) -> None:
        self.view.hold()
        self.document.edit(label, scenario)


def _placed(scenario: Scenario, places: Mapping[str, Point], shown: Scenario) -> Scenario:
    """With nodes at these points of the world plane of the map that shows ``shown``."""
    geometry = geometry_of(shown)
    if geometry.on_earth:
        return with_coordinates(scenario, {n: unproject(*p) for n, p in places.items()})
    # The rest of a sketch is pinned too, or it would be laid out anew around what was moved.
    places = {**{node.id: geometry.place_of(node.id) for node in geometry.nodes}, **places}
    km = {node: (x * KM_PER_DEGREE, y * KM_PER_DEGREE) for node, (x, y) in places.items()}
    return with_sketch_places(scenario, km)
