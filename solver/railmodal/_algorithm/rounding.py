"""Whole wagons and trains, carrier by carrier, with the carriers still to come left divisible."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._model import Floats, Indexes, Role
from .blocks import TRAIN_ROLES, WAGON_ROLES, Block, Blocks, columns_of, in_use
from .clock import Clock
from .dive import Dive, Loosen
from .linear import LinearSolver
from .reserve import Reserve
from .scarcity import scarce_first

_MARGINS = (0.001, 0.005, 0.03, 0.0)
"""The reserves tried, as shares of revenue. A carrier that barely breaks even can keep none."""
_MOST_RESOLVES = 6
_SECOND_TRY = 0.003
"""A carrier that loses this share of rail's gain is rounded in the other order too."""
HASTY, CAREFUL, THOROUGH = 0.15, 3e-4, 1e-4
"""Values of ``Rounder.care``."""


@dataclass(frozen=True)
class Rounder:
    blocks: Blocks
    clock: Clock
    care: float
    """The share of rail's gain that may be lost, over all lines, without a second look."""
    random: np.random.Generator | None = None
    """Varies the order of rounding."""

    def round_carriers(self, carriers: Sequence[int], x: Floats, basis: object = None) -> Floats:
        """The carriers still to come adapt to those that are done; all others stay as in ``x``."""
        model = self.blocks.model
        group = self.blocks.block(columns_of(model, carriers), x)
        solver = LinearSolver(group.program, self.clock, unperturbed=True)
        if basis is not None:
            solver.start_from(basis)
        step = math.ceil(len(carriers) / _MOST_RESOLVES)
        for place, carrier in enumerate(carriers):
            if place % step == 0 and solver.solve():
                x = group.written_into(x, solver.x)
            x = self.round_carrier(x, carrier)
            done = (model.owners == carrier) & model.program.integer
            counts = np.round(x[done])
            solver.set_bounds(np.flatnonzero(done[group.columns]), counts, counts)
        return x

    def round_carrier(self, x: Floats, carrier: int, first: Role = Role.BREAKS_EVEN) -> Floats:
        """Roles before ``first`` are whole already. A carrier that finds no plan stays out."""
        model = self.blocks.model
        columns = in_use(model, columns_of(model, [carrier]), x)
        columns = columns[model.roles[columns] >= first]
        found = []
        if (whole := self._scarce_first(x, columns)) is not None:
            if model.objective(whole) - model.objective(x) <= _SECOND_TRY * self.blocks.gain:
                return whole
            found.append(whole)
        if (whole := self._trains_first(x, columns, carrier)) is not None:
            found.append(whole)
        return min(found, key=model.objective, default=np.where(model.owners == carrier, 0.0, x))

    def _scarce_first(self, x: Floats, columns: Indexes) -> Floats | None:
        block = self.blocks.block(columns, x)
        solver = LinearSolver(block.program, self.clock)
        if not solver.solve():
            return None
        worth = CAREFUL * self.blocks.gain_per_leg
        stages = scarce_first(self.blocks.model, block, solver.duals()[0], worth)
        return self._dive(x, block, solver, stages) if stages else None

    def _trains_first(self, x: Floats, columns: Indexes, carrier: int) -> Floats | None:
        model = self.blocks.model
        revenue, row = model.prices[columns] @ x[columns], model.profit_rows.get(carrier)
        for margin in _MARGINS if row is not None else (0.0,):
            reserve = Reserve(row, margin * float(revenue))
            with_trains = self._dive_keeping(reserve, x, columns, TRAIN_ROLES)
            if with_trains is not None:
                wagons = columns[model.roles[columns] >= Role.WAGONS]
                whole = self._dive_keeping(reserve, with_trains, wagons, WAGON_ROLES)
                if whole is not None:
                    return whole
        return None

    def _dive_keeping(
        self, reserve: Reserve, x: Floats, columns: Indexes, roles: Sequence[Role]
    ) -> Floats | None:
        block = self.blocks.block(columns, x)
        solver = LinearSolver(block.program, self.clock)
        return self._dive(x, block, solver, block.stages(roles), reserve.hold(block, solver))

    def _dive(
        self,
        x: Floats,
        block: Block,
        solver: LinearSolver,
        stages: list[Indexes],
        loosen: Loosen | None = None,
    ) -> Floats | None:
        dive = Dive(solver, self.care * self.blocks.gain_per_leg, self.random, loosen)
        return block.written_into(x, solver.x) if dive.through(stages) else None
