"""Builds the network from a survey, and puts it into a scenario."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from networkx.utils import UnionFind

from ..._scenario import Deletion, Node, Scenario, Split, Track, Zone, coordinates
from ..._wording import Numbers, listed
from ..limits import most_rows, refusal
from ..unit_words import Need
from . import existing
from .attributes import TraitReader, Traits
from .geometry import degrees_of, places_of, step_lengths
from .graph import Anchor, Edge, Graph
from .joining import Joiner, Step, fresh_ids
from .layer import Points
from .notes import Notes
from .paths import Paths
from .recipe import Recipe
from .rows import plain_id, rows_of
from .snapping import TOUCHING_M, divided_at_forks, snap
from .survey import Placed, Survey
from .tidying import merge_plain_stretches, separate_parallels
from .zones import with_zones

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
    zones: Sequence[Zone] = ()
    parts: Sequence[Part]
    """Of the whole network, the longest first."""
    notes: Sequence[str]
    """What was assumed, changed or left out."""
    needs: Mapping[Need, str] = field(default_factory=dict)
    """What the fields' units rest on, each with a field that raises it."""
    steps: Sequence[Step] = ()
    """What was done to the scenario's tracks, in order; variants must follow."""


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
    if recipe.named_kind == "zone" or not survey.points:
        stations = []
    else:
        stations = _stations(survey.points, recipe, notes)
    if stations and not (survey.lines or scenario.tracks):
        remedy = "Choose the file of the railway lines too, or let the points become zones."
        raise refusal("", "there are no lines for the points to join", remedy)
    found = NetworkImport(scenario=scenario, nodes=(), tracks=(), parts=(), notes=())
    if survey.lines or stations:
        recipe = replace(recipe, add=recipe.add or not survey.lines)
        found = _with_network(survey, stations, recipe, scenario, taken, notes)
    after, zones = found.scenario, list[Zone]()
    sources = [(survey.areas, recipe.zone_field, recipe.zone_name_field)]
    if recipe.named_kind == "zone":
        sources.append((survey.points, recipe.name_field, ""))
    for features, id_field, name_field in sources:
        if features and id_field:
            after, more = with_zones(after, features, id_field, name_field, notes)
            zones += more
        else:
            count = len({id(feature.tags) for feature in features})
            notes.count("Left out: zones, as no field is chosen for their id", count)
    _check_size(after)
    found = replace(found, scenario=after, zones=zones, parts=_parts(after.tracks))
    return replace(found, notes=notes.sentences, needs=notes.needs)


def _with_network(
    survey: Survey,
    stations: list[Anchor],
    recipe: Recipe,
    scenario: Scenario,
    taken: Collection[str],
    notes: Notes,
) -> NetworkImport:
    snap_m, ids = max(recipe.snap_m, TOUCHING_M), fresh_ids(scenario, taken)
    staying = scenario.nodes if recipe.add else existing.nodes_in_use(scenario)
    host = scenario if recipe.add else scenario.with_rows("nodes", staying).with_rows("tracks", ())
    joiner = Joiner(host, ids)
    courses, traits = _wanted_lines(survey, recipe, snap_m, notes) if survey.lines else ([], [])
    new = existing.new_stretches(courses, traits, joiner, snap_m, "gauges" in recipe.fields)
    notes.lengths("Left out: stretches that the network already has", new.known_m)
    stations = _without_known(stations, staying, notes)
    seats = _seats(stations, joiner, new.courses, recipe.reach_m)
    stations = [station for station in stations if station not in seats]

    graph = Graph([])
    if new.courses:
        anchors = [*existing.anchors_of(staying, snap_m, recipe.reach_m), *stations, *new.partings]
        graph = snap(new.courses, new.traits, anchors, snap_m)
        if not (graph.edges or new.known_m):
            cause = "every line is shorter than the snapping distance"
            raise refusal("", cause, "Choose a smaller one.")
        twins = merge_plain_stretches(graph, snap_m)
        notes.stretches("Left out: stretches beside an equal one, as in double track", twins)
    placed = {graph.anchors.get(node) for node in graph.edges_by_node()}
    lost = [station.name for station in stations if station not in placed]
    notes.count(
        "Left out: named points far from any line, or on another node", len(lost), listed(lost)
    )
    existing.join_where_lines_end(graph, joiner, snap_m)
    host, _ = joiner.finish()
    if recipe.largest_part_only:
        notes.stretches("Left out: stretches in smaller parts", _drop_smaller_parts(graph, host))
    added = separate_parallels(graph, _joined_already(graph, host))
    notes.count("Junctions put into loops and second tracks between two nodes", added)
    nodes, tracks = rows_of(graph, recipe.named_kind, ids)
    after, steps = joiner.finish(nodes, tracks)
    if seats:
        joiner = Joiner(after, ids)
        for station, track in _seats(list(seats), joiner, [], recipe.reach_m).items():
            lon, lat = degrees_of(station.place[None])[0].round(6).tolist()
            node_id, kind = ids.named(station.name), recipe.named_kind
            nodes.append(Node(id=node_id, name=station.name, kind=kind, lon=lon, lat=lat))
            joiner.seat(nodes[-1], track, move=True)
        after, later = joiner.finish()
        steps += later
    notes.count("Named points that join the existing tracks", len(seats))
    notes.count("Existing tracks split", sum(isinstance(step, Split) for step in steps))
    if not recipe.add:
        after, deletion = existing.relay_lines(scenario, after)
        notes.sentences[:0] = _replacement_notes(Notes(notes.numbers), staying, after, deletion)
    return NetworkImport(
        scenario=after, nodes=nodes, tracks=tracks, parts=(), notes=(), steps=steps
    )


def _wanted_lines(
    survey: Survey, recipe: Recipe, snap_m: float, notes: Notes
) -> tuple[list[Points], list[Traits]]:
    def is_wanted(line: Placed) -> bool:
        return line.tags.get(recipe.filter_field, "") not in recipe.unwanted

    filtered = [step_lengths(line.places).sum() for line in survey.lines if not is_wanted(line)]
    notes.lengths(f"Left out: lines by their '{recipe.filter_field}'", filtered)
    lines = [line for line in survey.lines if is_wanted(line) and len(line.places) > 1]
    notes.count("Left out: lines of no length", len(survey.lines) - len(filtered) - len(lines))
    if not lines:
        raise refusal("", "no line is left to import", "Leave out fewer lines.")
    reader = TraitReader(recipe.fields, recipe.kept_fields, recipe.top_speed_kmh, recipe.answers)
    traits = [reader.traits(line.tags) for line in lines]
    notes.sentences += reader.notes()
    notes.needs |= reader.needs
    short = sum(1 for line in lines if step_lengths(line.places).sum() <= snap_m)
    notes.count("Lines shorter than the snapping distance, which may shrink into a node", short)
    courses = [line.places for line in lines]
    if recipe.join_crossings:
        courses, origins = divided_at_forks(courses)
        traits = [traits[line] for line in origins]
    return courses, traits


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
    if len(stations) > most_rows("nodes"):
        cause = f"it has more named points than the limit of {most_rows('nodes'):,} nodes"
        raise refusal("", cause, "Keep only the stations that handle freight.")
    return stations


def _without_known(stations: list[Anchor], nodes: Sequence[Node], notes: Notes) -> list[Anchor]:
    positions = defaultdict(list)
    for node in nodes:
        if position := coordinates(node):
            positions[plain_id(node.name or node.id)].append(position)

    def is_new(station: Anchor) -> bool:
        namesakes = places_of(np.array(positions.get(plain_id(station.name), [])).reshape(-1, 2))
        reach_m = station.reach_m + _SAME_STATION_M
        return all(math.dist(station.place, place) > reach_m for place in namesakes)

    new = list(filter(is_new, stations))
    notes.count("Left out: named points that the network already has", len(stations) - len(new))
    return new


def _seats(
    stations: Sequence[Anchor], joiner: Joiner, lines: Sequence[Points], reach_m: float
) -> dict[Anchor, int]:
    """The joiner's track for each station that is nearer to one than to any of these lines."""
    places = np.array([station.place for station in stations]).reshape(-1, 3)
    near = joiner.near(places, reach_m).nearest(per_path=False)
    beaten: set[int] = set()
    if lines and len(near.asked):
        beaten = set(Paths(lines).near(places[near.asked], near.distance).asked.tolist())
    found = enumerate(zip(near.asked.tolist(), near.path.tolist(), strict=True))
    return {stations[index]: track for at, (index, track) in found if at not in beaten}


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
    for table in ("nodes", "tracks", "zones"):
        if (count := len(scenario.rows(table))) > most_rows(table):
            raise refusal(
                "",
                f"the network would have {count:,} {table}, and the limit is {most_rows(table):,}",
                "Leave out sidings, keep fewer fields, or snap over a longer distance.",
            )
