"""The tracks that change most, with those in a row that change alike taken as one stretch."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ..._scenario import Node, Track
from ..figures import Heading, PlacedNames, ResultTable, Row
from .pair import Pair
from .tables import track_shifts


def stretch_shifts(pair: Pair, most: int) -> ResultTable:
    """A national network has hundreds of short tracks between junctions that have no name."""
    both = (pair.before.scenario, pair.after.scenario)
    nodes = {key: node for scenario in both for key, node in scenario.by_id("nodes").items()}
    rows: list[Row] = []
    for stretch in islice(_stretches(pair), most):
        met = Counter(end for track in stretch for end in (track.start, track.end))
        ends = [node for node, count in met.items() if count == 1] or list(met)
        names = dict.fromkeys(_place_name(nodes[end], pair.after.names) for end in ends[:2])
        shift, km = pair.tracks[stretch[0].id], sum(track.length_km for track in stretch)
        rows.append((" – ".join(names), km, shift.before, shift.after, shift.change))
    table = track_shifts(pair)
    columns = [Heading("Stretch"), Heading("Length", "km", 0), *table.columns[1:]]
    return replace(table, columns=columns, rows=rows)


def _stretches(pair: Pair) -> Iterator[list[Track]]:
    """The largest change first."""
    tracks = {**pair.before.scenario.by_id("tracks"), **pair.after.scenario.by_id("tracks")}
    alike: dict[tuple[int, int], list[Track]] = defaultdict(list)
    for key, shift in pair.tracks.items():
        alike[round(shift.before), round(shift.after)].append(tracks[key])
    for left in alike.values():
        while left:
            stretch = [left.pop(0)]
            for track in stretch:
                joined = [t for t in left if {t.start, t.end} & {track.start, track.end}]
                stretch += joined
                left[:] = [other for other in left if other not in joined]
            yield stretch


def _place_name(node: Node, names: PlacedNames) -> str:
    return f"near {place}" if (place := names.near(node)) else node.name or node.id
