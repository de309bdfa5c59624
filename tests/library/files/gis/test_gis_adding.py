"""Files that come after a network: the same lines again, stations, and regions."""

from dataclasses import replace
from pathlib import Path

import pytest
import shapefile

import cases
from gis_samples import degrees, feature, imported, line, point, write_geojson
from railmodal import Scenario, validate
from railmodal._files.gis.joining import join_terminals
from railmodal._files.gis.reading import read_layers
from railmodal._files.gis.recipe import usual_recipe
from railmodal._files.gis.survey import survey_of
from railmodal._scenario.findings import errors_among
from railmodal._scenario.rows import Node, Zone

INPUTS = Path(__file__).parents[3] / "inputs"


@pytest.fixture
def add(tmp_path):
    def run(scenario, *features, **choices):
        return imported(write_geojson(tmp_path, *features), into=scenario, add=True, **choices)

    return run


def lengths(scenario):
    assert not errors_among(validate(scenario))
    return sorted(round(track.length_km, 1) for track in scenario.tracks)


def terminal(name, *place):
    lon, lat = degrees(*place)
    return Node(id=name, kind="terminal", lon=lon, lat=lat)


def test_lines_and_stations_added_to_the_same_lines_do_not_double_them():
    folder = INPUTS / "gis-readd-doubles-track"
    first = imported(folder / "line.geojson").scenario
    both = folder / "line.geojson", folder / "terminals.geojson"
    second = imported(*both, into=first, add=True)
    assert lengths(second.scenario) == [7.2, 7.2, 57.4]
    assert "already has: 1 (71.7\xa0km)" in " ".join(second.notes)
    assert imported(*both, into=second.scenario, add=True).scenario == second.scenario


def test_points_alone_and_terminals_from_a_table_join_the_network():
    folder = INPUTS / "terminals-after-network"
    first = imported(folder / "line.geojson").scenario
    listed = [
        Node(id=n, kind="terminal", lon=x, lat=50.0005) for n, x in (("P", 10.1), ("Q", 10.9))
    ]
    for after in (
        imported(folder / "terminals.geojson", into=first).scenario,
        join_terminals(first.with_rows("nodes", [*first.nodes, *listed]), {"P", "Q"})[0],
    ):
        assert lengths(after) == [7.2, 7.2, 57.4]
        assert after.track_between("P", "Q").length_km == pytest.approx(57.36, abs=0.02)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([line((2, 0), (6, 0))], [10]),
        ([line((0, 0), (14, 0))], [4, 10]),
        ([line((0, 0), (6, 0), (6, 5))], [4, 5, 6]),
        ([line((3, 4), (3, 0), (8, 0), (8, -2))], [2, 2, 3, 4, 5]),
        ([line((4, -3), (4, 3))], [6, 10]),
        ([line((0, 0), (4, 0)), line((4, 0), (4, 3)), line((4, 0), (4, -2))], [2, 3, 4, 6]),
    ],
    ids=["part", "longer", "branching off", "sharing the middle", "bridge", "crossroads"],
)
def test_only_the_new_stretches_of_a_line_are_added(add, lines, expected):
    old = add(Scenario(), line((0, 0), (10, 0))).scenario
    assert lengths(add(old, *lines).scenario) == pytest.approx(expected, abs=0.11)


def test_a_line_of_another_gauge_beside_a_track_is_new(add):
    old = add(Scenario(), line((0, 0), (10, 0), gauge=1668)).scenario
    assert sum(lengths(add(old, line((0, 0), (10, 0), gauge=1435)).scenario)) == 20
    assert add(old, line((0, 0), (10, 0), gauge=1668)).scenario == old
    assert add(old, line((0, 0), (10, 0))).scenario == old


def test_a_terminal_takes_a_bare_junction_s_place_and_never_that_of_a_named_node(add):
    old = add(Scenario(), line((0, 0), (10, 0)), point((0, 0), name="West")).scenario
    new = [terminal("Port", 0, 0.3), terminal("East", 10.2, 0), terminal("Mid", 5, 1.5)]
    new.append(terminal("Far", 5, 9))
    after, _ = join_terminals(old.with_rows("nodes", [*old.nodes, *new]), [n.id for n in new])
    assert {node.id for node in after.nodes} == {"West", "Port", "East", "Mid", "Far"}
    assert lengths(after) == [0.3, 5, 5]
    assert add(after, line((0, 0), (10, 0))).scenario == after


@pytest.mark.parametrize("name", ["sncf-lines.geojson", "osm-ventimiglia.geojson"])
def test_a_real_file_added_to_itself_adds_nothing(name):
    path = cases.outside_file("data", name)
    first = imported(path).scenario
    assert imported(path, into=first, add=True).scenario == first


def square(west, south, side):
    corners = [(0, 0), (0, side), (side, side), (side, 0), (0, 0)]
    return [degrees(west + east, south + north) for east, north in corners]


def test_areas_become_zones_at_their_centres_from_either_format(tmp_path):
    holed = [square(0, 0, 40), square(20, 10, 20)[::-1]]
    islands = [[square(100, 0, 20)], [square(130, 0, 10)], [square(5000, 0, 15)]]
    with shapefile.Writer(str(tmp_path / "regions")) as writer:
        writer.field("code", "C")
        writer.field("NUTS_NAME", "C")
        for code, rings in (("A", holed), ("B", [part[0] for part in islands])):
            writer.poly(rings)
            writer.record(code, f"Region {code}")
    geojson = write_geojson(
        tmp_path,
        feature("Polygon", holed, code="A", NUTS_NAME="Region A"),
        feature("MultiPolygon", islands, code="B", NUTS_NAME="Region B"),
    )
    for path in (geojson, tmp_path / "regions.shp"):
        one, other = imported(path).scenario.zones
        assert (one.id, other.name) == ("A", "Region B")
        assert [one.lon, one.lat] == pytest.approx(degrees(20 - 10 / 3, 20), abs=1e-4)
        assert [other.lon, other.lat] == pytest.approx(degrees(115, 9), abs=1e-4)


def test_zones_get_the_ids_that_demand_uses_and_those_there_are_moved(tmp_path):
    areas = [feature("Polygon", [square(k, 0, 2)], num=k, nuts=f"BE{k}") for k in (10, 20)]
    path = write_geojson(tmp_path, *areas)
    assert usual_recipe(survey_of(read_layers([path])), {"BE20"}).zone_field == "nuts"
    old = Scenario(zones=(Zone(id="BE10", name="Kept"),), nodes=(terminal("BE20", 0, 0),))
    network = imported(path, into=old, zone_field="nuts")
    (zone,) = network.scenario.zones
    assert replace(zone, lon=round(zone.lon, 2), lat=None) == Zone(id="BE10", name="Kept", lon=0.1)
    assert "zones with the id of a node: 1 (BE20)" in " ".join(network.notes)
