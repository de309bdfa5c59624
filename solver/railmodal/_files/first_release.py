"""Tables have no version, so those of the first release may use a newer name for something else.

Where a scenario uses neither zones nor automatic services, and a column, setting or sheet cannot be
what its name now means, it stays the user's own and the answer stays what it was.
"""

from collections.abc import Callable, Iterator

from .._scenario import TABLES, Column, Finding, Settings, did_you_mean
from .cells import CellError, cell_text, fold, parse_cell
from .format_1 import OWN
from .headers import SETTINGS, match_headers, table_columns
from .layout import Block

_NEW_TABLES = ("zones", "access", "growth", "carbon_values")
# The other new names say too clearly what they hold: a value that does not fit them is a fault.
_EVERYDAY_SETTINGS = ("services", "year", "appraisal_years", "discount_rate", "carbon_value")


def keep_own_names(blocks: dict[str, Block]) -> list[Finding]:
    """Changes the blocks, by table, in place, and says what it did."""
    tables = _Tables(blocks)
    if tables.are_newer():
        return []
    return [*tables.leave_out_own_tables(), *tables.rename_columns(), *tables.rename_settings()]


class _Tables:
    def __init__(self, blocks: dict[str, Block]) -> None:
        self._blocks = blocks
        self._nodes = set(self._cells("nodes", "id"))

    def are_newer(self) -> bool:
        pairs = zip(self._cells(SETTINGS, "key"), self._cells(SETTINGS, "value"), strict=False)
        zones = set(self._cells("zones", "id")) - self._nodes
        places = (*self._cells("demand", "origin"), *self._cells("demand", "destination"))
        automatic = any(
            (fold(key), fold(value)) == ("services", "automatic") for key, value in pairs
        )
        return automatic or not zones.isdisjoint(places) or not self._nodes

    def leave_out_own_tables(self) -> Iterator[Finding]:
        for table in _NEW_TABLES:
            if table not in self._blocks or not self._blocks[table].headers:
                continue
            required = (column.name for column in TABLES[table].columns if column.required)
            lacking = next((name for name in required if self._place(table, name) is None), "")
            shared = self._nodes.intersection(self._cells(table, "id"))
            if lacking or shared:
                del self._blocks[table]
                why = (
                    f"has no column '{lacking}'" if lacking else f"repeats the node '{min(shared)}'"
                )
                cause = f"it {why}, so it was taken for a table of your own, and was not read"
                remedy = f"If it is meant to be the {table} table, correct it."
                yield Finding(severity="warning", table=table, cause=cause, remedy=remedy)

    def rename_columns(self) -> Iterator[Finding]:
        lines, origins = set(self._cells("lines", "id")), self._cells("routes", "origin")

        def names_nodes(_: int, text: str) -> bool:
            items = text.replace(",", ";").split(";")
            return text in self._nodes or self._nodes.issuperset(
                filter(None, map(str.strip, items))
            )

        meanings: dict[tuple[str, str], tuple[str, Callable[[int, str], bool]]] = {
            ("carriers", "terminals"): ("ids of nodes", names_nodes),
            ("lines", "slots_of"): ("ids of lines", lambda _, text: text in lines),
            ("routes", "start"): (
                "each route's origin",
                lambda n, text: [text] == origins[n : n + 1],
            ),
        }
        for (table, name), (meaning, fits) in meanings.items():
            cells = enumerate(self._cells(table, name))
            if (place := self._place(table, name)) is None or all(fits(*c) for c in cells if c[1]):
                continue
            header = self._blocks[table].headers[place]
            self._blocks[table].headers[place] += OWN
            self._add_to("coefficients", "attribute", lambda _, text, own=header: text == own)
            yield _kept_as_own(table, header, f"it does not hold {meaning}")

    def rename_settings(self) -> Iterator[Finding]:
        named = {fold(name): Settings.column(name) for name in _EVERYDAY_SETTINGS}
        keys, values = self._cells(SETTINGS, "key"), self._cells(SETTINGS, "value")
        own = {
            row: _kept_as_own(SETTINGS, key, f"'{value}' is no value for this setting")
            for row, (key, value) in enumerate(zip(keys, values, strict=False))
            if (column := named.get(fold(key))) and not _may_mean(column, value)
        }
        self._add_to(SETTINGS, "key", lambda row, _: row in own)
        yield from own.values()

    def _add_to(self, table: str, name: str, is_own: Callable[..., bool]) -> None:
        if (place := self._place(table, name)) is not None:
            for row, (_, cells) in enumerate(self._blocks[table].rows):
                if is_own(row, text := cell_text(cells[place])):
                    cells[place] = text + OWN

    def _place(self, table: str, name: str) -> int | None:
        headers = self._blocks[table].headers if table in self._blocks else []
        matched = match_headers(table_columns(table), headers, converting=True)
        return next((place for place, column in matched.items() if column.name == name), None)

    def _cells(self, table: str, name: str) -> list[str]:
        place = self._place(table, name)
        return [] if place is None else list(map(cell_text, self._blocks[table].cells(place)))


def _may_mean(column: Column, text: str) -> bool:
    """A slip of the keys does, so that it is reported as one."""
    if column.choices:
        begun = any(choice.startswith(fold(text)) for choice in column.choices)
        return begun or bool(did_you_mean(fold(text), list(column.choices)))
    for mark in (".", ","):
        try:
            if not column.fault(parse_cell(column, text, mark)):
                return True
        except CellError:
            continue
    return False


def _kept_as_own(table: str, name: str, why: str) -> Finding:
    return Finding(
        severity="warning",
        table=table,
        column=name,
        cause=f"{why}, so it was kept as '{name}{OWN}' and has no effect",
        remedy=f"If it is meant to be RailModal's '{name}', correct it.",
    )
