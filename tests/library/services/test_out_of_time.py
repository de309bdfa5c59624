"""A round of new ways that runs out of time is taken back, and the run still ends well."""

import pytest

import cases
import railmodal
from plan_faults import plan_faults
from railmodal._algorithm.bound.services import ServiceRounds
from railmodal._algorithm.engines.clock import Interrupted


def test_the_last_finished_round_stands(monkeypatch):
    relaxed = ServiceRounds._relaxed

    def first_only(self, relaxer, form, round_, last):
        if round_:
            raise Interrupted
        return relaxed(self, relaxer, form, round_, last)

    monkeypatch.setattr(ServiceRounds, "_relaxed", first_only)
    result = railmodal.solve(cases.scenario("full-track"))
    assert (result.rail_t, plan_faults(result)) == (pytest.approx(10_000), [])
    assert (len(result.services.routes), result.services.settled) == (1, False)
    assert result.notices[-1].endswith("understated. Run again with a longer time limit.")
