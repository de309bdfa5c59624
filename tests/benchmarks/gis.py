"""Times the GIS import on a synthetic grid of wavy lines whose ends miss each other by metres.

Run it as ``python tests/benchmarks/gis.py [FILE]...``; each file is timed too.
"""

import json
import math
import random
import sys
import tempfile
import time
from pathlib import Path

from railmodal import Scenario
from railmodal._files.gis.network import import_network
from railmodal._files.gis.reading import read_layers
from railmodal._files.gis.recipe import usual_recipe
from railmodal._files.gis.survey import survey_of

SPACING = 0.04
POSITIONS = 20


def grid(side):
    dice = random.Random(1)

    def course(x, y, east):
        for step in range(POSITIONS):
            along = step / (POSITIONS - 1)
            aside = 0.05 * math.sin(2 * math.pi * along) + dice.uniform(-0.003, 0.003)
            dx, dy = (along, aside) if east else (aside, along)
            yield [round(SPACING * (x + dx), 6), round(45 + SPACING * (y + dy), 6)]

    features = [
        {
            "type": "Feature",
            "properties": {"gauge": "1435", "maxspeed": "100"},
            "geometry": {"type": "LineString", "coordinates": list(course(x, y, east))},
        }
        for x in range(side)
        for y in range(side)
        for east in (True, False)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def measure(name, path):
    began = time.process_time()
    survey = survey_of(read_layers([path]))
    read = time.process_time()
    network = import_network(survey, usual_recipe(survey), Scenario())
    ended = time.process_time()
    print(
        f"| {name} | {path.stat().st_size / 1e6:.1f} | {len(survey.lines):,} "
        f"| {len(network.nodes):,} | {len(network.tracks):,} | {len(network.parts)} "
        f"| {read - began:.2f} | {ended - read:.2f} "
        f"| {1000 * (ended - began) / len(survey.lines):.2f} |",
        flush=True,
    )


def main():
    print("| File | MB | Lines | Nodes | Tracks | Parts | Read (s) | Build (s) | ms per line |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for side in (22, 70, 200):
            path = Path(folder) / "grid.geojson"
            path.write_text(grid(side))
            measure(f"grid of {side} × {side}", path)
    for path in map(Path, sys.argv[1:]):
        measure(path.name, path)


if __name__ == "__main__":
    main()
