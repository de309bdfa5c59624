"""A country's worth of demand rows."""

from dataclasses import replace

import numpy as np
import pytest

import railmodal
from national import national_scenario
from plan_faults import plan_faults
from railmodal._algorithm.bound import proof
from railmodal._algorithm.bound.relaxer import Relaxer
from railmodal._algorithm.engines.clock import Clock
from railmodal._algorithm.plans.check import PlanChecker
from railmodal._algorithm.plans.record import Record
from railmodal._algorithm.rounding.plain import plain_plan
from railmodal._model.chains import Chains
from railmodal._model.formulation import formulate
from railmodal._model.model import build_model

PATIENT = railmodal.Options(time_limit=600)


def test_a_country_gets_a_checked_plan_and_its_bottlenecks():
    result = railmodal.solve(national_scenario(), PATIENT)
    assert len(result.demand) > 8_000
    assert (result.status, result.notices) == ("optimal", ())
    assert result.gap < 2e-4
    assert PlanChecker(result.scenario).violations(result) == []
    assert result.reliefs[0].extra_rail_t > 0
    first = next(bounds for bounds in result.history if bounds.upper < result.all_road)
    assert first.upper > result.objective, "a plain plan comes before the rounded one"


def test_rival_carriers_on_tight_tracks_come_close_to_the_preview():
    scenario = national_scenario(seed=2, regions=12, carriers=3, paths=250.0)
    result, quick = railmodal.solve(scenario, PATIENT), railmodal.preview(scenario)
    assert (result.status, plan_faults(result)) == ("optimal", [])
    assert result.lower_bound == pytest.approx(quick.objective, rel=1e-6)
    assert result.rail_t == pytest.approx(quick.rail_t, rel=0.01)
    assert {price.limit.kind for price in result.prices} >= {"track"}


def test_prices_settle_in_a_few_rounds_where_hundreds_of_limits_bind(monkeypatch):
    rounds, solve = [], Relaxer._solve
    monkeypatch.setattr(Relaxer, "_solve", lambda *given: rounds.append(1) or solve(*given))
    form = formulate(build_model(national_scenario(2, 12, 4, paths=150.0)), by_row=False)
    relaxer = Relaxer(Clock(600))
    found = form.model.objective(relaxer.relax(form).x)
    assert relaxer.hard
    assert len(rounds) <= 7
    assert found - 1e-4 * abs(found) < relaxer.proven_bound() <= found + 1e-6


def test_full_tracks_still_raise_the_bound_where_break_even_cannot(monkeypatch):
    monkeypatch.setattr(Chains, "on_vast_network", property(lambda own: own._leg >= 0))
    monkeypatch.setattr(proof, "_lowered", lambda form, duals: None)
    tight = national_scenario(seed=2, regions=12, paths=250.0).with_settings(cost_markup=6.0)
    bounds = []
    for scenario in (tight, tight.with_settings(profitability=False)):
        form, relaxer = formulate(build_model(scenario), by_row=False), Relaxer(Clock(600))
        found = relaxer.relax(form)
        assert found.duals[form.profit_rows].any() == scenario.settings.profitability
        bounds.append(relaxer.proven_bound())
    assert 0.95 * form.model.unconstrained_bound < bounds[0] <= bounds[1]


@pytest.mark.parametrize("markup", [0.0, 2.2])
def test_the_plain_plan_is_safe(markup):
    scenario = national_scenario(seed=3, regions=12, carriers=2, paths=250.0)
    closed = replace(scenario.tracks[0], capacity=0.0)
    scenario = scenario.with_rows("tracks", [closed, *scenario.tracks[1:]])
    form = formulate(build_model(scenario.with_settings(cost_markup=markup)), by_row=True)
    record = Record(form, Clock(600), 0)
    assert record.consider(form, plain_plan(form, Clock(600)))
    assert record.best.rail_t > 100_000


def test_prices_lowered_for_unknown_through_trains_still_give_a_bound():
    scenario = national_scenario(seed=2, regions=12).with_settings(cost_markup=6.0)
    form, relaxer = formulate(build_model(scenario), by_row=False), Relaxer(Clock(600))
    relaxation = relaxer.relax(form)
    assert np.any(relaxation.duals[form.profit_rows] < 0)
    duals = relaxation.duals.copy()
    duals[form.through_rows] *= 0.5  # as if half the through trains' worth were still unknown
    assert proof.bound_by_prices(form, duals) is None
    lowered = proof.bound_by_prices(form, proof._lowered(form, duals))
    assert form.model.unconstrained_bound <= lowered < relaxer.proven_bound()
