import math
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from pytest import approx

import cases
import pointing
import railmodal
import three_towns
from railmodal import SolverError
from railmodal._scenario.rows import Growth
from railmodal._solve import Previewer
from railmodal_gui.pages.results.presentation import Presentation
from railmodal_gui.pages.results.what_if import answers
from results_driving import settle, slide, tab, until
from two_terminals import LOGIT_T, changed


def logit(price_difference, tonnes=100_000):
    return tonnes / (1 + math.exp(1.5 + 0.05 * price_difference))


def rail_t(page):
    return page.reading.analysis.result.rail_t


def solved(scenario):
    return railmodal.solve(scenario, railmodal.Options(gap=0.01))


def growing():
    scenario = cases.scenario("two-terminals").with_settings(year=2025)
    return scenario.with_rows("growth", [Growth(year=2045, factor=1.4)])


def test_a_lever_gives_a_preview_then_a_plan_and_only_keep_changes_the_project(show, workspace):
    page, document = show(cases.solved("two-terminals")), workspace.document
    before, words = document.project, page.tabs.overview.words
    slide(page, "rail_price", -20)
    assert rail_t(page) == approx(logit(24 - 40), rel=1e-3)
    assert page.reading.analysis.result.unrounded
    assert "unrounded preview" in page.source.text()
    assert words.headline.text().startswith("Rail gains 6,290\xa0t a year")
    assert page.cards.cards["share_t"].change.text() == "+6.3 pts"
    assert list(page.tabs.overview.map.view.map_style.track_labels.values()) == ["+6.3\xa0kt"]
    until(lambda: "checked plan" in page.source.text())
    plan = page.reading.analysis.result
    assert not plan.unrounded
    assert document.project is before
    assert not document.modified

    page.tabs.overview.levers.keep.click()
    assert document.scenario_name == "Rail prices −20%"
    assert [route.price for route in document.scenario.routes] == approx([24])
    assert document.result.trains is plan.trains
    assert not workspace.runner.busy
    assert not settle(page).what_if.question
    assert words.headline.text().startswith("Rail gains 6,290\xa0t a year")
    document.undo_stack.undo()
    assert document.project.variants == ()


@pytest.mark.parametrize(
    ("case", "lever", "value", "expected"),
    [
        ("two-terminals", "road_charge", 0.02, logit(30 - 40 - 0.02 * 640)),
        ("two-terminals", "carbon_price", 100, logit(-10 - 0.1 * (640 * 0.075 - 600 * 0.018))),
        ("two-terminals", "demand", 50, 1.5 * LOGIT_T),
        ("diversion", "rail_price", -20, logit(0.8 * 35 - 40)),
        ("cost-price", "rail_price", -10, logit(0.9 * 13.85 - 40)),
        ("cost-price", "train_length", 740, 45_984.85),
    ],
)
def test_each_lever_gives_the_answer_by_hand(show, case, lever, value, expected):
    page = show(solved(cases.scenario(case).with_settings(profitability=False)))
    assert rail_t(slide(page, lever, value)) == approx(expected, rel=1e-3)


def test_a_move_is_sketched_first_and_then_answered_exactly(show, monkeypatch):
    monkeypatch.setattr(answers, "_QUICK_S", 0.0)
    page, seen = show(solved(cases.scenario("full-track"))), []
    page.what_if.changed.connect(lambda: seen.append(page.what_if.answer))
    slide(page, "rail_price", -20)
    sketch, exact = dict.fromkeys(filter(None, seen))
    assert (sketch.sketchy, exact.sketchy) == (True, False)
    assert exact.after.result.rail_t == approx(logit(0.8 * 35 - 40))
    assert sketch.after.result.rail_t == approx(exact.after.result.rail_t, rel=0.01)


def test_the_answer_gives_the_benefit_in_money_or_says_why_not(show):
    page = show(solved(changed(routes={"price": 40}, demand={"road_price": 50})))
    slide(page, "rail_price", -25)
    assert "shippers +322,000\xa0€" in page.tabs.overview.words.text.text()
    page = show(solved(cases.scenario("two-terminals").with_rows("coefficients", [])))
    slide(page, "rail_price", -25)
    assert "Not in money: no price coefficient" in page.tabs.overview.words.text.text()


def test_a_bottleneck_can_be_costed(show, workspace, modals, qtbot):
    page = show(solved(changed(tracks={"capacity": 10})))
    workspace.document.select([("tracks", ("AB",))])
    modals.handle(lambda dialog: dialog.accept())
    with qtbot.waitSignal(workspace.appraisal_requested):
        page.tabs.overview.inspector.cost_button.click()
    (measure,) = workspace.document.project.variants
    assert workspace.document.project.scenario(measure.id).tracks[0].capacity == 15


def test_a_lever_that_moves_nothing_says_why(show):
    page = show(cases.solved("two-terminals"))
    levers, words = page.tabs.overview.levers.sliders, page.tabs.overview.words
    assert not levers["year"].slider.isEnabled()
    assert levers["year"].value.text() == "no growth is given"
    slide(page, "track_fees", levers["track_fees"].lever.stops[1])
    assert words.headline.text().startswith("No change")
    assert "Prices do not follow costs here" in words.text.text()


def test_measures_are_judged_at_the_chosen_years_demand(show):
    page = show(solved(growing()))
    slide(page, "year", 2035)
    assert rail_t(page) == approx(1.2 * LOGIT_T, rel=1e-3)
    slide(page, "rail_price", -20)
    answer = page.reading.answer
    assert answer.before.result.rail_t == approx(1.2 * LOGIT_T, rel=1e-3)
    assert answer.after.result.rail_t == approx(logit(-16, 120_000), rel=1e-3)
    page.tabs.overview.levers.reset.click()
    assert page.reading.analysis is page.reading.kept


def test_a_click_on_a_track_offers_close_and_upgrade(show, workspace):
    page = show(solved(changed(tracks={"capacity": 10})))
    view, inspector = page.tabs.overview.map.view, page.tabs.overview.inspector
    assert not inspector.isVisible()
    pointing.click(view, pointing.along(view, "A", "B"))
    assert "Full: 10 of 10 trains" in inspector.figures.text()
    pointing.click(inspector.upgrade_button)
    assert rail_t(settle(page)) == approx(15_000)
    assert inspector.capacity.value.text() == "15\xa0trains/year"
    pointing.click(inspector.close_button)
    assert rail_t(settle(page)) == 0
    assert "no train could divert" in page.tabs.overview.words.text.text()
    assert workspace.document.project.variants == ()


def test_closing_a_terminal_with_no_limit_stops_its_loading(show, workspace):
    page = show(cases.solved("two-terminals"))
    workspace.document.select([("nodes", ("A",))])
    inspector = page.tabs.overview.inspector
    assert not inspector.upgrade_button.isEnabled()
    inspector.close_button.click()
    assert rail_t(settle(page)) == 0
    assert page.what_if.question.name == "Close A"


def test_several_tracks_count_each_tonne_once_and_list_their_users(show):
    overview = show(three_towns.result()).tabs.overview
    view = overview.map.view
    pointing.click(view, pointing.along(view, "A", "G"))
    pointing.click(view, pointing.along(view, "G", "B", 0.3), pointing.SHIFT)
    assert overview.inspector.figures.text().splitlines() == [
        "3,500 t a year, each tonne counted once",
        "12 trains a year, summed over the tracks",
        "Uses 6 of 13 trains a year per direction",
    ]
    pointing.click(overview.inspector.users_button)
    overview.users.grouping.setCurrentText("By carrier")
    assert [row[:2] for row in overview.users.view.table.rows] == [
        (three_towns.MARKUP, 2500),
        ("C2", 1000),
    ]
    assert view.map_style.track_labels == {"GB": "3.5\xa0kt"}


def test_a_bottleneck_is_tried_on_the_map(show):
    page = show(cases.solved("yard-limit"))
    panel = tab(page, "Bottlenecks")
    raised_to = min(panel.found[0].relief.raised_to)
    panel.buttons[0].click()
    assert rail_t(settle(page)) == approx(1000 * raised_to)
    assert page.tabs.overview.inspector.isVisible()


def test_the_window_does_not_wait_and_a_late_answer_is_dropped(show, monkeypatch):
    page, gate, call = show(cases.solved("two-terminals")), threading.Event(), Previewer.__call__
    monkeypatch.setattr(
        Previewer, "__call__", lambda self, s, _, **how: (gate.wait(), call(self, s, **how))[1]
    )
    levers = page.tabs.overview.levers
    levers.sliders["demand"].slider.setValue(0)
    assert "working it out" in page.source.text()
    levers.reset.click()
    levers.sliders["rail_price"].slider.setValue(6)
    seen = []
    page.what_if.changed.connect(lambda: seen.append(page.what_if.answer.question.name))
    gate.set()
    settle(page)
    assert set(seen) == {"Rail prices −20%"}


def test_a_failed_preview_says_so_and_cannot_be_kept(show, monkeypatch):
    def fail(*_):
        raise SolverError("no engine would start")

    page = show(cases.solved("two-terminals"))
    monkeypatch.setattr(Previewer, "__call__", fail)
    slide(page, "demand", 10)
    assert page.tabs.overview.words.text.text() == "no engine would start"
    assert not page.tabs.overview.levers.keep.isEnabled()


def test_the_presentation_steps_through_the_scenarios(show, workspace, qtbot):
    result = cases.solved("two-terminals")
    page, document = show(result), workspace.document
    dearer = result.scenario.with_rows("routes", [replace(result.scenario.routes[0], price=40)])
    document.edit_project("", variants=document.project.with_variant("Dearer", dearer).variants)
    page.present_button.click()
    shown = page.findChild(Presentation)
    until(lambda: shown.map.chart)
    assert shown.isFullScreen()
    assert shown.title.font().pixelSize() > 1.5 * page.fontInfo().pixelSize()
    assert shown.map.chart.style.track_labels == {"AB": "27\xa0kt"}
    qtbot.keyClick(shown, Qt.Key_Right)
    until(lambda: shown.map.chart)
    assert shown.title.text() == "Dearer"
    assert shown.headline.text().startswith("Rail loses 8,650\xa0t")
    assert "unrounded preview" in shown.footer.text()
    qtbot.keyClick(shown, Qt.Key_Escape)
    assert not shown.isVisible()
    assert document.current_id == "Base"


def test_the_answer_says_where_whole_trains_tell_another_story(show):
    page = show(solved(changed(demand={"tonnes": 1000})))
    slide(page, "demand", 50)
    until(lambda: page.what_if.plan)
    words = page.tabs.overview.words
    assert words.headline.text().startswith("Rail gains 134\xa0t")
    assert "in the checked plans rail carries the same in both" in words.text.text()
