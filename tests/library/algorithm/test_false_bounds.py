"""No bound is believed that an engine has not proven, or that a checked plan refutes."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

import cases
import railmodal
from railmodal._algorithm.engines import cbc, engine
from railmodal._algorithm.engines.mixed_integer import Effort
from railmodal._algorithm.plans.record import FALSE_BOUND
from railmodal._model.program import Program

ONE = np.ones(1)
PROGRAM = Program(sparse.csc_array([[1.0]]), -ONE, ONE, ONE, 0 * ONE, ONE, ONE > 0, offset=-500.0)
NO_PLAN = "Stopped on time (no integer solution - continuous used) - objective value 0"


@pytest.mark.parametrize(
    ("status", "ending", "bound"),
    [
        (NO_PLAN, "Bound: 0   Nodes: 0", -math.inf),
        (NO_PLAN, "Bound: 0   Nodes: 7", -math.inf),
        (NO_PLAN, "Bound: -35.1000   Nodes: 0", -math.inf),
        (NO_PLAN, "Bound: -35.1000   Nodes: 12", -535.1001),
        ("Integer infeasible - objective value 0", "Bound: 0   Nodes: 0", -math.inf),
    ],
)
def test_what_cbc_has_proven_when_it_is_cut_short(tmp_path, status, ending, bound):
    (tmp_path / "status.txt").write_text(status)
    log = f"Stopped (time limit) - No integer solution   {ending}   Iters: 0   Time: 2.54s\n"
    (tmp_path / "log.txt").write_text(log)
    answer = cbc._read_answer(tmp_path, PROGRAM, Effort(nodes=99, slack=0, cutoff=-400.0))
    assert (answer.x, answer.bound) == (None, pytest.approx(bound))


def test_a_bound_above_a_checked_plan_raises_an_alarm_and_is_dropped(monkeypatch):
    real, slips = engine.solve_with_cbc, [True]

    def slipping(program, effort, clock):
        answer = real(program, effort, clock)
        return replace(answer, bound=-1.0) if effort.proof and slips and slips.pop() else answer

    monkeypatch.setattr(engine, "solve_with_cbc", slipping)
    result = railmodal.solve(cases.scenario("break-of-gauge"), railmodal.Options(gap=1e-5))
    assert (slips, result.notices, result.status) == ([], (FALSE_BOUND,), "optimal")
    assert result.objective == pytest.approx(30_857.19, abs=0.4)
