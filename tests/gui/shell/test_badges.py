from dataclasses import replace

import cases
import railmodal
from railmodal import Project
from railmodal._project import BASE
from railmodal._scenario import set_cells


def test_a_base_that_has_drifted_from_its_calibration_says_so(window):
    document, case = window.workspace.document, cases.scenario("two-terminals")
    observed = case.with_rows("demand", [replace(case.demand[0], observed_rail_t=40_000.0)])
    calibrated = railmodal.calibrate(observed).scenario
    edited = set_cells(calibrated, "coefficients", [(0, "value", 0.5)])
    shown = []
    for scenario in (observed, calibrated, edited):
        document.open(Project(scenario))
        document.store_result(BASE, railmodal.preview(scenario))
        shown.append(window.tool_bar.drifted.isVisible())
    assert shown == [False, False, True]
