"""The shifts that give chosen rail tonnes when wagons and trains are divisible.

A constant is a price per tonne of its product. So add to the relaxation one row per product,
rail tonnes = aim: the rows' dual values are the shifts, for all products that share limits at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ..._algorithm import Clock, relax
from ..._model import Mask, Model, build_model
from ..._scenario import Scenario
from ..estimation import Numbers
from .markets import shift_for

HARDEST_PUSH = 8.0
"""The price of missing an aim, and so the largest shift: it makes the odds 3,000 times as high."""


@dataclass(frozen=True, eq=False)
class Prices:
    shifts: dict[str, float]
    short_t: dict[str, float]
    """By how much each aim is missed even at the hardest push."""
    rail_t: Numbers
    """By demand row."""


def prices_for(scenario: Scenario, aims_t: Mapping[str, float], clock: Clock) -> Prices:
    model = build_model(scenario)
    rail_t = np.zeros(len(scenario.demand))
    if not len(model.markets):
        return Prices(dict.fromkeys(aims_t, 0.0), dict(aims_t), rail_t)
    products = np.array([scenario.demand[row].product for row in model.markets])
    belongs = np.array([products == product for product in aims_t])
    relaxation = relax(_with_aims(model, belongs, np.array([*aims_t.values()])), clock)
    rows, columns = model.program.matrix.shape
    duals = relaxation.row_duals[rows : rows + len(aims_t)]
    short = relaxation.x[columns : columns + len(aims_t)]
    by_market = rail_t[model.markets] = model.rail_tonnes(relaxation.x)
    disadvantage = relaxation.row_duals[relaxation.master.market_rows]

    def shift(own: Mask, dual: float) -> float:
        # The relaxation follows the logit by tangents only; this removes what that leaves.
        if not by_market[own].sum() > 0:
            return -dual
        return shift_for(model.tonnes[own], disadvantage[own], by_market[own].sum()) - dual

    return Prices(
        dict(zip(aims_t, map(shift, belongs, duals.tolist()), strict=True)),
        dict(zip(aims_t, short.tolist(), strict=True)),
        rail_t,
    )


def _with_aims(model: Model, belongs: Mask, aims_t: Numbers) -> Model:
    """rail tonnes + short − over = aim, for each product."""
    program, count = model.program, len(aims_t)
    aim, flow = np.nonzero(belongs[:, model.flow_market])
    tonnes = sparse.coo_array(
        (np.ones(len(aim)), (aim, model.flows[flow])), (count, len(program.cost))
    )
    missed = sparse.hstack([sparse.eye_array(count), -sparse.eye_array(count)])
    extended = replace(
        program,
        matrix=sparse.block_array([[program.matrix, None], [tonnes, missed]], format="csc"),
        row_lower=np.append(program.row_lower, aims_t),
        row_upper=np.append(program.row_upper, aims_t),
        cost=np.append(program.cost, np.full(2 * count, HARDEST_PUSH)),
        lower=np.append(program.lower, np.zeros(2 * count)),
        upper=np.append(program.upper, np.full(2 * count, np.inf)),
        integer=np.append(program.integer, np.zeros(2 * count, dtype=bool)),
    )
    return replace(model, program=extended)
