"""An investment's payments by year, and the internal rate of return."""

from collections.abc import Sequence

from .costs import Investment

_LOWEST_RATE, _HIGHEST_RATE = -0.95, 1e4
_STEP = 1.005
"""Of 1 + rate, in the search for a change of sign."""


def outlay(investment: Investment, year: int, last_year: int) -> float:
    """The cost and its renewals, below 0, and in the last year what is left of it."""
    assert investment.opens is not None
    served, life = year + 1 - investment.opens, investment.life
    if served < 0:
        return 0.0
    if year == last_year:
        return investment.cost * (-served % life) / life
    return 0.0 if served % life else -investment.cost


def upkeep(investment: Investment, year: int) -> float:
    """Below 0."""
    assert investment.opens is not None
    return -investment.upkeep + 0.0 if year >= investment.opens else 0.0


def rate_of_return(flows: Sequence[float], rate: float) -> float | None:
    """Where the value of yearly flows falls through 0, going from ``rate`` towards it.

    Renewals can give several roots; this is the one that bears on the decision.
    """

    def gains(growth: float) -> bool:
        total = 0.0
        for flow in reversed(flows):
            total = flow + total / growth
        return total > 0

    if not min(flows, default=0) < 0 < max(flows, default=0):
        return None
    near = far = 1 + rate
    upwards = gains(near)
    while gains(far) == upwards:
        near, far = far, far * _STEP if upwards else far / _STEP
        if not _LOWEST_RATE < far - 1 < _HIGHEST_RATE:
            return None
    for _ in range(50):
        middle = (near + far) / 2
        near, far = (middle, far) if gains(middle) == upwards else (near, middle)
    return near - 1
