"""A base and its variant in one year, as each draw makes them."""

from collections.abc import Callable, Sequence

import numpy as np

from .._analysis.estimation import Numbers
from .._result import Result, Stopped
from .._scenario import Scenario, in_year
from .._services import served_by
from .._solve import Previewer
from .guide import Guide, Recalibration, is_calibrated, with_added_pivots
from .inputs import (
    GROWTH,
    Draw,
    uncertain_coefficients,
    with_drawn_coefficients,
    with_further_growth,
)
from .outcome import Question

_OVERHEAD = 200
"""What a preview of nothing costs, counted in routes."""


class World:
    def __init__(
        self,
        question: Question,
        first: int,
        year: int,
        should_stop: Callable[[], bool],
        central: Sequence[Result] = (),
    ) -> None:
        """``first`` is the base year, and ``central`` the stated scenarios' previews, if known.

        Raises ``InputError`` and ``Stopped``.
        """
        self._growth, self._first, self._year = question.doubts.growth, first, year
        self._should_stop = should_stop
        self._stated = [question.base, *filter(None, [question.variant])]
        self._previewers = [Previewer() for _ in self._stated]
        self.central = list(central) or self.previews(self._stated, year)
        self._guides = [Guide(preview) for preview in self.central]
        self._recalibration = Recalibration(self._guides[0], is_calibrated(question.base))
        self.work = sum(len(served_by(preview).routes) + _OVERHEAD for preview in self.central)
        """Of one draw, counted in routes."""

    def coefficients_that_matter(self) -> dict[str, str]:
        """Names by key. Calibrating takes back all that a constant does, for one."""

        def matters(key: str) -> bool:
            draw = {key: 1.0}
            moved = (g.shifts(draw) + self._recalibration.pivots(draw, g) for g in self._guides)
            return any(
                np.abs(own[guide.has_route & (guide.tonnes > 0)]).max(initial=0) > 1e-9
                for guide, own in zip(self._guides, moved, strict=True)
            )

        names = uncertain_coefficients(*self._stated)
        return {key: name for key, name in names.items() if matters(key)}

    def growth_in(self, draw: Draw, year: int) -> float:
        """Demand against what is stated for that year."""
        return (1 + self._growth * draw.get(GROWTH, 0.0)) ** max(year - self._first, 0)

    def guess(self, draw: Draw) -> Numbers:
        """Rail tonnes and their worth to shippers, for each scenario, at the stated demand."""
        if self._should_stop():
            raise Stopped
        return np.array([g.answer(draw, self._recalibration.pivots(draw, g)) for g in self._guides])

    def scenarios(self, draw: Draw, last: int) -> list[Scenario]:
        """With the drawn growth up to the year ``last``."""
        rate = self._growth * draw.get(GROWTH, 0.0)
        return [
            with_added_pivots(
                with_drawn_coefficients(with_further_growth(stated, rate, self._first, last), draw),
                self._recalibration.pivots(draw, guide),
            )
            for stated, guide in zip(self._stated, self._guides, strict=True)
        ]

    def solve(self, draw: Draw) -> list[Result]:
        return self.previews(self.scenarios(draw, self._year), self._year)

    def previews(self, scenarios: list[Scenario], year: int) -> list[Result]:
        pairs = zip(self._previewers, scenarios, strict=True)
        return [quick(in_year(one, year), self._should_stop) for quick, one in pairs]
