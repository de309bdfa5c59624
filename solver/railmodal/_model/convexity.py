"""The convex part of the objective, (B.3), and its tangents."""

from typing import cast

import numpy as np
from scipy.special import expit, xlog1py, xlogy

from .program import Floats


def entropy(rail: Floats, total: Floats) -> Floats:
    """x log x + (χ − x) log (χ − x) − χ log χ, with 0 log 0 = 0."""
    share = np.clip(rail / total, 0, 1)
    return cast(Floats, total * (xlogy(share, share) + xlog1py(1 - share, -share)))


def slope_at(rail: Floats, total: Floats) -> Floats:
    """Kept finite at 0 and χ, where the true slope is not."""
    share = np.clip(rail / total, 1e-15, 1 - 1e-15)
    return cast(Floats, np.log(share) - np.log1p(-share))


def least_value(handicap: Floats, total: Floats) -> Floats:
    """The minimum of handicap × x + entropy(x), which the logit attains."""
    return -total * np.logaddexp(0, -handicap)


def tangent_envelope(slopes: Floats, total: Floats) -> tuple[Floats, Floats]:
    """The outer approximation by tangents of these rising slopes, one row per demand row.

    Returns its value at 0, and the width in tonnes over which each tangent is the highest.
    """
    at_zero = -np.logaddexp(0, slopes)
    step = np.diff(slopes, axis=1)
    apart = step > 1e-6
    crossings = np.where(
        apart, -np.diff(at_zero, axis=1) / np.where(apart, step, 1), expit(slopes[:, 1:] - step / 2)
    )
    edges = np.maximum.accumulate(np.clip(crossings, 0, 1), axis=1)
    widths = np.diff(edges, axis=1, prepend=0, append=1)
    return total * at_zero[:, 0], total[:, None] * widths
