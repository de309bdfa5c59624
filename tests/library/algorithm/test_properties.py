"""What holds for every scenario, tried on seeded random ones."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import railmodal
from plan_faults import plan_faults
from railmodal._algorithm.bound.master import Master
from railmodal._algorithm.bound.pieces import tangents
from railmodal._algorithm.bound.relaxer import Relaxer
from railmodal._algorithm.engines.clock import Clock
from railmodal._algorithm.engines.linear import LinearSolver
from railmodal._choice.logit import choices
from railmodal._model.formulation import formulate
from railmodal._model.model import build_model
from random_networks import random_scenario

SEEDS = st.integers(0, 10_000)
ROUGH = railmodal.Options(gap=0.05, engine="highs")


def objective_from_the_paper(result):
    """(B.3), from the tonnes alone."""
    flows = {flow.id: flow.tonnes for flow in result.routes}
    total = 0.0
    for choice, row in zip(choices(result.scenario), result.demand, strict=True):
        total += sum(offer.disutility * flows[offer.facts.route.id] for offer in choice.offers)
        total += choice.road_disutility * row.road_t
        total += sum(t * math.log(t / choice.demand.tonnes) for t in (row.rail_t, row.road_t) if t)
    return total


@given(SEEDS)
def test_tonnes_are_conserved_and_nothing_is_spare(seed):
    scenario = random_scenario(seed)
    result = railmodal.solve(scenario, ROUGH)
    for row, split in zip(scenario.demand, result.demand, strict=True):
        assert min(split.rail_t, split.road_t) >= 0
        assert split.rail_t + split.road_t == pytest.approx(row.tonnes)
    assert sum(flow.tonnes for flow in result.routes) == pytest.approx(result.rail_t)
    assert result.objective == pytest.approx(objective_from_the_paper(result), abs=1e-6)
    assert plan_faults(result) == []


@settings(max_examples=10)
@given(SEEDS)
def test_bounds_never_get_worse(seed):
    history = railmodal.solve(random_scenario(seed), ROUGH).history
    for earlier, later in itertools.pairwise(history):
        assert earlier.lower - 1e-3 <= later.lower <= later.upper <= earlier.upper


@settings(max_examples=20)
@given(SEEDS, st.sampled_from(["tracks", "nodes", "lines", "fleet"]))
def test_more_capacity_never_worsens_the_optimum(seed, table):
    scenario = random_scenario(seed, towns=3)
    column = {"lines": "slots", "fleet": "available"}.get(table, "capacity")
    rows = [
        row if row.cell(column) is None else row.with_cell(column, row.cell(column) + 3)
        for row in scenario.rows(table)
    ]
    close = replace(ROUGH, gap=1e-4)
    before = railmodal.solve(scenario, close)
    after = railmodal.solve(scenario.with_rows(table, rows), close)
    assert after.lower_bound <= before.objective + 1e-3
    assert after.objective <= before.objective + 2e-4 * abs(before.objective) + 1e-3


@settings(max_examples=12)
@given(SEEDS)
def test_neither_engine_proves_a_bound_that_the_other_beats(seed):
    scenario, close = random_scenario(seed, towns=3), replace(ROUGH, gap=1e-4)
    cbc, highs = (railmodal.solve(scenario, replace(close, engine=e)) for e in ("cbc", "highs"))
    assert cbc.notices == ()
    assert max(cbc.lower_bound, highs.lower_bound) <= min(cbc.objective, highs.objective) + 1e-3


@settings(max_examples=25)
@given(SEEDS)
def test_leg_totals_and_priced_chains_relax_the_whole_model_and_no_more(seed):
    """Against one linear programme by demand row, with every through train and many tangents."""
    scenario = random_scenario(seed).with_settings(idle_share=0.0)
    # A row below one wagon load would make the formulation by row the tighter.
    scenario = scenario.with_rows("demand", [d for d in scenario.demand if d.tonnes > 100])
    if not (model := build_model(scenario)).routes:
        return
    relaxer = Relaxer(Clock(60))
    relaxer.relax(formulate(model, by_row=False))
    whole = formulate(model, by_row=True).with_chains(model.chains.every(10**6))
    slopes = np.tile(np.linspace(-20, 6, 2601), (len(model.tonnes), 1))
    master = Master(whole, tangents(slopes, model.tonnes), np.ones(len(whole.roles), dtype=bool))
    solver = LinearSolver(master.program, Clock(60), master.units)
    assert solver.solve()
    assert relaxer.proven_bound() == pytest.approx(solver.value, rel=3e-5, abs=0.02)
