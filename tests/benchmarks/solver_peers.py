"""The same model handed whole to a general solver. Each returns its bounds over time."""

import time

import numpy as np

from railmodal._algorithm.bound.relaxation import relax
from railmodal._algorithm.engines.clock import Clock
from railmodal._algorithm.engines.linear import highs_with
from railmodal._algorithm.plans.record import Record
from railmodal._model.model import build_model
from railmodal._result import Bounds


def highs_grid(scenario, gap, seconds):
    """The whole master on fixed tangents: those that our relaxation ends with.

    A grid around the logit is too coarse where limits bind: its optimum is 0.3–0.9% off.
    """
    began, model, events = time.monotonic(), build_model(scenario), []
    master = relax(model, Clock(np.inf)).master
    highs = highs_with(master.program, integer=True)
    highs.setOptionValue("time_limit", float(seconds))
    highs.setOptionValue("mip_rel_gap", gap / 2)

    def found(event):
        x = np.array(event.data_out.mip_solution)[: master.size]
        events.append((time.monotonic() - began, x, event.data_out.mip_dual_bound))

    def bounded(event):
        if not events or event.data_out.mip_dual_bound > events[-1][2]:
            events.append((time.monotonic() - began, None, event.data_out.mip_dual_bound))

    highs.cbMipImprovingSolution.subscribe(found)
    highs.cbMipInterrupt.subscribe(bounded)
    highs.run()
    events.append((time.monotonic() - began, None, highs.getInfo().mip_dual_bound))
    return _checked(model, events)


def scip(scenario, gap, seconds, nlp=True):
    import pyscipopt as ps

    began, model, events = time.monotonic(), build_model(scenario), []
    program, solver = model.program, ps.Model()
    solver.hideOutput()
    columns = [
        solver.addVar(vtype="I" if whole else "C", ub=None if np.isinf(upper) else upper, obj=cost)
        for whole, upper, cost in zip(program.integer, program.upper, program.cost, strict=True)
    ]
    matrix = program.by_row
    for row, (lower, upper) in enumerate(zip(program.row_lower, program.row_upper, strict=True)):
        entries = range(matrix.indptr[row], matrix.indptr[row + 1])
        total = ps.quicksum(matrix.data[k] * columns[matrix.indices[k]] for k in entries)
        sides = [None if np.isinf(side) else side for side in (lower, upper)]
        solver.addCons(ps.ExprCons(total, *sides))
    for market, tonnes in enumerate(model.tonnes):
        rail, road = solver.addVar(lb=1e-9, ub=1), solver.addVar(lb=1e-9, ub=1)
        flows = model.flows[model.flow_market == market]
        solver.addCons(ps.quicksum(columns[flow] for flow in flows) == tonnes * (rail - 1e-9))
        solver.addCons(rail + road == 1)
        entropy = solver.addVar(lb=-1, obj=tonnes)
        solver.addCons(rail * ps.log(rail) + road * ps.log(road) <= entropy)

    def note(_, event):
        x = None
        if event.getType() == ps.SCIP_EVENTTYPE.BESTSOLFOUND:
            best = solver.getBestSol()
            x = np.array([best[column] for column in columns])
        events.append((time.monotonic() - began, x, solver.getDualbound()))

    kinds = [ps.SCIP_EVENTTYPE.BESTSOLFOUND, ps.SCIP_EVENTTYPE.NODESOLVED]
    solver.attachEventHandlerCallback(note, kinds)
    solver.setParams({"limits/time": seconds, "limits/gap": gap / 2, "nlp/disable": not nlp})
    solver.optimize()
    events.append((time.monotonic() - began, None, solver.getDualbound()))
    return _checked(model, events)


def _checked(model, events):
    """Each plan goes through our subproblem and check, off the peer's clock."""
    record, history = Record(model, Clock(np.inf), 0.0), []
    for seconds, x, bound in events:
        if x is not None:
            record.offer(x)
        record.raise_bound(bound)
        history.append(
            Bounds(seconds, model.all_road + record.best.value, model.all_road + record.lower)
        )
    return history, model.all_road
