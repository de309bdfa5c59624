import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

import cases
from railmodal import Scenario
from railmodal._scenario.edits import add_rows
from railmodal._scenario.rows import Node, Track
from railmodal_gui.widgets.map.framing import Framing, frame
from railmodal_gui.widgets.map.furniture import legend_box, scale_bar_length
from railmodal_gui.widgets.map.geometry import geometry_of
from railmodal_gui.widgets.map.projection import KM_PER_DEGREE, Viewport, project, unproject
from railmodal_gui.widgets.map.renderer import draw_map
from railmodal_gui.widgets.map.shapes import clip_polygon, clip_segments, polygon, within
from railmodal_gui.widgets.map.style import LegendEntry, MapPalette, MapStyle, Stroke

RECT = QRectF(0, 0, 800, 560)
PRINT = MapPalette.for_print()
RED = QColor("red")
PLAIN_STYLE = MapStyle()


def drawn(scenario, style=PLAIN_STYLE, framing=None, unit=1):
    image = QImage((RECT.size() * unit).toSize(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        rect = QRectF(image.rect())
        names = draw_map(painter, rect, scenario, style, PRINT, framing=framing, unit=unit)
    return image, names


def pixel(scenario, lon, lat, style=PLAIN_STYLE):
    viewport = frame(geometry_of(scenario).all_points(), RECT, style, QFont()).viewport
    return QPointF(*viewport.to_screen(project([lon], [lat]), RECT)[0]).toPoint()


def unlocated(scenario, keep=()):
    nodes = [n if n.id in keep else replace(n, lon=None, lat=None) for n in scenario.nodes]
    return scenario.with_rows("nodes", nodes)


@given(st.floats(-180, 180), st.floats(-84, 84))
def test_the_projection_can_be_undone(lon, lat):
    assert unproject(*project([lon], [lat])[0]) == pytest.approx((lon, lat), abs=1e-9)


def test_clipping_keeps_what_is_inside():
    box = QRectF(0, 0, 2, 2)
    x, y = clip_polygon(np.array([(-1.0, 1), (1, -1), (3, 1)]), box).T
    assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == pytest.approx(2)
    starts, ends = np.array([(-1.0, 1), (3, 0), (1, 1)]), np.array([(3.0, 1), (3, 2), (1, 5)])
    lines, kept = clip_segments(starts, ends, box)
    assert (lines.tolist(), kept.tolist()) == ([[0, 1, 2, 1], [1, 1, 1, 2]], [0, 2])
    assert polygon(ends).toList() == [QPointF(3, 1), QPointF(3, 2), QPointF(1, 5)]


@pytest.mark.parametrize("scale", [4, 60, 5000])
@pytest.mark.parametrize(
    ("lon", "lat", "ground"),
    [
        (-4, 40, "land"),
        (18, 35, "sea"),
        (-100, 40, "land"),
        (134, -25, "land"),
        (170, 66, "land"),
        (-30, 50, "sea"),
        (51, 42, "sea"),
    ],
)
def test_the_base_map_has_land_and_sea_in_their_places(lon, lat, ground, scale):
    image, _ = drawn(Scenario(), framing=Framing(Viewport(*project([lon], [lat])[0], scale)))
    assert image.pixelColor(400, 280) == getattr(PRINT, ground)


def test_the_scale_bar_is_true_at_the_latitude_shown():
    km, pixels = scale_bar_length(Viewport(*project([10], [60])[0], scale=100))
    assert (km, pixels) == (50, pytest.approx(100 * 50 / 55.6, rel=1e-3))


@pytest.mark.parametrize("unit", [1, 3])
def test_a_track_follows_its_shape_in_its_own_colour(unit):
    example = cases.scenario("break-of-gauge")
    style = MapStyle(tracks={"AG": Stroke(RED, 6)})
    bent = example.with_rows("tracks", [replace(example.tracks[0], shape=("0 42.5", "bad"))])
    assert drawn(bent, style, unit=unit)[0].pixelColor(pixel(bent, 0, 42.5) * unit) == RED
    assert drawn(example, style, unit=unit)[0].pixelColor(pixel(bent, 0, 42.5) * unit) != RED


@pytest.mark.parametrize("name", ["corridors-cf", "ten-markets"])
def test_names_cover_neither_each_other_nor_a_terminal(name):
    scenario = cases.scenario(name)
    _, names = drawn(scenario)
    assert len(names) > 25
    assert all(map(RECT.contains, names.values()))
    assert not any(one.intersects(other) for one, other in combinations(names.values(), 2))
    for node in scenario.nodes:
        if node.kind == "terminal":
            point = QPointF(pixel(scenario, node.lon, node.lat))
            assert not any(box.contains(point) for box in names.values())


def test_important_nodes_are_named_first():
    scenario = cases.scenario("ten-markets")
    named = drawn(scenario)[1]
    left_out = [n.id for n in scenario.nodes if n.kind == "terminal" and n.id not in named][:5]
    assert drawn(scenario, MapStyle(importance=dict.fromkeys(left_out, 1)))[1].keys() & left_out
    corridors = cases.scenario("corridors-cf")
    assert drawn(corridors)[1].keys() >= {n.id for n in corridors.nodes if n.kind == "terminal"}


def test_a_result_map_shows_a_yards_id_only_where_nothing_has_a_name():
    example, style = cases.scenario("break-of-gauge"), MapStyle(junctions=False)
    assert drawn(example, style)[1].keys() == {"A", "B", "C", "G"}
    named = example.with_rows("nodes", [replace(example.nodes[0], name="V"), *example.nodes[1:]])
    assert drawn(named, style)[1].keys() == {"A", "B", "C"}


@pytest.mark.parametrize("name", ["corridors-cf", "ten-markets"])
def test_the_whole_network_fits_clear_of_the_legend(name):
    points = geometry_of(cases.scenario(name)).all_points()
    style = MapStyle(legend=[LegendEntry("A rather long entry", Stroke())] * 7)
    framing = frame(points, RECT, style, QFont())
    places = framing.viewport.to_screen(points, RECT)
    assert within(places, RECT).all()
    assert max(np.ptp(places, axis=0) / (800, 560)) > 0.7
    assert not within(places, legend_box(style, QFont(), RECT, framing.legend_corner)).any()


def test_a_network_with_no_coordinates_is_laid_out_by_its_lengths_with_no_base_map():
    scenario = unlocated(cases.scenario("corridors-cf"))
    geometry = geometry_of(scenario)
    km = np.hypot(*(np.subtract(*geometry.places[geometry.ends.T]) * KM_PER_DEGREE).T)
    assert np.corrcoef(km, [track.length_km for track in geometry.tracks])[0, 1] > 0.9
    image, _ = drawn(scenario)
    grid = {image.pixelColor(x, y).name() for x in range(0, 800, 20) for y in range(0, 560, 20)}
    assert PRINT.sea.name() not in grid


def test_nodes_with_no_coordinates_fall_between_those_that_have_them():
    example = cases.scenario("corridors-cf")
    yards = {node.id for node in example.nodes if node.kind != "junction"}
    true, guessed = geometry_of(example).places, geometry_of(unlocated(example, yards)).places
    errors = np.hypot(*(true - guessed).T)
    assert errors[geometry_of(example).kinds != "junction"].max() == 0
    assert np.median(errors[errors > 0]) < 0.6


@pytest.mark.parametrize("keep", ["", "A", "AB"])
def test_a_faulty_draft_is_drawn_with_every_node_in_a_place_of_its_own(keep):
    draft = unlocated(cases.scenario("break-of-gauge"), keep)
    nodes = [Node(id=name, kind="yard") for name in ("X", "Y", "Z", "W", "A")]
    draft = add_rows(draft, "nodes", [*nodes, Node(id="", kind="?", lon=math.nan, lat=999)])
    tracks = [("X", "Y", 5), ("X", "X", 1), ("X", "nowhere", 1), ("Y", "Z", 0), ("Y", "X", -3)]
    draft = add_rows(
        draft, "tracks", [Track(id=a + b, start=a, end=b, length_km=km) for a, b, km in tracks]
    )
    places = geometry_of(draft).places
    assert len(places) == 10
    assert min(math.dist(*pair) for pair in combinations(places, 2)) > 0.01
    assert drawn(draft)[1].keys() >= {"A", "B", "C", "W"}


def test_vector_pictures_are_small_and_keep_names_as_text(tmp_path):
    example = cases.scenario("corridors-cf")
    scenario = add_rows(example, "nodes", [Node(id="<b>A&B", kind="terminal", lon=20, lat=45)])
    svg = QSvgGenerator()
    svg.setFileName(str(tmp_path / "map.svg"))
    svg.setViewBox(QRect(0, 0, 800, 560))
    for device, unit in ((svg, 1), (QPdfWriter(str(tmp_path / "map.pdf")), 1200 / 96)):
        with QPainter(device) as painter:
            rect = QRectF(0, 0, 700 * unit, 500 * unit)
            draw_map(painter, rect, scenario, PLAIN_STYLE, PRINT, unit=unit)
            assert (
                painter.transform().isIdentity() and painter.pen().color() == Qt.GlobalColor.black
            )
    text = (tmp_path / "map.svg").read_text("utf-8")
    assert "Małaszewicze" in text and "&lt;b&gt;A&amp;B" in text and "<image" not in text
    assert all(path.stat().st_size < 250_000 for path in tmp_path.iterdir())
