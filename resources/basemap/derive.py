"""Derives world.npz from Natural Earth's countries as shipped in the npm package world-atlas.

npm pack world-atlas@2.0.2
python resources/basemap/derive.py world-atlas-2.0.2.tgz
"""

import json
import sys
import tarfile
from collections import Counter
from pathlib import Path

import numpy as np
from railmodal_gui.map.basemap import FINEST, STEP
from railmodal_gui.map.projection import project

from railmodal._polylines import corners

SOUTHERN_LIMIT = -60
SMALLEST_ISLAND = 0.06


def main(archive: str) -> None:
    with tarfile.open(archive) as package:
        topology = json.load(package.extractfile("package/countries-10m.json"))
    scale, shift = (topology["transform"][key] for key in ("scale", "translate"))
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]

    def joined(ring):
        return np.vstack([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring])

    (land,) = topology["objects"]["land"]["geometries"]
    # Outer rings and holes are stored apart, as holes are painted over in the sea's colour.
    shores = [joined(polygon[0]) for polygon in land["arcs"]]
    lakes = [joined(ring) for polygon in land["arcs"] for ring in polygon[1:]]
    uses = Counter(
        arc
        for country in topology["objects"]["countries"]["geometries"]
        for arc in set(_arcs_of(country.get("arcs", [])))
    )
    borders = [arcs[arc] for arc, count in uses.items() if count > 1]
    np.savez_compressed(
        Path(__file__).with_name("world.npz"),
        **_packed("land", shores, SMALLEST_ISLAND),
        **_packed("lakes", lakes, SMALLEST_ISLAND),
        **_packed("borders", borders, 0),
    )


def _arcs_of(nested):
    for item in nested:
        yield from _arcs_of(item) if isinstance(item, list) else [max(item, ~item)]


def _packed(name, outlines, smallest):
    kept, levels = [], []
    for outline in outlines:
        # Russia and Fiji cross the antimeridian: let them run on past it.
        lon = np.unwrap(outline[:, 0], period=360)
        lon += 360 * np.round(-(lon.min() + lon.max()) / 720)
        points = project(lon, outline[:, 1])
        if outline[:, 1].max() < SOUTHERN_LIMIT or np.ptp(points, axis=0).max() < smallest:
            continue
        weight = corners(points, np.array([0, len(points)]), FINEST)
        wanted = weight >= FINEST
        kept.append(np.round(points[wanted] / STEP).astype(np.int32))
        levels.append(np.minimum(np.log2(weight[wanted] / FINEST), 7).astype(np.uint8))
    return {
        f"{name}_steps": np.ascontiguousarray(np.diff(np.vstack(kept), axis=0, prepend=0).T, "i4"),
        f"{name}_levels": np.concatenate(levels),
        f"{name}_sizes": np.array([len(points) for points in kept], np.int32),
    }


if __name__ == "__main__":
    main(sys.argv[1])
