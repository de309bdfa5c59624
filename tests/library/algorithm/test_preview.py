"""The divisible answer: exact, at least cost, and the same whatever came before it."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cases
import railmodal
from railmodal._algorithm.plans.check import PlanChecker
from railmodal._result import Stopped
from railmodal._solve import Previewer
from random_networks import random_scenario
from two_terminals import LOGIT_T, changed, priced


def test_with_no_limit_it_is_the_logit_in_trains_that_are_exactly_full():
    quick = railmodal.preview(changed())
    trains, fleet = LOGIT_T / 1_000, LOGIT_T / 50 * 20 / 5_000
    assert (quick.unrounded, quick.status) == (True, "preview")
    assert quick.rail_t == pytest.approx(LOGIT_T, rel=1e-9)
    assert [train.count for train in quick.trains] == pytest.approx([trains, trains])
    assert quick.carriers[0].cost == pytest.approx(2 * trains * 5_300 + fleet * 6_000)


@pytest.mark.parametrize(
    ("scenario", "tonnes"),
    [
        (changed(tracks={"capacity": 4.0}), 4_000),
        (changed(tracks={"capacity": 0.0}), 0),
        (changed(nodes={"throughput_t": 7_530.0}), 7_530),
        (cases.scenario("loss-maker"), 0),
        (changed(priced(5.0), settings={"idle_share": 0.05}), 5_000),
        (changed(settings={"idle_share": 0.05}), LOGIT_T),
        (replace(changed(), routes=()), 0),
    ],
)
def test_tonnes_by_hand(scenario, tonnes):
    assert Previewer()(scenario).rail_t == pytest.approx(tonnes, abs=0.001)


def test_a_limits_price_is_exact():
    prices = Previewer()(changed(tracks={"capacity": 10.0})).prices
    assert sum(price.price for price in prices) == pytest.approx(1_000 * (math.log(9) - 1))


def test_every_flow_is_the_same_warm_and_cold():
    corridor, warm = cases.scenario("corridors-cf"), Previewer()
    tracks = [replace(track, capacity=track.capacity * 0.8) for track in corridor.tracks]
    warm(cases.scenario("break-of-gauge"))
    warm(corridor.with_rows("tracks", tracks).with_settings(road_charge_per_tkm=0.02))
    one, other = warm(corridor), Previewer()(corridor)
    assert [row.rail_t for row in one.demand] == pytest.approx(
        [row.rail_t for row in other.demand], abs=1e-3
    )
    assert one.objective == pytest.approx(79_962_689.8, abs=0.1)
    assert sum(c.cost for c in one.carriers) == pytest.approx(sum(c.cost for c in other.carriers))


@settings(max_examples=25)
@given(st.integers(0, 10_000), st.integers(0, 10_000))
def test_it_meets_every_limit_and_does_not_depend_on_the_last(seed, before):
    scenario, warm = random_scenario(seed), Previewer()
    warm(random_scenario(before))
    quick = warm(scenario)
    assert quick.objective == pytest.approx(Previewer()(scenario).objective, rel=1e-7, abs=1e-3)
    checker = PlanChecker(scenario)
    for train in quick.trains:
        assert checker._advances(train)
    for mine, checked in zip(quick.carriers, checker.accounts(quick), strict=True):
        assert (mine.revenue, mine.cost) == pytest.approx((checked.revenue, checked.cost), abs=0.1)
        assert scenario.settings.idle_share or mine.cost <= mine.revenue + 0.1
    for track in scenario.tracks:
        for start in (track.start, track.end):
            passing = [t for t in quick.trains if t.start == start and t.line[2:] == track.id]
            most = math.inf if track.capacity is None else track.capacity
            assert sum(train.count for train in passing) <= most + 1e-5


def test_a_sketch_keeps_the_services_at_new_prices_but_not_through_a_closure():
    base, quick = cases.scenario("pyrenees"), Previewer()
    like = quick(base)
    dearer = base.with_rows(
        "tracks", [replace(t, fee_per_km=2 * t.fee_per_km) for t in base.tracks]
    )
    sketch, exact = quick(dearer, like=like), quick(dearer)
    assert sketch.services.lines == like.services.lines
    assert exact.rail_t < 0.98 * like.rail_t
    assert sketch.rail_t == pytest.approx(exact.rail_t, rel=0.005)
    tracks = [replace(t, capacity=0.0) if t.id == "NAR-MPL" else t for t in base.tracks]
    closed = base.with_rows("tracks", tracks)
    assert quick(closed, like=like).rail_t == pytest.approx(quick(closed).rail_t)


def test_it_can_be_stopped():
    with pytest.raises(Stopped):
        Previewer()(cases.scenario("corridors-cf"), lambda: True)
