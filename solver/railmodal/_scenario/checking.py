"""Runs a check only when a table that it rests on has changed: every preview is checked first."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .findings import Finding, few_for_each_cell
from .memo import Memo
from .scenario import Scenario

Check = Callable[..., Iterable[Finding]]

_FINDINGS: dict[tuple[object, ...], Memo[list[Finding]]] = defaultdict(Memo)


def checked(scenario: Scenario, tables: Sequence[str], check: Check, *args: Any) -> list[Finding]:
    """``check(scenario, *args)``. It is shown these tables alone, so it cannot rest on another."""
    rows = [getattr(scenario, table) for table in tables]
    headers = tuple([scenario.extra_columns.get(table, ()) for table in tables])

    def work_out() -> list[Finding]:
        shown: dict[str, Any] = dict(zip(tables, rows, strict=True))
        part = Scenario(**shown, extra_columns=dict(zip(tables, headers, strict=True)))
        return few_for_each_cell(check(part, *args))

    return _FINDINGS[check, *args].get(rows, headers, work_out)
