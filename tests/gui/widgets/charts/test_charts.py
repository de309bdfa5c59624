from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

import cases
import three_towns
from railmodal._analysis.figures.analysis import Analysis
from railmodal_gui.widgets.charts.axes import Axis, Scale
from railmodal_gui.widgets.charts.bars import BarSeries, StackedBars
from railmodal_gui.widgets.charts.ink import PRINT_INK
from railmodal_gui.widgets.charts.lines import Lines, LineSeries
from railmodal_gui.widgets.charts.pictures import save_picture
from railmodal_gui.widgets.charts.scatter import Point, Scatter
from railmodal_gui.widgets.charts.view import ChartView
from railmodal_gui.widgets.results import charts
from railmodal_gui.widgets.results.flow_map import FlowMap
from three_towns import FORMULA, MARKUP, POLISH

RED, BLUE = QColor("red"), QColor("blue")
pytestmark = pytest.mark.usefixtures("qapp")


def painted(chart):
    image = QImage(600, 400, QImage.Format.Format_RGB32)
    image.fill(PRINT_INK.paper)
    with QPainter(image) as painter:
        spots = chart.paint(painter, QRectF(image.rect()), PRINT_INK)
    return image, [box for box, _ in spots]


def test_bars_are_in_proportion_and_stack_away_from_zero():
    series = [BarSeries("one", RED, [3, 1]), BarSeries("two", BLUE, [1, -2])]
    image, (three, one, _, minus_two) = painted(StackedBars("", ["a", "b"], series))
    assert three.width() == pytest.approx(3 * one.width())
    assert (one.left(), minus_two.right()) == pytest.approx((three.right(), three.left()))
    assert [image.pixelColor(box.center().toPoint()) for box in (three, one)] == [RED, BLUE]


def test_equal_values_lie_on_the_diagonal():
    points = [Point(0, 0), Point(1, 1), Point(4, 4), Point(1, 4)]
    _, boxes = painted(Scatter("", points, Axis(), Axis()))
    zero, one, four, above = (box.center() for box in boxes)
    assert (one - zero).toTuple() == pytest.approx(((four - zero) / 4).toTuple())
    assert above.toTuple() == pytest.approx((one.x(), four.y()))


def test_a_line_on_a_log_axis_gives_each_decade_the_same_height():
    series = LineSeries("", RED, [(0, 1), (1, 0.1), (2, 0.01)])
    image, boxes = painted(Lines("", [series], Axis(), Axis(log=True)))
    top, middle, bottom = (box.center() for box in boxes)
    assert middle.y() - top.y() == pytest.approx(bottom.y() - middle.y())
    assert image.pixelColor(middle.toPoint()) == RED


@pytest.mark.parametrize(
    ("axis", "values", "labels"),
    [
        (Axis(), [1234, 3999], ["0", "1,000", "2,000", "3,000", "4,000"]),
        (Axis(percent=True), [0.014], ["0.0%", "0.5%", "1.0%", "1.5%"]),
        (Axis(from_zero=False), [-3, 3], ["−4", "−2", "0", "2", "4"]),
        (Axis(percent=True, log=True), [0, 0.002, 1], ["0.1%", "1%", "10%", "100%"]),
        (Axis(), [], ["0.0", "0.5", "1.0"]),
    ],
)
def test_ticks_are_round(workspace, axis, values, labels):
    assert [label for _, label in Scale.over(axis, values, 4).labels] == labels


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (charts.share_chart, {MARKUP, FORMULA, "30.0%", "23.3%"}),
        (charts.carrier_chart, {MARKUP, "2,500\xa0t"}),
        (charts.cost_chart, {"Haulage", "Margin"}),
        (charts.disutility_chart, {"2 demand rows: too few or too alike for R²"}),
        (charts.observed_chart, {"R² = 0.663 over 3 demand rows"}),
        (charts.convergence_chart, {"Proven", "100%"}),
        (FlowMap, {POLISH, "Full (!): G – B"}),
    ],
)
def test_a_chart_saved_as_svg_keeps_its_words_as_text(workspace, tmp_path, build, words):
    chart = build(Analysis(three_towns.result()))
    save_picture(chart, path := tmp_path / "chart.svg", footnote=MARKUP)
    texts = {node.text for node in ElementTree.parse(path).iter() if node.tag.endswith("}text")}
    assert words | {chart.title, MARKUP} <= texts


def test_the_view_saves_a_png_and_escapes_its_tooltips(qtbot, modals, tmp_path):
    view = ChartView()
    qtbot.addWidget(view)
    view.set_chart(StackedBars("Title", [MARKUP], [BarSeries("", RED, [1])]))
    view.resize(400, 110)
    view.grab()
    assert "&lt;b&gt;A&amp;B" in view.tooltip_at(QRectF(0, 0, 400, 60).center())
    modals.choose_file(path := tmp_path / "chart.png")
    view.save_action.trigger()
    image = QImage(str(path))
    middle = image.width() // 2
    assert image.pixelColor(0, 0) == QColor("white")
    assert RED in [image.pixelColor(middle, y) for y in range(image.height())]


def test_the_smallest_of_many_carriers_share_one_colour(workspace, monkeypatch):
    analysis = Analysis(cases.solved("corridors-cf"))
    monkeypatch.setattr(charts, "_MOST_SERIES", 3)
    series = charts.share_chart(analysis).series
    assert [one.name for one in series][2:] == ["Other carriers"]
    assert sum(one.values[-1] for one in series) == pytest.approx(analysis.result.rail_share)


def test_carriers_whose_colours_repeat_are_told_apart_in_the_legend():
    result = three_towns.result()
    first, second = result.scenario.carriers[:2]
    between = [replace(first, id=f"idle{n}") for n in range(23)]
    carriers = [first, *between, second, *result.scenario.carriers[2:]]
    analysis = Analysis(replace(result, scenario=result.scenario.with_rows("carriers", carriers)))
    assert len({series.colour.name() for series in charts.share_chart(analysis).series}) == 2
    assert charts.carrier_chart(analysis).end_labels[:2] == ["2,500\xa0t", "1,000\xa0t"]
