import json
import random
import struct
import subprocess
import sys
import zipfile

import pyproj
import pytest

from gis_samples import feature, imported, line, write_geojson, write_shapefile
from railmodal import InputError
from railmodal._files import limits
from railmodal._files.gis import layer
from railmodal._files.gis.reading import read_layers

# By definition, Lambert-93's false origin is at 3° E, 46.5° N.
LAMBERT = [[700_000, 6_600_000], [700_000, 6_610_000]]
DEGREES = [[3, 46.5], [3, 46.6]]


def esri_text(code):
    return pyproj.CRS.from_epsg(code).to_wkt("WKT1_ESRI")


def named(system):
    return {"crs": {"type": "name", "properties": {"name": system}}}


def south_end(network):
    return min((node.lat, node.lon) for node in network.nodes)[::-1]


@pytest.mark.parametrize(
    "crs",
    [
        named("urn:ogc:def:crs:EPSG::2154"),
        named("urn:ogc:def:crs:EPSG:6.6:2154"),
        named("http://www.opengis.net/def/crs/EPSG/0/2154"),
        named("epsg:2154"),
        {"crs": {"type": "EPSG", "properties": {"code": 2154}}},
    ],
)
def test_a_crs_member_is_converted(tmp_path, crs):
    network = imported(write_geojson(tmp_path, feature("LineString", LAMBERT), **crs))
    assert south_end(network) == pytest.approx((3, 46.5), abs=1e-6)
    assert network.tracks[0].length_km == pytest.approx(10.01, abs=0.005)
    assert "Lambert-93" in network.notes[0]


@pytest.mark.parametrize("system", ["urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326", "EPSG:4171"])
def test_longitude_comes_first_whatever_the_register_says(tmp_path, system):
    path = write_geojson(tmp_path, feature("LineString", DEGREES), **named(system))
    assert south_end(imported(path)) == pytest.approx((3, 46.5), abs=1e-5)


@pytest.mark.parametrize(
    ("code", "positions", "place"),
    [
        (2154, LAMBERT, (3, 46.5)),
        (4326, DEGREES, (3, 46.5)),
        (3035, [[4_321_000, 3_210_000], [4_321_000, 3_220_000]], (10, 52)),
        (32631, [[500_000, 0], [500_000, 9000]], (3, 0)),
        (4807, [[0, 50], [0, 51]], (2.3365, 45)),  # Grads from Paris.
    ],
)
def test_a_prj_file_is_converted(tmp_path, code, positions, place):
    network = imported(write_shapefile(tmp_path, positions, prj=esri_text(code)))
    assert south_end(network) == pytest.approx(place, abs=2e-4)
    assert network.tracks[0].speed_kmh == 80


def test_conversion_switches_downloads_off(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(pyproj.network, "set_network_enabled", asked.append)
    imported(write_shapefile(tmp_path, LAMBERT), system="2154")
    assert asked == [False]


def test_a_missing_prj_file_is_noted_for_degrees_and_refused_for_metres(tmp_path):
    assert "no .prj file" in imported(write_shapefile(tmp_path, DEGREES)).notes[0]
    path = write_shapefile(tmp_path, LAMBERT)
    with pytest.raises(InputError, match=r"no \.prj file.*\(700000, 6600000\).*EPSG code"):
        imported(path)
    assert south_end(imported(path, system=" 2154")) == pytest.approx((3, 46.5))


@pytest.mark.parametrize(
    ("crs", "positions", "cause"),
    [
        ({}, LAMBERT, "names no coordinate system"),
        ({}, [[40, 116], [41, 117]], r"\(40, 116\) is not a longitude"),
        (named("EPSG:4326"), LAMBERT, "is WGS 84, but"),
        (named("EPSG:3857"), DEGREES, "Pseudo-Mercator.*look like degrees"),
        (named("EPSG:27700"), LAMBERT, "outside the area.*British National Grid"),
        (named("EPSG:999999"), LAMBERT, "'EPSG:999999' cannot be converted"),
        (named("Works grid"), DEGREES, "'Works grid' cannot be converted"),
        (named("EPSG:4978"), LAMBERT, "cannot be converted"),
        ({"crs": {"type": "link", "properties": {"href": "own.crs"}}}, DEGREES, "'own.crs' cannot"),
    ],
)
def test_coordinates_that_would_be_misplaced_are_refused(tmp_path, crs, positions, cause):
    with pytest.raises(InputError, match=rf"lines\.geojson: .*{cause}"):
        imported(write_geojson(tmp_path, feature("LineString", positions), **crs))


def test_a_local_grid_is_refused_by_name(tmp_path):
    path = write_shapefile(tmp_path, DEGREES, prj='LOCAL_CS["Depot grid",UNIT["Meter",1.0]]')
    with pytest.raises(InputError, match="'Depot grid' cannot be converted"):
        imported(path)


@pytest.mark.parametrize(
    ("name", "encoding", "cpg"),
    [
        ("Małaszewicze", "utf-8", None),
        ("Małaszewicze", "cp1250", "1250"),
        ("Małaszewicze", "cp1250", "ANSI 1250"),
        ("Łódź", "iso8859-2", "88592"),
        ("Москва", "cp866", "866"),
        ("กรุงเทพ", "cp874", "874"),
        ("Łódź", "iso8859-2", "28592"),
        ("Łódź", "utf-8", "65001"),
        ("Москва", "koi8-r", "20866"),
        ("Besançon", "cp1252", None),
    ],
)
def test_code_pages(tmp_path, name, encoding, cpg):
    path = write_shapefile(tmp_path, DEGREES, name, encoding, **({"cpg": cpg} if cpg else {}))
    (read,) = read_layers([path])
    assert read.lines[0].tags["NAME"] == name
    assert bool(read.guessed_code_page) == (encoding == "cp1252")


def test_the_code_page_may_be_chosen_or_stand_in_the_dbf_header(tmp_path):
    path = write_shapefile(tmp_path, DEGREES, "Łódź", "cp852")
    assert read_layers([path], "cp852")[0].lines[0].tags["NAME"] == "Łódź"
    dbf = bytearray(path.with_suffix(".dbf").read_bytes())
    dbf[29] = 0x64
    path.with_suffix(".dbf").write_bytes(dbf)
    assert read_layers([path])[0].lines[0].tags["NAME"] == "Łódź"


def test_a_zipped_shapefile_reads_like_a_loose_one(tmp_path):
    path = write_shapefile(tmp_path, LAMBERT, prj=esri_text(2154))
    parts = list(tmp_path.iterdir())
    with zipfile.ZipFile(tmp_path / "rail.zip", "w") as archive:
        for part in parts:
            archive.write(part, f"Rail/{part.name.upper()}")
        archive.writestr("__MACOSX/Rail/._LINES.SHP", "hidden")
    assert imported(tmp_path / "rail.zip").scenario == imported(path).scenario
    assert len(read_layers(parts)) == 1


def test_a_shapefile_reads_without_its_index_and_attributes(tmp_path):
    path = write_shapefile(tmp_path, DEGREES)
    for suffix in (".shx", ".dbf"):
        path.with_suffix(suffix).unlink()
    assert "no .dbf file" in imported(path).notes[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_geojson_in_other_encodings(tmp_path, encoding):
    path = write_geojson(tmp_path, line((0, 0), (1, 0), name="Besançon"))
    path.write_text(path.read_text("utf-8"), encoding)
    assert read_layers([path])[0].lines[0].tags == {"name": "Besançon"}


def test_every_kind_of_geometry_is_used_or_counted(tmp_path):
    several = feature("MultiLineString", [[[0, 0, 12], [0, 1, 14]], [[1, 0], [1, 1]]])
    members = [several["geometry"], {"type": "Polygon", "coordinates": [[]]}]
    collection = {"geometry": {"type": "GeometryCollection", "geometries": members}}
    path = write_geojson(tmp_path, collection, {"geometry": None}, line((9, 9), (9, 9)))
    network = imported(path)
    assert len(network.tracks) == 2
    assert [note for note in network.notes if note.startswith("Left out")] == [
        "Left out: features with no shape: 2.",
        "Left out: lines of no length: 1.",
    ]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.geojson", "", "not valid JSON"),
        ("a.geojson", '{"type": "FeatureCollection", "features": [{', "cut short"),
        ("a.geojson", "[" * 100_000, "not valid GeoJSON"),
        ("a.json", "[1]", "no GeoJSON features"),
        ("a.json", '{"type": "Topology"}', "TopoJSON"),
        ("a.json", json.dumps(feature("LineString", [[0, 0], [1, None]])), "feature 1 is damaged"),
        ("a.json", json.dumps(feature("LineString", [0, 1])), "feature 1 is damaged"),
        ("a.json", json.dumps(feature("Point", [])), "no lines"),
        ("a.gpkg", "text", "not a GeoPackage"),
        ("a.json", json.dumps(feature("LineString", [[0, 0], [90, 0]] * 200)), "world's railways"),
        ("a.shp", "text" * 50, "not a shapefile"),
        ("a.dbf", "", "no .shp file"),
        ("a.zip", "text", "archive is damaged"),
        ("a.kml", "", "KML, a format that is not read"),
        ("a.txt", "", "not GeoJSON"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_files_are_refused_by_name(tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        imported(tmp_path / name)


@pytest.mark.parametrize("suffix", [".shp", ".dbf"])
def test_a_shapefile_that_is_cut_short_is_refused(tmp_path, suffix):
    part = write_shapefile(tmp_path, DEGREES).with_suffix(suffix)
    part.write_bytes(part.read_bytes()[:-10])
    with pytest.raises(InputError, match="cut short"):
        imported(part)


def test_damaged_bytes_never_crash(tmp_path):
    path, dice, refused = write_shapefile(tmp_path, DEGREES), random.Random(1), 0
    for _ in range(150):
        part = path.with_suffix(dice.choice([".shp", ".shx", ".dbf"]))
        sound = part.read_bytes()
        part.write_bytes(bytes(dice.randrange(256) if dice.random() < 0.03 else b for b in sound))
        try:
            imported(path)
        except InputError:
            refused += 1
        part.write_bytes(sound)
    assert refused > 10


def test_oversized_files_are_refused(tmp_path, monkeypatch):
    path = write_geojson(tmp_path, line((0, 0), (1, 0), (2, 0), note="x" * 5000))
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, path.name)
    monkeypatch.setattr(layer, "MOST_VERTICES", 2)
    with pytest.raises(InputError, match="limit is 2 positions"):
        imported(path)
    with pytest.raises(InputError, match="limit is 2 positions"):
        imported(write_shapefile(tmp_path, [*DEGREES, [4, 47]]))
    write_geojson(tmp_path, line((0, 0), (1, 0), note="x" * 5000))
    monkeypatch.setattr(limits, "MOST_BYTES", 2000)
    for file in (path, tmp_path / "a.zip"):
        with pytest.raises(InputError, match=f"{file.name}: it is too large.*MB"):
            imported(file)


CAPPED = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30,) * 2)
from railmodal import InputError
from railmodal._files.gis import read_layers
for path in sys.argv[1:]:
    try:
        read_layers([Path(path)])
    except InputError as error:
        print("too large" in str(error))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="memory is capped as Linux does it")
def test_small_archives_that_stand_for_gigabytes_are_refused_under_a_4_gb_cap(tmp_path):
    sound = write_shapefile(tmp_path, DEGREES).read_bytes()
    points, records = 6_000_000, 20_000_000
    shp = bytearray(sound[:156] + bytes(16 * points))
    struct.pack_into(">i", shp, 104, (len(shp) - 108) // 2)
    struct.pack_into("<i", shp, 148, points)
    dbf = struct.pack("<4xIHH20x", records, 33, 1) + b"\r" + b" " * records
    archives = [
        {"a.geojson": "[" + "{}," * 20_000_000},
        {"a.shp": shp},
        {"a.shp": sound, "a.dbf": dbf},
    ]
    paths = [tmp_path / f"{number}.zip" for number in range(len(archives))]
    for path, members in zip(paths, archives, strict=True):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        assert path.stat().st_size < 500_000
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert (run.stdout.split(), run.stderr) == (["True"] * 3, "")
