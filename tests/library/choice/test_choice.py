"""Attributes, disutilities and the robust surcharge."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from railmodal._choice.logit import choices, robust_surcharge
from railmodal._scenario.rows import Coefficient
from two_terminals import changed


@given(st.lists(st.floats(-50, 50), min_size=1, max_size=6), st.floats(0, 7))
def test_the_closed_form_equals_the_linear_programme(deviations, level):
    """(D.6): minimise H π + Σ p_j with π + p_j ≥ |deviation_j|."""
    count = len(deviations)
    covers = np.hstack([np.ones((count, 1)), np.eye(count)])
    programme = linprog([level] + [1] * count, -covers, -np.abs(deviations))
    assert robust_surcharge(deviations, level) == pytest.approx(programme.fun, abs=1e-5)


@pytest.mark.parametrize(
    ("attribute", "rail", "road"),
    [
        ("constant", 1, 1),
        ("distance_km", 600, 640),
        ("hours", 12, 640 / 55),
        ("price", 2 * 30, 2 * 40),
        ("price_difference", 2 * -10, 0),
        ("co2", 2 * 600 * 0.018, 2 * 640 * 0.075),
        ("stops", 0, 0),
        ("risk", 3, 7),
        ("value", 9, 9),
    ],
)
def test_attributes(attribute, rail, road):
    scenario = changed(
        settings={"shipment_t": 2.0},
        lines={"layover_h": 2.0},
        routes={"extra": {"risk": "3"}},
        demand={"extra": {"risk": "7", "value": "9"}},
    )
    both = [Coefficient(name="b", mode=m, attribute=attribute, value=1.0) for m in ("rail", "road")]
    (choice,) = choices(scenario.with_rows("coefficients", both))
    assert (choice.offers[0].disutility, choice.road_disutility) == pytest.approx((rail, road))


def test_each_mode_has_its_own_robustness_level():
    scenario = changed(settings={"robustness_rail": 1.5, "robustness_road": 0.5})
    road = Coefficient(
        name="r", mode="road", attribute="constant", value=2, deviation=1, uncertain=True
    )
    (choice,) = choices(replace(scenario, coefficients=(*scenario.coefficients, road)))
    assert choice.offers[0].disutility == pytest.approx(1 + 0.03 * 10 + 0.5 * 0.2)
    assert choice.road_disutility == pytest.approx(2.5)


def test_a_coefficient_for_other_products_does_not_count():
    (choice,) = choices(changed(coefficients={"products": ("milk",)}))
    assert choice.offers[0].disutility == 0


def test_a_route_with_no_price_takes_the_tariff():
    scenario = changed(
        routes={"price": None}, carriers={"tariff_per_t": 4.0, "tariff_per_tkm": 0.05}
    )
    assert choices(scenario)[0].offers[0].facts.price == pytest.approx(34)
