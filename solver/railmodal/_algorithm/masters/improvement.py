"""Better plans from the best one: masters over one carrier, and pairs of carriers rounded anew."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..._model import Floats, Mask, Role, entropy, least_value, sums
from ..bound import Relaxation
from ..engines import Clock, Effort, Engine
from .blocks import Blocks, in_use, leg_trains
from .diving import Diver

_NODES_TIMES_COLUMNS = 120_000
_SLACK = 1e-4
"""As a share of rail's gain."""


class Improver:
    """Its choices are drawn from a fixed seed, so a run can be repeated."""

    def __init__(
        self, relaxation: Relaxation, blocks: Blocks, engine: Engine, clock: Clock
    ) -> None:
        self._blocks, self._engine, self._clock = blocks, engine, clock
        form = self._form = blocks.form
        self._random = np.random.default_rng(0)
        self._carriers = np.unique(form.model.offer_owner)
        self._visits = np.zeros(len(self._carriers))
        self._duals = np.zeros(len(form.row_keys))
        self._duals[form.limit_rows] = relaxation.duals[relaxation.form.limit_rows]
        self._priced = -(form.program.matrix.T @ self._duals)
        self._handicaps, model = relaxation.handicaps, form.model
        order = np.lexsort((self._handicaps, model.offer_market))
        first = np.searchsorted(model.offer_market, np.arange(len(model.tonnes)))
        self._favourite = model.offer_owner[order[first]]
        owned = sparse.csc_array(form.owners[:, None] == self._carriers, dtype=float)
        # Rows by carriers: who has a hand in each constraint, demand rows included.
        self._involved = (abs(form.program.matrix) @ owned > 0).astype(float).tocsr()

    def improve(self, x: Floats, pool: Executor) -> Floats:
        """One round: a master on one core, a pair on the other. Both gains are kept if they fit."""
        waste = self._waste(x)
        place = int(np.argmax(waste / (1 + self._visits) ** 2))
        self._visits[place] += 1
        for_master, for_pair = self._random.spawn(2)
        carrier, pair = (
            int(self._carriers[place]),
            self._carriers[self._pair(waste, place)].tolist(),
        )
        master = pool.submit(self._solve_master, carrier, x, for_master)
        free = self._blocks.region(pair, for_pair)
        dived = Diver(self._blocks, self._clock, for_pair).round_carriers(pair, free, x)
        found = [x, *(plan for plan in (dived, master.result()) if plan is not None)]
        if len(found) == 3:
            both = np.where(self._form.owners == carrier, found[2], found[1])
            if np.all(self._form.program.room(both) >= -1e-4):
                found.append(both)
        return min(found, key=self._form.model.objective)

    def _solve_master(self, carrier: int, x: Floats, random: np.random.Generator) -> Floats | None:
        """The engine chooses the trains, where most is won or lost; a dive then fills them."""
        blocks, form = self._blocks, self._form
        free = blocks.region([carrier], random)
        master, solver = blocks.solver(free, x, self._clock)
        if not solver.solve():
            return None
        relaxed = master.answer(solver.x)
        free &= in_use(form, x + relaxed)
        master, program = blocks.block(free, x)
        chosen = leg_trains(form) | (form.roles == Role.BREAKS_EVEN)
        places = np.flatnonzero(chosen[master.columns])
        now, wanted = x[master.columns[places]], relaxed[master.columns[places]]
        lower, upper = program.lower.copy(), program.upper.copy()
        lower[places] = np.maximum(0, np.floor(np.minimum(now, wanted)) - 1)
        upper[places] = np.minimum(upper[places], np.ceil(np.maximum(now, wanted)) + 1)
        integer: Mask = np.isin(np.arange(len(lower)), places)
        effort = Effort(
            nodes=_NODES_TIMES_COLUMNS // len(lower), slack=_SLACK * blocks.gain / len(self._visits)
        )
        near = replace(program, lower=lower, upper=upper, integer=integer)
        if (found := self._engine.solve(near, effort, self._clock).x) is None:
            return None
        trains = master.answer(np.where(integer, np.round(found), found))
        return Diver(blocks, self._clock, random).round_carrier(carrier, free & ~chosen, trains)

    def _waste(self, x: Floats) -> Floats:
        """By carrier, its part of the gap at the relaxation's prices.

        That is what it takes of the limits beyond its tonnes' due, its share of what is left
        unused, and how far its shippers are from what they would choose.
        """
        form, model, handicaps = self._form, self._form.model, self._handicaps
        tonnes, carriers = x[form.variables.tonnes], len(model.scenario.carriers)
        waste = sums(form.owners, self._priced * x, carriers)
        waste -= sums(model.offer_owner, (handicaps - model.handicap) * tonnes, carriers)
        best = model.best_of(handicaps)
        waste += sums(model.offer_owner, (handicaps - best[model.offer_market]) * tonnes, carriers)
        rail = model.rail_tonnes(x)
        missed = best * rail + entropy(rail, model.tonnes) - least_value(best, model.tonnes)
        waste = (waste + sums(self._favourite, missed, carriers))[self._carriers]
        rows = np.flatnonzero(self._duals)
        unused, involved = -self._duals[rows] * form.program.room(x)[rows], self._involved[rows, :]
        waste = (waste + involved.T @ (unused / np.maximum(1, involved.sum(axis=1)))).clip(0)
        return waste + (0.1 * float(waste.mean()) + 1e-9)

    def _pair(self, waste: Floats, busy: int) -> list[int]:
        if len(waste) <= 2:
            return list(self._random.permutation(len(waste)))
        odds = np.where(np.arange(len(waste)) == busy, 0.0, waste)
        first = int(self._random.choice(len(waste), p=odds / odds.sum()))
        contested = self._duals != 0
        contested[self._form.market_rows] = True
        odds = self._involved.T @ (self._involved[:, [first]].toarray().ravel() * contested) + 1e-3
        odds[first] = 0
        return [first, int(self._random.choice(len(waste), p=odds / odds.sum()))]
