import math
from dataclasses import replace

import pytest

import cases
from railmodal import InputError, preview, validate
from railmodal._analysis.calibration.pivots import calibrate
from railmodal._analysis.estimation.adoption import adopt
from railmodal._analysis.estimation.fit import estimate
from railmodal._analysis.estimation.observations import observed_demand
from railmodal._analysis.estimation.terms import terms_on_offer
from railmodal._choice.logit import choices
from railmodal._result import Stopped


def observing(name, *shares):
    """The shares repeat down the demand table."""
    scenario = cases.scenario(name)
    rows = [
        replace(row, observed_rail_t=None if share is None else share * row.tonnes)
        for row, share in zip(scenario.demand, shares * len(scenario.demand), strict=False)
    ]
    return scenario.with_rows("demand", rows)


def unlimited(scenario):
    return scenario.with_settings(limits=False, profitability=False)


def shares(scenario):
    return [row.rail_t / (row.rail_t + row.road_t) for row in preview(scenario).demand]


def test_one_flow_is_matched_by_the_difference_of_the_log_odds():
    scenario = observing("two-terminals", 0.6)
    outcome = calibrate(scenario)
    assert outcome.scenario.demand[0].rail_pivot == pytest.approx(-1 - math.log(1.5), abs=1e-4)
    matched = outcome.matched_before, outcome.matched_after
    assert matched == pytest.approx((0.26894 / 0.6, 1), abs=1e-3)
    assert outcome.scenario.coefficients == scenario.coefficients
    assert validate(outcome.scenario) == validate(scenario)


def test_each_flow_gets_its_own_share_and_calibrating_again_changes_nothing():
    outcome = calibrate(unlimited(observing("break-of-gauge", 0.05, 0.7, 0.3, 1.0)))
    assert shares(outcome.scenario) == pytest.approx([0.05, 0.7, 0.3, 0.995], abs=1e-3)
    assert outcome.unmatched == {}
    again = calibrate(outcome.scenario)
    assert again.after_t == pytest.approx(outcome.after_t, rel=1e-3)
    assert max(map(abs, again.flows.shifts.values())) < 1e-3


def test_a_blank_observation_gets_no_pivot_and_follows_its_product():
    scenario = unlimited(observing("break-of-gauge", 0.7, None, 0.7, 0.7))
    outcome = calibrate(scenario)
    before, after = (choices(each)[1] for each in (scenario, outcome.scenario))
    moved = after.best_offer.disutility - before.best_offer.disutility
    assert after.demand.rail_pivot == 0
    assert moved == pytest.approx(outcome.flows.shifts[after.demand.product])
    assert moved < -0.1


def test_an_observed_zero_keeps_little_and_can_be_won_by_a_better_offer():
    outcome = calibrate(unlimited(observing("corridors-cf", 0, 0.5, 0.5)))
    flows = outcome.flows
    zeros = flows.is_aimed & (flows.observed_t == 0)
    assert 0 < outcome.after_t[zeros].sum() <= 0.0101 * flows.observed_t.sum()
    assert all(outcome.after_t[zeros] <= 0.0101 * flows.tonnes[zeros])
    assert all(flows.free_pivots[zeros] >= -1e-6)
    cheap = [replace(route, price=0) for route in outcome.scenario.routes]
    won = preview(outcome.scenario.with_rows("routes", cheap)).demand
    assert sum(won[row].rail_t for row in zeros.nonzero()[0]) > 2 * outcome.after_t[zeros].sum()


def test_a_flow_with_no_route_is_left_open_to_a_new_one():
    scenario = observing("two-terminals", 0.5)
    outcome = calibrate(scenario.with_rows("routes", ()))
    assert outcome.unmatched == {0: "no rail route"}
    assert outcome.scenario.with_rows("routes", scenario.routes) == scenario
    assert calibrate(observing("two-terminals", 0).with_rows("routes", ())).unmatched == {}


@pytest.mark.parametrize(("name", "most"), [("yard-limit", 0.1), ("loss-maker", 0)])
def test_a_flow_that_limits_hold_back_is_named_and_no_demand_is_invented(name, most):
    outcome = calibrate(observing(name, 0.5))
    assert outcome.unmatched == {0: "held back by limits"}
    assert shares(outcome.scenario) == pytest.approx([most], abs=1e-3)
    assert shares(unlimited(outcome.scenario)) == pytest.approx([0.5], abs=1e-3)


def test_a_flow_that_can_go_round_a_full_track_is_matched():
    outcome = calibrate(observing("full-track", 0.5))
    assert outcome.after_t == pytest.approx([50_000], rel=1e-3)
    # −1 makes the direct way as good as road, and the way round costs 5 more, at 0.05 each.
    assert outcome.scenario.demand[0].rail_pivot == pytest.approx(-1.25, abs=2e-3)


def test_adopting_estimates_clears_the_pivots():
    scenario = calibrate(unlimited(observing("break-of-gauge", 0.05, 0.7, 0.3, 0.4))).scenario
    seen = observed_demand(scenario)
    adopted = adopt(scenario, estimate(seen, terms_on_offer(scenario, seen.products)[1]))
    assert any(row.rail_pivot for row in scenario.demand)
    assert not any(row.rail_pivot for row in adopted.demand)


def test_it_needs_observations_and_can_be_stopped():
    with pytest.raises(InputError, match="no demand row has observed"):
        calibrate(cases.scenario("two-terminals"))
    with pytest.raises(Stopped):
        calibrate(observing("two-terminals", 0.6), lambda: True)


def test_flows_with_automatic_services_can_be_estimated_from():
    scenario = observing("diversion", 0.5).with_rows("routes", ())
    assert observed_demand(scenario).attribute("rail", "distance_km").tolist() == [700]
    [note] = observed_demand(scenario.with_settings(idle_share=2)).notes
    assert "while the scenario has errors" in note
