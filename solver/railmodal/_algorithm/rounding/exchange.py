"""Fills the last room in scarce trains, by exchanging a few wagon loads for others at random."""

import random
from collections import defaultdict

import numpy as np

from ..._model import Floats, Formulation, least
from ..bound import Relaxation
from ..engines import Clock
from ..plans import LEAST_T, Loader

_PRICED, _NEAR_BEST = 1e-3, 0.05
_TRIES_AN_OFFER, _MOST_TRIES = 6, 700
_RIVALS = 8
_NOISE = 0.1


def exchanged(relaxation: Relaxation, form: Formulation, x: Floats, clock: Clock) -> Floats:
    """It draws from a fixed seed, so a run can be repeated."""
    groups = _rivals(relaxation, x)
    loader, draw = Loader(form, x, relaxation.handicaps), random.Random(0)
    slack, offers = loader.slack, sum(map(len, groups))
    for _ in range(min(_MOST_TRIES, _TRIES_AN_OFFER * offers)):
        clock.check()
        (group,) = draw.choices(groups, [len(group) for group in groups])
        rivals = draw.sample(group, min(len(group), _RIVALS))
        mark, worst, change = slack.mark, min(0.0, loader.profit(rivals[0])), 0.0
        for offer in [offer for offer in rivals if slack.x[offer] > LEAST_T][: draw.randint(1, 3)]:
            change += loader.change(offer, -loader.unload(offer))
        for offer in sorted(rivals, key=lambda offer: loader.loss(offer) + draw.gauss(0, _NOISE)):
            for _ in range(draw.randint(1, 2)):
                if not (tonnes := loader.load(offer, new_trains=True)):
                    break
                change += loader.change(offer, tonnes)
        if change > -1e-9 or loader.profit(rivals[0]) < worst:
            slack.undo_to(mark)
    return np.array(slack.x)


def _rivals(relaxation: Relaxation, x: Floats) -> list[list[int]]:
    """The offers that pay for room, by the line on which a train is dearest."""
    totals, model, handicaps = relaxation.form, relaxation.form.model, relaxation.handicaps
    legs, hauls = len(model.network.legs), totals.variables.hauls
    price = totals.program.matrix[:, hauls].minimum(0).T @ relaxation.duals
    by_line = -least(model.network.haul_leg // 2, -price, legs // 2)[model.step_leg // 2]
    order = np.lexsort((-by_line, model.step_offer))
    line = model.step_leg[order[model.first_step[:-1]]] // 2
    dear = by_line[order[model.first_step[:-1]]] > 0
    near = handicaps <= model.best_of(handicaps)[model.offer_market] + _NEAR_BEST
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    for offer in np.flatnonzero(near | (x[: len(near)] > 0)).tolist():
        if dear[offer] or abs(handicaps[offer] - model.handicap[offer]) > _PRICED:
            groups[model.offer_owner[offer], line[offer] if dear[offer] else -1].append(offer)
    return list(groups.values())
