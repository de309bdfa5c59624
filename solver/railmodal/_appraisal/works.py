"""Ready-made measures, as changes to the base."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from .._scenario import (
    AddRow,
    Changes,
    Scenario,
    SetCell,
    Track,
    changes_between,
    fresh_id,
    lorry_km,
    new_track,
    usual_node_cells,
    with_reach_kept,
    with_terminal_in_use,
)


def stretch(base: Scenario, start: str, end: str) -> list[Track]:
    """The tracks of the shortest way between two nodes, whatever their gauge; none if none."""
    import networkx as nx

    if direct := base.track_between(start, end):
        return [direct]
    graph = nx.Graph()
    graph.add_weighted_edges_from((t.start, t.end, max(t.length_km, 0)) for t in base.tracks)
    try:
        nodes = nx.shortest_path(graph, start, end, weight="weight")
    except (nx.NetworkXNoPath, nx.NodeNotFound):
        return []
    return [track for ends in pairwise(nodes) if (track := base.track_between(*ends))]


def more_paths(tracks: Sequence[Track], paths: float) -> Changes:
    return tuple(
        SetCell("tracks", (track.id,), "capacity", track.capacity + paths)
        for track in tracks
        if track.capacity is not None
    )


def longer_loops(tracks: Sequence[Track], length_m: float) -> Changes:
    short = (track for track in tracks if track.max_train_length_m < length_m)
    return tuple(SetCell("tracks", (t.id,), "max_train_length_m", length_m) for t in short)


def second_gauge(tracks: Sequence[Track], gauge: str) -> Changes:
    lacking = (track for track in tracks if gauge not in track.gauges)
    return tuple(SetCell("tracks", (t.id,), "gauges", (*t.gauges, gauge)) for t in lacking)


def straight_km(base: Scenario, start: str, end: str) -> float:
    """0 where one has no position."""
    return (lorry_km(base, start, end) or 0.0) / base.settings.road_detour


def new_link(base: Scenario, start: str, end: str, length_km: float) -> Changes:
    """Its id names its ends, so that the links of different measures do not collide."""
    if start == end or base.track_between(start, end):
        return ()
    track = new_track(base, fresh_id(base, "tracks", f"{start}-{end}"), start, end, length_km)
    return (AddRow("tracks", replace(track, length_km=length_km)),)


def new_terminal(base: Scenario, node_id: str) -> Changes:
    """A junction or a yard becomes a terminal like the others."""
    node = base.by_id("nodes")[node_id]
    if node.kind == "terminal":
        return ()
    usual = usual_node_cells(base, "terminal")
    if node.kind == "yard":
        usual = {name: usual[name] for name in usual.keys() - usual_node_cells(base, "yard").keys()}
    nodes = [replace(n, kind="terminal", **usual) if n is node else n for n in base.nodes]
    built = with_terminal_in_use(base.with_rows("nodes", nodes), node_id)
    return tuple(changes_between(base, with_reach_kept(base, built)))
