import math

import pytest
from pytest import approx

import cases
from railmodal import InputError
from railmodal._targets.search import Target, reach
from railmodal._targets.wording import target_verdict


def reached(scenario, kind, value, year=None):
    *_, outcome = reach(scenario, Target(kind, value), year)
    verdict = target_verdict(outcome)
    return outcome, " ".join([verdict.headline, *verdict.details])


def test_each_lever_by_hand():
    """Half goes by rail once rail is 20 a tonne cheaper still."""
    scenario = cases.scenario("two-terminals").with_settings(profitability=False)
    outcome, words = reached(scenario, "share_t", 0.5)
    road_km, settings = scenario.demand[0].road_km, scenario.settings
    saved_t = (road_km * settings.road_co2_kg_per_tkm - 600 * settings.rail_co2_kg_per_tkm) / 1000
    amounts = [attempt.amount for attempt in outcome.attempts]
    assert amounts == approx([20 / road_km, 20 / saved_t, 20 / 600], rel=0.01)
    assert all(0.5 <= attempt.reached < 0.503 for attempt in outcome.attempts)
    assert "takes a road charge of" in words
    charge = target_verdict(outcome).tables["levers"].rows[0]
    assert charge[4] == approx(1000, rel=0.02)  # thousands: 50,000 t pay 20 each


def test_a_cut_in_co2_by_hand():
    scenario = cases.scenario("two-terminals")
    outcome, _ = reached(scenario, "co2_cut", 0.2)
    road_km = scenario.demand[0].road_km
    road, rail, today = 0.075 * road_km, 0.018 * 600, 0.268941
    share = (road - 0.8 * (road - today * (road - rail))) / (road - rail)
    rise = (1 + math.log(share / (1 - share))) / 0.05
    assert outcome.attempts[0].amount == approx(rise / road_km, rel=0.01)


def test_the_limit_that_makes_it_impossible_is_named():
    outcome, words = reached(cases.scenario("yard-limit"), "share_t", 0.3)
    assert not any(attempt.met for attempt in outcome.attempts)
    assert "reaches only 10.0%" in words and "yard capacity at" in words


def test_a_lever_that_is_not_tried_yet_is_not_said_to_fail():
    verdict = target_verdict(next(reach(cases.scenario("yard-limit"), Target("share_t", 0.3))))
    assert verdict.headline.startswith("No plausible road charge gives")
    assert verdict.details[0] == "Not tried yet: the carbon price and rail subsidy."


def test_a_missing_price_coefficient_or_route_is_named():
    scenario = cases.scenario("two-terminals")
    deaf = scenario.with_rows("coefficients", scenario.coefficients[:1])
    assert "no price coefficient" in reached(deaf, "share_t", 0.5)[1]
    assert (
        "100.0% of all tonnes have no rail"
        in reached(scenario.with_rows("routes", ()), "share_t", 0.5)[1]
    )


def test_a_target_that_is_met_needs_nothing_and_one_beyond_all_is_refused():
    outcome, words = reached(cases.scenario("two-terminals"), "share_t", 0.2)
    assert outcome.attempts == () and "26.9% already" in words
    with pytest.raises(InputError, match="cannot be 120%"):
        reached(cases.scenario("two-terminals"), "share_t", 1.2)
