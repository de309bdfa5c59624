"""Gives accepted proposals their ids."""

from collections.abc import Collection, Sequence

from ..edits import add_blank_rows, add_rows
from ..rows import Record
from ..scenario import Scenario


def add_numbered(
    scenario: Scenario, table: str, rows: Sequence[Record], taken: Collection[str]
) -> Scenario:
    blanks = add_blank_rows(scenario, table, len(rows), taken).rows(table)
    pairs = zip(rows, blanks[len(scenario.rows(table)) :], strict=True)
    return add_rows(scenario, table, [row.with_cell("id", blank.id) for row, blank in pairs])
