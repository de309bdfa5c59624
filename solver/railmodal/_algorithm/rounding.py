"""Whole wagons and trains, carrier by carrier, with the other carriers held as they are."""

from dataclasses import replace

import numpy as np

from .._model.program import Floats, Indexes, Program
from .._model.variables import Role
from .clock import Clock
from .dive import dive
from .linear import LinearSolver
from .relaxation import Relaxation

TRAIN_ROLES = (Role.BREAKS_EVEN, Role.TRAINS, Role.HAULS, Role.FLEET, Role.BOUND_FOR)
WAGON_ROLES = (Role.WAGONS, Role.LOADED)


class Rounder:
    def __init__(self, relaxation, clock):
        self.relaxation, self.clock = relaxation, clock
        self.master, self.model = relaxation.master, relaxation.master.model
        gain = -relaxation.bound
        self.tolerance = 2e-6 * gain
        cost = self.model.operating_cost + 1.0 * self.model.program.integer
        self.thrift = np.zeros(len(self.master.program.cost))
        self.thrift[: self.master.size] = cost * 1e-4 * gain / max(1.0, cost @ relaxation.x)

    def stage(self, columns, x, roles, margin=0.0, carrier=0):
        program, free, rows = self.master.part(columns, x)
        program = replace(program, cost=program.cost + self.thrift[free])
        if margin:
            name = self.model.carriers[carrier].operator.id
            row = next(
                r.row for r in self.model.limits if r.limit.kind == "profit" and r.limit.id == name
            )
            program.row_upper[rows == row] -= margin
        solver = LinearSolver(program, self.clock)
        own = self.model.roles[columns]
        if not dive(solver, [np.flatnonzero(own == role) for role in roles], self.tolerance):
            return None
        x = x.copy()
        x[columns] = solver.x[: len(columns)]
        return x

    def carrier(self, carrier, x):
        model = self.model
        columns = np.flatnonzero(model.owners == carrier)
        revenue = model.prices[columns] @ x[columns]
        for margin in (0, 0.001, 0.005, 0.03) if model.scenario.settings.profitability else (0,):
            y = self.stage(columns, x, TRAIN_ROLES, margin * revenue, carrier)
            if y is not None:
                y = self.stage(columns[model.roles[columns] >= Role.WAGONS], y, WAGON_ROLES)
            if y is not None:
                return y
        x = x.copy()
        x[columns] = 0
        return x

    def all(self):
        model, master = self.model, self.master
        solver = LinearSolver(
            replace(master.program, cost=master.program.cost + self.thrift), self.clock
        )
        solver.start_from(self.relaxation.basis)
        x = self.relaxation.x
        size = np.bincount(model.owners[model.flows], x[model.flows])
        for carrier in np.argsort(size, kind="stable"):
            if solver.solve():
                x = solver.x[: master.size]
            x = self.carrier(carrier, x)
            whole = np.flatnonzero((model.owners == carrier) & model.program.integer)
            solver.set_bounds(whole, np.round(x[whole]), np.round(x[whole]))
        return x
