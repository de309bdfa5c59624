"""Reach a target and Likely range, as a planner uses them."""

from dataclasses import replace

import pytest

import cases
import railmodal
from railmodal import Investment, Project
from results_driving import settle, slide, until


def doubtful():
    scenario = cases.scenario("two-terminals")
    constant, price = scenario.coefficients
    rows = [replace(constant, deviation=0.5), replace(price, deviation=0.0)]
    return scenario.with_rows("coefficients", rows)


@pytest.fixture
def tab(window):
    def open_tab(project, name):
        window.workspace.document.open(project)
        page = window.show_page("invest")
        page.tabs.setCurrentWidget(getattr(page, name))
        return page.tabs.currentWidget()

    return open_tab


def test_a_target_leads_to_a_variant_that_meets_it(tab):
    target = tab(Project(cases.scenario("two-terminals")), "target")
    target.value.setValue(50)
    target.find_button.click()
    until(lambda: not target.worker.busy)
    assert "A rail share of 50.0% of tonnes takes a road charge" in target.view.headline.text()
    target.keep_menu.actions()[0].trigger()
    project = target.document.project
    assert railmodal.preview(project.scenario(project.names[1])).rail_share == pytest.approx(
        0.5, abs=0.003
    )
    target.document.edit("Dearer", project.base.with_settings(carbon_price=50))
    assert not (target.stage.shows_content or target.keep_button.isEnabled())


def test_a_measure_gets_the_range_of_its_value_which_follows_the_doubts(tab, modals):
    base = doubtful().with_settings(year=2030, appraisal_years=3)
    built = base.with_rows("routes", [replace(base.routes[0], price=20.0)])
    project = Project(base).with_variant("Cheap", built, investment=Investment(cost=1e6))
    likely = tab(project, "likely")
    likely.choose(project.variants[0].id)
    until(lambda: likely.shown)
    assert "the chance that it is above 0" in likely.view.headline.text()
    assert "Cost of building" in likely.view.tabs.currentWidget().chart.categories

    def be_sure(dialog):
        for box in dialog.boxes.values():
            box.setValue(0)
        dialog.accept()

    modals.handle(be_sure)
    likely.doubts_button.click()
    until(lambda: likely.shown)
    assert len(likely.view.tabs.currentWidget().chart.categories) == 1
    assert likely.document.modified


def test_the_headline_has_the_range_of_the_result_and_none_for_a_what_if(window):
    scenario = doubtful()
    window.workspace.document.open(Project(scenario).with_result(railmodal.solve(scenario)))
    page = settle(window.show_page("results"))
    until(lambda: not page.likely.busy)
    assert page.likely.figure.text() == "20.3–34.7%"
    slide(page, "demand", page.tabs.overview.levers.sliders["demand"].lever.stops[-1])
    assert page.likely.figure.text() == "–"
