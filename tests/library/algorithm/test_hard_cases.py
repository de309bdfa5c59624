"""Extreme numbers, engines that slip, and networks too large for every through train."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

import cases
import railmodal
from plan_faults import plan_faults
from railmodal._algorithm import search
from railmodal._algorithm.engines import engine
from railmodal._algorithm.engines.clock import Clock, Interrupted
from railmodal._algorithm.engines.mixed_integer import Answer, Effort
from railmodal._algorithm.least_cost.by_master import cheapest_by_master
from railmodal._algorithm.plans.market import Market
from railmodal._algorithm.plans.top_up import topped_up
from railmodal._model import chains
from railmodal._model.formulation import formulate
from railmodal._model.model import build_model
from railmodal._model.program import Program
from railmodal._model.variables import Role
from two_terminals import LOGIT_T, changed

EXACT = railmodal.Options(gap=1e-7)


def through_a_full_yard():
    """A to B in two lines that meet at Y, which can form and break up only 4 trains."""
    base = changed()
    (a, b), (track,), (line,) = base.nodes, base.tracks, base.lines
    halves = [("A", "Y"), ("Y", "B")]
    tracks = [replace(track, id=p + q, start=p, end=q, length_km=300.0) for p, q in halves]
    return (
        changed(routes={"lines": ("AY", "YB")})
        .with_rows("nodes", [a, b, replace(a, id="Y", kind="yard", capacity=4.0)])
        .with_rows("tracks", tracks)
        .with_rows("lines", [replace(line, id=p + q, nodes=(p, q)) for p, q in halves])
    )


def by_row(scenario):
    return formulate(build_model(scenario), by_row=True)


@pytest.mark.parametrize("vast", [False, True])
def test_trains_run_through_a_full_yard(monkeypatch, vast):
    monkeypatch.setattr(chains, "_VAST", 0 if vast else 4000)
    result = railmodal.solve(through_a_full_yard(), EXACT)
    assert (result.rail_t, plan_faults(result)) == (pytest.approx(LOGIT_T), [])
    assert {(t.bound_for, t.count) for t in result.trains} == {("A", 27), ("B", 27)}


def test_a_few_kilograms_need_a_whole_wagon_even_in_a_master():
    scenario = changed(demand={"tonnes": 0.001})
    form = by_row(scenario)
    sliver = np.where(form.roles == Role.TONNES, 0.001, 0.0) + 0.5 * (form.roles == Role.LOADED)
    assert (form.program.matrix @ sliver)[0] == pytest.approx(0.0005)
    result = railmodal.solve(scenario, EXACT)
    assert (result.status, result.rail_t) == ("optimal", 0)


def test_the_published_method_proves_that_a_row_stays_on_the_road():
    closed = changed(tracks={"capacity": 0.0})
    result = railmodal.solve(closed, replace(EXACT, method="published", engine="highs"))
    assert (result.status, result.lower_bound) == ("optimal", 0)


def test_a_master_wrongly_called_infeasible_proves_nothing(monkeypatch):
    slips, real = [Answer(None, math.inf)], engine.solve_with_cbc
    monkeypatch.setattr(engine, "solve_with_cbc", lambda *a: slips.pop() if slips else real(*a))
    result = railmodal.solve(cases.scenario("yard-limit"), replace(EXACT, method="published"))
    assert (result.status, result.rail_t) == ("optimal", pytest.approx(10_000))


def test_a_programme_that_highs_refuses_proves_nothing():
    one = np.ones(1)
    program = Program(sparse.csc_array([[1e30]]), -one, one, -one, 0 * one, one, one > 0)
    answer = engine.solve_with_highs(program, Effort(nodes=9, slack=0, cutoff=-0.5), Clock(60))
    assert answer == Answer(None, -math.inf)


def test_numerical_trouble_with_a_bottleneck_keeps_the_plan(monkeypatch):
    def trouble(*_):
        raise railmodal.SolverError

    monkeypatch.setattr(search, "reliefs", trouble)
    result = railmodal.solve(cases.scenario("yard-limit"))
    assert (result.rail_t, result.reliefs) == (pytest.approx(10_000), ())


def test_overlapping_routes_with_steep_handicaps_are_filled():
    rooms = {frozenset({0, 1, 2}): 1e4, frozenset({0, 1}): 700.3, frozenset({1, 2}): 1100.7}
    random = np.random.default_rng(0)
    for _ in range(20):
        flows = Market(1e4, [0, 1, 2], rooms).best_flows(list(-1e9 * random.uniform(1, 2, 3)))
        assert flows == pytest.approx([700.3, 0, 1100.7])


def test_topping_up_answers_a_stop():
    form = by_row(changed())
    with pytest.raises(Interrupted):
        topped_up(form, np.zeros(len(form.roles)), Clock(0))


def test_a_stopped_run_says_that_its_costs_are_not_the_least():
    reports = []
    result = railmodal.solve(
        cases.scenario("corridors-cf"),
        railmodal.Options(gap=0),
        reports.append,
        lambda: reports and reports[-1].rail_t,
    )
    assert "costs may be overstated" in result.notices[0]


def test_the_last_train_path_goes_to_the_carrier_that_saves_most():
    """Each needs a train back from B. The direct track takes one, and the detour is 900 km."""
    base = changed(
        demand={"tonnes": 2_000.0}, tracks={"capacity": 1.0}, settings={"profitability": False}
    )
    (track,), (line,), (route,), (loco,) = base.tracks, base.lines, base.routes, base.locomotives
    detour = [
        replace(track, id=p + q, start=p, end=q, length_km=450.0, capacity=None)
        for p, q in [("A", "J"), ("J", "B")]
    ]
    ways = {"direct": ("A", "B"), "detour": ("A", "J", "B")}
    lines = [
        replace(line, id=c + way, carrier=c, nodes=nodes)
        for c in ("C1", "C2")
        for way, nodes in ways.items()
    ]
    second = [
        replace(f, carrier="C2", vehicle=f.vehicle.replace("loco", "dear")) for f in base.fleet
    ]
    scenario = (
        base.with_rows("nodes", [*base.nodes, replace(base.nodes[0], id="J", kind="junction")])
        .with_rows("tracks", [track, *detour])
        .with_rows("locomotives", [loco, replace(loco, id="dear", cost_per_km=20.0)])
        .with_rows("carriers", [*base.carriers, replace(base.carriers[0], id="C2")])
        .with_rows("fleet", [*base.fleet, *second])
        .with_rows("lines", lines)
        .with_rows(
            "routes", [replace(route, id=c, carrier=c, lines=(c + "detour",)) for c in ("C1", "C2")]
        )
    )
    form = by_row(scenario)
    names = [(leg.facts.line.id, leg.start) for leg in form.model.network.legs]
    used = {("C1detour", "A"), ("C1direct", "B"), ("C2detour", "A"), ("C2detour", "B")}
    x = np.array([float(leg < 0 or names[leg] in used) for leg in form.legs])

    together = cheapest_by_master(form, x, Clock(60))

    assert form.operating_cost @ (x - together) == pytest.approx(300 * (20 - 8))
