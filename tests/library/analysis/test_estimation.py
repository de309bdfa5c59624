import math
from dataclasses import replace

import numpy as np
import pytest

import cases
from railmodal import InputError, validate
from railmodal._analysis.estimation.adoption import adopt, rail_constant
from railmodal._analysis.estimation.fit import estimate
from railmodal._analysis.estimation.observations import Observations, observed_demand
from railmodal._analysis.estimation.terms import COMMON_CONSTANT, Term, terms_on_offer
from railmodal._choice.logit import choices
from railmodal._scenario.findings import errors_among


def fitted(rail, road, *, are_choices=False, **attributes):
    rail, road = np.array(rail, float), np.array(road, float)
    columns = {"constant": np.ones(len(rail)), **attributes}
    observations = Observations(
        rail=rail,
        road=road,
        products=("",) * len(rail),
        offer_rows=np.arange(len(rail)),
        attribute=lambda mode, name: np.array(columns[name], float),
        are_choices=are_choices,
    )
    return estimate(observations, [COMMON_CONSTANT, *(Term(name, name) for name in attributes)])


def simulated(seed, rows, values=(0.5, 0.02, 1.5), noise=0.0):
    dice = np.random.default_rng(seed)
    price, hours = dice.normal(0, 50, rows), dice.normal(0, 1, rows)
    against = values[0] + values[1] * price + values[2] * hours + dice.normal(0, noise, rows)
    return dice, 1 / (1 + np.exp(against)), {"price": price, "hours": hours}


def causes(fit):
    return " | ".join(warning.cause for warning in fit.warnings)


def test_a_two_by_two_table_gives_the_textbook_values():
    rail = [1] * 30 + [0] * 10 + [1] * 20 + [0] * 40
    fit = fitted(rail, 1 - np.array(rail), are_choices=True, far=[0] * 40 + [1] * 60)
    constant, far = fit.estimates
    assert (constant.value, far.value) == pytest.approx((-math.log(3), math.log(6)))
    assert far.std_error == pytest.approx(math.sqrt(1 / 30 + 1 / 10 + 1 / 20 + 1 / 40))
    assert far.interval == pytest.approx((0.89716, 2.68636), abs=1e-4)
    likelihood = sum(n * math.log(p) for n, p in ((30, 0.75), (10, 0.25), (20, 1 / 3), (40, 2 / 3)))
    assert fit.mcfadden_r2 == pytest.approx(1 - likelihood / (100 * math.log(0.5)))
    assert fit.warnings == ()


def test_known_coefficients_are_recovered_from_simulated_choices():
    dice, shares, attributes = simulated(1, 40_000)
    rail = dice.random(len(shares)) < shares
    fit = fitted(rail, ~rail, are_choices=True, **attributes)
    assert [e.value for e in fit.estimates] == pytest.approx([0.5, 0.02, 1.5], rel=0.05)
    assert all(abs(model - seen) < 0.02 for model, seen in fit.calibration_curve())


def test_robust_intervals_hold_the_truth_19_times_in_20_whatever_the_unit_of_tonnes():
    hits = []
    for seed in range(200):
        dice, shares, attributes = simulated(seed, 300)
        tonnes = dice.uniform(1e3, 1e5, len(shares))
        rail = tonnes * dice.binomial(4, shares) / 4  # Four shippers decide for each flow.
        price = fitted(rail, tonnes - rail, **attributes).estimates[1]
        hits.append(price.interval[0] < 0.02 < price.interval[1])
    assert 0.91 < np.mean(hits) < 0.985
    in_kg = fitted(1000 * rail, 1000 * (tonnes - rail), **attributes).estimates[1]
    assert (in_kg.value, in_kg.std_error) == pytest.approx((price.value, price.std_error))


def test_collinear_attributes_are_named():
    dice, shares, attributes = simulated(2, 200, noise=0.3)
    doubled = 2 * attributes["price"] + 7
    fit = fitted(shares, 1 - shares, **attributes, toll=doubled, same=np.zeros(200))
    assert [e.term.name for e in fit.estimates] == ["constant", "price", "hours"]
    assert "'toll' is left out: it is collinear with 'constant' and 'price'" in causes(fit)
    assert "'same' is left out: it never differs" in causes(fit)
    fit = fitted(shares, 1 - shares, **attributes, toll=doubled + dice.normal(0, 5, 200))
    assert "'price' and 'toll' are nearly collinear" in causes(fit)


def test_complete_separation_gets_no_standard_error():
    price = np.linspace(-1, 1, 40)
    fit = fitted(price < 0, price > 0, are_choices=True, price=price)
    assert fit.estimates[1].std_error is None
    assert math.isfinite(fit.estimates[1].value)
    assert causes(fit).startswith("separation: the data sets no bound on 'price'")


def test_a_group_that_never_takes_rail_leaves_the_other_estimates_intact():
    _, shares, attributes = simulated(3, 200)
    island = np.arange(200) < 20
    fit = fitted(shares * ~island, 1 - shares * ~island, **attributes, island=island)
    assert [e.value for e in fit.estimates[:3]] == pytest.approx([0.5, 0.02, 1.5], rel=1e-3)
    assert [e.std_error is None for e in fit.estimates] == [False, False, False, True]
    assert fit.shares[island].mean() < 1e-3


def test_strong_effects_are_not_taken_for_separation():
    _, shares, attributes = simulated(4, 200, values=(0, 0.3, 12))
    fit = fitted(shares, 1 - shares, **attributes)
    assert [e.value for e in fit.estimates[1:]] == pytest.approx([0.3, 12])
    assert "separation" not in causes(fit)


def test_a_wrong_sign_is_named_only_where_the_right_one_is_known():
    _, shares, attributes = simulated(5, 200, values=(-1, -0.02, -1))
    fit = fitted(shares, 1 - shares, price=attributes["price"], sidings=attributes["hours"])
    assert [w.cause[:26] for w in fit.warnings] == ["'price' has the wrong sign"]


def test_observations_without_rail_are_refused():
    with pytest.raises(InputError, match="nothing goes by rail"):
        fitted([0, 0], [5, 7], price=[1, 2])


def corridors_observed(observe):
    scenario = cases.scenario("corridors-cf")
    rows = [replace(c.demand, observed_rail_t=observe(c)) for c in choices(scenario)]
    return scenario.with_rows("demand", rows)


def fit_of(scenario):
    seen = observed_demand(scenario)
    ticked = terms_on_offer(scenario, seen.products)[1]
    return estimate(seen, sorted(ticked, key=lambda term: not term.is_constant))


def test_the_scenarios_coefficients_are_recovered_although_they_decide_the_best_route():
    truth = corridors_observed(lambda choice: choice.unconstrained_rail_t)
    forgotten = truth.with_rows("coefficients", [replace(c, value=0) for c in truth.coefficients])
    adopted = adopt(forgotten, fit_of(forgotten))
    assert {(c.name, c.mode, c.uncertain): c.value for c in adopted.coefficients} == pytest.approx(
        {(c.name, c.mode, c.uncertain): c.value for c in truth.coefficients}, rel=1e-4
    )


def test_adopted_coefficients_reproduce_the_fitted_shares():
    dice = np.random.default_rng(6)
    scenario = corridors_observed(lambda choice: choice.demand.tonnes * dice.uniform(0, 0.4))
    seen = observed_demand(scenario)
    fit = estimate(seen, terms_on_offer(scenario, seen.products)[0][::-1])
    adopted = adopt(scenario, fit)
    shares = [c.unconstrained_rail_t / c.demand.tonnes for c in choices(adopted) if c.offers]
    assert shares == pytest.approx(fit.shares, abs=1e-6)
    assert validate(adopted) == validate(scenario)
    assert adopted.coefficients[0].deviation == pytest.approx(
        1.96 * fit.estimates[0].std_error, rel=1e-3
    )


def test_a_product_without_observations_keeps_its_constant():
    scenario = corridors_observed(
        lambda choice: None if choice.demand.product == "grain" else choice.demand.tonnes / 5
    )
    seen = observed_demand(scenario)
    by_product = [t for t in terms_on_offer(scenario, seen.products)[0] if t.is_constant][1:]
    adopted = adopt(scenario, estimate(seen, by_product))
    assert rail_constant(adopted, "grain") == pytest.approx(4.6549 - 0.9416)
    assert rail_constant(adopted, "steel") == pytest.approx(math.log(4))
    assert errors_among(validate(adopted)) == []
    assert "no observed rail tonnes" in seen.notes[0]
