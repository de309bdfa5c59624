"""The master problem: the model with each demand row's entropy replaced by tangents.

The highest of a row's tangents is a convex polyline, entered as one bounded column per piece.
That is the same relaxation as one cut (31) per tangent, with no row for each.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from .._model import Floats, Indexes, Model, Program, tangent_envelope

# Close together near the centre, where plans end up. The innermost pair makes a corner there,
# so that a row that no limit touches lands on its logit.
_STEPS = np.array([0.001, 0.02, 0.05, 0.1, 0.18, 0.3, 0.5, 0.8, 1.3, 2.2, 4.0, 8.0])
_OFFSETS = np.concatenate([-_STEPS[::-1], _STEPS])
_STEEPEST = 20.0


def slopes_around(centres: Floats) -> Floats:
    slopes: Floats = np.clip(centres, -_STEEPEST, _STEEPEST)[:, None] + _OFFSETS
    return slopes


class Master:
    """Its columns are the model's and then the pieces; its rows the model's and then (1a)."""

    def __init__(self, model: Model, slopes: Floats) -> None:
        self.model, self.slopes = model, slopes
        base = model.program
        markets, per_market = slopes.shape
        self.size = len(base.cost)
        self.pieces = self.size + np.arange(slopes.size).reshape(slopes.shape)
        self.market_rows = len(base.row_upper) + np.arange(markets)
        self.at_zero, self.widths = tangent_envelope(slopes, model.tonnes)
        by_rail = sparse.coo_array(
            (np.ones(len(model.flows)), (model.flow_market, model.flows)), (markets, self.size)
        )
        by_piece = sparse.kron(sparse.eye_array(markets), -np.ones((1, per_market)))
        self.program = replace(
            base,
            matrix=sparse.block_array([[base.matrix, None], [by_rail, by_piece]], format="csc"),
            row_lower=np.append(base.row_lower, np.zeros(markets)),
            row_upper=np.append(base.row_upper, np.zeros(markets)),
            cost=np.append(base.cost, slopes),
            lower=np.append(base.lower, np.zeros(slopes.size)),
            upper=np.append(base.upper, self.widths),
            integer=np.append(base.integer, np.zeros(slopes.size, dtype=bool)),
            offset=float(self.at_zero.sum()),
        )

    def extend(self, x: Floats) -> Floats:
        """The model's columns, with the pieces that their tonnes fill."""
        rail = self.model.rail_tonnes(x)[:, None]
        before = np.cumsum(self.widths, axis=1) - self.widths
        return np.append(x[: self.size], np.clip(rail - before, 0, self.widths))

    def with_pieces(self, columns: Indexes) -> Indexes:
        """These columns, and the pieces of every demand row that they carry."""
        markets = np.unique(self.model.flow_market[np.isin(self.model.flows, columns)])
        return np.append(columns, self.pieces[markets])

    def part(self, columns: Indexes, x: Floats) -> tuple[Program, Indexes, Indexes]:
        """The master over some columns with the rest held at ``x``; its columns and its rows."""
        free = self.with_pieces(columns)
        program, rows = self.program.restricted(free, self.extend(x))
        return program, free, rows
