import math
from dataclasses import replace

import pytest
from pytest import approx

import cases
import railmodal


def test_a_table_of_choices_gives_its_coefficients_as_a_frame(tmp_path):
    path = tmp_path / "choices.csv"
    path.write_text("rail,road,rail_hours,road_hours\n100,200,7,5\n100,400,9,5\n100,800,11,5\n")
    fitted = railmodal.estimate(path)
    assert fitted.coefficients["value"].to_dict() == approx(
        {"constant": 0, "hours": math.log(2) / 2}, abs=1e-6
    )
    assert (fitted.scenario, fitted.observations) == (None, 3)
    with pytest.raises(railmodal.InputError, match="Choose among: hours"):
        railmodal.estimate(path, "price")


def test_estimates_recover_the_coefficients_that_made_the_observations():
    scenario = cases.scenario("break-of-gauge").with_settings(limits=False, profitability=False)
    scenario = scenario.with_rows("coefficients", cases.scenario("two-terminals").coefficients)
    splits = zip(scenario.demand, railmodal.preview(scenario).demand, strict=True)
    rows = [replace(row, observed_rail_t=split.rail_t) for row, split in splits]
    fitted = railmodal.estimate(scenario.with_rows("demand", rows))
    assert [row.value for row in fitted.scenario.coefficients] == approx([1.5, 0.05], rel=0.01)
    assert fitted.coefficients["value"].tolist() == approx([1.5, 0.05], rel=0.01)


def test_a_calibration_gives_each_flow_and_its_outcome():
    scenario = cases.scenario("yard-limit")
    rows = [replace(scenario.demand[0], observed_rail_t=50_000)]
    calibrated = railmodal.calibrate(scenario.with_rows("demand", rows))
    [flow] = calibrated.flows.to_dict("records")
    assert (flow["After (t/year)"], flow["Outcome"]) == (approx(10_000), "held back by limits")
    assert calibrated.products["Matched after (%)"].tolist() == approx([20])
    assert calibrated.matched_after == approx(0.2)
