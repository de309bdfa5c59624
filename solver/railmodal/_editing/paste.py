"""Blocks of cells as spreadsheets put them on the clipboard, and where a pasted one lands."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count, cycle, islice

from .._files import (
    AmbiguousNumber,
    CellError,
    Mark,
    cell_text,
    conversion,
    decimal_mark,
    fold,
    guarded,
    match_headers,
    most_rows,
    parse_number,
    scaled,
)
from .._scenario import TABLES, Cell, Column, Kind, Scenario
from .entry import Entry, Refusal, read_cells
from .further_columns import editable_columns, further_column, header_fault

Block = list[list[str]]

# Excel leaves a cell such as "Big" Terminal unquoted, which a CSV reader would take apart.
_CELL = re.compile(r'(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|\Z)')


@dataclass(frozen=True)
class Paste:
    cells: list[Cell]
    new_rows: int
    new_columns: list[str]
    refusals: list[Refusal]
    notes: list[str]
    """Sentences on what was left out or converted."""

    @property
    def doubt(self) -> AmbiguousNumber | None:
        return next((refusal.doubt for refusal in self.refusals if refusal.doubt), None)


def block_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        # The writer would give a lone blank cell a pair of quotes.
        writer.writerow(map(_as_text, row) if any(row) or len(row) > 1 else ())
    return text.getvalue()


def read_block(text: str) -> Block:
    """Every row has the same number of cells."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    rows: Block = [[]]
    for match in _CELL.finditer(text.removesuffix("\n")) if text else ():
        quoted, plain, end = match.groups()
        cell = plain if quoted is None else quoted.replace('""', '"')
        rows[-1].append(cell[1:] if cell and guarded(cell[1:]) == cell else cell)
        if not end:
            break
        if end == "\n":
            rows.append([])
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows if width]


def plan_paste(
    scenario: Scenario,
    table: str,
    block: Block,
    *,
    rows: Sequence[int],
    columns: Sequence[Column],
    left: int = 0,
    selected_rows: int = 0,
    decimal: Mark = ".",
    sure: bool = False,
) -> Paste:
    """``rows`` are the indexes shown from the corner down; rows beyond them are added.

    ``columns`` are all those shown, of which the read-only ones have no name. A header row
    decides the columns instead and, if it names the table's key, the rows too. ``decimal`` is
    the computer's mark, or the planner's answer if it is ``sure``.
    """
    notes, new_columns, factors = [], [], {}
    targets = _headed_columns(scenario, table, block)
    if headed := bool(targets):
        read_only = {fold(column.label) for column in columns if not column.name}
        for place, header in enumerate(map(cell_text, block[0])):
            if place in targets or fold(header) in read_only:
                continue
            if header not in new_columns and not header_fault(scenario, table, header):
                targets[place] = further_column(scenario, table, header)
                new_columns.append(header)
            elif any(row[place] for row in block):
                notes.append(
                    f"Pasted column {place + 1} was left out: it needs a header of its own."
                )
        for place, column in targets.items():
            if column.attribute and (unit := conversion(cell_text(block[0][place]), column)):
                try:
                    factors[column.name] = unit.factor({})
                except CellError as error:
                    return Paste([], 0, [], [], [f"Nothing was pasted: {error}"])
                notes.append("The column {}. {}".format(*unit.note({})))
        block = [row for row in block[1:] if any(row)]
    else:
        shown = columns[left : left + len(block[0])]
        targets = {place: column for place, column in enumerate(shown) if column.name}
        if any(cell for row in block for cell in row[len(shown) :]):
            notes.append("The pasted cells that lie beyond the last column were left out.")
        if selected_rows and selected_rows % len(block) == 0:
            block = list(islice(cycle(block), selected_rows))

    numeric = [place for place, column in targets.items() if column.kind is Kind.NUMBER]
    proved = decimal_mark(row[place] for row in block for place in numeric)
    size = len(scenario.rows(table))
    keyed = headed and {c.name for c in targets.values()}.issuperset(TABLES[table].key_columns)
    indexes = (
        _rows_by_key(scenario, table, block, targets)
        if keyed
        else list(islice(chain(rows, count(size)), len(block)))
    )
    if max(indexes, default=0) >= most_rows(table):
        note = f"Nothing was pasted: this table holds at most {most_rows(table):,} rows."
        return Paste([], 0, [], [], [note])
    entries: list[Entry] = [
        (index, column, row[place])
        for index, row in zip(indexes, block, strict=True)
        for place, column in targets.items()
    ]
    cells, refusals = read_cells(scenario, entries, proved or decimal, sure=sure or bool(proved))
    if factors:
        texts = {(index, column.name): text for index, column, text in entries}
        cells = [(i, n, scaled(value, texts[i, n], factors.get(n, 1))) for i, n, value in cells]
    new_rows = sum(index >= size for index in indexes) if targets else 0
    return Paste(cells, new_rows, new_columns, refusals, notes)


def _headed_columns(scenario: Scenario, table: str, block: Block) -> dict[int, Column]:
    """By place in the block; empty unless its first row is a header."""
    headers = [cell_text(cell) for cell in block[0]]
    columns = editable_columns(scenario, table)
    own = {column.name: column for column in columns if not column.attribute}
    others = ["" if name in own else name for name in headers]
    found = match_headers(TABLES[table].columns, others, converting=True)
    found |= {headers.index(name): column for name, column in own.items() if name in headers}
    unknown = [header for place, header in enumerate(headers) if header and place not in found]
    enough = len(found) >= min(2, len(headers)) or len(found) == len(unknown) == 1
    return found if len(block) > 1 and enough and not any(map(_is_number, unknown)) else {}


def _rows_by_key(
    scenario: Scenario, table: str, block: Block, targets: dict[int, Column]
) -> list[int]:
    spec, existing = TABLES[table], scenario.rows(table)
    entries = [
        (number, column, row[place])
        for number, row in enumerate(block)
        for place, column in targets.items()
        if column.name in spec.key_columns
    ]
    read = {(number, name): value for number, name, value in read_cells(scenario, entries, ".")[0]}
    # Each row is matched once: a key that the block repeats makes a new row, not a lost one.
    free: dict[tuple[object, ...], list[int]] = {}
    for index, row in enumerate(existing):
        free.setdefault(spec.key(row), []).append(index)
    keys = (spec.key_of(read.get((n, c)) for c in spec.key_columns) for n in range(len(block)))
    new = count(len(existing))
    return [free[key].pop(0) if free.get(key) else next(new) for key in keys]


def _as_text(cell: str) -> str:
    """So that a spreadsheet does not run a name such as =1+1."""
    return cell if guarded(cell) == cell or _is_number(cell) else guarded(cell)


def _is_number(text: str) -> bool:
    try:
        parse_number(text, ".")
    except CellError:
        return False
    return True
