"""Better plans from the best one: masters over one carrier, and pairs of carriers rounded anew."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np
from scipy import sparse

from .._model import Floats, Program, Role
from .blocks import Block, Blocks, columns_of, in_use
from .clock import Clock
from .engine import Engine
from .linear import LinearSolver
from .mixed_integer import Effort
from .relaxation import Relaxation
from .rounding import THOROUGH, Rounder

_NODES_TIMES_COLUMNS = 120_000
_MOST_LEGS_AT_ONCE = 40


class Improver:
    """Its choices are drawn from a fixed seed, so a run can be repeated."""

    def __init__(
        self, relaxation: Relaxation, blocks: Blocks, engine: Engine, clock: Clock
    ) -> None:
        self._blocks, self._model, self._engine, self._clock = blocks, blocks.model, engine, clock
        self._random = np.random.default_rng(0)
        self._visits = np.zeros(len(self._model.carriers))
        program, size = self._model.program, len(self._model.variables)
        self._duals = relaxation.row_duals
        owned = sparse.csc_array((np.ones(size), (np.arange(size), self._model.owners)))
        # Rows by carriers: who has a hand in each constraint, demand rows included.
        self._involved = (abs(blocks.master.program.matrix[:, :size]) @ owned > 0).astype(float)
        self._limited = np.flatnonzero(np.isinf(program.row_lower))

    def improve(self, x: Floats, pool: Executor, *, master_only: bool = False) -> Floats:
        """One round: a master on one core, a pair on the other. Both gains are kept if they fit."""
        waste = self._waste(x)
        carrier = int(np.argmax(waste / (1 + self._visits) ** 2))
        self._visits[carrier] += 1
        for_master, for_pair = self._random.spawn(2)
        master = pool.submit(self._solve_master, carrier, x, for_master)
        found = [x]
        if not master_only:
            rounder = Rounder(self._blocks, self._clock, THOROUGH, random=for_pair)
            found.append(rounder.round_carriers(self._pair(waste, carrier), x))
        found.append(master.result())
        both = np.where(self._model.owners == carrier, found[-1], found[-2])
        if self._fits(both):
            found.append(both)
        return min(found, key=self._value)

    def _solve_master(self, carrier: int, x: Floats, random: np.random.Generator) -> Floats:
        """The engine chooses the trains, where most is won or lost; a dive then fills them."""
        columns = columns_of(self._model, [carrier])
        whole = self._blocks.block(columns, x)
        solver = LinearSolver(whole.program, self._clock, unperturbed=True)
        if not solver.solve():
            return x
        relaxed = whole.written_into(x, solver.x)
        block = self._blocks.block(in_use(self._model, columns, x + relaxed), x)
        program = self._near(block, x, relaxed, random)
        nodes = _NODES_TIMES_COLUMNS // len(program.cost)
        effort = Effort(nodes=nodes, slack=THOROUGH * self._blocks.gain / len(self._visits))
        answer = self._engine.solve(program, effort, self._clock)
        if answer.x is None:
            return x
        trains = block.written_into(x, np.where(program.integer, np.round(answer.x), answer.x))
        rounder = Rounder(self._blocks, self._clock, THOROUGH, random=random)
        return rounder.round_carrier(trains, carrier, first=Role.HAULS)

    def _near(
        self, block: Block, x: Floats, relaxed: Floats, random: np.random.Generator
    ) -> Program:
        """Trains whole and close to both answers; on a large network, only one region's change."""
        program, (trains,) = block.program, block.stages([Role.TRAINS])
        now, wanted = x[block.columns[trains]], relaxed[block.columns[trains]]
        region = self._region(block.columns[trains].tolist(), random)
        lower, upper = program.lower.copy(), program.upper.copy()
        lower[trains] = np.where(region, np.maximum(0, np.floor(np.minimum(now, wanted)) - 1), now)
        upper[trains] = np.where(region, np.ceil(np.maximum(now, wanted)) + 1, now)
        integer = program.integer.copy()
        integer[: len(block.roles)] = block.roles <= Role.TRAINS
        return replace(program, lower=lower, upper=upper, integer=integer)

    def _region(self, trains: list[int], random: np.random.Generator) -> list[bool]:
        legs = [leg for column in trains if (leg := self._model.variables[column].leg)]
        if len(legs) <= _MOST_LEGS_AT_ONCE:
            return [True] * len(legs)
        yards = {legs[random.integers(len(legs))].start}
        while sum(leg.start in yards and leg.end in yards for leg in legs) < _MOST_LEGS_AT_ONCE:
            outside = [leg for leg in legs if leg.end not in yards]
            next_door = [leg for leg in outside if leg.start in yards] or outside
            yards.add(next_door[random.integers(len(next_door))].end)
        return [leg.start in yards and leg.end in yards for leg in legs]

    def _waste(self, x: Floats) -> Floats:
        """By carrier, the worth of the scarce capacity that whole numbers leave unused."""
        rows = self._limited
        worth = np.abs(self._duals[rows] * self._model.program.room(x)[rows])
        involved = self._involved[rows, :]
        waste: Floats = involved.T @ (worth / np.maximum(1, involved.sum(axis=1)))
        return waste + (0.1 * float(waste.mean()) + 1e-9)

    def _pair(self, waste: Floats, busy: int) -> list[int]:
        if len(waste) <= 2:
            return list(self._random.permutation(len(waste)))
        odds = np.where(np.arange(len(waste)) == busy, 0.0, waste)
        first = int(self._random.choice(len(waste), p=odds / odds.sum()))
        shared = self._involved[:, [first]].toarray().ravel() * (np.abs(self._duals) > 1e-9)
        odds = self._involved.T @ shared + 1e-3
        odds[first] = 0
        return [first, int(self._random.choice(len(waste), p=odds / odds.sum()))]

    def _fits(self, x: Floats) -> bool:
        within_demand = np.all(self._model.rail_tonnes(x) <= self._model.tonnes + 1e-6)
        return bool(within_demand and np.all(self._model.program.room(x) >= -1e-4))

    def _value(self, x: Floats) -> float:
        return self._blocks.master.program.value(self._blocks.master.extend(x))
