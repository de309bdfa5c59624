"""Results against bounds and plans that other solvers found (tests/scenarios/expected.csv)."""

import csv
from pathlib import Path

import pytest

import cases
import railmodal
from plan_faults import plan_faults
from railmodal._choice.logit import choices

with (Path(cases.__file__).parent / "scenarios" / "expected.csv").open(encoding="utf-8") as file:
    KNOWN = [row for row in csv.DictReader(file) if row["scenario"] != "ten-markets"]


def scenario_of(row):
    words = {"on": True, "off": False}
    pairs = (setting.split("=") for setting in row["settings"].split())
    values = {key: words[text] if text in words else float(text) for key, text in pairs}
    return cases.scenario(row["scenario"]).with_settings(**values)


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: f"{row['scenario']} {row['settings']}")
def test_the_result_lies_between_the_known_bounds(row):
    scenario = scenario_of(row)
    gap = 1e-5 if len(scenario.demand) < 10 else 0.01
    result = railmodal.solve(scenario, railmodal.Options(gap=gap, time_limit=300))
    assert (result.status, result.notices) == ("optimal", ())
    assert result.gap <= gap
    assert result.all_road == pytest.approx(float(row["all_road"]), abs=0.01)
    assert result.objective >= float(row["proven_lower_bound"]) - 0.01
    assert result.lower_bound <= float(row["best_known_objective"]) + 0.01
    assert plan_faults(result) == []


def test_with_no_limit_binding_flows_are_the_logit_whatever_the_gap():
    scenario = cases.scenario("corridors-cd").with_settings(limits=False, profitability=False)
    result = railmodal.solve(scenario, railmodal.Options(gap=0.5))
    logit = [choice.unconstrained_rail_t for choice in choices(scenario)]
    assert [row.rail_t for row in result.demand] == pytest.approx(logit, rel=1e-9, abs=1e-6)
    assert result.gap == 0


def test_the_published_method_agrees_on_a_small_case():
    options = railmodal.Options(gap=1e-3, method="published", time_limit=300)
    result, best = railmodal.solve(cases.scenario("break-of-gauge"), options), 30_857.19
    assert result.status == "optimal"
    assert result.lower_bound <= best <= result.objective + 0.1
    assert plan_faults(result) == []


def test_rounding_keeps_carriers_that_only_just_break_even():
    scenario = cases.scenario("corridors-cd").with_settings(cost_markup=1.3)
    result = railmodal.solve(scenario, railmodal.Options(gap=0.99, time_limit=300))
    assert (result.gap < 0.02, plan_faults(result)) == (True, [])
