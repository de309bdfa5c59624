import threading
from dataclasses import replace
from functools import cache

import pytest
from PySide6.QtCore import Qt
from python_calamine import CalamineWorkbook

import cases
import railmodal
from railmodal import Options, Project
from railmodal._project import Variant
from railmodal._scenario import presets
from railmodal._scenario.changes import SetCell
from railmodal_gui.dialogs.variants.commands import add_variant
from railmodal_gui.pages.compare.page import ComparePage
from railmodal_gui.widgets.results import difference_map

BASE = cases.scenario("two-terminals")
EXACT = Options(gap=1e-5)
VARIANTS = (
    Variant(id="toll", name="<b>A&B", changes=presets.scale_road_prices(1.1)),
    Variant(id="closed", name="=1+1", changes=presets.close_track("AB")),
)


@cache
def solved_project():
    project = Project(BASE, VARIANTS)
    for name in project.names:
        project = project.with_result(railmodal.solve(project.scenario(name), EXACT), name)
    return project


@pytest.fixture
def page(qtbot, workspace):
    workspace.document.open(solved_project())
    workspace.document.set_options(EXACT)
    page = ComparePage(workspace)
    qtbot.addWidget(page)
    page.resize(1190, 610)
    page.show()
    return page


def shares(page):
    view = page.indicators.view
    return {
        view.horizontalHeaderItem(n).text(): view.item(0, n).text().replace("\xa0", " ")
        for n in range(view.columnCount())
    }


def state(page, scenario_id):
    return page.panel.scenarios.item_of(scenario_id).text(1)


def test_scenarios_stand_side_by_side(page):
    assert shares(page) == {
        "Base": "26.89%",
        "<b>A&B": "31.00%\n+4.11 points",
        "=1+1": "0.00%\n−26.89 points",
    }
    view = page.indicators.view
    assert view.verticalHeaderItem(view.rowCount() - 1).text() == "Accuracy (gap)"


def test_ticks_and_the_reference_decide_what_is_compared(qtbot, page):
    page.panel.scenarios.item_of("closed").setCheckState(0, Qt.CheckState.Unchecked)
    qtbot.keyClick(page.reference, Qt.Key.Key_Down)
    assert shares(page) == {"<b>A&B": "31.00%", "Base": "26.89%\n−4.11 points"}


def test_an_out_of_date_result_is_marked_and_not_compared(page):
    document = page.document
    document.choose_scenario("toll")
    document.edit("Edit", document.scenario.with_settings(cost_markup=0.1))
    assert (state(page, "toll"), list(shares(page))) == ("Out of date", ["Base", "=1+1"])
    assert page.banner.isVisible()
    assert "“<b>A&B”" in page.warning.text()
    document.undo_stack.undo()
    assert (state(page, "toll"), page.banner.isVisible()) == ("31.00%", False)


def test_nothing_is_compared_with_an_out_of_date_base(page):
    page.document.edit("Edit", BASE.with_settings(cost_markup=0.1))
    assert page.hint.isVisible()
    assert not page.indicators.isVisible()
    assert not page.report_button.isEnabled()


@pytest.mark.parametrize(
    ("chosen", "colour", "change"),
    [("toll", difference_map.MORE, 4108), ("closed", difference_map.LESS, -26894)],
)
def test_map_and_shifts_follow_the_chosen_scenario(page, chosen, colour, change):
    page.tabs.setCurrentIndex(1)
    page.panel.scenarios.setCurrentItem(page.panel.scenarios.item_of(chosen))
    assert page.document.current_id == chosen
    assert page.map.view.map_style.tracks["AB"].colour == colour
    page.tabs.setCurrentIndex(2)
    assert page.shifts.view.table.rows[0][5] == pytest.approx(change, abs=50)


def test_the_workbook_holds_the_figures_and_names_as_text(page, modals, tmp_path):
    modals.choose_file(tmp_path / "out.xlsx")
    page.export_button.menu().actions()[0].trigger()
    book = CalamineWorkbook.from_path(tmp_path / "out.xlsx")
    about, rows = (book.get_sheet_by_name(name).to_python() for name in ("About", "Indicators"))
    assert ["=1+1", "Change from the base", "Closes track A – B"] in about
    assert ["Base", "Data", "Illustrative: invented to show the method."] in about
    found = {row[0]: row[2] for row in rows if row[1] == "Rail share of tonnes (%)"}
    assert found == pytest.approx({"Base": 26.89, "<b>A&B": 31.00, "=1+1": 0}, abs=0.05)


def test_selected_variants_are_deleted_together(page):
    scenarios = page.panel.scenarios
    scenarios.setCurrentItem(scenarios.item_of("toll"))
    scenarios.selectAll()
    scenarios.actions()[-1].trigger()
    assert page.document.project.names == ("Base",)
    assert "Choose New" in page.hint.text()


def test_the_list_shows_what_is_running_and_what_could_not_be_run(qtbot, page, workspace):
    broken = Variant(id="bad", name="Bad", changes=(SetCell("tracks", ("AB",), "length_km", -5.0),))
    workspace.document.edit_project("Add", variants=[broken])
    with qtbot.waitSignal(workspace.runner.failed):
        page.panel.queue.run_button.click()
        assert state(page, "bad") == "Running…"
        assert page.hint.text().startswith("Solving “Bad”")
    assert state(page, "bad") == "Run failed"
    assert "is negative" in page.panel.scenarios.item_of("bad").toolTip(1)
    workspace.document.edit_project("Mend", variants=[replace(broken, changes=())])
    assert state(page, "bad") == "Not run"


def test_the_queue_shows_its_progress_and_stops(qtbot, page, monkeypatch):
    solve, release = railmodal.solve, threading.Event()

    def held(*arguments, **named):
        release.wait(20)
        return solve(*arguments, **named)

    monkeypatch.setattr(railmodal, "solve", held)
    page.document.open(Project(BASE, VARIANTS))
    page.workspace.kept_listed |= {variant.id for variant in VARIANTS}
    queue = page.panel.queue
    queue.run_button.click()
    assert queue.label.text() == "Run 1 of 3\nBase"
    queue.stop_button.click()
    release.set()
    qtbot.waitUntil(queue.run_button.isVisible, timeout=30_000)
    assert list(page.document.project.results) == ["Base"]
    assert state(page, "toll") == "Not run"


def test_the_grid_opens_its_chart_which_leaves_out_a_run_far_from_finished(qtbot, page):
    page.panel.commands.paper_grid.trigger()
    qtbot.waitUntil(lambda: not page.workspace.runner.busy, timeout=60_000)
    assert page.sweep.isVisible()
    assert [[x for x, _ in line.points] for line in page.sweep.chart.chart.series] == [
        [0, 1, 4]
    ] * 3
    last = page.document.project.variants[-1].id
    result = page.document.project.result(last)
    cut_short = replace(result, status="time_limit", lower_bound=2 * result.objective)
    page.document.store_result(last, cut_short)
    assert [x for x, _ in page.sweep.chart.chart.series[-1].points] == [0, 1]
    assert page.sweep.note.text() == "The chart leaves out runs with a gap above 5%."
    assert "only within 50%" in page.panel.scenarios.item_of(last).toolTip(1)


def test_an_edit_of_the_base_flows_into_the_variants(page):
    page.document.edit(
        "Edit", SetCell("demand", ("A", "B", "steel"), "road_price", 50.0).apply(BASE)
    )
    assert page.document.project.scenario("toll").demand[0].road_price == pytest.approx(55)
    assert {state(page, key) for key in ("Base", "toll", "closed")} == {"Out of date"}


def test_a_second_value_tried_by_hand_does_not_turn_to_the_sweep(page):
    add_variant(page.workspace, "More", presets.scale_road_prices(1.2))
    assert page.sweep.chooser.count() == 1
    assert not page.sweep.isVisible()
