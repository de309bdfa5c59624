from dataclasses import replace

from pytest import approx

import cases
from railmodal import preview
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.figures.elasticities import elasticity_warnings, product_elasticities
from railmodal._analysis.tables.result_tables import result_table
from railmodal._scenario.rows import Coefficient


def analysed(name, *coefficients):
    scenario = cases.scenario(name)
    rows = [scenario.coefficients[0], *coefficients] if coefficients else scenario.coefficients
    return Analysis(preview(scenario.with_rows("coefficients", rows)))


def weighing(attribute, value, mode="rail"):
    return Coefficient(name=attribute, mode=mode, attribute=attribute, value=value)


def test_two_terminals_by_hand():
    analysis = analysed("two-terminals")
    own, road_share = product_elasticities(analysis)["steel"], 1 - 0.268941
    assert own.rail_price == approx(-0.05 * 30 * road_share, rel=1e-5)
    assert own.road_price == approx(0.05 * 40 * road_share, rel=1e-5)
    assert own.rail_time == 0
    check = result_table(analysis, "elasticities").rows[0][-1]
    assert check == "responds to road price too strongly"


def test_they_equal_what_a_small_change_does():
    time, prices = weighing("hours", 0.02), [weighing("price", 0.02, m) for m in ("rail", "road")]
    analysis = analysed("two-terminals", time, *prices)
    scenario, own = analysis.result.scenario, product_elasticities(analysis)["steel"]

    def response(table, column, factor):
        rows = [replace(r, **{column: getattr(r, column) * factor}) for r in scenario.rows(table)]
        changed = Analysis(preview(scenario.with_rows(table, rows)))
        return 1e4 * (
            changed.indicators.unlimited_rail_t / analysis.indicators.unlimited_rail_t - 1
        )

    assert own.rail_price == approx(response("routes", "price", 1.0001), rel=1e-3)
    assert own.road_price == approx(response("demand", "road_price", 1.0001), rel=1e-3)
    assert own.rail_time == approx(response("tracks", "speed_kmh", 1 / 1.0001), rel=1e-3)
    assert (own.value_of_time, elasticity_warnings(analysis)) == (approx(1), [])


def test_a_product_that_ignores_price_or_likes_it_is_named():
    [deaf] = elasticity_warnings(analysed("two-terminals", weighing("hours", 0.02)))
    assert "ignores price" in deaf and "teel" in deaf
    [odd, _] = elasticity_warnings(analysed("two-terminals", weighing("price_difference", -0.02)))
    assert "the wrong way" in odd
