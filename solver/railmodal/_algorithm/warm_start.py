"""A plan for a variant from the plan of a similar scenario: only what has to change, changes."""

from functools import reduce

import numpy as np

from .._model import Floats, Role
from .rounding import Rounder

_SAME_TRAINS = 2.0
"""Rounding alone moves a line's trains by up to about this many."""


def adapted(old: Floats, rounder: Rounder) -> Floats:
    """Round anew the carriers whose plan no longer fits, or whose trains the relaxation moves."""
    model, relaxed = rounder.blocks.model, rounder.blocks.relaxed
    used, program = model.program.matrix @ old, model.program
    broken = (used > program.row_upper + 1e-5) | (used < program.row_lower - 1e-5)
    unfit = (abs(program.matrix).T @ broken > 0) & (old > 0)
    moved = (model.roles == Role.TRAINS) & (np.abs(relaxed - old) > _SAME_TRAINS)
    carriers = np.unique(model.owners[unfit | moved]).tolist()
    x = np.where(np.isin(model.owners, carriers), relaxed, old)
    return reduce(rounder.round_carrier, carriers, x)
