"""The part of the master that belongs to some carriers, with the others held as they are."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._model import Floats, Indexes, Model, Program, Role
from .clock import Clock
from .linear import LinearSolver
from .relaxation import Relaxation

# The fleet goes with the trains: fixed before them, it costs 1–2% of rail's gain.
TRAIN_ROLES = (Role.BREAKS_EVEN, Role.TRAINS, Role.HAULS, Role.FLEET, Role.BOUND_FOR)
WAGON_ROLES = (Role.WAGONS, Role.LOADED)

_THRIFT = 1e-4
"""The weight of all operating costs, as a share of rail's gain: enough to settle ties."""


@dataclass(frozen=True)
class Block:
    program: Program
    columns: Indexes
    """The model's columns that the programme starts with; the tangents' pieces follow."""
    rows: Indexes
    roles: Indexes

    def stages(self, roles: Iterable[Role]) -> list[Indexes]:
        return [np.flatnonzero(self.roles == role) for role in roles]

    def written_into(self, x: Floats, values: Floats) -> Floats:
        x = x.copy()
        x[self.columns] = values[: len(self.columns)]
        return x


class Blocks:
    def __init__(self, relaxation: Relaxation, clock: Clock) -> None:
        self.master, self.model = relaxation.master, relaxation.master.model
        self.gain = -relaxation.bound
        self.gain_per_leg = self.gain / int(np.count_nonzero(self.model.roles == Role.TRAINS))
        cost = self.model.operating_cost + self.model.program.integer
        thrift = cost * _THRIFT * self.gain / max(1.0, float(cost @ relaxation.x))
        self.thrift: Floats = np.pad(thrift, (0, self.master.slopes.size))
        program = self.master.program
        solver = LinearSolver(
            replace(program, cost=program.cost + self.thrift), clock, unperturbed=True
        )
        solver.start_from(relaxation.basis)
        self.relaxed = solver.x[: self.master.size] if solver.solve() else relaxation.x
        """The relaxation's answer, without the wagons and trains that it has no use for."""
        self.basis = solver.basis

    def block(self, columns: Indexes, x: Floats) -> Block:
        program, free, rows = self.master.part(columns, x)
        thrifty = replace(program, cost=program.cost + self.thrift[free])
        return Block(thrifty, columns, rows, self.model.roles[columns])


def columns_of(model: Model, carriers: Sequence[int]) -> Indexes:
    return np.flatnonzero(np.isin(model.owners, carriers))


def in_use(model: Model, columns: Indexes, x: Floats) -> Indexes:
    """Without the routes and through trains that ``x`` leaves at 0: most of the columns."""
    variables = [model.variables[column] for column in columns]
    used = (x[columns] > 1e-9).tolist()
    loading = {
        (leg, variable.row)
        for variable, positive in zip(variables, used, strict=True)
        if positive and variable.offer
        for leg in variable.offer.legs
    }
    for place, variable in enumerate(variables):
        if variable.role == Role.BOUND_FOR:
            used[place] |= variable.leg is not None and variable.bound_for == variable.leg.end
        elif variable.role == Role.LOADED:
            used[place] |= (variable.leg, variable.row) in loading
        elif variable.role != Role.TONNES:
            used[place] = True
    return columns[np.flatnonzero(used)]
