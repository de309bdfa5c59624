import pytest
from PySide6.QtWidgets import QApplication

import cases
from railmodal import Project, Scenario, validate
from railmodal._scenario.columns import columns_of
from railmodal._scenario.settings import Settings
from railmodal._scenario.starter import new_scenario
from railmodal_gui.pages.choice.page import ChoicePage
from table_driving import activate, click, click_cell, column_texts, retype, show, type_text


@pytest.fixture
def page(qtbot, workspace):
    workspace.document.open(Project(cases.scenario("two-terminals")))
    return show(qtbot, ChoicePage(workspace), 1190, 610)


def test_intervals_and_the_preview_follow_the_coefficients(qtbot, page):
    qtbot.waitUntil(lambda: page.preview.figure.text() == "26.9%")
    assert page.preview.caption.text().startswith("26,894 of 100,000 t/year")
    click_cell(page.editor, 0, "value")
    type_text("0.5\n")
    assert column_texts(page.editor, "Lowest") == ["0.30", "0.02"]
    assert column_texts(page.editor, "Highest") == ["0.70", "0.08"]
    qtbot.waitUntil(lambda: page.preview.bars.shares == [("steel", 0.5)])


def test_the_preview_lays_out_automatic_services(qtbot, page):
    page.document.open(Project(cases.scenario("door-to-door")))
    qtbot.waitUntil(lambda: page.preview.caption.text().startswith("16,111 of"), timeout=20_000)


def test_a_default_shows_its_source_until_it_is_changed(page):
    page.document.open(Project(new_scenario()))
    click_cell(page.editor, 0, "value")
    assert "0.005 to 0.0685. Source: A third of" in page.editor.source.text()
    click_cell(page.editor, 3, "value")
    assert page.editor.source.text().endswith("Illustrative.")
    page.reveal("settings", -1, "road_per_t")
    field = page.settings.input("road_per_t")
    assert "Jourquin 2025" in field.toolTip() and field.font().italic()
    retype(field, "7\n")
    assert "Jourquin" not in field.toolTip() and not field.font().italic()


def test_the_pessimistic_case_is_shown_beside_the_calm_one(qtbot, page):
    page.document.edit("Corridors", cases.scenario("corridors-cf"))
    qtbot.waitUntil(lambda: "from 5.9% to 0.8%" in page.robustness.pessimistic.text())
    assert "both at their highest give 5.0%" in page.robustness.pessimistic.text()


def test_robustness_lowers_the_preview(qtbot, page):
    retype(page.robustness.form.input("robustness_rail"), "1\n")
    qtbot.waitUntil(lambda: page.preview.caption.text().startswith("21,417 of"))


@pytest.mark.parametrize(
    ("key", "level", "sentence"),
    [
        ("robustness_rail", 0, "At 0 every coefficient keeps its value."),
        ("robustness_rail", 0.5, "hurts rail most goes 50% of the way to its worst value."),
        ("robustness_rail", 1.25, "takes its worst value, and the next goes 25% of the way."),
        ("robustness_rail", 2, "Every uncertain rail coefficient takes its worst value."),
        ("robustness_road", 1, "No road coefficient is marked uncertain"),
    ],
)
def test_a_robustness_level_is_put_in_words(page, key, level, sentence):
    retype(page.robustness.form.input(key), f"{level}\n")
    assert sentence in page.robustness.sentence.text()


def test_the_preset_is_credited_fits_the_products_and_is_one_step(page, modals):
    def say_it_is_like_grain(dialog):
        activate(dialog)
        dialog.groups["steel"].setFocus()
        type_text("G\n")

    modals.handle(say_it_is_like_grain)
    click(page.preset_button)
    assert "Table G.4 of Rosell, Codina and Montero" in modals.texts[0]
    scenario = page.document.scenario
    assert (scenario.coefficients[-1].products, scenario.coefficients[-1].value) == (
        ("steel",),
        -0.9416,
    )
    assert (scenario.settings.shipment_t, validate(page.document.scenario)) == (20, [])
    assert page.document.undo_stack.count() == 1


def test_every_setting_can_be_reached(page):
    for column in columns_of(Settings):
        page.reveal("settings", -1, column.name)
        focused = QApplication.focusWidget()
        assert focused.isVisible() and focused.accessibleName() == column.label


def test_an_unknown_setting_can_be_removed(page):
    page.document.open(Project(Scenario(settings=Settings(extra={"limts": "off"}))))
    page.reveal("settings", -1, "limts")
    type_text(" ")
    assert page.document.scenario == Scenario()
    assert not page.settings.remove_button.isVisible()


def test_the_estimation_panel_is_built_on_its_first_visit(page):
    assert page.estimation is None
    page.tabs.setCurrentIndex(2)
    assert page.estimation.isVisible()
