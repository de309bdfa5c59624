"""Outer approximation with wagons and trains still divisible: the lower bound and the prices.

Each round solves a master whose pieces are fine only round the last round's prices, and which
holds only the offers, through trains and limits that those prices have shown to matter.
"""

from dataclasses import replace
from itertools import count

import numpy as np
from scipy.special import expit

from ..._model import (
    Chain,
    Floats,
    Formulation,
    Indexes,
    slope_at,
)
from ..engines import Clock, numerical_trouble
from .master import Master
from .newton import exact_answer
from .operations import not_needed
from .pieces import Pieces, secants, shares_of
from .proof import bound_by_master, bound_by_prices, gain_per_train, paying_chains
from .relaxation import Relaxation
from .start import Start

_MOST_ROUNDS = 30
_MANY_MARKETS = 30_000
_NEAR, _FAR, _SKETCH, _ROUGH, _PRECISION = 1e-2, 5e-4, 5e-5, 1e-5, 1e-8
"""Shares of rail's gain."""
_CROWDED = 200
"""With more limits than this near to full, and much choice of routes, every master is slow."""
_THIN = 0.05
"""A margin, as a share of revenue, that rounding may well use up."""
_COLD, _NEW_OFFERS, _WARM, _FINEST, _REACH = 0.1, 0.03, 0.005, 1e-4, 20
"""The steps from a market's slope to its nearest corners; its farthest are ``_REACH`` times so."""


class Relaxer:
    def __init__(self, clock: Clock, *, sketchy: bool = False, slack: float = _ROUGH) -> None:
        """A ``sketchy`` one stops at the first master that is nearly right.

        Where masters are slow, it may miss this ``slack`` share of rail's gain.
        """
        self._clock, self._sketchy, self._slack, self._seeking = clock, sketchy, slack, True
        self.hard = False
        """The last relaxation had slow masters."""
        self._exact: Relaxation | None = None

    def relax(self, form: Formulation, start: Start | None = None) -> Relaxation:
        model, gain = form.model, -form.model.unconstrained_bound
        self._seeking, self._exact, self.hard = True, None, False
        self._offers = np.zeros(len(model.routes), dtype=bool)
        now = _resumed(form, start) if start else self._with_no_limits(form)
        nearest = np.full(len(model.tonnes), _COLD)
        if start:
            nearest[:] = _WARM if now.priced is None else _NEW_OFFERS
        nearest *= 2 if self._sketchy else 1
        a_side = shares_of(300 + 1.5 * len(nearest), model.tonnes, -model.best_handicap, 6)
        enough = 1e-9 + gain * (_PRECISION if len(nearest) < _MANY_MARKETS else _ROUGH)
        far = not start or now.priced is not None
        for round_ in count():
            farthest = np.minimum(_REACH * nearest, 2.0)
            patience = 0.05 if far and _is_crowded(now) else 0.3 if self.hard else 1.0
            pieces = now.pieces(nearest, farthest, a_side)
            last, solved = now, self._solve(now, pieces, farthest, patience)
            far = solved.loss > _FAR * gain
            if round_ >= _MOST_ROUNDS:
                self._seeking = False
            if self.hard:
                enough = max(enough, -self._slack * model.objective(solved.x))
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
        if len(master.form.model.tonnes) >= _MANY_MARKETS:  # It would take longer than a master.
            return None, False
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

    def _solve(
        self, now: Relaxation, pieces: Pieces, margin: Floats | float, patience: float = 1.0
    ) -> Relaxation:
        # No offer leaves: the legs that only it uses would lose their price, and call it back.
        free, offers = now.contenders(margin), np.s_[: len(self._offers)]
        free[offers] = self._offers = self._offers | free[offers]
        master = self._master = Master(now.form, pieces, free, None, now.left_out)
        solver = self._solver = now.solver_of(master, self._clock)
        if not solver.solve(patience):
            raise numerical_trouble()
        self.hard |= solver.hard
        x, duals = master.answer(solver.x).clip(0), master.duals(solver.row_duals())
        return replace(now, x=x, duals=duals, basis=master.basis(solver), priced=None)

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
            if _is_crowded(now):
                tracks = [limit.row for limit in form.limits if limit.kind == "track"]
                now = replace(now, left_out=np.setdiff1d(left_out, tracks))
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
    if not (priced := np.isin(model.offer_keys, start.offers)).all():
        now = replace(now, priced=priced)
    best = np.flatnonzero(now.handicaps == now.best[model.offer_market])
    markets, first = np.unique(model.offer_market[best], return_index=True)
    x[best[first]] = model.tonnes[markets] * expit(now.slopes[markets])
    return now


def _is_crowded(now: Relaxation) -> bool:
    form = now.form
    limits = len(form.limit_rows) - len(now.left_out)
    return limits > _CROWDED and len(form.model.routes) > 1.3 * len(form.model.tonnes)


def _is_vast(form: Formulation) -> bool:
    return bool(form.model.chains.on_vast_network.any())
