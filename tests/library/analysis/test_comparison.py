import math
from dataclasses import replace
from functools import cache

import pytest

import cases
import railmodal
from railmodal._analysis.comparison import tables as tables
from railmodal._analysis.comparison.findings import comparison_findings
from railmodal._analysis.comparison.margins import margin
from railmodal._analysis.comparison.pair import Difference, Run, indicator_difference
from railmodal._result import DemandSplit
from railmodal._scenario import presets
from railmodal._scenario.changes import SetCell, apply_changes

BASE = cases.scenario("two-terminals")


@cache
def run(name, *changes):
    return Run(name, railmodal.solve(apply_changes(BASE, changes), railmodal.Options(gap=1e-5)))


def tolled():
    """Road costs 44, so rail's disutility is 1.5 − 0.05 × 14 = 0.8 and its share 31.00%."""
    return run("Toll", *presets.scale_road_prices(1.1))


def with_gap(solved, gap):
    result = solved.result
    lower = (result.objective - gap * result.all_road) / (1 - gap)
    return Run(solved.name, replace(result, lower_bound=lower))


def test_indicators_stand_side_by_side_with_their_changes():
    rows = tables.side_by_side([run("Base"), tolled()])
    shown = [(e.value, e.change.replace("\xa0", " ")) for e in rows["Rail share of tonnes"]]
    assert shown == [("26.89%", ""), ("31.00%", "+4.11 points")]
    saved = indicator_difference(run("Base"), tolled(), "co2_saved_t")
    assert saved.change == pytest.approx(4108.4 * (640 * 0.075 - 600 * 0.018) / 1000, rel=5e-3)


@pytest.mark.parametrize(("trains", "slack"), [(26, 1.02), (20, 1.2), (10, 1.5), (0, 2.4)])
def test_the_margin_covers_the_true_error_of_a_poor_plan_and_little_more(trains, slack):
    poor = run("Poor", SetCell("nodes", ("A",), "capacity", trains)).result
    best_objective, best_t = -1e5 * math.log1p(math.exp(-1)), 1e5 / (1 + math.e)
    unproven = Run("Poor", replace(poor, lower_bound=best_objective))
    error, (_, tonnes) = best_t - poor.rail_t, unproven.indicators["rail_t"]
    assert error <= tonnes.margin <= slack * error
    assert unproven.share.margin == pytest.approx(tonnes.margin / 1e5)
    assert unproven.tracks["AB"] == unproven.demand["A", "B", "steel"] == tonnes


@pytest.mark.parametrize(("gap", "too_small"), [(0.002, False), (0.02, True)])
def test_a_difference_is_too_small_to_trust_once_the_gaps_are_wide(gap, too_small):
    runs = [with_gap(run("Base"), gap), with_gap(tolled(), gap)]
    assert Difference(runs[0].share, runs[1].share).too_small == too_small
    assert ("≈" in tables.side_by_side(runs)["By rail (t/year)"][1].change) == too_small
    assert tables.demand_shifts(*runs).rows[0][-1] == ("≈ too small" if too_small else "clear")
    assert ("too little to trust" in comparison_findings(runs)[0]) == too_small


@pytest.mark.parametrize(("gap", "counted"), [(0.001, 9 / 36), (0.01, 0.8 + 0.2 * 9 / 36)])
def test_rounding_averages_out_over_many_rows_but_a_wide_gap_does_not(gap, counted):
    half = DemandSplit("A", "B", "steel", rail_t=500, road_t=500)
    result = replace(
        run("Base").result, demand=(half,) * 36, objective=10, lower_bound=0, all_road=10 / gap
    )

    def worst_case(loss, rows):
        return loss + math.sqrt(loss**2 + 2 * loss * rows * 250)

    assert margin(result, {0: 1}) == pytest.approx(worst_case(10, 1))
    assert margin(result, dict.fromkeys(range(36), 1)) == pytest.approx(
        worst_case(10 * counted, 36)
    )


def test_equal_runs_show_no_change():
    runs = [run("Base"), Run("Copy", run("Base").result)]
    assert {entries[1].change for entries in tables.side_by_side(runs).values()} == {
        "no change",
        "",
    }
    assert tables.track_shifts(*runs).rows == []
    assert comparison_findings(runs)[0] == (
        "Rail carries 26.89% of the tonnes in both “Copy” and “Base”."
    )


def test_a_flow_that_one_scenario_lacks_counts_as_zero_there():
    back = replace(BASE.demand[0], origin="B", destination="A")
    other = Run("Back", railmodal.solve(BASE.with_rows("demand", [back])))
    (row,) = tables.demand_shifts(run("Base"), other).rows
    assert row[:3] == ("steel", "A", "B")
    assert row[3:6] == pytest.approx((26894, 0, -26894), abs=5)


def test_findings_name_the_range_and_the_scenario_that_differs_most():
    closed = run("Closed", *presets.close_track("AB"))
    findings = [
        s.replace("\xa0", " ") for s in comparison_findings([run("Base"), tolled(), closed])
    ]
    assert findings == [
        "Across the 3 scenarios, rail's share of tonnes ranges from 0.00% (“Closed”) "
        "to 31.00% (“Toll”).",
        "In “Closed” rail carries 0.00% of the tonnes, against 26.89% in “Base”: "
        "26,900 t a year less.",
        "The largest clear shift is in steel from A to B: 26,900 t a year less by rail.",
        "Against all-road, “Closed” saves 1,000 t of CO₂ a year less than “Base”.",
    ]


def test_amounts_in_different_currencies_are_not_subtracted():
    result = tolled().result
    pounds = Run("£", replace(result, scenario=result.scenario.with_settings(currency="£")))
    assert indicator_difference(run("Base"), pounds, "revenue") is None
