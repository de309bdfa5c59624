"""The two-terminals scenario with a cell changed here and there.

By hand: a train takes 20 wagons of 50 t and 10 hours, and costs 5,300 each way with its yards. A
wagon costs 6,000 a year and runs 5,000 hours. Shippers choose rail for 100,000 ÷ (1 + e) tonnes.
"""

import math
from dataclasses import replace

import cases

LOGIT_T = 100_000 / (1 + math.e)


def changed(scenario=None, **tables):
    """``tracks={"capacity": 4}`` sets that cell in every row; ``flat=`` and ``loco=``, in fleet."""
    scenario = scenario or cases.scenario("two-terminals")
    for name, cells in tables.items():
        if name == "settings":
            scenario = scenario.with_settings(**cells)
        elif name in ("flat", "loco"):
            fleet = [
                replace(row, **cells) if row.vehicle == name else row for row in scenario.fleet
            ]
            scenario = scenario.with_rows("fleet", fleet)
        else:
            scenario = scenario.with_rows(name, [replace(r, **cells) for r in scenario.rows(name)])
    return scenario


def priced(price):
    """The road's price moves with it, so that shippers choose as before."""
    return changed(routes={"price": price}, demand={"road_price": price + 10})
