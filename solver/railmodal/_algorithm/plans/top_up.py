"""One more wagon wherever shippers want it and the limits have room, the most wanted first.

This is what makes a plan that was rounded down good. With no limit in the way it ends on the logit.
"""

import heapq
import math

import numpy as np
from scipy.special import expit

from ..._model import Floats, Formulation, Role, least
from ..engines import Clock
from .slack import TOLERANCE, Slack

_LEAST_T = 1e-6
_MOST_WAGONS = 64
"""For one offer. A plan that is further off than this needs a master."""


def topped_up(
    form: Formulation, x: Floats, clock: Clock, handicaps: Floats | None = None
) -> Floats:
    """``handicaps`` with the relaxation's prices put the wagons where they are worth most."""
    model, own = form.model, form.variables
    tonnes = model.tonnes[model.offer_market]
    logit, rail = tonnes * expit(-model.handicap), model.rail_tonnes(x)
    waiting = np.flatnonzero(logit - rail[model.offer_market] > _LEAST_T).tolist()
    if not waiting:
        return x
    load_t = least(own.load_cargo, own.load_t, len(own.cargo_leg))[own.step_cargo]
    wagon_t = least(model.step_offer, load_t, len(logit)).tolist()
    price = (np.zeros(len(logit)) if handicaps is None else handicaps - model.handicap).tolist()
    market, handicap, by_rail = model.offer_market.tolist(), model.handicap.tolist(), rail.tolist()
    wanted, total = logit.tolist(), tonnes.tolist()

    def loss(offer: int) -> float:
        """Of the next wagon, for each tonne that it could hold."""
        carried = by_rail[market[offer]]
        more = max(0.0, min(wagon_t[offer], wanted[offer] - carried))
        middle = carried + more / 2
        slope = math.log((middle + 1e-9) / (max(0.0, total[offer] - middle) + 1e-9))
        return (handicap[offer] + slope) * more / wagon_t[offer] + price[offer]

    loader, added = _Loader(form, x), [0] * len(wanted)
    for new_trains in (False, True):
        queue, waiting = [(loss(offer), offer) for offer in waiting], []
        heapq.heapify(queue)
        while queue:
            clock.check()
            offer = heapq.heappop(queue)[1]
            short = wanted[offer] - by_rail[market[offer]]
            if short <= _LEAST_T or added[offer] == _MOST_WAGONS:
                continue
            if more := loader.load(offer, short, new_trains):
                by_rail[market[offer]] += more
                added[offer] += 1
                if short - more > _LEAST_T:
                    heapq.heappush(queue, (loss(offer), offer))
            else:
                waiting.append(offer)
    return np.array(loader.slack.x)


class _Loader:
    """Meets a broken row of the operations with more of a column that eases it, and so on."""

    def __init__(self, form: Formulation, x: Floats) -> None:
        own, network = form.variables, form.model.network
        self.slack, self._form = Slack(form, x), form
        self._operation_rows = form.operation_rows
        self._profit_rows = set(form.profit_rows.tolist())
        self._profit_row_of = (
            form.profit_rows[form.model.offer_owner].tolist() if len(form.profit_rows) else None
        )
        self._easing: dict[int, list[int]] = {}
        # A wagon has to come back, and a train counts in its leg's total.
        back = own.wagons[own.stock_back]
        self._partner = dict(zip(own.wagons.tolist(), back.tolist(), strict=True))
        total_of = dict(zip(own.mixed_legs.tolist(), own.trains.tolist(), strict=True))
        hauls = zip(own.hauls.tolist(), network.haul_leg.tolist(), strict=True)
        self._partner |= {haul: total_of[leg] for haul, leg in hauls if leg in total_of}
        self._hauls = set(own.hauls.tolist())

    def load(self, offer: int, wanted: float, new_trains: bool) -> float:
        """The tonnes added: at most a wagon load."""
        slack, mark = self.slack, self.slack.mark
        room, profit = slack.room, self._profit_row_of and self._profit_row_of[offer]
        worst = min(0.0, room[profit]) if profit else 0.0
        for row, amount in slack.entries(offer):
            if row == profit or amount <= 0:
                continue
            if room[row] <= _LEAST_T and not self._ease(row, new_trains):
                break
            wanted = min(wanted, room[row] / amount)
        else:
            slack.add(offer, wanted)
            if wanted > 0 and (not profit or room[profit] >= worst):
                return wanted
        slack.undo_to(mark)
        return 0.0

    def _ease(self, row: int, new_trains: bool) -> bool:
        if row >= self._operation_rows:
            return False
        slack, mark = self.slack, self.slack.mark
        for column in self._columns_easing(row):
            if new_trains or column not in self._hauls:
                if self._provide(column, new_trains):
                    return True
                slack.undo_to(mark)
        return False

    def _provide(self, column: int, new_trains: bool) -> bool:
        slack, room = self.slack, self.slack.room
        columns = (column, self._partner[column]) if column in self._partner else (column,)
        for each in columns:
            slack.add(each, 1)
        for each in columns:
            for row, amount in slack.entries(each):
                while room[row] < -TOLERANCE and amount > 0 and row not in self._profit_rows:
                    if not self._ease(row, new_trains):
                        return False
        return True

    def _columns_easing(self, row: int) -> list[int]:
        """The cheapest train first, and the wagon that holds most."""
        if row not in self._easing:
            form, matrix = self._form, self._form.program.by_row
            own = slice(matrix.indptr[row], matrix.indptr[row + 1])
            eases = matrix.data[own] < 0
            columns, amounts = matrix.indices[own][eases], matrix.data[own][eases]
            if len(columns) > 1:
                trains = form.roles[columns[0]] == Role.HAULS
                columns = columns[np.argsort(form.effort[columns] if trains else amounts)]
            self._easing[row] = columns.tolist()
        return self._easing[row]
