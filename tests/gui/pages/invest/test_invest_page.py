"""The Invest page, as a planner uses it."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from python_calamine import CalamineWorkbook

import cases
from measures import growing, in_a_row, two_bottlenecks, two_terminals
from railmodal import Investment, Project
from railmodal._project import current_package
from railmodal._result import Limit
from railmodal_gui.dialogs.measures.actions import measure_for_limits
from two_terminals import changed

LONG = 120_000


@pytest.fixture
def opened(window):
    def open_page(project):
        window.workspace.document.open(project)
        return window.show_page("invest")

    return open_page


def find(qtbot, tab, millions):
    tab.budget.setValue(millions)
    with qtbot.waitSignal(
        tab.workspace.runner.busy_changed, timeout=LONG, check_params_cb=lambda b: not b
    ):
        tab.find_button.click()


def pick(combo, text):
    combo.setCurrentIndex(combo.findText(text))


def test_a_budget_leads_to_a_package_that_knows_when_it_is_out_of_date(
    qtbot, opened, modals, tmp_path
):
    tab = opened(two_bottlenecks()).package
    find(qtbot, tab, 2)
    assert "build “South” and “North”" in tab.view.headline.text()
    assert "proven best" in tab.view.details.text() and not tab.prove_button.isVisible()
    assert tab.document.modified
    modals.choose_file(tmp_path / "p.xlsx")
    tab.export_button.click()
    assert "Runners-up" in CalamineWorkbook.from_path(tmp_path / "p.xlsx").sheet_names
    tab.document.edit("Rate", tab.document.scenario.with_settings(discount_rate=0.2))
    assert "Out of date" in tab.notice.label.text() and not tab.report_button.isEnabled()
    tab.document.undo_stack.undo()
    assert current_package(tab.document.project) and not tab.notice.isVisible()


def test_the_package_can_be_run_as_a_variant(qtbot, opened):
    tab = opened(two_bottlenecks()).package
    find(qtbot, tab, 2)
    tab.compare_button.click()
    qtbot.waitUntil(lambda: not tab.workspace.runner.busy, timeout=LONG)
    assert tab.document.result.rail_t == pytest.approx(26_894, abs=30)
    assert current_package(tab.document.project)


def test_stop_ends_the_search_and_claims_nothing(qtbot, opened):
    tab = opened(two_bottlenecks()).package
    tab.find_button.click()
    tab.stop_button.click()
    qtbot.waitUntil(lambda: not tab.workspace.runner.busy, timeout=LONG)
    assert "was stopped" in tab.view.details.text() and tab.prove_button.isVisible()


def test_a_ready_made_measure_proposes_its_cost_from_the_unit_costs(opened, modals):
    tab = opened(Project(in_a_row())).measures

    def halve_the_loops(dialog):
        dialog.boxes["loop"].setValue(5e6)
        dialog.accept()

    def fill_in(dialog):
        pick(dialog.kind, "Longer trains")
        pick(dialog.works.end, "B")
        assert "600 km fitted for longer trains" in dialog.proposal.text()
        dialog.ok.click()

    modals.handle(halve_the_loops)
    tab.rates_button.click()
    modals.handle(fill_in)
    tab.new_button.click()
    (made,) = tab.document.project.variants
    assert made.name == "740 m trains A – B"
    assert made.investment == Investment(cost=30e6, upkeep=3e5, opens=2028, life=40)
    assert {t.max_train_length_m for t in tab.document.project.scenario(made.id).tracks} == {740}
    tab.document.undo_stack.undo()
    assert not tab.document.project.variants and tab.document.project.unit_costs.loop == 5e6


def test_editing_a_measure_keeps_what_was_not_touched(opened, modals):
    project = two_bottlenecks()
    exact = Investment(cost=1_234_567.8, upkeep=12.3, opens=2026, life=7)
    page = opened(project.with_variant("South", project.scenario("South"), exact))
    page.tabs.setCurrentWidget(page.measures)

    def needs_north(dialog):
        dialog.needs.item(0).setCheckState(Qt.CheckState.Checked)
        dialog.ok.click()

    modals.handle(needs_north)
    page.measures.cost_button.click()
    south, north, _ = page.document.project.variants
    assert south.investment == replace(exact, needs=(north.id,))
    assert page.measures.table.view.table.rows[0][5] == "Needs North"


def test_a_bottleneck_becomes_a_measure_of_the_chosen_size(qtbot, opened, modals):
    page = opened(Project(growing(two_terminals(tracks={"capacity": 40}))))
    page.tabs.setCurrentWidget(page.years)
    qtbot.waitUntil(lambda: page.years.stage.shows_content, timeout=LONG)
    assert page.years.table.table.rows[0][:2] == ("Track capacity A – B", "2030")

    def size_it(dialog):
        dialog.works.sizes[Limit("track", "AB")].setValue(50)
        assert dialog.cost.amount == 10 * 600 * 1000
        dialog.ok.click()

    modals.handle(size_it)
    page.years.measure_button.click()
    assert page.tabs.currentWidget() is page.appraisal
    qtbot.waitUntil(
        lambda: "demand in every year" in page.appraisal.view.details.text(), timeout=LONG
    )
    assert (
        "“More track capacity A – B” is not worth building" in page.appraisal.view.headline.text()
    )


def test_bottlenecks_in_a_row_become_one_measure(qtbot, opened, modals):
    page = opened(Project(in_a_row()))
    page.tabs.setCurrentWidget(page.years)
    qtbot.waitUntil(lambda: page.years.stage.shows_content, timeout=LONG)
    page.years.table.selectAll()
    modals.click("OK")
    page.years.measure_button.click()
    built = page.document.project.scenario("More track capacity A – M and M – B")
    assert [track.capacity for track in built.tracks] == [15, 15]


def test_two_measures_that_set_one_cell_are_caught_as_they_are_made(opened, modals):
    page = opened(two_bottlenecks())
    modals.click("OK")
    measure_for_limits(page, page.workspace, [Limit("track", "AM")])
    page.tabs.setCurrentWidget(page.measures)
    assert "both set 'Capacity' of track A – M" in modals.texts[0]
    assert "at most one of them" in page.measures.notice.label.text()


def test_any_year_can_be_run(qtbot, opened):
    page = opened(Project(growing(two_terminals())))
    page.tabs.setCurrentWidget(page.years)
    page.years.year.setValue(2034)
    page.years.show_button.click()
    qtbot.waitUntil(lambda: not page.workspace.runner.busy, timeout=LONG)
    assert page.document.scenario_name == "Base in 2034"
    assert page.document.result.rail_t == pytest.approx(2 * 26_894, abs=60)


def test_what_an_appraisal_lacks_is_asked_for(qtbot, opened, modals):
    base = cases.scenario("two-terminals")
    base = base.with_rows("coefficients", base.coefficients[:1])
    page = opened(Project(base).with_variant("Fees", changed(base, tracks={"fee_per_km": 1.0})))
    page.tabs.setCurrentWidget(page.appraisal)
    modals.click("OK")
    page.appraisal.stage.button.click()
    assert "no price coefficient" in modals.texts[0] and "steel" in modals.texts[0]
    qtbot.waitUntil(lambda: page.appraisal.stage.shows_content, timeout=LONG)
    assert "as well off as before" in page.appraisal.view.headline.text()
    assert "weight of money" in page.appraisal.view.notes.text()
    assert page.document.project.base.coefficients == base.coefficients


def test_a_variant_that_changes_demand_is_refused_with_the_reason(qtbot, opened):
    base = two_terminals()
    page = opened(Project(base).with_variant("Boom", changed(base, demand={"tonnes": 2e5})))
    page.tabs.setCurrentWidget(page.appraisal)
    qtbot.waitUntil(lambda: "“Boom” changes the demand" in page.appraisal.stage.text.text())
    assert not page.appraisal.export_button.isEnabled()
