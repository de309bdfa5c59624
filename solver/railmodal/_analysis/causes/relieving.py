"""The cells that hold a limit, and the changes that relieve it."""

from ..._result import Limit, Relief
from ..._scenario import Change, Changes, Key, Scenario, SetCell, SetSetting, rows_by_key

LIMIT_CELLS = {
    "track": ("tracks", "capacity"),
    "slots": ("lines", "slots"),
    "throughput": ("nodes", "throughput_t"),
    "yard": ("nodes", "capacity"),
    "wagons": ("fleet", "available"),
    "locomotives": ("fleet", "available"),
}
"""The table and column that hold each kind of limit."""


def limit_cell(limit: Limit) -> tuple[str, Key, str]:
    """The table, row and column that hold a limit other than ``profit``."""
    table, column = LIMIT_CELLS[limit.kind]
    return table, (limit.carrier, limit.id) if table == "fleet" else (limit.id,), column


def raise_limits(scenario: Scenario, relief: Relief) -> Changes:
    """The changes to ``scenario`` that try out a relief.

    No cell says that one carrier must break even, so that limit is lifted for all of them.
    """
    changes: list[Change] = []
    for limit, raised_to in zip(relief.limits, relief.raised_to, strict=True):
        if limit.kind == "profit":
            changes.append(SetSetting("profitability", False))
            continue
        table, key, column = limit_cell(limit)
        if key in rows_by_key(scenario, table):
            changes.append(SetCell(table, key, column, float(raised_to)))
    return tuple(dict.fromkeys(changes))
