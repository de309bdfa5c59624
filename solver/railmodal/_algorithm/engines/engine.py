"""The engine that solves masters: CBC, or HiGHS by choice or when CBC fails."""

import logging
import math

import highspy
import numpy as np

from ..._model import Program
from .cbc import solve_with_cbc
from .clock import Clock
from .linear import highs_with
from .mixed_integer import Answer, Effort, EngineFailure

_log = logging.getLogger(__name__)
_Status = highspy.HighsModelStatus
_ORDERLY_ENDS = (_Status.kOptimal, _Status.kSolutionLimit, _Status.kTimeLimit)
"""After any other, the bound that HiGHS reports is only its initial 0."""


class Engine:
    def __init__(self, name: str) -> None:
        self.name = name
        self.notices: tuple[str, ...] = ()

    def solve(self, program: Program, effort: Effort, clock: Clock) -> Answer:
        answer = self._solve(program, effort, clock)
        # All by road always fits, so a master with no cutoff is "infeasible" only by a slip.
        return Answer(None, -math.inf) if answer.bound == math.inf else answer

    def _solve(self, program: Program, effort: Effort, clock: Clock) -> Answer:
        if self.name == "cbc":
            try:
                return solve_with_cbc(program, effort, clock)
            except EngineFailure as failure:
                _log.info("CBC failed: %s", failure)
                self.name = "highs"
                self.notices = (
                    f"CBC failed ({str(failure).rstrip('.')}), so HiGHS took over. "
                    "The plan was checked in the same way.",
                )
        return solve_with_highs(program, effort, clock)


def solve_with_highs(program: Program, effort: Effort, clock: Clock) -> Answer:
    highs = highs_with(program, integer=True)
    highs.setOptionValue("mip_max_nodes", max(1, effort.nodes))
    highs.setOptionValue("mip_abs_gap", effort.slack)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("objective_bound", effort.cutoff)
    highs.setOptionValue("time_limit", max(0.01, min(effort.seconds, clock.remaining)))
    # These heuristics solve programmes of their own, and no stop gets through to those.
    for heuristic in ("rins", "rens", "root_reduced_cost"):
        highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
    for callback in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
        callback.subscribe(lambda event: event.interrupt(clock.over))
    highs.run()
    clock.check()
    if highs.getModelStatus() == _Status.kInfeasible:
        return Answer(None, effort.cutoff)
    if highs.getModelStatus() not in _ORDERLY_ENDS:
        return Answer(None, -math.inf)
    info = highs.getInfo()
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    x = np.array(highs.getSolution().col_value) if found else None
    bound = info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else -math.inf
    return Answer(x, min(bound, effort.cutoff))
