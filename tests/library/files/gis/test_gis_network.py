import math
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cases
from gis_samples import degrees, feature, imported, line, point, write_geojson
from railmodal import InputError, validate
from railmodal._files.gis.geometry import step_lengths
from railmodal._files.gis.reading import read_layers
from railmodal._files.gis.survey import survey_of
from railmodal._scenario.findings import errors_among
from railmodal._scenario.lines import all_line_facts
from railmodal._scenario.places import shape_points


@pytest.fixture
def build(tmp_path):
    def build(*features, **choices):
        network = imported(write_geojson(tmp_path, *features), **choices)
        assert errors_among(validate(network.scenario)) == []
        return network

    return build


def lengths(network):
    return sorted(round(track.length_km, 2) for track in network.tracks)


def said(network):
    return " ".join(network.notes).replace("\xa0", " ")


def test_lengths_are_on_the_ellipsoid(build):
    network = build(feature("LineString", [[3, 45], [3, 46]]))
    assert network.tracks[0].length_km == pytest.approx(111.141, abs=0.001)


def test_a_line_may_cross_the_date_line(build):
    assert lengths(build(feature("LineString", [[179.9, 0], [-179.9, 0]]))) == [22.26]


def test_a_gap_is_closed_only_within_the_snapping_distance(build):
    lines = line((0, 0), (5, 0)), line((5.03, 0), (8, 0))
    assert lengths(build(*lines)) == [8]
    assert [round(part.km, 2) for part in build(*lines, snap_m=20).parts] == [5, 2.97]


@pytest.mark.parametrize("north", [0, 0.03, -0.03])
def test_a_line_is_split_where_another_ends_on_it(build, north):
    network = build(line((0, 0), (10, 0)), line((4, 3), (4, north)))
    assert lengths(network) == [3, 4, 6]
    assert len(network.nodes) == 4


def test_an_end_meets_a_long_line_that_is_straight_on_the_map(build):
    along_a_parallel = feature("LineString", [[0, 60], [4, 60]])
    assert len(build(along_a_parallel, feature("LineString", [[2, 59], [2, 60]])).parts) == 1


def test_a_bridge_is_no_junction_even_where_the_map_breaks_the_line_for_it(build):
    over = [line((5, a), (5, b)) for a, b in ((-3, -0.02), (-0.02, 0.02), (0.02, 3))]
    network = build(line((0, 0), (10, 0)), *over)
    assert (lengths(network), len(network.parts)) == ([6, 10], 2)


def test_lines_that_cross_at_a_shared_point_are_joined_on_request_and_in_openstreetmap(build):
    def cross(**tags):
        return line((0, 0), (1, 0), (3, 0), **tags), line((1, -4), (1, 0), (1, 5), **tags)

    assert lengths(build(*cross())) == [3, 9]
    assert lengths(build(*cross(), join_crossings=True)) == [1, 2, 4, 5]
    assert lengths(build(*cross(railway="rail"))) == [1, 2, 4, 5]


@pytest.mark.parametrize("gap", [0, 0.002])
def test_a_run_of_short_lines_keeps_its_length(build, gap):
    network = build(*(line((k / 100, 0), ((k + 1) / 100 - gap, 0)) for k in range(300)))
    assert len(network.parts) == 1
    assert network.parts[0].km == pytest.approx(3, abs=0.1)


def test_chains_merge_whatever_their_direction_but_not_across_differing_attributes(build):
    network = build(
        line((0, 0), (1, 0), speed=80),
        line((3, 0), (1, 0), speed="80"),
        line((3, 0), (7, 0), speed=100),
    )
    assert sorted((t.length_km, t.speed_kmh) for t in network.tracks) == [(3, 80), (4, 100)]


def test_kept_fields_stay_text_and_part_the_tracks(build):
    lines = line((0, 0), (1, 0), ref="007", id="=1+1"), line((1, 0), (3, 0), ref="008")
    network = build(*lines, kept_fields=("ref", "id"))
    assert [t.extra for t in network.tracks] == [{"ref": "007", "gis_id": "=1+1"}, {"ref": "008"}]


def test_a_second_way_and_a_ring_get_junctions(build):
    ring = line((20, 0), (23, 0), (23, 4), (20, 0))
    ways = line((0, 0), (8, 0), speed=1), line((0, 0), (4, 3), (8, 0), speed=2)
    assert lengths(build(ring, *ways)) == [4, 4, 4, 5, 5, 8]


def test_a_turning_loop_joins_its_own_line(build):
    network = build(line((0, 0), (8, 0), (8, 3), (4, 0.01)))
    assert (len(network.tracks), len(network.nodes)) == (4, 4)


def test_double_track_becomes_one_track_unless_each_has_a_capacity(build):
    lines = line((0, 0), (9, 0), paths=100), line((0, 0.005), (9, 0.005), paths=100)
    network = build(*lines)
    assert lengths(network) == [9]
    assert "double track: 1 (9.0 km)" in said(network)
    assert lengths(build(*lines, fields={"capacity": "paths"})) == [4.5, 4.5, 9]


def test_the_shape_keeps_bends_in_order_and_drops_the_rest(build):
    network = build(line((0, 0), (1, 0.005), (2, 0), (2, 3)), line((6, 3), (2, 3)))
    track = network.tracks[0]
    bends = [degrees(2, 0), degrees(2, 3)]
    starts_in_the_west = network.scenario.by_id("nodes")[track.start].lon == 0
    expected = bends if starts_in_the_west else bends[::-1]
    assert shape_points(track.shape) == [pytest.approx(bend, abs=1e-5) for bend in expected]


def test_a_shape_fits_into_a_spreadsheet_cell(build):
    network = build(line(*((k / 2, k % 2 / 2) for k in range(3000))))
    assert len(network.tracks[0].shape) == 1000


@pytest.mark.parametrize(
    ("field", "text", "column", "value"),
    [
        ("gauge", 1435, "gauges", ("standard",)),
        ("gauge", "1668;1435", "gauges", ("iberian", "standard")),
        ("Gauge", "1,435 mm", "gauges", ("standard",)),
        ("gauge", "1.0 m", "gauges", ("metre",)),
        ("gauge", "760", "gauges", ("760 mm",)),
        ("gauge", "Iberian", "gauges", ("iberian",)),
        ("maxspeed", "50 mph", "speed_kmh", 80.5),
        ("maxspeed", "120;90", "speed_kmh", 90),
        ("V_MAX", "72,5 km/h", "speed_kmh", 72.5),
    ],
)
def test_tags_are_read_as_people_write_them(build, field, text, column, value):
    network = build(line((0, 0), (1, 0), **{field: text}))
    assert network.tracks[0].cell(column) == value
    assert "unusable" not in said(network)


def test_unusable_tags_get_the_default_and_are_reported(build):
    speeds = ("signals", 0, None, 300)
    lines = [line((0, k), (1, k), maxspeed=speed, gauge=1) for k, speed in enumerate(speeds)]
    network = build(*lines, top_speed_kmh=100.0)
    assert sorted(track.speed_kmh for track in network.tracks) == [60, 60, 60, 100]
    assert "unusable 'maxspeed' ('signals' and '0'), which get 60 km/h: 2." in said(network)
    assert "nothing in 'maxspeed', which get 60 km/h: 1." in said(network)
    assert "unusable 'gauge' ('1')" in said(network)


def test_named_points_become_nodes_and_the_others_are_reported(build):
    network = build(
        line((0, 0), (10, 0)),
        point((3, 0.2), name="Małaszewicze"),
        point((3.1, 0), name="Małaszewicze"),
        point((9.99, 0), name="End; east"),
        point((5, 4), name="Far"),
        point((6, 0)),
    )
    named = {(node.id, node.name, node.kind) for node in network.nodes if node.name}
    assert named == {("Małaszewicze",) * 2 + ("terminal",), ("End, east", "End; east", "terminal")}
    assert lengths(network) == [3, 6.99]
    for note in ("no name: 1.", "repeat a name nearby: 1.", ": 1 (Far)."):
        assert note in said(network)


def test_lines_and_small_parts_can_be_left_out(build):
    lines = line((0, 0), (5, 0)), line((1, 0), (1, 2), service="yard"), line((9, 0), (9, 1))
    choices = {"filter_field": "service", "unwanted": {"yard"}, "largest_part_only": True}
    network = build(*lines, **choices)
    assert lengths(network) == [5]
    assert "by their 'service': 1 (2.0 km)" in said(network)
    assert "smaller parts: 1 (1.0 km)" in said(network)
    with pytest.raises(InputError, match="no line is left"):
        build(*lines, filter_field="service", unwanted={"yard", ""})


def two_terminals():
    """Its terminals lie 10 km apart on the equator."""
    scenario = cases.scenario("two-terminals")
    places = degrees(0, 0), degrees(10, 0)
    nodes = [replace(n, lon=x, lat=y) for n, (x, y) in zip(scenario.nodes, places, strict=True)]
    return scenario.with_rows("nodes", nodes)


def test_added_lines_join_nodes_and_tracks_and_carriers_lines_keep_their_length(build):
    old = two_terminals()
    branches = line((10, 0.1), (10, 2)), line((4, 0), (4, 3)), line((7, -4), (7, 0))
    network = build(*branches, into=old, add=True)
    assert (len(network.parts), len(network.steps), lengths(network)) == (1, 2, [1.9, 3, 4])
    facts, *_ = all_line_facts(network.scenario).values()
    assert len(facts.tracks) == 3
    assert facts.km == pytest.approx(old.tracks[0].length_km)


def test_adding_what_is_there_adds_nothing_but_another_way_is_kept(build):
    old = two_terminals()
    assert build(line((0, 0), (10, 0)), into=old, add=True).scenario == old
    assert lengths(build(line((0, 0), (5, 12), (10, 0)), into=old, add=True)) == [13, 13]


def test_replacing_keeps_the_terminals_and_lays_the_lines_anew(build):
    old = two_terminals()
    network = build(line((0, 0), (5, 12), (10, 0)), line((5, 12), (5, 20)), into=old)
    new = network.scenario
    assert set(old.nodes) < set(new.nodes)
    assert (new.demand, new.routes) == (old.demand, old.routes)
    assert old.by_id("tracks").keys().isdisjoint(new.by_id("tracks"))
    assert all_line_facts(new)[old.lines[0].id].km == pytest.approx(26, abs=0.01)


def test_replacing_names_the_lines_that_find_no_way(build):
    old = two_terminals()
    network = build(line((0, 0), (5, 0)), into=old)
    assert (network.scenario.lines, network.scenario.routes) == ((), ())
    assert network.scenario.demand == old.demand
    assert f"lines deleted for lack of a way: 1 ({old.lines[0].id})" in said(network)


_places = st.tuples(*[st.sampled_from([0, 0.02, 0.06, 0.1, 1, 1.03, 2])] * 2)


@given(
    st.lists(st.lists(_places, min_size=2, max_size=5), max_size=12),
    st.lists(_places, max_size=4),
    st.sampled_from([0, 30, 200]),
    st.booleans(),
)
def test_any_tangle_gives_a_valid_network_that_keeps_touching_lines_together(
    tmp_path_factory, courses, stations, snap_m, crossings
):
    lines = [line((5, 5), (0, 0))]
    lines += [line((0, 0), *course, speed=50 + k % 2) for k, course in enumerate(courses)]
    points = [point(place, name=f"S{k}") for k, place in enumerate(stations)]
    path = write_geojson(tmp_path_factory.mktemp("tangle"), *lines, *points)
    network = imported(path, snap_m=snap_m, join_crossings=crossings)
    assert validate(network.scenario) == []
    assert len(network.parts) == 1
    assert validate(imported(path, into=network.scenario, add=True).scenario) == []


@pytest.mark.parametrize("name", ["sncf-lines.geojson", "osm-ventimiglia.geojson"])
def test_real_files_keep_their_length_and_hang_together(name):
    path = cases.outside_file("data", name)
    drawn = sum(step_lengths(ln.places).sum() for ln in survey_of(read_layers([path])).lines) / 1000
    network = imported(path)
    assert {finding.column for finding in validate(network.scenario)} <= {"speed_kmh"}
    assert sum(part.km for part in network.parts) == pytest.approx(drawn, rel=0.005)
    assert network.parts[0].km > 0.96 * drawn


def test_belgian_distances_equal_those_by_the_node_numbers_in_the_file():
    paths = sorted(cases.outside_file("data", "belgium").iterdir())
    declared, built = nx.MultiGraph(), nx.Graph()
    for ln in survey_of(read_layers(paths)).lines:
        km = step_lengths(ln.places).sum() / 1000
        declared.add_edge(ln.tags["NODE1"], ln.tags["NODE2"], weight=km)
    for track in imported(*paths, name_field="num", snap_m=1).tracks:
        built.add_edge(track.start, track.end, weight=track.length_km)
    one, other = (dict(nx.all_pairs_dijkstra_path_length(graph)) for graph in (declared, built))
    common = one.keys() & other.keys()
    assert len(common) > 300
    assert max(math.fabs(one[a][b] - other[a][b]) for a, b in combinations(common, 2)) < 0.05
