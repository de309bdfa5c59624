"""Whole wagons and trains, carrier by carrier, with the carriers still to come left divisible."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._model.program import Floats, Indexes
from .._model.variables import Role
from .blocks import TRAIN_ROLES, WAGON_ROLES, Blocks, columns_of, in_use
from .clock import Clock
from .dive import Dive
from .linear import LinearSolver

# Rounding wagons down loses revenue. Where that breaks (17), trains are chosen again with this
# share of the revenue kept in hand.
_MARGINS = (0.0, 0.001, 0.005, 0.03, 0.15)
_MOST_RESOLVES = 6
HASTY, CAREFUL, THOROUGH = 0.15, 3e-4, 1e-4
"""Values of ``Rounder.care``."""


@dataclass(frozen=True)
class Rounder:
    blocks: Blocks
    clock: Clock
    care: float
    """The share of rail's gain that may be lost, over all lines, without a second look."""
    guide: Floats | None = None
    """A similar scenario's plan, whose counts are tried first."""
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
        revenue = float(model.prices[columns] @ x[columns])
        row = model.profit_rows.get(carrier)
        for margin in _MARGINS[: 1 if row is None else None]:
            with_trains = self._dive(columns, x, TRAIN_ROLES, row, margin * revenue)
            if (
                with_trains is not None
                and (whole := self._round_wagons(columns, with_trains)) is not None
            ):
                return whole
        return np.where(model.owners == carrier, 0.0, x)

    def _round_wagons(self, columns: Indexes, x: Floats) -> Floats | None:
        """For trains and fleets that are already whole."""
        return self._dive(columns[self.blocks.model.roles[columns] >= Role.WAGONS], x, WAGON_ROLES)

    def _dive(
        self,
        columns: Indexes,
        x: Floats,
        roles: Sequence[Role],
        profit_row: int | None = None,
        margin: float = 0.0,
    ) -> Floats | None:
        block = self.blocks.block(columns, x)
        block.program.row_upper[block.rows == profit_row] -= margin
        solver = LinearSolver(block.program, self.clock)
        legs = int(np.count_nonzero(self.blocks.model.roles == Role.TRAINS))
        guide = None if self.guide is None else self.guide[columns]
        dive = Dive(solver, self.care * self.blocks.gain / legs, guide, self.random)
        return block.written_into(x, solver.x) if dive.through(block.stages(roles)) else None
