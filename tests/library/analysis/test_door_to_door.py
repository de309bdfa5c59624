"""The analysis of zones, automatic services and previews, on the cases that can be done by hand."""

from dataclasses import replace

import pytest
from pytest import approx

import cases
import railmodal
from railmodal._analysis.causes.explanation import Explainer
from railmodal._analysis.causes.ranking import bottlenecks
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.figures.headlines import accuracy
from railmodal._analysis.figures.users import Users
from railmodal._analysis.tables.result_tables import all_tables, result_table
from railmodal._result import Limit
from two_terminals import changed

RAIL_T = 16_110.89


def explanation(result):
    return Analysis(result).shared(Explainer).all[0]


def test_lorry_legs_count_as_road_and_the_carrier_earns_only_its_price():
    analysis = Analysis(cases.solved("door-to-door"))
    scenario, totals = analysis.scenario, analysis.indicators
    lorry_km, road_km = sum(leg.km for leg in scenario.access), scenario.demand[0].road_km
    road_tkm = RAIL_T * lorry_km + (100_000 - RAIL_T) * road_km
    assert (totals.rail_tkm, totals.road_tkm) == approx((RAIL_T * 600, road_tkm))
    assert totals.co2_t == approx((RAIL_T * 600 * 0.018 + road_tkm * 0.075) / 1000)
    assert (totals.rail_spending, analysis.carriers[0].revenue) == approx(
        (RAIL_T * 43, RAIL_T * 30)
    )
    assert "43.00\xa0€/t" in explanation(analysis.result).text


def test_each_terminal_has_its_tonnes_and_catchment():
    analysis = Analysis(cases.solved("door-to-door"))
    row = analysis.scenario.demand[0]
    first, last = analysis.terminals["A"], analysis.terminals["B"]
    assert (first.loaded_t, first.unloaded_t, last.unloaded_t) == approx((RAIL_T, 0, RAIL_T))
    assert first.catchment == approx({row.origin: RAIL_T})
    assert Users(analysis, (), [row.destination]).tonnes == approx(RAIL_T)
    (pair,) = result_table(analysis, "pairs").rows
    assert pair[2:4] == approx((100_000 - RAIL_T, RAIL_T))


def test_users_of_the_way_round_are_not_those_of_the_full_track():
    analysis = Analysis(cases.solved("full-track"))
    (full,) = (use.limit.id for use in analysis.uses.values() if use.full)
    others = [track.id for track in analysis.scenario.tracks if track.id != full]
    assert Users(analysis, [full], ()).by_track == approx({full: 10_000})
    assert Users(analysis, others, ()).tonnes == approx(12_270.01)
    assert "The gap is proven for the services found." in accuracy(analysis)
    assert "services found" not in accuracy(Analysis(cases.solved("two-terminals")))


@pytest.mark.parametrize("answer", [railmodal.preview, railmodal.solve])
def test_a_terminals_throughput_is_a_bottleneck(answer):
    nodes = cases.scenario("door-to-door").nodes
    limited = [replace(node, throughput_t=9000) if node.id == "B" else node for node in nodes]
    result = answer(cases.scenario("door-to-door").with_rows("nodes", limited))
    assert bottlenecks(Analysis(result))[0].relief.limits == (Limit("throughput", "B"),)
    assert "fully used: 9,000 of 9,000\xa0t a year" in explanation(result).text


def test_all_ways_of_a_line_use_its_slots():
    analysis = Analysis(railmodal.solve(changed(cases.scenario("full-track"), lines={"slots": 15})))
    (use,) = (use for use in analysis.uses.values() if use.limit.kind == "slots" and use.used)
    assert (use.used, use.full) == (15, True)
    assert analysis.result.rail_t == approx(15_000)


def test_a_zone_out_of_reach_and_a_pivot_are_named():
    scenario = cases.scenario("door-to-door")
    cut_off = scenario.with_rows("access", scenario.access[1:]).with_settings(access_max_km=0.001)
    assert explanation(railmodal.preview(cut_off)).label == "No terminal in reach"
    pivoted = changed(scenario, demand={"rail_pivot": 0.5, "observed_rail_t": 10_000})
    text = explanation(railmodal.preview(pivoted)).text
    assert "calibrated to the 10,000\xa0t observed: its shippers like rail less" in text


@pytest.mark.parametrize("name", ["diversion", "full-track", "door-to-door", "cost-price"])
def test_every_table_can_be_made(name):
    for result in (cases.solved(name), railmodal.preview(cases.scenario(name))):
        tables = {table.key: table for table in all_tables(Analysis(result))}
        assert tables["routes"].total[7] == approx(result.rail_t)
        assert all(len(row) == len(t.columns) for t in tables.values() for row in t.rows)
