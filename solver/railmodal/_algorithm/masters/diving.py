"""Whole wagons and trains in one block, by a dive that weighs each count."""

from dataclasses import dataclass

import numpy as np

from ..._model import Floats, Mask, Role
from ..engines import Clock
from .blocks import Blocks, in_use, leg_trains, stages
from .dive import Dive
from .reserve import Reserve

# The fleet goes with the trains: fixed before them, it costs 1–2% of rail's gain.
_TRAIN_ROLES = (Role.HAULS, Role.FLEET, Role.THROUGH)
_WAGON_ROLES = (Role.WAGONS, Role.LOADED)
_MARGINS = (0.001, 0.005, 0.03, 0.0)
"""The reserves tried, as shares of revenue. A carrier that barely breaks even can keep none."""
_CARE = 1e-4
"""The share of rail's gain that may be lost, over all lines, without a second look."""


@dataclass(frozen=True)
class Diver:
    blocks: Blocks
    clock: Clock
    random: np.random.Generator | None = None
    """Varies the order of rounding."""

    def round_carriers(self, carriers: list[int], free: Mask, x: Floats) -> Floats | None:
        """One after another, with those still to come adapting to those that are done."""
        form = self.blocks.form
        master, solver = self.blocks.solver(free, x, self.clock)
        for carrier in carriers:
            own = free & (form.owners == carrier)
            if not solver.solve():
                return None
            if (whole := self.round_carrier(carrier, own, master.answer(solver.x))) is None:
                return None
            x, done = whole, np.flatnonzero((own & form.program.integer)[master.columns])
            counts = np.round(x[master.columns[done]])
            solver.set_bounds(done, counts, counts)
        return x

    def round_carrier(self, carrier: int, free: Mask, x: Floats) -> Floats | None:
        form, model = self.blocks.form, self.blocks.model
        free = free & in_use(form, x)
        revenue = (model.price * x[form.variables.tonnes])[model.offer_owner == carrier].sum()
        row = int(form.profit_rows[carrier]) if len(form.profit_rows) else None
        for margin in _MARGINS if row is not None else (0.0,):
            reserve, whole = Reserve(row, margin * float(revenue)), None
            if (trains := self._dive(reserve, free, x, with_trains=True)) is not None:
                wagons = free & (form.roles >= Role.WAGONS)
                whole = self._dive(reserve, wagons, trains, with_trains=False)
            if whole is not None:
                return whole
        return None

    def _dive(self, reserve: Reserve, free: Mask, x: Floats, *, with_trains: bool) -> Floats | None:
        if not free.any():
            return x
        master, solver = self.blocks.solver(free, x, self.clock)
        order = stages(master, _WAGON_ROLES)
        if with_trains:
            totals = np.flatnonzero(leg_trains(self.blocks.form)[master.columns])
            order = [*stages(master, (Role.BREAKS_EVEN,)), totals, *stages(master, _TRAIN_ROLES)]
        tolerance = _CARE * self.blocks.gain_per_leg
        dive = Dive(solver, tolerance, self.random, reserve.hold(master, solver))
        return master.answer(solver.x) if dive.through(order) else None
