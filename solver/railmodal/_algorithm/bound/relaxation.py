"""An answer with divisible wagons and trains, its prices, and the masters that start from it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..._model import (
    Chain,
    Floats,
    Formulation,
    Indexes,
    Mask,
    dot,
    entropy,
    least_value,
    sums,
)
from ..engines import Clock, LinearSolver
from .master import Basis, Master
from .pieces import STEEPEST, Pieces, fan, secants, shares_of
from .proof import gain_per_train
from .start import Start

_THRIFT = 1e-6
"""The weight of all operating costs, as a share of rail's gain: enough to settle ties."""
_FREE = 3e-5
"""A price for a tonne that comes from that weight alone."""
_NOTICEABLE = 5e-5
"""A share of rail's gain."""
_UNDERSTATED = (
    "A carrier only just breaks even, on a network too large to search for the very cheapest "
    "through trains. With cheaper ones it could carry more, so rail's tonnes may be understated."
)


@dataclass(frozen=True)
class Relaxation:
    form: Formulation
    x: Floats
    duals: Floats
    basis: Basis | None
    left_out: Indexes
    """The limits that no master has needed."""
    frugal: Mask
    """By carrier: it made a loss until it ran trains through the yards."""
    priced: Mask | None = None
    """By offer, unless all are: the others look cheap only because their legs have no price yet."""

    @cached_property
    def handicaps(self) -> Floats:
        """By offer, with the price of all that it takes."""
        model = self.form.model
        return model.handicap - (self.form.program.matrix.T @ self.duals)[: len(model.routes)]

    @cached_property
    def best(self) -> Floats:
        """By market, the handicap of its best offer."""
        model = self.form.model
        best = model.best_of(self.handicaps)
        if self.priced is None:
            return best
        known = model.best_of(np.where(self.priced, self.handicaps, np.inf))
        return np.where(np.isfinite(known), known, best)

    @cached_property
    def slopes(self) -> Floats:
        """By market: where shippers would stop at those prices."""
        model = self.form.model
        slopes, logit = -self.best, -model.best_handicap
        return np.where(np.abs(slopes - logit) < _FREE, logit, slopes)

    @cached_property
    def rail(self) -> Floats:
        return self.form.model.rail_tonnes(self.x)

    @property
    def revenue(self) -> Floats:
        """By carrier."""
        model = self.form.model
        earned = model.price * self.x[: len(model.routes)]
        return sums(model.offer_owner, earned, len(model.scenario.carriers))

    @property
    def notices(self) -> tuple[str, ...]:
        form, hauls = self.form, self.form.variables.hauls
        if not len(form.profit_rows):
            return ()
        most_saved = form.passing_saves * self.x[hauls] * form.model.chains.on_vast_network
        most_gained = -dot(self.duals[form.profit_rows][form.owners[hauls]], most_saved)
        gain = -form.model.unconstrained_bound
        return (_UNDERSTATED,) if most_gained > _NOTICEABLE * gain else ()

    @property
    def loss(self) -> float:
        """How far the tonnes are from what shippers would choose at those prices."""
        model = self.form.model
        paid = (
            dot(self.handicaps, self.x[: len(model.routes)])
            + entropy(self.rail, model.tonnes).sum()
        )
        return float(paid - least_value(model.best_of(self.handicaps), model.tonnes).sum())

    @property
    def start(self) -> Start | None:
        basis = self.basis
        return (
            Start.after(self.form, basis, self.left_out, self.duals, self.frugal) if basis else None
        )

    def pieces(self, nearest: Floats | float, farthest: Floats | float, a_side: Indexes) -> Pieces:
        model, slopes = self.form.model, self.slopes
        logit = -model.best_handicap
        # Beyond the logit only revenue can pay, and then the price is below 0.
        top = np.where(slopes > logit, np.inf, logit)
        around = np.minimum(fan(slopes, nearest, farthest, a_side), top[:, None])
        # A market that was shut out may need a far higher price than its first piece can show.
        shut_out = self.rail < 1e-9 * model.tonnes
        deep = np.where(shut_out, np.maximum(slopes - 8, -STEEPEST), logit)
        # A piece that was basic keeps its slope, so that the last prices still hold.
        was_basic = np.isin(model.market_keys, self.basis.markets) if self.basis else False
        corner = np.where(was_basic, logit, slopes)
        return secants(np.column_stack([around, logit, deep, corner]), model.tonnes)

    def contenders(self, margin: Floats | float) -> Mask:
        """The free columns of a master: all counts, and the offers in use or this near the best."""
        model, free = self.form.model, np.ones(len(self.x), dtype=bool)
        reach = (self.best + margin)[model.offer_market]
        free[: len(reach)] = (self.handicaps <= reach) | (self.x[: len(reach)] > 0)
        return free

    def wide_pieces(self) -> Pieces:
        """Those that stay close to the truth when counts or limits move."""
        tonnes = self.form.model.tonnes
        return self.pieces(0.01, 3.0, shares_of(1000 + 2 * len(tonnes), tonnes, self.slopes, 12))

    def wide_master(self, left_out: Indexes) -> Master:
        return Master(self.form, self.wide_pieces(), self.contenders(0.5), None, left_out)

    def solver_of(self, master: Master, clock: Clock) -> LinearSolver:
        costs = master.weighted(thrift(master.form, self.frugal))
        solver = LinearSolver(
            replace(master.program, cost=costs), clock, master.units, unperturbed=True
        )
        if self.basis:
            master.start(solver, self.basis, self.rail)
        return solver

    def with_chains(self, chains: list[Chain]) -> "Relaxation":
        form = self.form.with_chains(chains)
        return self if form is self.form else replace(self, form=form, x=form.padded(self.x))


def thrift(form: Formulation, frugal: Mask) -> Floats:
    """Costs that keep wagons and trains from running for no reason, and move no tonne.

    Through trains get a small cost, not their saving: packing them well is slow, and can wait,
    except for the ``frugal`` carriers.
    """
    costs = form.effort / form.effort[form.variables.hauls].mean()
    small = 0.01 * (1 + np.arange(len(form.chains)) * 0.6180339887 % 1)
    packed = frugal[form.owners[form.through]]
    costs[form.through] = np.where(packed, costs[form.through], small)
    costs[form.variables.breaks_even] = -1
    return _THRIFT * gain_per_train(form) * costs
