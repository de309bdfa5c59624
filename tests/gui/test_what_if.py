"""The commonest questions, asked by mouse, from a network and demand alone."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QPushButton

from pointing import along, at_node, click
from railmodal import Project, Scenario
from railmodal._project import BASE
from railmodal._scenario.rows import Demand, Node, Track, Zone
from railmodal._scenario.starter import with_defaults

BARE = Scenario(
    nodes=(
        Node(id="A", kind="terminal", lon=8, lat=50),
        Node(id="J", kind="junction", lon=11, lat=51.5),
        Node(id="B", kind="terminal", lon=14, lat=50),
    ),
    tracks=(
        Track(id="AJ", start="A", end="J", length_km=310),
        Track(id="JB", start="J", end="B", length_km=310),
    ),
    zones=(Zone(id="West", lon=9.2, lat=50.5), Zone(id="East", lon=14.2, lat=49.7)),
    demand=(Demand(origin="West", destination="East", product="paper", tonnes=500_000),),
)


def wait_for_runs(qtbot, window):
    qtbot.waitUntil(lambda: not window.workspace.runner.busy, timeout=90_000)


def test_a_network_zones_and_demand_are_enough_to_press_run(qtbot, window, modals):
    window.workspace.document.open(Project(BARE))
    modals.click("Fill in and run")
    click(window.tool_bar.run_button)
    wait_for_runs(qtbot, window)
    # Rail costs 19.8 for lorries + 8 for handling + 2.4 × 7.52, and the road 35.46. With 13.1 h
    # more, rail's disutility is 1.5 + 0.023 × 10.41 + 0.0115 × 13.1 = 1.89.
    assert window.workspace.document.result.rail_share == pytest.approx(0.1312, abs=0.001)
    assert window.tool_bar.uncalibrated.isVisible()


@pytest.mark.parametrize("kind", ["Build a link", "Build a terminal", "Road charge"])
def test_four_clicks_beyond_the_drawing_answer_a_question(qtbot, window, modals, kind):
    document = window.workspace.document
    document.open(Project(with_defaults(BARE)))

    def choose(dialog):
        (item,) = dialog.kinds.findItems(kind, Qt.MatchFlag.MatchExactly)
        click(dialog.kinds.viewport(), dialog.kinds.visualItemRect(item).center())
        click(next(b for b in dialog.findChildren(QPushButton) if b.isDefault()))

    modals.handle(choose)
    click(window.tool_bar.variant_button)
    if kind != "Road charge":
        view = window.pages.page("network").editor.view
        near_the_zone = [along(view, "A", "J", 0.4) + QPoint(9, 9)]
        for point in [at_node(view, end) for end in "AB"] if "link" in kind else near_the_zone:
            click(view, point)
        click(window.variant_bar.compare_button)
    wait_for_runs(qtbot, window)
    assert window.pages.current_name == "compare"
    assert document.result.rail_t > 1.03 * document.project.result(BASE).rail_t
