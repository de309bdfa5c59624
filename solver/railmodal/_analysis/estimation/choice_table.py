"""Reads observations from a table with ``rail``, ``road`` and pairs ``rail_X``, ``road_X``."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ..._files import (
    AmbiguousNumber,
    Cell,
    CellError,
    Mark,
    Sheet,
    cell_number,
    cell_text,
    decimal_mark,
    find_header,
    fold,
    read_sheets,
    refusal,
)
from ..._scenario import LARGEST_NUMBER, Finding, InputError
from ..._wording import capital
from .choice_columns import ChoiceColumns, Mapped, guess_columns, mapped
from .observations import Numbers, Observations
from .terms import BOTH_MODES, CONSTANT, Term

_MOST_ATTRIBUTES = 200
_MOST_FAULTS = 20
_PAIRED = re.compile(r"(rail|road)([\s_.-]*)(\S.*)", re.DOTALL)
_MARKS = {"yes": 1.0, "true": 1.0, "no": 0.0, "false": 0.0}

Rows = Sequence[tuple[int, Sequence[Cell]]]


class AmbiguousTable(InputError):
    """It could be read if the decimal mark were known."""

    def __init__(self, findings: Sequence[Finding], doubt: AmbiguousNumber) -> None:
        super().__init__(findings)
        self.doubt = doubt


@dataclass(frozen=True)
class ChoiceTable:
    name: str
    observations: Observations
    terms: tuple[Term, ...]
    """One for each pair of columns."""
    warnings: tuple[Finding, ...]
    """About how the file was read."""


def read_choice_table(
    path: Path, decimal: Mark | None = None, code_page: str | None = None
) -> ChoiceTable:
    """Other headers than ours are taken, with a warning, only if they name the two modes."""
    sheets = read_sheets(path, code_page)
    found = sheets_of_choices(sheets)
    if len(found) > 1:
        cause = f"the sheets '{found[0][0].name}' and '{found[1][0].name}' both hold observations"
        raise refusal(path.name, cause, "Save the one to use as a file of its own.")
    if found:
        return choices_in(path.name, *found[0], None, decimal)
    for sheet in sheets:
        header_row = find_header(sheet.rows)
        columns, is_clear = guess_columns(sheet, header_row)
        if is_clear:
            table = choices_in(path.name, sheet, header_row, columns, decimal)
            remedy = "If that is wrong, choose the columns in the window."
            cause = " ".join([f"{columns}.", *table.observations.notes]).removesuffix(".")
            note = Finding(severity="warning", table=path.name, cause=cause, remedy=remedy)
            return replace(table, warnings=(note, *table.warnings))
    raise refusal(
        path.name,
        "it lacks the column 'rail' or 'road'",
        "Give the choices (1 or 0) or the tonnes in columns rail and road, and each attribute in "
        "a pair such as rail_price and road_price; or choose the columns in the window.",
    )


def sheets_of_choices(sheets: Sequence[Sheet]) -> list[tuple[Sheet, int]]:
    """Those with the columns rail and road, each with its header row."""
    headed = ((sheet, find_header(sheet.rows, expected=BOTH_MODES)) for sheet in sheets)
    return [(s, row) for s, row in headed if set(map(fold, s.headers(row))).issuperset(BOTH_MODES)]


def choices_in(
    file: str, sheet: Sheet, header_row: int, chosen: ChoiceColumns | None, decimal: Mark | None
) -> ChoiceTable:
    """Raises ``InputError``, with every faulty cell at once."""
    warnings = sheet.notes
    own = mapped(sheet, header_row, chosen) if chosen else Mapped(sheet, sheet.headers(header_row))
    sheet, headers = own.sheet, own.sheet.headers(header_row)
    columns = _number_columns(file, headers)
    rows = sheet.body(header_row)
    if not rows:
        raise refusal(file, "it has no rows below its header", "Add a row per observation.")
    proved = decimal_mark(_cell(row, index) for _, row in rows for index in columns.values())
    decimal = decimal or proved or ("." if sheet.separator == "," else None)
    read = zip(columns.items(), _numbers(file, own.headers, columns, rows, decimal), strict=True)
    numbers = {key: values * own.factors.get(index, 1) for (key, index), values in read}

    rail, road = numbers["rail", ""], numbers["road", ""]
    if len(rows) > 3 and all(np.isclose(mode[-1], mode[:-1].sum()) for mode in (rail, road)):
        cause = "the last row is the total of the others, not an observation"
        raise refusal(file, cause, "Remove that row.", rows[-1][0])
    used = rail + road > 0
    product = next((i for i, header in enumerate(headers) if fold(header) == "product"), None)
    products = ["" if product is None else cell_text(_cell(row, product)) for _, row in rows]

    def attribute(mode: str, name: str) -> Numbers:
        return np.ones(used.sum()) if name == CONSTANT else numbers[mode, name][used]

    empty = len(rows) - used.sum()
    observations = Observations(
        rail=rail[used],
        road=road[used],
        products=tuple(name for name, is_used in zip(products, used, strict=True) if is_used),
        offer_rows=np.arange(used.sum()),
        attribute=attribute,
        are_choices=bool(((rail + road)[used] == 1).all() and np.isin(rail, (0, 1)).all()),
        notes=(
            *(f"{capital(note)}." for note in own.notes),
            *[f"Rows left out for having 0 in both rail and road: {empty}."] * bool(empty),
        ),
    )
    terms = tuple(Term(name, name, BOTH_MODES) for mode, name in columns if name and mode == "rail")
    return ChoiceTable(file, observations, terms, warnings)


def _number_columns(file: str, headers: Sequence[str]) -> dict[tuple[str, str], int]:
    """Each column's index by mode and attribute; the observed amounts have no attribute."""
    columns: dict[tuple[str, str], int] = {}
    spellings: dict[str, str] = {}
    faults = []
    folded = set(map(fold, headers))

    def fault(header: str, cause: str, remedy: str) -> None:
        faults.append(Finding(table=file, column=header, cause=cause, remedy=remedy))

    for index, header in enumerate(headers):
        # The reader numbers a repeated header, as in 'rail (2)'.
        plain = re.sub(r" \(\d+\)$", "", header).casefold()
        if fold(plain) in BOTH_MODES:
            mode, name = fold(plain), ""
        elif parts := _PAIRED.fullmatch(plain):
            mode, gap, rest = parts.groups()
            name = spellings.setdefault(fold(rest), re.sub(r"[\s-]+", "_", rest))
            other = "road" if mode == "rail" else "rail"
            if other + fold(header)[4:] not in folded and plain == header.casefold():
                if gap:  # Without one it is another word, such as 'railway'.
                    remedy = f"Add {other}_{name}, with 0 where it does not apply, or rename it."
                    fault(header, f"it has no partner '{other}_{name}'", remedy)
                continue
        else:
            continue
        if (mode, name) in columns:
            fault(header, "it is a duplicate of an earlier column", "Keep only one of them.")
        elif name == CONSTANT:
            fault(header, "the constant needs no column", "Remove the column.")
        columns[mode, name] = index
    if len(spellings) > _MOST_ATTRIBUTES:
        fault("", f"it has more than {_MOST_ATTRIBUTES} attributes", "Keep those that matter.")
    if faults:
        raise InputError(faults[:_MOST_FAULTS])
    return columns


def _numbers(
    file: str,
    headers: Sequence[str],
    columns: dict[tuple[str, str], int],
    rows: Rows,
    decimal: Mark | None,
) -> Numbers:
    """By column, then row."""
    numbers = np.zeros((len(columns), len(rows)))
    faults: list[Finding] = []
    ambiguous = []
    for place, (number, row) in enumerate(rows):
        for column, ((_, name), index) in enumerate(columns.items()):
            try:
                numbers[column, place] = _number(_cell(row, index), decimal, is_amount=not name)
            except CellError as error:
                ambiguous += [error] if isinstance(error, AmbiguousNumber) else []
                cause, remedy, header = error.cause, error.remedy, headers[index]
                faults += [
                    Finding(table=file, row=number, column=header, cause=cause, remedy=remedy)
                ]
        if len(faults) >= _MOST_FAULTS:
            break
    if faults:
        raise AmbiguousTable(faults, ambiguous[0]) if ambiguous else InputError(faults)
    return numbers


@lru_cache(maxsize=65_536)
def _number(cell: Cell, decimal: Mark | None, *, is_amount: bool) -> float:
    text = cell_text(cell)
    if not text:
        raise CellError("it is empty", "Enter a number, 0 if there is none, or remove the row.")
    if text.casefold() in _MARKS:
        return _MARKS[text.casefold()]
    value = cell_number(cell, decimal, "t" if is_amount else "")
    if is_amount and value < 0:
        raise CellError(f"{value:g} is negative", "Enter 1 or 0 for a choice, or the tonnes.")
    if not abs(value) <= LARGEST_NUMBER:
        raise CellError(f"{value:g} is too large", "Use a larger unit.")
    return value


def _cell(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""
