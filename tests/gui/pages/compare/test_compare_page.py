import threading
import time
from dataclasses import replace
from functools import cache

import pytest
from PySide6.QtCore import QCoreApplication, QDeadlineTimer, Qt
from python_calamine import CalamineWorkbook

import cases
import railmodal
from railmodal import Options, Project
from railmodal._analysis.comparison.sweep import Parameter, sweep_variants
from railmodal._project import Variant, scenario_names
from railmodal._scenario import presets
from railmodal._scenario.changes import RenameId, SetCell
from railmodal._wording import Numbers
from railmodal_gui.dialogs.variants.commands import add_series, add_variant
from railmodal_gui.pages.compare.page import ComparePage
from railmodal_gui.widgets.results import comparison_charts
from two_terminals import changed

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
    settle(page)
    return page


def settle(page):
    deadline = QDeadlineTimer(30_000)
    while page.working_out.busy and not deadline.hasExpired():
        QCoreApplication.processEvents()
        time.sleep(0.002)


def shares(page):
    page.tabs.setCurrentIndex(1)
    settle(page)
    view = page.indicators.view
    return {
        view.verticalHeaderItem(n).text(): view.item(n, 0).text().replace("\xa0", " ")
        for n in range(view.rowCount())
    }


def row_of(page, scenario_id):
    name = scenario_names(page.document.project)[scenario_id]
    (row,) = page.panel.scenarios.findItems(name, Qt.MatchFlag.MatchRecursive)
    return row


def state(page, scenario_id):
    return row_of(page, scenario_id).text(1)


def test_scenarios_stand_side_by_side(page):
    assert shares(page) == {
        "Base": "26.89%",
        "<b>A&B": "31.00%\n+4.11 points",
        "=1+1": "0.00%\n−26.89 points",
    }


def test_ticks_and_the_reference_decide_what_is_compared(qtbot, page):
    row_of(page, "closed").setCheckState(0, Qt.CheckState.Unchecked)
    qtbot.keyClick(page.reference, Qt.Key.Key_Down)
    assert shares(page) == {"<b>A&B": "31.00%", "Base": "26.89%\n−4.11 points"}


def test_ticks_and_the_reference_are_kept_in_the_project_and_can_be_undone(qtbot, page, tmp_path):
    row_of(page, "closed").setCheckState(0, Qt.CheckState.Unchecked)
    qtbot.keyClick(page.reference, Qt.Key.Key_Down)
    assert page.document.modified
    railmodal.save(page.document.project, tmp_path / "p.railmodal")
    page.document.undo_stack.setIndex(0)
    assert list(shares(page)) == ["Base", "<b>A&B", "=1+1"]
    page.document.open(railmodal.load(tmp_path / "p.railmodal"))
    assert list(shares(page)) == ["<b>A&B", "Base"]


def test_an_edit_is_answered_with_no_run_and_never_by_the_old_figures(page):
    document = page.document
    document.choose_scenario("toll")
    assert page.answer.headline.text().startswith("“<b>A&B”: Rail gains 4,110")
    assert "tell no other story" in page.answer.note.text()
    document.edit("Edit", changed(document.scenario, tracks={"capacity": 20}))
    assert page.hint.isVisible() or "loses 6,890" in page.answer.headline.text()
    settle(page)
    assert page.answer.headline.text().startswith("“<b>A&B”: Rail loses 6,890")
    assert "Run all checks them" in page.answer.note.text()
    assert state(page, "toll") == "Out of date"


def test_the_chart_tells_gains_from_losses(page):
    chart = page.answer.chart.chart
    assert chart.categories == ("<b>A&B", "=1+1")
    assert chart.end_labels == ("+4,110", "−26,900")
    assert [(one.colour, list(map(round, one.values))) for one in chart.series] == [
        (comparison_charts.MORE, [4108, 0]),
        (comparison_charts.LESS, [0, -26894]),
    ]


def test_a_scenario_with_errors_is_named_and_the_others_are_compared(page):
    broken = Variant(id="bad", name="Bad", changes=(SetCell("tracks", ("AB",), "length_km", -5.0),))
    page.document.edit_project("Add", variants=[broken, *VARIANTS])
    assert list(shares(page)) == ["Base", "<b>A&B", "=1+1"]
    assert page.warning.text() == "Left out: “Bad”. There are errors, such as: -5 is negative."


@pytest.mark.parametrize(
    ("chosen", "colour", "change"),
    [("toll", comparison_charts.MORE, 4108), ("closed", comparison_charts.LESS, -26894)],
)
def test_map_and_shifts_follow_the_chosen_scenario(page, chosen, colour, change):
    page.tabs.setCurrentIndex(2)
    page.panel.scenarios.setCurrentItem(row_of(page, chosen))
    assert page.document.current_id == chosen
    assert page.map.view.map_style.tracks["AB"].colour == colour
    page.tabs.setCurrentIndex(3)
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
    scenarios.setCurrentItem(row_of(page, "toll"))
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
    assert state(page, "bad") == "Run failed"
    assert "is negative" in row_of(page, "bad").toolTip(1)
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


def test_a_sweep_is_one_entry_and_its_chart_has_the_bases_own_point(page):
    add_series(
        page.workspace, "Sweep", sweep_variants(BASE, None, Parameter("demand"), [50, 80, 150])
    )
    settle(page)
    curve, own = page.sweep.chart.chart.series
    assert page.sweep.isVisible()
    assert [x for x, _ in curve.points] == [50, 80, 100, 150]
    assert own.points == [(100, pytest.approx(0.26894, abs=1e-5))]
    scenarios = page.panel.scenarios
    assert scenarios.topLevelItemCount() == 4
    page.tabs.setCurrentIndex(0)
    assert page.answer.chart.chart.end_labels[0] == "−13,400 to +13,400"
    scenarios.setCurrentItem(entry := scenarios.topLevelItem(3))
    assert page.sweep.isVisible()
    entry.setCheckState(0, Qt.CheckState.Unchecked)
    assert len(page.document.project.unticked) == 3
    scenarios.actions()[-1].trigger()
    assert page.document.project.variants == VARIANTS


def test_an_edit_of_the_base_flows_into_the_variants(page):
    page.document.edit(
        "Edit", SetCell("demand", ("A", "B", "steel"), "road_price", 50.0).apply(BASE)
    )
    assert page.document.project.scenario("toll").demand[0].road_price == pytest.approx(55)
    assert {state(page, key) for key in ("Base", "toll", "closed")} == {"Out of date"}


def test_a_second_value_tried_by_hand_does_not_turn_to_the_sweep(page):
    add_variant(page.workspace, "More", presets.scale_road_prices(1.2))
    settle(page)
    assert len(page.comparison.sweeps) == 1
    assert not page.sweep.isVisible()


def test_a_closure_under_listed_services_offers_to_let_trains_follow(page):
    page.document.choose_scenario("toll")
    assert not page.answer.follow_button.isVisible()
    page.document.choose_scenario("closed")
    assert "no train could divert" in page.answer.words.text()
    page.answer.follow_button.click()
    settle(page)
    assert page.document.project.base.settings.services == "automatic"
    assert not page.answer.follow_button.isVisible()


def test_a_variants_own_ids_are_no_change_on_the_map(page):
    renames = (RenameId("nodes", ("A",), "Z"), RenameId("tracks", ("AB",), "ZB"))
    page.document.edit_project("Rename", variants=[Variant(name="Renamed", changes=renames)])
    settle(page)
    page.tabs.setCurrentIndex(2)
    style = page.map.view.map_style
    assert "No change: rail keeps" in page.map.summary.text()
    assert not (style.tracks or style.rings or style.track_badges)


def test_it_opens_on_a_variant_that_a_presentation_has_worked_out(qtbot, workspace):
    workspace.document.open(project := solved_project())
    workspace.document.choose_scenario("closed")
    workspace.previews.work_out(project.base, project.scenario("closed"), Numbers())
    qtbot.addWidget(page := ComparePage(workspace))
    page.show()
    settle(page)
    assert "Rail loses 26,900" in page.answer.headline.text()
