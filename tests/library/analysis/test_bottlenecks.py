from dataclasses import replace

from pytest import approx

import cases
import railmodal
import three_towns
from railmodal._analysis.causes.findings import key_findings
from railmodal._analysis.causes.ranking import bottlenecks, money_per_disutility
from railmodal._analysis.causes.relieving import raise_limits
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.tables.result_tables import result_table
from railmodal._result import Limit, Relief
from railmodal._scenario.changes import apply_changes


def test_on_yard_limit_the_yards_come_first_and_the_estimate_holds():
    result = cases.solved("yard-limit")
    top = bottlenecks(Analysis(result))[0]
    assert top.estimated
    assert set(top.relief.limits) == {Limit("yard", "A"), Limit("yard", "B")}
    assert top.title == "Yard capacity at A and B"
    assert top.use == "10 of 10 trains a year"
    # Each further train takes 20 wagons of 50 t.
    extra_t = 1000 * (min(top.relief.raised_to) - 10)
    assert top.relief.extra_rail_t == approx(extra_t, rel=1e-3)
    eased = apply_changes(result.scenario, raise_limits(result.scenario, top.relief))
    assert railmodal.solve(eased).rail_t == approx(10_000 + extra_t)


def test_a_run_without_estimates_still_lists_what_is_full():
    result = replace(cases.solved("yard-limit"), status="stopped", prices=(), reliefs=())
    (found,) = bottlenecks(Analysis(result))
    assert (found.title, found.estimated) == ("Yard capacity at A and B", False)
    assert found.change == "Raise to 13 trains a year, all together"
    assert found.worth.startswith("No estimate. In the way of 1 demand row, 16,900")


def test_nothing_is_listed_where_nothing_binds():
    assert bottlenecks(Analysis(cases.solved("two-terminals"))) == []


def test_a_closed_track_is_listed_with_the_paths_that_the_demand_needs():
    scenario = cases.scenario("two-terminals")
    closed = scenario.with_rows("tracks", [replace(scenario.tracks[0], capacity=0)])
    (found,) = bottlenecks(Analysis(replace(railmodal.solve(closed), reliefs=())))
    assert (found.use, found.relief.raised_to) == ("closed", (27,))


def test_estimates_are_ranked_by_extra_tonnes():
    reliefs = (
        Relief((Limit("slots", "L2"),), (10,), gain=900, extra_rail_t=0),
        Relief((Limit("track", "GB"),), (4,), gain=500, extra_rail_t=1234.5),
    )
    found = bottlenecks(Analysis(replace(three_towns.result(), reliefs=reliefs)))
    assert [one.worth.replace("\xa0", " ") for one in found] == [
        "About 1,230 t a year more by rail (+35.3%).",
        "No more by rail, but on routes that shippers prefer.",
    ]


def test_worth_in_money_needs_one_price_coefficient_for_all_products():
    assert money_per_disutility(Analysis(cases.solved("yard-limit"))) == approx(1 / 0.05)
    assert money_per_disutility(Analysis(cases.solved("corridors-cf"))) is None


def test_the_findings_name_the_top_bottleneck():
    finding = key_findings(Analysis(cases.solved("yard-limit")))[2].replace("\xa0", " ")
    assert finding.endswith(
        "Raising the yard capacity at A and B from 10 to 11 trains a year would help most: "
        "an estimated 1,000 t a year more by rail."
    )


def test_of_equal_estimates_none_is_said_to_help_most():
    limits = Limit("track", "GB"), Limit("slots", "L2")
    reliefs = tuple(Relief((limit,), (10,), gain=1, extra_rail_t=900) for limit in limits)
    finding = key_findings(Analysis(replace(three_towns.result(), reliefs=reliefs)))[2]
    assert "as would raising one other limit" in finding
    assert "most" not in finding


def test_a_difference_too_small_for_a_percentage_is_given_in_tonnes():
    result = cases.solved("two-terminals")
    (split,) = result.demand
    short = replace(split, rail_t=split.rail_t - 10, road_t=split.road_t + 10)
    relief = Relief((Limit("track", "AB"),), (30,), gain=0, extra_rail_t=10)
    analysis = Analysis(replace(result, demand=(short,), reliefs=(relief,)))
    assert "would send 10\xa0t a year more by rail." in key_findings(analysis)[2]
    assert bottlenecks(analysis)[0].worth == "About 10\xa0t a year more by rail."


def test_the_limits_next_in_line_have_room_and_come_fullest_first():
    result = cases.solved("yard-limit")
    scenario = result.scenario.with_rows(
        "tracks", [replace(result.scenario.tracks[0], capacity=40)]
    )
    scenario = scenario.with_rows("lines", [replace(scenario.lines[0], slots=12)])
    table = result_table(Analysis(replace(result, scenario=scenario)), "next_limits")
    assert table.rows == [
        ("Slots of C1 on line L1 (A – B)", "10 of 12 trains a year per direction", approx(10 / 12)),
        ("Track capacity A – B", "10 of 40 trains a year per direction", 0.25),
    ]


def test_a_small_estimate_does_not_outrank_what_is_in_the_way_of_far_more():
    minor = Relief((Limit("slots", "L2"),), (10,), gain=1, extra_rail_t=20)
    analysis = Analysis(replace(three_towns.result(), reliefs=(minor,)))
    assert [one.estimated for one in bottlenecks(analysis)] == [False, True]
    assert "The main cause: Track capacity G – B." in key_findings(analysis)[2]
