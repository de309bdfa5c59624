import math
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

import cases
from railmodal import Project, validate
from railmodal._analysis.estimation.terms import COMMON_CONSTANT
from railmodal._choice.logit import choices
from railmodal_gui.dialogs.estimation.calibration_dialog import CalibrationDialog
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


@pytest.fixture
def calibrating(panel_for, qtbot):
    panels = []  # The dialog lives as long as its panel.

    def calibrating(name, share):
        panels.append(panel := panel_for(name, share))
        panel.calibrate_button.click()
        dialog = panel.findChild(CalibrationDialog)
        qtbot.keyClick(dialog, Qt.Key.Key_Return)
        return dialog

    return calibrating


@pytest.fixture
def finish(qtbot, workspace):
    return lambda: qtbot.waitUntil(lambda: not workspace.runner.busy, timeout=60_000)


def test_without_observations_it_says_what_to_do(panel_for):
    panel = panel_for("two-terminals")
    assert "Observed by rail" in panel.message.text()
    assert not (panel.adopt_button.isEnabled() or panel.calibrate_button.isEnabled())


def test_one_click_adopts_what_is_ticked_as_one_undo_step(panel_for):
    panel = panel_for("corridors-cf", 0.2)
    document, before = panel.document, panel.document.scenario
    for term in set(panel.picker.ticked()) - {COMMON_CONSTANT}:
        panel.picker.item_of(term).setCheckState(0, Qt.CheckState.Unchecked)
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
    modals.click("Point")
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


def test_a_calibration_is_applied_with_its_result_as_one_undo_step(calibrating, finish, workspace):
    dialog, document = calibrating("two-terminals", 0.6), workspace.document
    finish()
    assert "from 26.9% to 60.0%" in dialog.status.text()
    assert document.project.result().rail_share == pytest.approx(0.6, abs=0.002)
    assert document.undo_stack.count() == 1


def test_an_unreachable_share_is_explained_and_applied_only_on_request(
    calibrating, finish, workspace
):
    dialog, stack = calibrating("yard-limit", 0.5), workspace.document.undo_stack
    finish()
    assert "out of reach" in dialog.view.banner.text()
    assert stack.count() == 0
    dialog.keep_button.click()
    assert stack.count() == 1


def test_closing_stops_the_calibration_and_changes_nothing(calibrating, finish, qtbot, workspace):
    dialog = calibrating("corridors-cf", 0.1)
    with qtbot.waitSignal(dialog.rejected, timeout=60_000):
        dialog.close()
    finish()
    assert not workspace.document.modified
