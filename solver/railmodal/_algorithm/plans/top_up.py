"""One more wagon wherever shippers want it and the limits have room, the most wanted first.

This is what makes a plan that was rounded down good. With no limit in the way it ends on the logit.
"""

import heapq

import numpy as np
from scipy.special import expit

from ..._model import Floats, Formulation
from ..engines import Clock
from .loader import LEAST_T, Loader

_MOST_WAGONS = 64
"""For one offer. A plan that is further off than this needs a master."""


def topped_up(
    form: Formulation, x: Floats, clock: Clock, handicaps: Floats | None = None
) -> Floats:
    """``handicaps`` with the relaxation's prices put the wagons where they are worth most."""
    model = form.model
    short = (model.tonnes * expit(-model.best_handicap) - model.rail_tonnes(x))[model.offer_market]
    if not (waiting := np.flatnonzero(short > LEAST_T).tolist()):
        return x
    loader, added = Loader(form, x, handicaps), [0] * len(short)
    for new_trains in (False, True):
        queue = [(loader.loss(offer), offer) for offer in waiting if loader.wanted(offer) > LEAST_T]
        waiting = []
        heapq.heapify(queue)
        while queue:
            clock.check()
            offer = heapq.heappop(queue)[1]
            if not loader.load(offer, new_trains):
                waiting.append(offer)
            elif loader.wanted(offer) > LEAST_T and added[offer] < _MOST_WAGONS:
                added[offer] += 1
                heapq.heappush(queue, (loader.loss(offer), offer))
    return np.array(loader.slack.x)
