"""Outer approximation with wagons and trains still divisible: the lower bound and the prices.

Each round solves a master whose pieces are fine only round the last round's prices, and which
holds only the offers, through trains and limits that those prices have shown to matter.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np
from scipy.special import expit

from ..._model import (
    Chain,
    Floats,
    Formulation,
    Indexes,
    Mask,
    dot,
    entropy,
    least_value,
    slope_at,
    sums,
)
from ..engines import Clock, LinearSolver, numerical_trouble
from .master import Basis, Master
from .newton import exact_answer
from .operations import not_needed
from .pieces import STEEPEST, Pieces, fan, secants, shares_of
from .proof import bound_by_master, bound_by_prices, gain_per_train, paying_chains
from .start import Start

_MOST_ROUNDS = 30
_MANY_MARKETS = 30_000
_NEAR, _SKETCH, _ROUGH, _HARD, _PRECISION = 1e-2, 5e-5, 1e-5, 2e-6, 1e-8
"""Shares of rail's gain."""
_THRIFT = 1e-6
"""The weight of all operating costs, as a share of rail's gain: enough to settle ties."""
_UNDERSTATED = (
    "A carrier only just breaks even, on a network too large to search for the very cheapest "
    "through trains. With cheaper ones it could carry more, so rail's tonnes may be understated."
)
_THIN = 0.05
"""A margin, as a share of revenue, that rounding may well use up."""
_FREE = 3e-5
"""A price for a tonne that comes from that weight alone."""
_COLD, _WARM, _FINEST, _REACH = 0.1, 0.005, 1e-4, 20
"""The steps from a market's slope to its nearest corners; its farthest are ``_REACH`` times so."""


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

    @cached_property
    def handicaps(self) -> Floats:
        """By offer, with the price of all that it takes."""
        model = self.form.model
        return model.handicap - (self.form.program.matrix.T @ self.duals)[: len(model.routes)]

    @cached_property
    def slopes(self) -> Floats:
        """By market: where shippers would stop at those prices."""
        model = self.form.model
        slopes, logit = -model.best_of(self.handicaps), -model.best_handicap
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
        return (_UNDERSTATED,) if most_gained > -_SKETCH * form.model.unconstrained_bound else ()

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
        reach = (model.best_of(self.handicaps) + margin)[model.offer_market]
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


class Relaxer:
    def __init__(self, clock: Clock, *, sketchy: bool = False) -> None:
        """A ``sketchy`` one stops at the first master that is nearly right."""
        self._clock, self._sketchy, self._seeking = clock, sketchy, True
        self._exact: Relaxation | None = None

    def relax(self, form: Formulation, start: Start | None = None) -> Relaxation:
        model, gain = form.model, -form.model.unconstrained_bound
        self._seeking, self._exact, self._hard = True, None, False
        self._offers = np.zeros(len(model.routes), dtype=bool)
        now = _resumed(form, start) if start else self._with_no_limits(form)
        nearest = np.full(len(model.tonnes), _WARM if start else _COLD)
        nearest *= 2 if self._sketchy else 1
        a_side = shares_of(300 + 1.5 * len(nearest), model.tonnes, -model.best_handicap, 6)
        enough = 1e-9 + gain * (_PRECISION if len(nearest) < _MANY_MARKETS else _ROUGH)
        for round_ in count():
            farthest = np.minimum(_REACH * nearest, 2.0)
            last, solved = now, self._solve(now, now.pieces(nearest, farthest, a_side), farthest)
            if round_ >= _MOST_ROUNDS:
                self._seeking = False
            if self._hard:
                enough = max(enough, _HARD * gain)
            now = self._grown(solved)
            if self._sketchy and now is solved and solved.loss <= _SKETCH * gain:
                break
            off = np.abs(now.slopes - slope_at(now.rail, model.tonnes))
            off = np.maximum(np.maximum(off, np.abs(now.slopes - last.slopes)), nearest / 2)
            if now is solved:
                exact, optimal = (
                    self._sharpened(solved) if solved.loss < _NEAR * gain else (None, False)
                )
                if exact and optimal and exact.loss <= enough and self._grown(exact) is exact:
                    self._exact = exact
                    return exact
                if solved.loss <= enough or round_ >= _MOST_ROUNDS:
                    break
                if exact and round_ < _MOST_ROUNDS // 3:
                    now, off = replace(solved, duals=exact.duals), np.abs(exact.slopes - now.slopes)
            nearest = np.clip(off / 10, _FINEST, 0.3)
        return now

    def proven_bound(self) -> float:
        """After ``relax``."""
        if self._exact and (bound := bound_by_prices(self._exact.form, self._exact.duals)):
            return bound
        return bound_by_master(self._master, self._solver)

    def _sharpened(self, near: Relaxation) -> tuple[Relaxation | None, bool]:
        """Even where it is not optimal, its prices are a better guess than the master's."""
        master = self._master
        if not (found := exact_answer(master, self._solver, gain_per_train(near.form))):
            return None, False
        values, duals, optimal = found
        return replace(near, x=master.answer(values).clip(0), duals=master.duals(duals)), optimal

    def _with_no_limits(self, form: Formulation) -> Relaxation:
        """A quick first round, which shows the limits that matter."""
        model = form.model
        x, duals = np.zeros(len(form.roles)), np.zeros(len(form.row_keys))
        frugal = np.zeros(len(model.scenario.carriers), dtype=bool)
        now = Relaxation(form, x, duals, None, form.limit_rows, frugal)
        pieces = secants(now.slopes[:, None], model.tonnes)
        solved = self._solve(now, pieces, 0.0)
        if (frugal_now := _with_frugal_losers(solved)) is not solved:
            solved = self._solve(replace(frugal_now, basis=None), pieces, 0.0)
        return self._grown(solved)

    def _solve(self, now: Relaxation, pieces: Pieces, margin: Floats | float) -> Relaxation:
        # No offer leaves: the legs that only it uses would lose their price, and call it back.
        free, offers = now.contenders(margin), np.s_[: len(self._offers)]
        free[offers] = self._offers = self._offers | free[offers]
        master = self._master = Master(now.form, pieces, free, None, now.left_out)
        solver = self._solver = now.solver_of(master, self._clock)
        if not solver.solve(patience=0.3 if self._hard else 1.0):
            raise numerical_trouble()
        self._hard |= solver.hard
        x, duals = master.answer(solver.x).clip(0), master.duals(solver.row_duals())
        return replace(now, x=x, duals=duals, basis=master.basis(solver))

    def _grown(self, now: Relaxation) -> Relaxation:
        """With the limits that it breaks and the through trains that pay; itself if none."""
        form, duals = now.form, now.duals
        left_out = not_needed(form, now.x, now.left_out)
        if _is_vast(form):
            # Seeking the very cheapest trains would take minutes, so only full yards call for more.
            duals = duals.copy()
            duals[form.profit_rows] = 0
        chains = paying_chains(form, duals, 2e-5) if self._seeking else []
        if len(left_out) < len(now.left_out):
            chains += _pairs_against(now, np.setdiff1d(now.left_out, left_out))
            now = _with_frugal_losers(replace(now, left_out=left_out))
        return now.with_chains(chains)


def _pairs_against(now: Relaxation, new_limits: Indexes) -> list[Chain]:
    """Through trains that ease these limits. Added once they pay, they cost many more steps."""
    form = now.form
    entering = np.zeros(len(form.row_keys))
    entering[np.setdiff1d(new_limits, form.profit_rows)] = 1
    running = now.x[form.variables.hauls] > 0
    return form.model.chains.pairs(running & (form.passing.T @ entering > 0), running)


def _with_frugal_losers(now: Relaxation) -> Relaxation:
    """A carrier near a loss runs trains through along its routes; itself if there is none."""
    form = now.form
    if not (len(form.profit_rows) and form.passing_saves.any()):
        return now
    new = (form.program.room(now.x)[form.profit_rows] < _THIN * now.revenue) & ~now.frugal
    if not new.any():
        return now
    ours = new[form.owners[form.variables.hauls]].tolist()
    chains = [chain for chain in form.model.route_chains if ours[chain[0]]]
    return replace(now, frugal=now.frugal | new).with_chains(chains)


def _resumed(form: Formulation, start: Start) -> Relaxation:
    form = form.with_chains(start.chains_in(form))
    model, x = form.model, np.zeros(len(form.roles))
    frugal = np.isin(model.network.carrier_keys, start.frugal)
    now = Relaxation(form, x, start.duals_in(form), start.basis, start.left_out_of(form), frugal)
    best = np.flatnonzero(now.handicaps <= model.best_of(now.handicaps)[model.offer_market])
    markets, first = np.unique(model.offer_market[best], return_index=True)
    x[best[first]] = model.tonnes[markets] * expit(now.slopes[markets])
    return now


def _is_vast(form: Formulation) -> bool:
    return bool(form.model.chains.on_vast_network.any())
