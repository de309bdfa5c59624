import random
import shutil
import sqlite3
import struct
from contextlib import closing, suppress
from pathlib import Path

import pytest

from gis_samples import imported
from railmodal import InputError
from railmodal._files.gis import geopackage
from railmodal._files.gis.reading import read_layers

SAMPLE = Path(__file__).parents[3] / "inputs" / "geopackage" / "line.gpkg"


def geometry(kind, body, order="<"):
    return struct.pack(f"{order}BI", order == "<", kind) + body


def positions(*points, order="<"):
    numbers = [number for point in points for number in point]
    return struct.pack(f"{order}I{len(numbers)}d", len(points), *numbers)


def package(folder, shapes, *statements, system=4326):
    """The sample, with a second table of these shapes."""
    path = Path(shutil.copy(SAMPLE, folder))
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute('CREATE TABLE "a ""b""" (Shape BLOB, name TEXT, photo BLOB)')
        described = "INSERT INTO gpkg_geometry_columns VALUES ('a \"b\"', 'shape', '', 9, 0, 0)"
        database.execute(described)
        database.execute(
            f"INSERT INTO gpkg_spatial_ref_sys VALUES ('', 9, 'epsg', {system}, '', '')"
        )
        head = b"GP\0\3" + bytes(36)
        rows = [(shape and head + shape,) for shape in shapes]
        database.executemany('INSERT INTO "a ""b""" VALUES (?, \'Łódź\', x\'00\')', rows)
        for statement in statements:
            database.execute(statement)
    return path


def test_one_line():
    network = imported(SAMPLE)
    assert [track.length_km for track in network.tracks] == [pytest.approx(71.7, abs=0.05)]
    assert [(node.lon, node.lat) for node in network.nodes] == [(10, 50), (11, 50)]


def test_every_layer_and_kind_of_geometry_is_read(tmp_path):
    high = geometry(3002, positions((1, 2, 90, 0), (3, 4, 95, 1), order=">"), ">")
    shapes = [
        geometry(5, struct.pack("<I", 2) + high + geometry(2, positions((5, 6), (7, 8)))),
        geometry(1001, struct.pack("<3d", 9, 10, 500)),
        geometry(3, struct.pack("<I", 1) + positions((0, 0), (2, 0), (2, 4), (0, 4), (0, 0))),
        None,
    ]
    path = package(tmp_path, shapes)
    _, layer = read_layers([path])
    assert [line.xy.tolist() for line in layer.lines] == [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]
    assert layer.points[0].xy.tolist() == [[9, 10]]
    assert layer.points[0].tags == {"name": "Łódź", "layer": 'a "b"'}
    assert layer.areas[0].xy[0].tolist() == [1, 2]
    assert layer.left_out == {"features with no shape": 1}
    assert list(tmp_path.iterdir()) == [path]


def test_each_layer_is_converted_from_its_own_system(tmp_path):
    shape = geometry(2, positions((700_000, 6_600_000), (700_000, 6_610_000)))
    network = imported(package(tmp_path, [shape], system=2154))
    assert sorted(node.lon for node in network.nodes) == [3, 3, 10, 11]


def test_nothing_is_computed_or_expanded_beyond_the_limits(tmp_path, monkeypatch):
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i geom FROM n"
    path = package(tmp_path, [None] * 3, "DROP TABLE rail", f"CREATE VIEW rail AS {endless}")
    assert read_layers([path])[0].notes == ["Left out: views in line.gpkg (rail)."]
    monkeypatch.setattr(geopackage, "MOST_FEATURES", 2)
    with pytest.raises(InputError, match="limit is 2 features"):
        read_layers([path])


def test_damage_is_refused_and_never_crashes(tmp_path):
    path = package(tmp_path, [geometry(2, struct.pack("<I", 2**32 - 1))])
    with pytest.raises(InputError, match=r"line\.gpkg: it is damaged"):
        imported(path)
    dice, sound = random.Random(1), SAMPLE.read_bytes()
    filled = [at for at, byte in enumerate(sound) if byte]
    for _ in range(100):
        damaged = bytearray(sound)
        for at in dice.sample(filled, 4):
            damaged[at] = dice.randrange(256)
        path.write_bytes(damaged)
        with suppress(InputError):
            imported(path)
