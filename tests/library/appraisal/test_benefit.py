"""A year's benefit, against answers by hand."""

import math
from dataclasses import replace

import pytest

import cases
import railmodal
from measures import TERMS, two_terminals
from railmodal._appraisal.benefit import yearly_benefit
from railmodal._scenario.rows import Coefficient, Growth
from two_terminals import LOGIT_T, changed


def benefit(base, variant):
    return yearly_benefit(railmodal.preview(base), railmodal.preview(variant))


def coefficients(scenario, *rows):
    made = (Coefficient(name=f"{a} {m}", mode=m, attribute=a, value=v) for m, a, v in rows)
    return scenario.with_rows("coefficients", made)


def test_a_cheaper_railway():
    base = two_terminals(tracks={"fee_per_km": 2.0}, settings={"profitability": False})
    found = benefit(base, changed(base, routes={"price": 20}))
    after = 100_000 / (1 + math.exp(0.5))
    moved = after - LOGIT_T
    # There and back for 1,000 t: 2 × 5,300, fees of 2 × 1,200, and 20 wagons for 20 hours.
    cost_per_t = (10_600 + 2_400 + 20 * 20 / 5_000 * 6_000) / 1_000
    co2_t = moved * (640 * 0.075 - 600 * 0.018) / 1_000
    assert found.shippers == pytest.approx(321_631, abs=3)
    assert found.carriers == pytest.approx(after * 20 - LOGIT_T * 30 - moved * cost_per_t, rel=1e-3)
    assert found.infrastructure == pytest.approx(moved * 2.4, rel=1e-3)
    assert found.public == 0
    assert found.external == pytest.approx(moved * (640 * 0.03 - 600 * 0.01), rel=1e-3)
    assert (found.co2_t, found.climate) == pytest.approx((co2_t, 200 * co2_t), rel=1e-3)
    assert found.lorry_trips == pytest.approx(moved / 15, rel=1e-3)


@pytest.mark.parametrize(
    "prices",
    [
        [("rail", "price_difference", 0.05)],
        [("rail", "price", 0.05), ("road", "price", 0.05)],
        [("rail", "price_difference", 0.02), ("rail", "price", 0.03), ("road", "price", 0.03)],
    ],
)
def test_dearer_lorries_are_a_loss_however_the_price_enters(prices):
    base = coefficients(two_terminals(), ("rail", "constant", 1.5), *prices)
    dearer = changed(base, demand={"road_price": 45})
    assert benefit(base, dearer).shippers == pytest.approx(-352_781, abs=3)


def test_the_coefficient_is_per_shipment():
    base = two_terminals(settings={"shipment_t": 10})
    base = coefficients(base, ("rail", "constant", 1.5), ("rail", "price_difference", 0.005))
    assert benefit(base, changed(base, routes={"price": 20})).shippers == pytest.approx(
        321_631, abs=3
    )


TRANSFERS = {
    "fee": ({"tracks": {"fee_per_km": 3.0}}, "infrastructure", 20 * 600 * 3),
    "price": ({"routes": {"price": 33}}, "carriers", 10_000 * 3),
    "subsidy": ({"settings": {"rail_subsidy_per_tkm": 0.01}}, "shippers", 10_000 * 6),
    "charge": ({"settings": {"road_charge_per_tkm": 0.01}}, "public", 90_000 * 6.4),
    "carbon": ({"settings": {"carbon_price": 100}}, "public", 100 * (90 * 48 + 10 * 10.8)),
}


@pytest.mark.parametrize("name", TRANSFERS)
@pytest.mark.parametrize("priced", [True, False])
def test_a_transfer_sums_to_nothing_when_no_tonne_moves(name, priced):
    """The track is full before and after. The mark-up must not turn a fee into a cost."""
    change, receiver, amount = TRANSFERS[name]
    base = two_terminals(tracks={"capacity": 10}, settings={"cost_markup": 0.2})
    if not priced:
        base = coefficients(base, ("rail", "constant", 1.0))
        base = changed(base, products={"money_weight": 0.05})
    found = benefit(base, changed(base, **change))
    assert found.rail_t == pytest.approx(0, abs=1e-3)
    assert getattr(found, receiver) == pytest.approx(amount, rel=1e-6)
    assert found.total == pytest.approx(0, abs=0.1)


def test_lorry_legs_pay_the_charge_and_do_their_harm():
    base = cases.scenario("door-to-door").with_settings(**TERMS)
    before, after = (
        railmodal.preview(base.with_settings(road_charge_per_tkm=c)) for c in (0, 0.01)
    )
    found = yearly_benefit(before, after)
    road_km, legs_km = base.demand[0].road_km, sum(leg.km for leg in base.access)
    lorry_tkm = (100_000 - after.rail_t) * road_km + after.rail_t * legs_km
    assert found.public == pytest.approx(0.01 * lorry_tkm)
    assert found.external == pytest.approx(found.rail_t * ((road_km - legs_km) * 0.03 - 600 * 0.01))


def test_a_product_with_no_price_coefficient_is_named():
    base = coefficients(two_terminals(products={"name": "Coils"}), ("rail", "constant", 1.0))
    with pytest.raises(railmodal.InputError, match=r"no price coefficient applies to Coils.*Add a"):
        benefit(base, changed(base, routes={"price": 20}))


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda s: changed(s, demand={"tonnes": 120_000}), "the demand"),
        (lambda s: changed(s, demand={"rail_pivot": -1.0}), "the demand"),
        (lambda s: changed(s, coefficients={"value": 0.04}), "the coefficients"),
        (lambda s: s.with_settings(robustness_rail=1), "Rail robustness"),
        (lambda s: s.with_settings(discount_rate=0.01), "Discount rate"),
        (lambda s: replace(s, growth=(Growth(year=2030, factor=2),)), "the growth"),
    ],
)
def test_other_shippers_or_terms_are_refused(change, said):
    base = two_terminals()
    with pytest.raises(
        railmodal.InputError, match=f"changes .*{said}.*Make that change in the base"
    ):
        benefit(base, change(base))
