"""Answers worked out by hand, with each family of constraints binding in turn."""

import math
from dataclasses import replace

import pytest

import cases
import railmodal
from railmodal._result import FleetUse, Limit, TrainFlow, WagonFlow
from railmodal._scenario.rows import Carrier
from two_terminals import LOGIT_T, changed, priced

EXACT = railmodal.Options(gap=1e-7)
FIVE_SLOTS = {"slots": 5.0}

BINDING = {
    "1a demand": (changed(coefficients={"value": 50.0}), 100_000),
    "5 load": (changed(lines=FIVE_SLOTS, loads={"load_t": 30.0}), 3_000),
    "8 length": (changed(lines=FIVE_SLOTS, tracks={"max_train_length_m": 200.0}), 2_500),
    "9 track weight": (changed(lines=FIVE_SLOTS, tracks={"max_train_weight_t": 840.0}), 3_000),
    "9 haul": (changed(lines=FIVE_SLOTS, locomotives={"max_haul_t": 980.0}), 3_500),
    "10 slots": (changed(lines=FIVE_SLOTS), 5_000),
    "10 dropped by free slots": (changed(lines=FIVE_SLOTS, settings={"slots": "free"}), LOGIT_T),
    "11 track": (changed(tracks={"capacity": 4.0}), 4_000),
    "11 closed track": (changed(tracks={"capacity": 0.0}), 0),
    "11 dropped": (changed(tracks={"capacity": 0.0}, settings={"limits": False}), LOGIT_T),
    "14 yards": (cases.scenario("yard-limit"), 10_000),
    "throughput": (changed(nodes={"throughput_t": 7_530.0}), 7_530),
    "15 wagons": (changed(flat={"available": 1.0}), 12_500),
    "15 layover": (changed(flat={"available": 1.0}, lines={"layover_h": 10.0}), 6_250),
    "16 locomotives": (changed(loco={"available": 0.1}), 25_000),
    "17 loss": (cases.scenario("loss-maker"), 0),
    "17 a third wagon does not pay": (priced(11.1), 25_000),
    "17 just breaks even": (priced(11.3), 304_200 / 11.3),
    "17 mark-up": (changed(priced(22.2), settings={"cost_markup": 1.0}), 25_000),
    "17 dropped": (changed(priced(5.0), settings={"profitability": False}), LOGIT_T),
    "18 idle share": (changed(priced(5.0), settings={"idle_share": 0.05}), 5_000),
    "18 not for a profitable carrier": (changed(settings={"idle_share": 0.05}), LOGIT_T),
    "robust": (changed(settings={"robustness_rail": 1.0}), 100_000 / (1 + math.exp(1.3))),
}


@pytest.mark.parametrize("engine", ["cbc", "highs"])
@pytest.mark.parametrize("family", BINDING)
def test_tonnes_by_rail(family, engine):
    scenario, tonnes = BINDING[family]
    result = railmodal.solve(scenario, replace(EXACT, engine=engine))
    assert (result.status, result.notices) == ("optimal", ())
    assert result.rail_t == pytest.approx(tonnes, abs=0.01)


def test_the_plan_has_nothing_spare():
    result = cases.solved("two-terminals")
    assert set(result.wagons) == {
        WagonFlow("L1", "A", "flat", "A", "B", "steel", 538),
        WagonFlow("L1", "B", "flat", None, None, None, 538),
    }
    assert set(result.trains) == {
        TrainFlow("L1", "A", "loco", "B", 27),
        TrainFlow("L1", "B", "loco", "A", 27),
    }
    assert result.fleet == (FleetUse("C1", "flat", 3),)
    assert result.carriers[0].cost == pytest.approx(54 * 5_300 + 3 * 6_000)
    assert result.carriers[0].revenue == pytest.approx(30 * LOGIT_T)
    assert result.objective == pytest.approx(-100_000 * math.log(1 + 1 / math.e))


def test_the_cheaper_locomotive_hauls():
    scenario = changed()
    dear = replace(scenario.locomotives[0], id="dear", cost_per_km=9.0)
    scenario = replace(
        scenario,
        locomotives=(dear, *scenario.locomotives),
        fleet=(replace(scenario.fleet[1], vehicle="dear"), *scenario.fleet),
    )
    assert {train.locomotive for train in railmodal.solve(scenario).trains} == {"loco"}


def test_a_rival_takes_what_the_best_route_has_no_room_for():
    one = changed(lines=FIVE_SLOTS)
    scenario = replace(
        one,
        carriers=(*one.carriers, Carrier(id="C2")),
        fleet=(*one.fleet, *(replace(row, carrier="C2") for row in one.fleet)),
        lines=(*one.lines, replace(one.lines[0], id="L2", carrier="C2", slots=None)),
        routes=(
            *one.routes,
            replace(one.routes[0], id="R2", carrier="C2", lines=("L2",), price=35),
        ),
    )
    result = railmodal.solve(scenario)
    at_the_rivals_price = 100_000 / (1 + math.exp(1.25))
    assert [flow.tonnes for flow in result.routes] == pytest.approx(
        [5_000, at_the_rivals_price - 5_000]
    )


def test_with_no_route_all_goes_by_road():
    result = railmodal.solve(replace(changed(), routes=()))
    assert (result.status, result.gap, result.demand[0].road_t) == ("optimal", 0, 100_000)


def test_an_empty_scenario_has_an_empty_answer():
    result = railmodal.solve(railmodal.Scenario())
    assert (result.status, result.rail_share, result.trains) == ("optimal", 0, ())


def test_a_limit_is_priced_by_the_tonnes_that_it_turns_away():
    result = railmodal.solve(changed(tracks={"capacity": 10.0}))
    per_tonne = math.log(90_000 / 10_000) - 1
    assert sum(price.price for price in result.prices) == pytest.approx(1_000 * per_tonne, rel=0.02)
    (relief,) = result.reliefs
    assert (relief.limits, relief.raised_to) == ((Limit("track", "AB"),), (11,))
    assert relief.extra_rail_t == pytest.approx(1_000)


def test_opening_a_closed_track_is_worth_all_of_rails_gain():
    (relief,) = railmodal.solve(changed(tracks={"capacity": 0.0})).reliefs
    assert relief.extra_rail_t == pytest.approx(LOGIT_T, rel=0.01)
    assert relief.gain == pytest.approx(100_000 * math.log(1 + 1 / math.e), rel=1e-4)


def test_limits_in_series_are_relieved_together():
    (relief,) = cases.solved("yard-limit").reliefs
    assert set(relief.limits) == {Limit("yard", "A"), Limit("yard", "B")}
    assert relief.extra_rail_t == pytest.approx(1_000)
