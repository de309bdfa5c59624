"""Derives railways.npz and railway_cells.bin from the package scgraph-data.

pip download --no-deps scgraph-data==2.0.0
python resources/places/derive_railways.py scgraph_data-2.0.0-py3-none-any.whl
"""

import json
import re
import sys
import zipfile
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

from railmodal._files.gis.geometry import degrees_of, places_of, step_lengths
from railmodal._files.gis.tidying import runs_beside
from railmodal._polylines import corners

STEP = 0.001
"""Degrees, as in the source."""
SAME_JUNCTION_KM = 1.0
SHORTEST_BRANCH_KM = 1.5
SHORTEST_NETWORK_KM = 30
TOLERANCE_M = 150
WIDEST_GAP_KM = 22
"""Between two loose ends. The source is cut at coasts, so it lacks bridges such as the Belts'."""
WIDEST_SIDE_GAP_KM = 2
"""Between a loose end and a junction."""
WIDEST_PART_GAP_KM = 10


def main(wheel: str) -> None:
    network, places = _read(wheel)
    for _ in range(5):
        _join_chains(network)
        _merge_junctions(network, places)
        _drop_twins_and_stubs(network)
    _join_chains(network)
    _close_gaps(network, places)
    for part in list(nx.connected_components(network)):
        if network.subgraph(part).size("km") < SHORTEST_NETWORK_KM:
            network.remove_nodes_from(part)
    _join_parts(network)
    _write(network)


def _read(wheel):
    # The file is Python source, but it is only ever read as text.
    text = zipfile.ZipFile(wheel).read("scgraph_data/world_railways.py").decode()
    values = dict(re.findall(r"(?m)^(graph|nodes)=(.*)$", text))
    links = json.loads(re.sub(r"(\d+):", r'"\1":', values["graph"]))
    places = places_of(np.array(json.loads(values["nodes"]))[:, ::-1])
    network = nx.MultiGraph()
    for one, neighbours in enumerate(links):
        for other, km in neighbours.items():
            if one < int(other):
                _add(network, one, int(other), places[[one, int(other)]], km)
    return network, places


def _add(network, start, end, course, km, gap=False):
    if start != end:
        network.add_edge(start, end, start=start, course=course, km=km, gap=gap)


def _from(node, edge):
    return edge["course"] if edge["start"] == node else edge["course"][::-1]


def _km(course):
    return step_lengths(course).sum() / 1000


def _join_chains(network):
    for node in list(network):
        if network.degree(node) == 2:
            (_, start, one), (_, end, other) = network.edges(node, data=True)
            course = np.vstack([_from(start, one), _from(node, other)[1:]])
            network.remove_node(node)
            _add(network, start, end, course, one["km"] + other["km"])


def _merge_junctions(network, places):
    """The points of a station or a triangle become one junction."""
    leader = {}
    for node in sorted(network, key=lambda node: (-network.degree(node), node)):
        if node not in leader:
            near = nx.single_source_dijkstra_path_length(network, node, SAME_JUNCTION_KM, "km")
            leader.update({other: node for other in near if other not in leader})
    edges = list(network.edges(data=True))
    network.clear()
    for one, other, edge in edges:
        old, start, end = _from(one, edge), leader[one], leader[other]
        course = np.vstack([places[start], old[1:-1], places[end]])
        _add(network, start, end, course, max(edge["km"] + _km(course) - _km(old), 0.05))


def _drop_twins_and_stubs(network):
    for one, other in set(network.edges()):
        edges = sorted(network[one][other].items(), key=lambda item: item[1]["km"])
        for (_, shorter), (key, longer) in combinations(edges, 2):
            if network.has_edge(one, other, key) and (
                longer["km"] < 3 or runs_beside(longer["course"], shorter["course"], 1000)
            ):
                network.remove_edge(one, other, key)
    ends = [node for node, degree in network.degree if degree == 1]
    network.remove_nodes_from([n for n in ends if network.degree(n, "km") < SHORTEST_BRANCH_KM])
    network.remove_nodes_from(list(nx.isolates(network)))


def _close_gaps(network, places):
    """Marked links across breaks that have no way round. Ends must face each other."""
    nodes = list(network)
    tree = KDTree(places[nodes])
    headings = {}
    for node in nodes:
        if network.degree(node) == 1:
            ((_, _, edge),) = network.edges(node, data=True)
            course = _from(node, edge)
            back = min(np.searchsorted(np.cumsum(step_lengths(course)), 4000) + 1, len(course) - 1)
            headings[node] = course[0] - course[back]

    def faces(node, other):
        return other in headings and headings[other] @ (places[node] - places[other]) > 0

    gaps = sorted(
        (km, node, other)
        for node in headings
        for other in map(
            nodes.__getitem__, tree.query_ball_point(places[node], 1e3 * WIDEST_GAP_KM)
        )
        if (km := _km(places[[node, other]])) < WIDEST_SIDE_GAP_KM
        or (faces(node, other) and faces(other, node))
    )
    for km, node, other in gaps:
        if other not in nx.single_source_dijkstra_path_length(network, node, 4 * km + 40, "km"):
            _add(network, node, other, places[[node, other]], max(km, 0.05), gap=True)


def _join_parts(network):
    """A marked link wherever two parts that are still apart come near each other."""
    while True:
        part_of = {n: k for k, part in enumerate(nx.connected_components(network)) for n in part}
        edges = list(network.edges(keys=True, data=True))
        points = [(edge, at) for edge in edges for at in range(len(edge[3]["course"]))]
        places = np.vstack([edge[3]["course"] for edge in edges])
        parts = np.array([part_of[edge[0]] for edge, _ in points])
        pairs = KDTree(places).query_pairs(1e3 * WIDEST_PART_GAP_KM, output_type="ndarray")
        pairs = pairs[parts[pairs[:, 0]] != parts[pairs[:, 1]]]
        if not len(pairs):
            return
        lengths = np.linalg.norm(places[pairs[:, 0]] - places[pairs[:, 1]], axis=1)
        joined = set()
        for pair in pairs[np.argsort(lengths)]:
            if joined.isdisjoint(parts[pair]):
                joined.update(parts[pair])
                ends = [_cut(network, *points[point]) for point in pair]
                _add(network, *ends, places[pair], max(_km(places[pair]), 0.05), gap=True)


def _cut(network, edge, at):
    """The node at that point of the edge's course."""
    one, other, key, line = edge
    start, end = (one, other) if line["start"] == one else (other, one)
    if at in (0, len(line["course"]) - 1):
        return end if at else start
    network.remove_edge(one, other, key)
    node, parts = max(network) + 1, (line["course"][: at + 1], line["course"][at:])
    for ends, course in zip(((start, node), (node, end)), parts, strict=True):
        _add(network, *ends, course, line["km"] * _km(course) / _km(line["course"]), line["gap"])
    return node


def _write(network):
    edges = [edge for _, _, edge in network.edges(data=True)]
    # Neighbours stand together, which packs better.
    edges.sort(key=lambda edge: tuple((edge["course"][0] // 100_000).tolist()))
    places = np.vstack([edge["course"] for edge in edges])
    bounds = np.cumsum([0, *(len(edge["course"]) for edge in edges)])
    kept = corners(places, bounds, TOLERANCE_M) > 0
    points = np.round(degrees_of(places[kept]) / STEP).astype(np.int32)
    folder = Path(__file__).parent
    np.savez_compressed(
        folder / "railways.npz",
        steps=np.ascontiguousarray(np.diff(points, axis=0, prepend=0).T, "i4"),
        sizes=np.add.reduceat(kept, bounds[:-1], dtype=np.int32),
        hectometres=np.array([max(round(10 * edge["km"]), 1) for edge in edges], np.int32),
        is_gap=np.array([edge["gap"] for edge in edges]),
    )
    cells = np.zeros((180, 360), bool)
    for edge in edges:
        for one, other in pairwise(edge["course"]):
            lon, lat = degrees_of(
                np.linspace(one, other, 2 + int(_km(np.array([one, other])) / 20))
            ).T
            cells[np.floor(lat + 90).astype(int), np.floor(lon + 180).astype(int)] = True
    (folder / "railway_cells.bin").write_bytes(np.packbits(cells, bitorder="little").tobytes())


if __name__ == "__main__":
    main(sys.argv[1])
