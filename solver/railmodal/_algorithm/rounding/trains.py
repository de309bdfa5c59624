"""Whole trains, many at a time, with the tonnes and wagons adapting after each batch."""

import math

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from ..._model import Floats, Indexes, Mask, Role, sums
from ..bound import Relaxation, true_duals
from ..engines import Clock
from ..plans import Slack

_WHOLE = 1e-6
_PAYLOAD = 0.55
"""The share of a full train's weight that is goods, roughly."""
_PRICED = 1e-3
"""A train's price, for each tonne that it could carry, below which it counts as free."""
_PRICE_STEPS = (0.002, 0.01, 0.03, 0.1, 0.3)
_LOSS = 20.0
"""What a loss counts for, against the gain that as much revenue brings on average."""
_BATCHES, _THIN_BATCHES, _LAST_BATCHES = 7, 12, 12


class TrainRounder:
    """Scarce trains go first, while the others can still make up for them."""

    def __init__(self, relaxation: Relaxation, reserves: Floats, clock: Clock) -> None:
        """``reserves`` are what each carrier should earn beyond its costs, for rounding to lose.

        One whose reserve is infinite stays out.
        """
        form = self._form = relaxation.form
        self._staying_out = np.flatnonzero(np.isinf(reserves))
        self._reserves = np.where(np.isinf(reserves), 0.0, reserves)
        self._yard_margins = _yard_margins(relaxation)
        self._thin = (
            relaxation.frugal.any() or not np.isin(form.profit_rows, relaxation.left_out).all()
        )
        master = self._master = relaxation.wide_master(_out_of_reach(relaxation))
        self._solver = relaxation.solver_of(master, clock)
        self._allow_losses(relaxation)
        self._hauls = np.flatnonzero(master.roles == Role.HAULS)
        self._through = np.flatnonzero(master.roles == Role.THROUGH)
        self._tries = np.zeros(len(master.roles), dtype=int)
        self._gives = -form.program.matrix[:, form.variables.hauls].minimum(0)

    def round(self) -> tuple[Floats, Floats] | None:
        """The relaxation's columns with whole trains, and the prices that they lead to."""
        solver, master = self._solver, self._master
        if not self._hold_through_trains():
            return None
        goods = _PAYLOAD * self._form.model.network.haul_t
        batches = _THIN_BATCHES if self._thin else _BATCHES
        for left in range(batches, -_LAST_BATCHES, -1):
            values = solver.x[self._hauls]
            price = (self._gives.T @ -master.duals(solver.row_duals())).clip(0) / goods
            price += self._price_of_losses(values, price, goods)
            worth = goods * (_loss(values, np.floor, price) - _loss(values, np.ceil, price))
            batch = np.flatnonzero(_fractional(values) & (price > _PRICED))
            batch = batch[np.argsort(-np.abs(worth[batch]), kind="stable")]
            batch = (
                batch[: math.ceil(len(batch) / min(left, batches / 3))] if left > 0 else batch[:0]
            )
            last = not len(batch)
            batch = np.arange(len(values)) if last else batch
            if not self._fix(self._hauls[batch], worth[batch]):
                return None
            if last and not _fractional(solver.x[self._hauls]).any():
                break
        else:
            return None
        return self._with_whole_through_trains()

    def _price_of_losses(self, values: Floats, price: Floats, goods: Floats) -> Floats:
        """The further price on a carrier's trains at which it can pay for those that round up."""
        form, own = self._form, self._form.variables
        if not (carriers := len(form.profit_rows)):
            return np.zeros(len(values))
        x = self._master.answer(self._solver.x)
        x[own.fleet] = np.ceil(x[own.fleet])
        spare = form.program.room(x)[form.profit_rows] - self._reserves
        owners, cost = form.owners[own.hauls], form.operating_cost[own.hauls]
        usual = sums(owners, cost * values, carriers) / (sums(owners, goods * values, carriers) + 1)
        dearness = cost / goods / (usual[owners] + 1e-9)
        extra, rest = np.zeros(carriers), (-values % 1) * _fractional(values)
        for step in _PRICE_STEPS:
            raised = price + extra[owners] * dearness
            up = _loss(values, np.floor, raised) > _loss(values, np.ceil, raised)
            extra[sums(owners, cost * rest * up, carriers) > spare] = step
        return extra[owners] * dearness

    def _hold_through_trains(self) -> bool:
        """Each within a train of its count, once they have made room in the yards to round up."""
        solver, form = self._solver, self._form
        yards = np.flatnonzero(self._yard_margins)
        self._leave(yards, self._yard_margins[yards])
        out = np.isin(form.owners[form.variables.hauls], self._staying_out)
        solver.set_bounds(self._hauls[out], 0.0, 0.0)
        self._leave(form.profit_rows, self._reserves)
        if not solver.solve():
            return False
        counts = solver.x[self._through]
        solver.set_bounds(self._through, np.floor(counts + _WHOLE), np.ceil(counts - _WHOLE))
        self._leave(yards, np.zeros(len(yards)))
        return solver.solve() if len(yards) and form.chains else True

    def _with_whole_through_trains(self) -> tuple[Floats, Floats]:
        solver, master = self._solver, self._master
        counts = np.append(self._hauls, self._through)
        values = solver.x[self._through]
        x = master.answer(solver.x)
        x[master.columns[self._hauls]] = np.round(solver.x[self._hauls])
        x[master.columns[self._through]] = self._with_room(self._through, 1e-3 + values % 1)
        solver.set_bounds(counts, x[master.columns[counts]], x[master.columns[counts]])
        self._leave(self._form.profit_rows, self._reserves / 4)
        if solver.solve():
            x = master.answer(solver.x)
        return x.clip(0), master.duals(solver.row_duals())

    def _allow_losses(self, relaxation: Relaxation) -> None:
        """At a high price, so that one carrier's loss is no dead end for the others."""
        rows = self._master.profit_places
        size = len(self._master.program.row_upper), len(rows)
        gain = -self._form.model.objective(relaxation.x)
        price = -2 * relaxation.duals[np.flatnonzero(self._master.rows)[rows]]
        price += _LOSS * gain / max(relaxation.revenue.sum(), 1e-9)
        unit = self._form.effort[self._form.variables.hauls].mean()
        losses = sparse.csc_array((np.full(len(rows), -unit), rows, np.arange(len(rows) + 1)), size)
        self._solver.add_columns(losses, unit * price)

    def _leave(self, rows: Indexes, margins: Floats) -> None:
        places, most = np.cumsum(self._master.rows) - 1, self._form.program.row_upper
        for row, margin in zip(rows.tolist(), margins.tolist(), strict=True):
            if self._master.rows[row]:
                self._solver.set_row_upper(places[row], most[row] - margin)

    def _with_room(self, batch: Indexes, worth: Floats) -> Floats:
        """Down, and then up where that is worth most, for as long as every limit has room."""
        form, master, solver = self._form, self._master, self._solver
        x, counts = master.answer(solver.x), master.columns[np.append(self._hauls, self._through)]
        x[counts] = np.floor(x[counts] + _WHOLE)
        slack, columns = Slack(form, x), master.columns[batch]
        for row in form.profit_rows.tolist():
            slack.room[row] = np.inf
        rising = np.flatnonzero(
            _fractional(solver.x[batch]) & (worth > 0) & (self._tries[batch] < 2)
        )
        for column in columns[rising[np.argsort(-worth[rising], kind="stable")]].tolist():
            if slack.most(column) >= 1 - _WHOLE:
                slack.add(column, 1)
        return np.array(slack.x)[columns]

    def _fix(self, batch: Indexes, worth: Floats) -> bool:
        """At a dead end counts may fall again: first this batch's, then all. Fewer always fit."""
        solver, whole = self._solver, self._with_room(batch, worth)
        self._tries[batch] += _fractional(solver.x[batch])
        solver.set_bounds(batch, whole, whole)
        for released in (batch, np.append(self._hauls, self._through)):
            if solver.solve():
                return True
            solver.set_bounds(released, 0.0, solver.upper[released])
        return solver.solve()


def _fractional(values: Floats) -> Mask:
    far: Mask = np.abs(values - np.round(values)) > _WHOLE
    return far


def _loss(now: Floats, rounding: np.ufunc, price: Floats) -> Floats:
    """For each tonne of a train, if demand falls with price as a logit's does at a small share."""
    now = np.maximum(now, _WHOLE)
    then = rounding(now)
    filled = np.minimum(then, now * np.exp(np.minimum(price, 20)))
    loss: Floats = xlogy(filled, filled / now) - filled + now + price * (then - filled)
    return loss


def _yard_margins(relaxation: Relaxation) -> Floats:
    """By row: the trains that rounding may add at a yard that through trains can still relieve."""
    form = relaxation.form
    rows = np.zeros(len(form.row_keys), dtype=bool)
    rows[[limit.row for limit in form.limits if limit.kind == "yard"]] = True
    rows &= form.program.rows_of(form.through) & (true_duals(relaxation, relaxation.duals) == 0)
    running = (relaxation.x > 0) & np.isin(form.roles, (Role.HAULS, Role.THROUGH))
    margins: Floats = np.minimum(abs(form.program.matrix) @ running, form.program.row_upper / 10)
    return margins * rows


def _out_of_reach(relaxation: Relaxation) -> Indexes:
    """The limits that can stay out of the master: rounding up cannot fill them."""
    form, rows = relaxation.form, np.setdiff1d(relaxation.left_out, relaxation.form.profit_rows)
    one_more = relaxation.x + (form.roles == Role.HAULS)
    return rows[1.25 * (form.program.matrix @ one_more)[rows] < form.program.row_upper[rows]]
