"""Each market's entropy as a convex polyline, one bounded column for each piece.

That is the same as one cut (31) for each piece, with no row for any.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ..._model import Floats, Indexes, Mask, dot, entropy, tangent_envelope

STEEPEST = 20.0
"""A slope beyond this stands for a share within 2e-9 of 0 or 1."""


@dataclass(frozen=True)
class Pieces:
    """In the order of their markets, and within each of their slopes."""

    market: Indexes
    start: Floats
    """The market's tonnes by rail where the piece begins."""
    width: Floats
    slope: Floats
    offset: float = 0.0

    def filled(self, rail: Floats) -> Floats:
        return np.clip(rail[self.market] - self.start, 0, self.width)

    def of_markets(self, markets: Mask, held: Floats) -> "Pieces":
        """Those of some markets, beyond the tonnes that are held."""
        taken = self.filled(held)
        kept = markets[self.market] & (taken < self.width)
        left = (self.start + taken)[kept], (self.width - taken)[kept], self.slope[kept]
        return Pieces(self.market[kept], *left, self.offset + dot(self.slope, taken))


def secants(slopes: Floats, tonnes: Floats) -> Pieces:
    """Through no rail, and through the logit's answer to each slope in a market's row.

    They are exact at their corners, so the tonnes converge as fast as the prices.
    """
    edges = tonnes[:, None] * expit(np.sort(slopes, axis=1))
    edges = np.column_stack([np.zeros(len(tonnes)), edges])
    widths, rises = np.diff(edges), np.diff(entropy(edges, tonnes[:, None]))
    market, place = np.nonzero(widths > 1e-10 * tonnes[:, None])
    width = widths[market, place]
    return Pieces(market, edges[market, place], width, rises[market, place] / width)


def tangents(slopes: Floats, tonnes: Floats) -> Pieces:
    """They never lie above the entropy, so a master on them gives a bound."""
    slopes = np.sort(slopes, axis=1)
    at_zero, widths = tangent_envelope(slopes, tonnes)
    starts = np.cumsum(widths, axis=1) - widths
    used = np.nonzero(widths > 0)
    return Pieces(used[0], starts[used], widths[used], slopes[used], float(at_zero.sum()))


def shares_of(budget: float, tonnes: Floats, slopes: Floats, most: int) -> Indexes:
    """Pieces for each market: more where more tonnes answer to a change of price."""
    weight = np.sqrt(tonnes * expit(slopes) * expit(-slopes) + 1e-9)
    return np.clip(np.round(budget * weight / weight.sum()), 1, most).astype(np.intp)


def fan(
    centres: Floats, nearest: Floats | float, farthest: Floats | float, a_side: Indexes
) -> Floats:
    """Slopes on both sides of each centre, ever further apart.

    No two markets have quite the same steps, so that many together make a smooth curve.
    """
    stagger = np.arange(len(centres)) * 0.6180339887 % 1
    counts = a_side[:, None]
    ranks = (np.minimum(np.arange(a_side.max()), counts - 1) + stagger[:, None]) / counts
    near, far = np.reshape(nearest, (-1, 1)), np.reshape(farthest, (-1, 1))
    steps = near * (far / near) ** ranks
    slopes: Floats = np.clip(centres, -STEEPEST, STEEPEST)[:, None] + np.hstack([-steps, steps])
    return slopes


NO_PIECES = Pieces(np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros(0), np.zeros(0))
