"""An order of rounding that spends its care where capacity is scarce.

On a leg that no limit touches, one more wagon or train is free, so all can be rounded up at once.
That is done last, loads first and trains after them, once the scarce legs have settled the tonnes.
"""

import numpy as np

from .._model import Floats, Indexes, Model, Role
from .blocks import Block

_TRAINS = (Role.BREAKS_EVEN, Role.TRAINS, Role.HAULS, Role.FLEET)
_MOSTLY = 0.6


def scarce_first(model: Model, block: Block, duals: Floats, worth: float) -> list[Indexes] | None:
    """A leg is scarce if a train on it is worth more than ``worth``. None where most are."""
    program = block.program
    limiting = np.abs(duals) * (program.row_lower < program.row_upper)
    priced = (abs(program.matrix).T @ limiting)[: len(block.columns)] > worth
    legs = [model.variables[column].leg for column in block.columns]
    of_trains = np.isin(block.roles, (Role.TRAINS, Role.HAULS))
    scarce_legs = {legs[place] for place in np.flatnonzero(priced & of_trains)}
    if len(scarce_legs) > _MOSTLY * len(set(legs) - {None}):
        return None
    scarce = np.array(
        [leg in scarce_legs if leg else own for leg, own in zip(legs, priced, strict=True)]
    )
    return [
        *(stage[scarce[stage]] for stage in block.stages((*_TRAINS, Role.WAGONS, Role.LOADED))),
        *(stage[~scarce[stage]] for stage in block.stages((Role.LOADED, Role.WAGONS, *_TRAINS))),
        *block.stages([Role.BOUND_FOR]),
    ]
