"""Which carriers break even, and which carry only their idle share: that is never divisible."""

from dataclasses import replace

import numpy as np

from ..._model import Floats
from .relaxation import Relaxation
from .relaxer import Relaxer


def with_idle_carriers_chosen(relaxation: Relaxation, relaxer: Relaxer) -> Relaxation:
    """All break even at first. One that this holds back idles instead, if shippers gain by it."""
    form, columns = relaxation.form, relaxation.form.variables.breaks_even
    if not len(columns):
        return relaxation

    def relaxed_with(breaks_even: Floats, near: Relaxation) -> Relaxation:
        lower, upper = form.program.lower.copy(), form.program.upper.copy()
        lower[columns] = upper[columns] = breaks_even
        chosen = replace(form, program=replace(form.program, lower=lower, upper=upper))
        return relaxer.relax(chosen, near.start)

    best = relaxed_with(np.ones(len(columns)), relaxation)
    for carrier in np.flatnonzero(best.duals[form.profit_rows] < 0):
        other = relaxed_with(np.round(best.x[columns]) * (np.arange(len(columns)) != carrier), best)
        best = min(best, other, key=lambda found: form.model.objective(found.x))
    return best
