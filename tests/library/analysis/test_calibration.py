import math
from dataclasses import replace

import pytest

import cases
from railmodal import InputError, Options, solve, validate
from railmodal._analysis.calibration.constants import shift_constants
from railmodal._analysis.calibration.runs import calibrate

EXACT = Options(gap=1e-4, time_limit=20)


def observing(scenario, rail_t):
    rows = zip(scenario.demand, rail_t, strict=True)
    return scenario.with_rows("demand", [replace(row, observed_rail_t=t) for row, t in rows])


def with_share(name, share):
    scenario = cases.scenario(name)
    return observing(scenario, [share * row.tonnes for row in scenario.demand])


def test_without_a_binding_limit_the_shift_is_the_difference_of_the_log_odds():
    scenario = with_share("two-terminals", 0.6)
    outcome = calibrate(scenario, EXACT)
    (product,) = outcome.products
    assert (product.before, product.after) == pytest.approx((0.26894, 0.6), abs=1e-3)
    assert product.shift == pytest.approx(-1 - math.log(1.5), abs=2e-3)
    assert (outcome.matches, outcome.runs) == (True, 2)
    calibrated = outcome.result.scenario
    assert replace(calibrated, coefficients=scenario.coefficients) == scenario
    assert validate(calibrated) == validate(scenario)


@pytest.mark.parametrize("unobserved", [(), (1,)])
def test_shares_that_limits_shape_are_reproduced(unobserved):
    scenario = cases.scenario("break-of-gauge")
    shifts = dict(zip(scenario.by_id("products"), (-0.8, 0.4), strict=True))
    truth = solve(shift_constants(scenario, shifts), Options(time_limit=20))
    rail_t = [None if k in unobserved else row.rail_t for k, row in enumerate(truth.demand)]
    outcome = calibrate(observing(scenario, rail_t), Options(time_limit=20))
    assert outcome.matches
    assert max(abs(p.before - p.observed) for p in outcome.products) > 0.02
    assert max(p.unlimited - p.after for p in outcome.products) > 0.02


@pytest.mark.parametrize(("name", "most"), [("yard-limit", 0.1), ("loss-maker", 0)])
def test_an_unreachable_share_is_named_and_the_constant_is_not_driven_to_extremes(name, most):
    outcome = calibrate(with_share(name, 0.5), EXACT)
    (product,) = outcome.products
    assert (product.verdict, outcome.matches) == ("limits", False)
    assert (product.after, product.unlimited) == pytest.approx((most, 0.5), abs=1e-3)
    assert outcome.runs <= 2


def test_a_product_without_routes_is_left_alone():
    scenario = with_share("two-terminals", 0.5).with_rows("routes", ())
    outcome = calibrate(scenario, EXACT)
    assert [(p.verdict, p.shift) for p in outcome.products] == [("no_route", 0)]


def test_a_current_result_that_matches_needs_no_run():
    known = cases.solved("two-terminals")
    scenario = observing(known.scenario, [row.rail_t for row in known.demand])
    outcome = calibrate(scenario, EXACT, known=replace(known, scenario=scenario))
    assert (outcome.runs, outcome.matches, outcome.result.scenario) == (0, True, scenario)


def test_stopping_returns_the_runs_so_far():
    scenario, seen = with_share("two-terminals", 0.6), []
    outcome = calibrate(scenario, EXACT, should_stop=lambda: bool(seen), on_run=seen.append)
    assert (outcome.stopped, outcome.result.scenario) == (True, scenario)


def test_it_needs_observations():
    with pytest.raises(InputError, match="no demand row has observed"):
        calibrate(cases.scenario("two-terminals"), EXACT)


def test_ten_products_that_share_their_fleets_are_matched_in_few_runs():
    outcome = calibrate(cases.scenario("etis-iberia-france"), Options())
    assert outcome.matches
    assert outcome.runs <= 3
    assert outcome.result.rail_share == pytest.approx(0.162, abs=0.002)
