"""The appraisal of any set of a project's measures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from .._investment import Appraisal, Benefit
from .._project import Project
from .._scenario import InputError, errors_among, validate
from .curves import Curve, appraisal_of, sample
from .measures import Catalogue, Measure, members
from .money import money_faults
from .notes import notes_on, notes_on_rules
from .period import Period
from .previews import Previews

_TOLERANCE = 0.01
"""It bounds the error at a kink, and is about three times that on a smooth curve."""
_TOLERANCE_OF_BREAK_EVEN = 0.1
_FEW_ROWS = 30
"""With no more demand rows than this, a preview is so quick that every year is solved."""
_LESS_DEMAND, _MORE_DEMAND = (0.75, 0.4, 0.02), (1.4, 2.0, 3.0)


class Study:
    """Raises ``InputError`` for whatever would make an appraisal wrong."""

    def __init__(
        self, project: Project, measures: Sequence[Measure], should_stop: Callable[[], bool]
    ) -> None:
        self.base = base = project.base
        if faults := errors_among(validate(base)) or list(money_faults(base)):
            raise InputError(faults)
        self.period = Period(base)
        self.catalogue = Catalogue(project, measures, self.period)
        for measure in measures:
            if faults := errors_among(validate(measure.scenario)):
                where = f"“{measure.name}”"
                raise InputError(replace(f, table=f"{where}, {f.table}") for f in faults)
        self.previews = Previews(base, self.catalogue, self.period, should_stop)
        self.every_year = len(base.demand) <= _FEW_ROWS
        self._appraisals: dict[int, Appraisal] = {}

    def stages(self, chosen: int) -> Iterator[tuple[int, list[int]]]:
        """Each set that is open for a time, with its years."""
        opens = {1 << i: self.catalogue.investments[i].opens or 0 for i in members(chosen)}

        def open_in(year: int) -> int:
            return sum(bit for bit, first in opens.items() if first <= year)

        return ((key, list(years)) for key, years in groupby(self.period.years, open_in) if key)

    def appraisal(self, chosen: int) -> Appraisal:
        if chosen not in self._appraisals:
            tolerance = 0.0 if self.every_year else _TOLERANCE
            self._appraisals[chosen] = self._sampled(chosen, 1.0, tolerance)
        return self._appraisals[chosen]

    def from_curves(self, chosen: int, curve_of: Callable[[int, list[int]], Curve]) -> Appraisal:
        """``curve_of`` gets each stage."""
        curves: dict[int, Curve] = {}
        for opened, years in self.stages(chosen):
            curves |= dict.fromkeys(years, curve_of(opened, years))
        investments = (self.catalogue.investments[index] for index in members(chosen))
        built = dict(zip(self.catalogue.names(chosen), investments, strict=True))
        return appraisal_of(self.base, self.period, built, curves)

    def with_notes(self, appraisal: Appraisal) -> Appraisal:
        both = set(appraisal.names)
        shared = (str(o) for o in self.catalogue.overlaps if {o.one, o.other} <= both)
        rules = notes_on_rules(m for m in self.catalogue.measures if m.name in both)
        return replace(appraisal, notes=(*rules, *notes_on(self.base, appraisal), *shared))

    def with_break_even(self, chosen: int, appraisal: Appraisal) -> Appraisal:
        """Looks among less demand for a measure that pays, and among more for one that does not."""

        def value(factor: float) -> float:
            return self._sampled(chosen, factor, _TOLERANCE_OF_BREAK_EVEN).npv

        if appraisal.bcr is None:
            return appraisal
        near, at_near = 1.0, appraisal.npv
        for far in _LESS_DEMAND if at_near > 0 else _MORE_DEMAND:
            if ((at_far := value(far)) > 0) != (at_near > 0):
                root = _root(value, (near, at_near), (far, at_far))
                return replace(appraisal, break_even_demand=root)
            near, at_near = far, at_far
        return replace(appraisal, demand_tried=near)

    def _sampled(self, chosen: int, demand: float, tolerance: float) -> Appraisal:
        def curve_of(opened: int, years: list[int]) -> Curve:
            def solve(level: int) -> Benefit:
                factors = tuple(demand * factor for factor in self.period.factors[level])
                return self.previews.benefit(opened, factors)

            return sample(self.period, years, solve, tolerance)

        return self.from_curves(chosen, curve_of)


def _root(
    value: Callable[[float], float], one: tuple[float, float], other: tuple[float, float]
) -> float:
    """False position, in its Illinois form, to a few tenths of a per cent of demand."""
    (a, at_a), (b, at_b) = one, other
    for step in range(10):
        guess = b - at_b * (b - a) / (at_b - at_a)
        if step and abs(guess - b) < 0.003:
            break
        at_guess = value(guess)
        a, at_a = (a, at_a / 2) if (at_guess > 0) == (at_b > 0) else (b, at_b)
        b, at_b = guess, at_guess
    return guess
