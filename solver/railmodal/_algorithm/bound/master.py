"""The master problem: some of a formulation's columns, with pieces in place of the entropy."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ..._model import Floats, Formulation, Indexes, Keys, Mask, Role, sums
from ..engines import LinearSolver
from .pieces import Pieces


@dataclass(frozen=True)
class Basis:
    """By name, so that it also serves a master with other rows and columns."""

    columns: Keys
    tight_rows: Keys
    markets: Keys
    """Those with a basic piece."""


class Master:
    """Its columns are ``columns`` of the formulation, then the pieces; its rows are ``rows``.

    Where a market has one free offer, each piece is a copy of that offer's column, and the market
    needs no row. The simplex method then moves thousands of markets in one step.
    """

    def __init__(
        self,
        form: Formulation,
        pieces: Pieces,
        free: Mask,
        held: Floats | None = None,
        left_out: Indexes | None = None,
    ) -> None:
        """What is not ``free`` stays as in ``held``, or at 0. ``left_out`` are rows to ignore."""
        model, base = form.model, form.program
        self.form, self.held = form, np.zeros(len(free)) if held is None else held * ~free
        offers = np.flatnonzero(free[: len(model.routes)])
        choices = np.bincount(model.offer_market[offers], minlength=len(model.tonnes))
        self.pieces = pieces = pieces.of_markets(choices > 0, model.rail_tonnes(self.held))
        self._offer_of = np.zeros(len(model.tonnes), dtype=np.intp)
        self._offer_of[model.offer_market[offers]] = offers
        self._alone = choices[pieces.market] == 1
        own_column = free.copy()
        own_column[offers] = choices[model.offer_market[offers]] > 1
        self.columns = np.flatnonzero(own_column)
        self.roles = np.append(form.roles[self.columns], np.full(len(pieces.slope), Role.TONNES))

        self.rows = base.rows_of(np.flatnonzero(free))
        self.rows[form.market_rows] = choices > 1
        if left_out is not None:
            self.rows[left_out] = False
        self._order = np.argsort(~self._alone, kind="stable")
        self.piece_market, self.piece_slope = pieces.market[self._order], pieces.slope[self._order]
        """In the order of their columns, which has the copies of offers first."""
        alone, shared = np.split(self._order, [np.count_nonzero(self._alone)])
        self._source = np.append(self.columns, self._offer_of[pieces.market[alone]])
        part = base.part(self._source, self.rows, self.held)
        market_rows = (np.cumsum(self.rows) - 1)[form.market_rows]
        takes = sparse.csc_array(
            (-np.ones(len(shared)), market_rows[pieces.market[shared]], np.arange(len(shared) + 1)),
            (len(part.row_upper), len(shared)),
        )
        program = part.extended(takes, np.zeros(len(shared)), np.zeros(len(shared)), integer=False)
        program.row_lower[market_rows[choices > 1]] = program.row_upper[
            market_rows[choices > 1]
        ] = 0
        self._of_pieces = slice(len(self.columns), len(program.cost))
        program.cost[self._of_pieces] += self.piece_slope
        program.upper[self._of_pieces] = pieces.width[self._order]
        self.program = replace(program, offset=program.offset + pieces.offset)
        self._added = np.zeros(0, dtype=np.intp)

    @property
    def units(self) -> Floats:
        """About a train of each column."""
        return np.select([self.roles == Role.TONNES, self.roles >= Role.WAGONS], [512.0, 16.0], 1.0)

    @property
    def profit_places(self) -> Indexes:
        """Where among its rows the carriers' break-even rows are."""
        return np.flatnonzero(np.isin(np.flatnonzero(self.rows), self.form.profit_rows))

    def weighted(self, costs: Floats) -> Floats:
        """The master's costs, plus these for the formulation's columns."""
        extra = np.append(costs[self.columns], np.zeros(len(self._order)))
        return np.append(self.program.cost + extra, costs[self._added])

    def add_chains(self, form: Formulation, solver: LinearSolver, costs: Floats) -> None:
        """``form`` has more chains; the solver, but not ``program``, gets them as last columns."""
        new = np.arange(len(self.held), len(form.roles))
        self.form, self.held = form, form.padded(self.held)
        self._added = np.append(self._added, new)
        solver.add_columns(form.program.part(new, self.rows, self.held).matrix, costs[new])

    def answer(self, values: Floats) -> Floats:
        """The formulation's columns for the master's."""
        x = self.held + sums(self._source, values[: len(self._source)], len(self.held))
        x[self._added] = values[len(self.program.cost) :][: len(self._added)]
        return x

    def duals(self, row_duals: Floats) -> Floats:
        """For every row of the formulation; the demand rows' are left to the entropy."""
        duals = np.zeros(len(self.rows))
        duals[self.rows] = row_duals
        duals[self.form.market_rows] = 0
        inequalities = np.isinf(self.form.program.row_lower)
        return np.where(inequalities, np.minimum(duals, 0), duals)

    def basis(self, solver: LinearSolver) -> Basis:
        basic, tight = solver.basis()
        form, markets = self.form, self.piece_market[basic[self._of_pieces]]
        columns = np.concatenate(
            [
                self.columns[basic[: len(self.columns)]],
                self._added[basic[len(self.program.cost) :]],
            ]
        )
        # Should a market get a second offer, its first takes the place of its row.
        alone = np.unique(self.pieces.market[self._alone])
        columns = np.append(columns, self._offer_of[alone])
        tight_rows = np.append(np.flatnonzero(self.rows)[tight], form.market_rows[alone])
        return Basis(
            form.column_keys[columns], form.row_keys[tight_rows], form.model.market_keys[markets]
        )

    def start(self, solver: LinearSolver, basis: Basis, rail: Floats) -> None:
        """With the markets near these tonnes."""
        form, pieces = self.form, self.pieces
        inside = rail[pieces.market] - pieces.start
        reached = np.append(pieces.market[1:] != pieces.market[:-1], True) | (
            inside <= pieces.width
        )
        first = reached & ~np.append(False, reached[:-1] & (np.diff(pieces.market) == 0))
        open_markets = np.isin(form.model.market_keys, basis.markets)
        basic = np.append(
            np.isin(form.column_keys[self.columns], basis.columns),
            (first & open_markets[pieces.market])[self._order] if len(inside) else inside > 0,
        )
        full = np.append(
            np.zeros(len(self.columns), bool), (inside > pieces.width / 2)[self._order]
        )
        solver.start_from(basic, np.isin(form.row_keys[self.rows], basis.tight_rows), full)
