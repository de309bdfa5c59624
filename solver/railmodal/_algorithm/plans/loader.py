"""Puts a wagon load on a route, or takes one off, within all limits."""

import math

import numpy as np
from scipy.special import expit

from ..._model import Floats, Formulation, Role, least
from .slack import TOLERANCE, Slack

LEAST_T = 1e-6


class Loader:
    """Meets a broken row of the operations with more of a column that eases it, and so on."""

    def __init__(self, form: Formulation, x: Floats, handicaps: Floats | None = None) -> None:
        """``handicaps`` are the offers', with the relaxation's prices."""
        model, own, network = form.model, form.variables, form.model.network
        self.slack, self._form = Slack(form, x), form
        self._operation_rows = form.operation_rows
        self._profit_rows = set(form.profit_rows.tolist())
        by_carrier = np.append(form.profit_rows, np.full(len(network.carrier_keys), -1))
        self._profit_row: list[int] = by_carrier[model.offer_owner].tolist()
        tonnes = model.tonnes[model.offer_market]
        self._market: list[int] = model.offer_market.tolist()
        self._first: list[int] = np.searchsorted(
            model.offer_market, np.arange(len(model.tonnes) + 1)
        ).tolist()
        self._tonnes: list[float] = tonnes.tolist()
        self._handicap: list[float] = model.handicap.tolist()
        self._logit: list[float] = (tonnes * expit(-model.handicap)).tolist()
        prices = np.zeros(len(tonnes)) if handicaps is None else handicaps - model.handicap
        self._price: list[float] = prices.tolist()
        load_t = least(own.load_cargo, own.load_t, len(own.cargo_leg))[own.step_cargo]
        self._wagon_t: list[float] = least(model.step_offer, load_t, len(tonnes)).tolist()
        self._easing: dict[int, list[int]] = {}
        # A wagon has to come back, and a train counts in its leg's total.
        back = own.wagons[own.stock_back]
        self._partner = dict(zip(own.wagons.tolist(), back.tolist(), strict=True))
        total_of = dict(zip(own.mixed_legs.tolist(), own.trains.tolist(), strict=True))
        hauls = zip(own.hauls.tolist(), network.haul_leg.tolist(), strict=True)
        self._partner |= {haul: total_of[leg] for haul, leg in hauls if leg in total_of}
        self._hauls = set(own.hauls.tolist())

    def wanted(self, offer: int) -> float:
        """The further tonnes that shippers would send by it."""
        return self._logit[offer] - self._by_rail(offer)

    def loss(self, offer: int) -> float:
        """Of its next wagon, at the relaxation's prices, for each tonne that the wagon can hold."""
        more = max(0.0, min(self._wagon_t[offer], self.wanted(offer)))
        middle = self._by_rail(offer) + more / 2
        slope = math.log((middle + 1e-9) / (max(0.0, self._tonnes[offer] - middle) + 1e-9))
        return (self._handicap[offer] + slope) * more / self._wagon_t[offer] + self._price[offer]

    def change(self, offer: int, added: float) -> float:
        """In the objective, through these tonnes that have just been added to it."""
        total, now = self._tonnes[offer], self._by_rail(offer)
        after, before = (
            sum(part * math.log(part / total) for part in (rail, total - rail) if part > 0)
            for rail in (now, now - added)
        )
        return self._handicap[offer] * added + after - before

    def profit(self, offer: int) -> float:
        """Its carrier's, where that must break even."""
        return self.slack.room[row] if (row := self._profit_row[offer]) >= 0 else 0.0

    def load(self, offer: int, new_trains: bool) -> float:
        """The tonnes added: at most a wagon load."""
        if (tonnes := self.wanted(offer)) <= LEAST_T:
            return 0.0
        slack, mark, worst = self.slack, self.slack.mark, min(0.0, self.profit(offer))
        for row, amount in slack.entries(offer):
            if amount > 0 and row not in self._profit_rows:
                if slack.room[row] <= LEAST_T and not self._ease(row, new_trains):
                    break
                tonnes = min(tonnes, slack.room[row] / amount)
        else:
            slack.add(offer, tonnes)
            if tonnes > 0 and self.profit(offer) >= worst:
                return tonnes
        slack.undo_to(mark)
        return 0.0

    def unload(self, offer: int) -> float:
        """The tonnes in its last wagon. The wagon goes too, if it then runs empty both ways."""
        slack, wagon_t = self.slack, self._wagon_t[offer]
        tonnes = slack.x[offer] - max(0, math.ceil(slack.x[offer] / wagon_t - 1e-9) - 1) * wagon_t
        slack.add(offer, -tonnes)
        for row, _ in slack.entries(offer):
            self._release(row)
        return tonnes

    def _by_rail(self, offer: int) -> float:
        market = self._market[offer]
        return sum(self.slack.x[self._first[market] : self._first[market + 1]])

    def _release(self, row: int) -> None:
        """Take out a wagon that this row no longer needs, and then what that wagon needed."""
        slack = self.slack
        for column in self._columns_easing(row) if row < self._operation_rows else ():
            columns = (column, self._partner[column]) if column in self._partner else (column,)
            spare = all(slack.x[each] >= 1 and slack.most(each, -1) >= 1 for each in columns)
            if spare and column not in self._hauls:
                for each in columns:
                    slack.add(each, -1)
                for other, amount in slack.entries(column):
                    if amount == 1:
                        self._release(other)
                return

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
