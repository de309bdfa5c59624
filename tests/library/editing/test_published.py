import pytest

import cases
from railmodal import Scenario, validate
from railmodal._editing import published
from railmodal._editing.totals import unconstrained_shares


def with_preset(scenario, exceptions=False):
    groups = {product.id: published.likely_group(product) for product in scenario.products}
    return published.with_published_coefficients(scenario, groups, exceptions=exceptions)


def test_it_gives_the_coefficients_of_the_corridor_example():
    example = cases.scenario("corridors-cf")
    bare = example.with_rows("coefficients", ()).with_settings(shipment_t=1)
    assert with_preset(bare, exceptions=True) == example


@pytest.mark.parametrize("exceptions", [False, True])
@pytest.mark.parametrize("scenario", [Scenario(), cases.scenario("break-of-gauge")])
def test_it_refers_to_no_product_or_column_that_is_missing(scenario, exceptions):
    assert validate(with_preset(scenario, exceptions)) == []


def test_goods_that_ignore_price_get_no_price_coefficient():
    groups = {"steel": published.GROUPS[4]}
    scenario = cases.scenario("two-terminals")
    edited = published.with_published_coefficients(scenario, groups, exceptions=False)
    assert "price_difference" not in [row.attribute for row in edited.coefficients]


def test_the_preview_gives_the_logit_share():
    total, by_product = unconstrained_shares(cases.scenario("two-terminals"))
    assert total.rail_t == by_product["steel"].rail_t == pytest.approx(26894.14, abs=0.01)
