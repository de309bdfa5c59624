"""The limits that bind, by what they cost shippers."""

from collections import defaultdict

from ..._result import Limit
from .analysis import Analysis


def binding_limits(analysis: Analysis) -> list[str]:
    """Their names, by price × use: what a per cent more of each is worth."""
    worth = defaultdict[Limit, float](float)
    revenue = {carrier.id: carrier.revenue for carrier in analysis.result.carriers}
    for found in analysis.result.prices:
        use = analysis.uses.get(found.limit)
        worth[found.limit] += found.price * (use.used if use else revenue.get(found.limit.id, 0))
    return [analysis.names.limit(limit) for limit in sorted(worth, key=lambda x: -worth[x])]
