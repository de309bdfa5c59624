"""A survey with headers of its own, as the table of choices that estimation reads."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from ..._files import (
    RAIL_WORDS,
    ROAD_WORDS,
    WORDS,
    Cell,
    CellError,
    Sheet,
    cell_text,
    conversion,
    fold,
    header_words,
    is_unit_word,
)
from ..._scenario import Demand, Finding, InputError

_CHOICE_WORDS = {"mode", "choice", "chosen", "wahl", "verkehrsmittel", "modo"}
_TRUTHS = {"1": "0", "yes": "no", "true": "false"}
_IN_OUR_UNITS = ("road_hours", "road_km")
"""Times and distances are converted to the units of these columns."""


@dataclass(frozen=True)
class Pair:
    name: str
    rail: str
    road: str
    """A blank header counts as 0."""


@dataclass(frozen=True)
class ChoiceColumns:
    choice: str = ""
    """The header of the mode that was chosen; blank where each mode has an amount."""
    rail: str = ""
    road: str = ""
    """Its values for the two modes, or else the headers of their amounts."""
    product: str = ""
    pairs: tuple[Pair, ...] = ()

    def __str__(self) -> str:
        where = f" in '{self.choice}'" if self.choice else ""
        parts = [f"'{self.rail}'{where} was taken for rail and '{self.road}' for road"]
        return "; ".join([*parts, *(f"{p.name} is '{p.rail}' and '{p.road}'" for p in self.pairs)])


@dataclass
class Mapped:
    sheet: Sheet
    """With the headers rail, road, rail_NAME and so on, and each row where it was."""
    headers: list[str]
    """The file's own, for messages."""
    factors: dict[int, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def values_of(sheet: Sheet, header_row: int, header: str) -> list[str]:
    at = sheet.headers(header_row).index(header)
    cells = {row[at] for row in sheet.rows[header_row + 1 :] if at < len(row)}
    return sorted(set(map(_mode, cells)) - {""})[:100]


def guess_columns(sheet: Sheet, header_row: int) -> tuple[ChoiceColumns, bool]:
    """With whether the file itself says which mode is which."""
    headers = sheet.headers(header_row)
    product = next((h for h in headers if set(header_words(h)) & {*WORDS["product"]}), "")
    pairs = _pairs(headers, RAIL_WORDS, ROAD_WORDS)
    amounts = [p for p in pairs if p.name in ("", "t", *WORDS["tonnes"])]
    others = tuple(pair for pair in pairs if pair not in amounts)
    if amounts:
        return ChoiceColumns("", amounts[0].rail, amounts[0].road, product, others), bool(others)
    choice = next((h for h in headers if fold(h) in _CHOICE_WORDS), "")
    choice = choice or next((h for h in headers if _CHOICE_WORDS & set(header_words(h))), "")
    values = values_of(sheet, header_row, choice) if choice else []
    by_word = {value.casefold(): value for value in values}
    named = [[v for word, v in by_word.items() if word in own] for own in (RAIL_WORDS, ROAD_WORDS)]
    if list(map(len, named)) == [1, 1]:
        return ChoiceColumns(choice, named[0][0], named[1][0], product, others), bool(others)
    for yes, no in _TRUTHS.items():
        if by_word.keys() == {yes, no} and others:
            rail, road = (no, yes) if ROAD_WORDS & set(header_words(choice)) else (yes, no)
            return ChoiceColumns(choice, by_word[rail], by_word[road], product, others), True
    rail, road = [*values, "", ""][:2]
    others = others or _pairs(headers, {rail.casefold()}, {road.casefold()})
    return ChoiceColumns(choice, rail, road, product, others), False


def states_other_units(headers: Sequence[str]) -> bool:
    return any(_factor(header) != 1 for header in headers)


def mapped(sheet: Sheet, header_row: int, columns: ChoiceColumns) -> Mapped:
    names = [fold(pair.name) for pair in columns.pairs]
    if not (columns.rail and columns.road) or columns.rail == columns.road:
        raise _incomplete("rail and road are not told apart", "Choose one for each.")
    if not all(names) or len(set(names)) < len(names):
        raise _incomplete("an attribute has no name of its own", "Give each one.")
    amounts = [columns.choice or own for own in (columns.rail, columns.road)]
    attributes = [header for pair in columns.pairs for header in (pair.rail, pair.road)]
    taken, headers = [*amounts, *attributes, columns.product], sheet.headers(header_row)
    places = [headers.index(header) if header else None for header in taken]
    paired = [f"{mode}_{pair.name}" for pair in columns.pairs for mode in ("rail", "road")]
    rows: list[Sequence[Cell]] = [[]] * len(sheet.rows)
    rows[header_row] = ["rail", "road", *paired, "product" if columns.product else "none"]
    other_modes = gaps = 0
    for number, row in sheet.body(header_row):
        cells = [0.0 if at is None else row[at] if at < len(row) else "" for at in places]
        if columns.choice:
            cells[:2] = (float(_mode(cells[0]) == own) for own in (columns.rail, columns.road))
        if columns.choice and not any(cells[:2]):
            other_modes += 1
        elif not all(map(cell_text, cells[2:-1])):
            gaps += 1
        else:
            rows[number - 1] = cells
    factors = {at: own for at, header in enumerate(attributes, 2) if (own := _factor(header)) != 1}
    causes = [
        f"'{taken[at]}' was multiplied by {own:.6g}, for hours or km" for at, own in factors.items()
    ]
    causes += [f"rows left out for choosing neither mode: {other_modes:,}"] * bool(other_modes)
    causes += [f"rows left out for a blank attribute: {gaps:,}"] * bool(gaps)
    return Mapped(Sheet(sheet.name, rows, sheet.separator), taken, factors, causes)


def _pairs(
    headers: Sequence[str], rail: Collection[str], road: Collection[str]
) -> tuple[Pair, ...]:
    """Headers that differ only in the mode and the unit, as rail_cost and car_cost do."""

    def by_name(mode: Collection[str]) -> dict[str, str]:
        own = (header for header in headers if not set(mode).isdisjoint(header_words(header)))
        return {_name(header, mode): header for header in own}

    by_road = by_name(road)
    return tuple(Pair(n, header, by_road[n]) for n, header in by_name(rail).items() if n in by_road)


def _mode(cell: Cell) -> str:
    """1.0 is 1."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", cell_text(cell))


def _name(header: str, mode: Collection[str]) -> str:
    words = [word for word in header_words(header) if word not in mode]
    if plain := [word for word in words if not is_unit_word(word)]:
        return "_".join(plain)
    # Once converted, 'rail_minutes' are hours.
    in_hours = conversion(header, Demand.column("road_hours"))
    return (
        "_".join(words) if _factor(header) == 1 else "hours" if in_hours and in_hours.fits else "km"
    )


def _factor(header: str) -> float:
    for column in filter(None, map(Demand.column, _IN_OUR_UNITS)):
        if found := conversion(header, column):
            try:
                return found.factor({})
            except CellError:
                continue
    return 1.0


def _incomplete(cause: str, remedy: str) -> InputError:
    return InputError([Finding(cause=cause, remedy=remedy)])
