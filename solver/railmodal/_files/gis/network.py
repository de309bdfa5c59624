"""Builds the network from a survey, and puts it into a scenario."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from networkx.utils import UnionFind

from ..._scenario import Deletion, Node, Scenario, Split, Track
from ..._wording import Numbers, listed
from ..limits import most_rows, refusal
from . import existing
from .attributes import TraitReader
from .geometry import step_lengths
from .graph import Anchor, Edge, Graph
from .notes import Notes
from .recipe import Recipe
from .rows import FreshIds, rows_of
from .snapping import TOUCHING_M, divided_at_forks, snap
from .survey import Placed, Survey
from .tidying import merge_plain_stretches, separate_parallels

_SAME_STATION_M = 1000.0


@dataclass(frozen=True)
class Part:
    """Tracks that are connected with each other, and with no others."""

    tracks: tuple[Track, ...]

    @property
    def km(self) -> float:
        return sum(track.length_km for track in self.tracks)


@dataclass(frozen=True, kw_only=True)
class NetworkImport:
    scenario: Scenario
    nodes: Sequence[Node]
    tracks: Sequence[Track]
    """The new ones."""
    parts: Sequence[Part]
    """Of the whole network, the longest first."""
    notes: Sequence[str]
    """What was assumed, changed or left out."""
    splits: Sequence[Split] = ()
    """Of the scenario's tracks, in order; variants must follow them."""


def import_network(
    survey: Survey,
    recipe: Recipe,
    scenario: Scenario,
    taken: Collection[str] = (),
    numbers: Numbers | None = None,
) -> NetworkImport:
    """``taken`` are further ids to avoid. Raises ``InputError`` if too much or nothing is left."""
    numbers = numbers or Numbers()
    notes = Notes(numbers, survey.notes)
    for what, count in survey.left_out.items():
        notes.count(f"Left out: {what}", count)
    snap_m = max(recipe.snap_m, TOUCHING_M)
    staying = scenario.nodes if recipe.add else existing.nodes_in_use(scenario)
    anchors = existing.anchors_of(staying, snap_m, recipe.reach_m)
    graph = _graph(survey, recipe, anchors, snap_m, notes)
    # An old id is never used again, or a variant's change to it would fall on a new track.
    used = {*taken, *scenario.by_id("nodes"), *scenario.by_id("tracks")}
    host, splits = scenario, list[Split]()
    if recipe.add:
        known = existing.drop_known_edges(graph, scenario, snap_m)
        notes.stretches("Left out: stretches that the network already has", known)
        host, splits = existing.split_where_lines_end(graph, scenario, snap_m, used)
        notes.count("Existing tracks split where a new line ends on them", len(splits))
        used.update(host.by_id("nodes"), host.by_id("tracks"))
    else:
        host = scenario.with_rows("nodes", staying).with_rows("tracks", ())
    if recipe.largest_part_only:
        notes.stretches("Left out: stretches in smaller parts", _drop_smaller_parts(graph, host))
    added = separate_parallels(graph, _joined_already(graph, host))
    notes.count("Junctions put into loops and second tracks between two nodes", added)

    nodes, tracks = rows_of(graph, recipe.named_kind, FreshIds(used))
    after = host.with_rows("nodes", [*host.nodes, *nodes])
    after = after.with_rows("tracks", [*host.tracks, *tracks])
    _check_size(after)
    if not recipe.add:
        after, deletion = existing.relay_lines(scenario, after)
        notes.sentences[:0] = _replacement_notes(Notes(numbers), staying, after, deletion)
    return NetworkImport(
        scenario=after,
        nodes=nodes,
        tracks=tracks,
        parts=_parts(after.tracks),
        notes=notes.sentences,
        splits=splits,
    )


def _graph(
    survey: Survey, recipe: Recipe, anchors: Sequence[Anchor], snap_m: float, notes: Notes
) -> Graph:
    def is_wanted(line: Placed) -> bool:
        return line.tags.get(recipe.filter_field, "") not in recipe.unwanted

    filtered = [step_lengths(line.places).sum() for line in survey.lines if not is_wanted(line)]
    notes.lengths(f"Left out: lines by their '{recipe.filter_field}'", filtered)
    lines = [line for line in survey.lines if is_wanted(line) and len(line.places) > 1]
    notes.count("Left out: lines of no length", len(survey.lines) - len(filtered) - len(lines))
    if not lines:
        raise refusal("", "no line is left to import", "Leave out fewer lines.")
    reader = TraitReader(recipe.fields, recipe.kept_fields, recipe.top_speed_kmh)
    traits = [reader.traits(line.tags) for line in lines]
    notes.sentences += reader.notes()
    stations = _stations(survey.points, recipe, notes)
    courses = [line.places for line in lines]
    if recipe.join_crossings:
        courses, origins = divided_at_forks(courses)
        traits = [traits[line] for line in origins]
    graph = snap(courses, traits, [*anchors, *stations], snap_m)
    if not graph.edges:
        raise refusal(
            "", "every line is shorter than the snapping distance", "Choose a smaller one."
        )
    short = sum(1 for line in lines if step_lengths(line.places).sum() <= snap_m)
    notes.count("Lines shorter than the snapping distance, which may shrink into a node", short)
    twins = merge_plain_stretches(graph, snap_m)
    notes.stretches("Left out: stretches beside an equal one, as in double track", twins)
    placed = {graph.anchors.get(node) for node in graph.edges_by_node()}
    lost = [station.name for station in stations if station not in placed]
    notes.count(
        "Left out: named points far from any line, or on another node", len(lost), listed(lost)
    )
    return graph


def _stations(points: Sequence[Placed], recipe: Recipe, notes: Notes) -> list[Anchor]:
    """Maps give a station a point on each of its tracks; the first stands for them all."""
    named = [point for point in points if recipe.name_field in point.tags]
    by_name: dict[str, list[Anchor]] = defaultdict(list)
    for point in named:
        name, place = point.tags[recipe.name_field], point.places[0]
        if all(math.dist(place, other.place) > _SAME_STATION_M for other in by_name[name][-20:]):
            by_name[name].append(Anchor(place, recipe.reach_m, name))
    stations = [station for same in by_name.values() for station in same]
    notes.count("Left out: points with no name", len(points) - len(named))
    notes.count("Left out: points that repeat a name nearby", len(named) - len(stations))
    return stations


def _node_id(graph: Graph, node: int) -> str:
    return anchor.node_id if (anchor := graph.anchors.get(node)) else ""


def _joined_already(graph: Graph, host: Scenario) -> set[frozenset[int]]:
    ends = ((edge.start, edge.end) for edge in graph.edges)
    return {
        frozenset(pair) for pair in ends if host.track_between(*(_node_id(graph, n) for n in pair))
    }


def _drop_smaller_parts(graph: Graph, host: Scenario) -> list[Edge]:
    """The host's tracks count towards a part, and are never dropped."""
    links: list[tuple[object, object, float]] = [
        (_node_id(graph, e.start) or e.start, _node_id(graph, e.end) or e.end, e.length_m)
        for e in graph.edges
    ]
    links += [(track.start, track.end, 1000 * track.length_km) for track in host.tracks]
    largest = set(next(iter(_connected(links)), ()))
    dropped = [edge for index, edge in enumerate(graph.edges) if index not in largest]
    graph.edges = [edge for index, edge in enumerate(graph.edges) if index in largest]
    return dropped


def _parts(tracks: Sequence[Track]) -> list[Part]:
    groups = _connected([(track.start, track.end, track.length_km) for track in tracks])
    return [Part(tuple(tracks[index] for index in group)) for group in groups]


def _connected(links: Sequence[tuple[object, object, float]]) -> list[list[int]]:
    """The indexes of the links in each connected part, the longest part first."""
    joined = UnionFind()
    for start, end, _ in links:
        joined.union(start, end)
    groups = defaultdict(list)
    for index, (start, _, _) in enumerate(links):
        groups[joined[start]].append(index)
    return sorted(groups.values(), key=lambda group: -sum(links[index][2] for index in group))


def _replacement_notes(
    notes: Notes, staying: Sequence[Node], after: Scenario, deletion: Deletion
) -> list[str]:
    for table in ("lines", "routes"):
        rows = deletion.scenario.rows(table)
        gone = [rows[index].id for index in sorted(deletion.removed.get(table, ()))]
        notes.count(f"Carriers' {table} deleted for lack of a way", len(gone), listed(gone))
    notes.count("Carriers' lines laid over the new tracks", len(after.lines))
    touched = {node for track in after.tracks for node in (track.start, track.end)}
    apart = [node.name or node.id for node in staying if node.id not in touched]
    notes.count("Terminals and yards in use that stay, with no track", len(apart), listed(apart))
    notes.count("Terminals and yards in use that join the new tracks", len(staying) - len(apart))
    return notes.sentences


def _check_size(scenario: Scenario) -> None:
    for table in ("nodes", "tracks"):
        if (count := len(scenario.rows(table))) > most_rows(table):
            raise refusal(
                "",
                f"the network would have {count:,} {table}, and the limit is {most_rows(table):,}",
                "Leave out sidings, keep fewer fields, or snap over a longer distance.",
            )
