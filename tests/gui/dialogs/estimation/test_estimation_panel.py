import math
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

import cases
from railmodal import Project, preview, validate
from railmodal._analysis.estimation.terms import COMMON_CONSTANT
from railmodal._choice.logit import choices
from railmodal_gui.dialogs.estimation.panel import EstimationPanel


@pytest.fixture
def panel_for(workspace, qtbot):
    def panel_for(name, share=None):
        scenario = cases.scenario(name)
        rows = [
            replace(row, observed_rail_t=share and share * row.tonnes) for row in scenario.demand
        ]
        workspace.document.open(Project(scenario.with_rows("demand", rows)))
        panel = EstimationPanel(workspace)
        qtbot.addWidget(panel)
        panel.show()
        return panel

    return panel_for


def test_without_observations_it_says_what_to_do(panel_for):
    panel = panel_for("two-terminals")
    assert "Observed by rail" in panel.message.text()
    assert not (panel.adopt_button.isEnabled() or panel.calibrate_button.isEnabled())


def test_one_click_adopts_what_is_ticked_as_one_undo_step(panel_for):
    panel = panel_for("corridors-cf", 0.2)
    document, before = panel.document, panel.document.scenario
    for term in set(panel.picker.ticked()) - {COMMON_CONSTANT}:
        (item,) = panel.picker.findItems(term.name, Qt.MatchFlag.MatchRecursive)
        item.setCheckState(0, Qt.CheckState.Unchecked)
    assert "Robust" in panel.view.method.text()
    panel.adopt_button.click()
    assert [c.value for c in document.scenario.coefficients] == pytest.approx([math.log(4)])
    choice = choices(document.scenario)[0]
    assert choice.unconstrained_rail_t == pytest.approx(choice.demand.observed_rail_t)
    assert not panel.adopt_button.isEnabled()
    document.undo_stack.undo()
    assert (document.scenario, document.undo_stack.canUndo()) == (before, False)


def test_an_imported_table_is_adopted_under_the_scenarios_attributes(panel_for, modals, tmp_path):
    def choose_hours(dialog):
        assert not dialog.adopt_button.isEnabled()
        dialog.boxes["time"].setCurrentText("hours")
        dialog.adopt_button.click()

    panel, path = panel_for("two-terminals"), tmp_path / "survey.csv"
    path.write_text("rail;road;rail_time;road_time\n1,000;1000;5;5\n100;200;7;5\n")
    modals.choose_file(path)
    modals.click("Thousands: 1000")
    panel.import_button.click()
    modals.handle(choose_hours)
    panel.adopt_button.click()
    scenario = panel.document.scenario
    assert {(c.mode, c.attribute): c.value for c in scenario.coefficients} == pytest.approx(
        {("rail", "constant"): 0, ("rail", "hours"): 0.346574, ("road", "hours"): 0.346574},
        abs=1e-6,
    )
    assert validate(scenario) == []


def test_a_faulty_table_is_explained(panel_for, modals, tmp_path):
    panel, path = panel_for("two-terminals"), tmp_path / "survey.csv"
    path.write_text("rail,road\n1,<b>x\n")
    modals.choose_file(path)
    modals.click("OK")
    panel.import_button.click()
    assert "row 2, column road: '<b>x'" in modals.texts[-1]
    assert panel.source.count() == 1


def test_a_calibration_is_shown_and_applied_as_one_undo_step(panel_for, modals):
    panel = panel_for("two-terminals", 0.6)
    modals.click("Use in the base")
    panel.calibrate_button.click()
    assert "100.0% of the observed rail tonnes on their own flows; before, 44.8%" in modals.texts[0]
    assert preview(panel.document.scenario).rail_share == pytest.approx(0.6, abs=1e-3)
    assert panel.document.undo_stack.count() == 1


def test_flows_that_limits_hold_back_are_listed_and_cancel_changes_nothing(panel_for, modals):
    panel, listed = panel_for("yard-limit", 0.5), []
    modals.handle(
        lambda dialog: (listed.extend(dialog.unmatched.model().table.rows), dialog.reject())
    )
    panel.calibrate_button.click()
    assert (
        "keep 40,000\N{NO-BREAK SPACE}t of 1 flow off rail, above all yard capacity"
        in modals.texts[0]
    )
    assert [row[-1] for row in listed] == ["held back by limits"]
    assert not panel.document.modified


def test_a_faulty_base_is_explained_and_not_calibrated(panel_for, modals):
    panel = panel_for("two-terminals", 0.6)
    panel.document.edit("Spoil", panel.document.scenario.with_settings(idle_share=2))
    modals.click("OK")
    panel.calibrate_button.click()
    assert "2 is too large" in modals.texts[0]


def test_a_surveys_own_columns_are_mapped(panel_for, modals, tmp_path):
    def swap(dialog):
        assert [box.currentText() for box in dialog.pairs[0][1:]] == ["fare_A", "fare_B"]
        dialog.rail.setCurrentText("B")
        dialog.accept()

    def mend(dialog):
        dialog.road.setCurrentText("A")
        dialog.pairs[0][1].setCurrentText("fare_B")
        dialog.pairs[0][2].setCurrentText("fare_A")
        dialog.accept()

    panel, path = panel_for("two-terminals"), tmp_path / "survey.csv"
    rows = ["A,5,5", "B,5,5", "A,5,7", "A,5,7", "B,5,7"]
    path.write_text("\n".join(["choice,fare_A,fare_B", *rows]))
    modals.choose_file(path)
    modals.handle(swap)
    modals.click("OK")
    modals.handle(mend)
    panel.import_button.click()
    assert "not told apart" in modals.texts[2]
    assert [e.value for e in panel.fit.estimates] == pytest.approx([0, math.log(2) / 2], abs=1e-6)
