"""The steps that make or change columns. A cell that they cannot work out says why."""

import math
import operator
import re
from collections import Counter
from collections.abc import Collection
from statistics import mode
from typing import cast

import pandas as pd

from ..._scenario import TABLES, Finding, InputError, tidy
from ..cells import Cell, CellError, Failed, cell_number, cell_text
from ..numbers import shortened
from ..sheet import distinct_name
from ..units import conversion, unit_phrase, words_of
from .frame import Cells, Frame, check_rows, each, key_of, keys
from .matrix import MATRIX_CELL, MATRIX_UNIT, without_unit
from .recipe import Recipe
from .steps import Compute, LookUp, MapValues, Split, SplitPosition, Stack

STACKED_HEADING, STACKED_CELL = "heading of the stacked column", "stacked cell"
SIGNS = {"+": "+", "-": "−", "*": "×", "/": "÷", "&": "&"}
SHARE_WORDS = {"share", "%", "percent", "pct", "anteil", "cuota", "quota"}
# Not the units that can be spelt with the same letters.
FLAGGED = re.compile(
    r"(:|-?(?:\d+ )*[\d.,]*\d) +(?!(?:mi|min|mins|mm|cm|mn|bn|sec|eur|usd)$)"
    r"([bcdefimnprsuz]{1,4})|(:)"
)
_FLAGS = {"b": "break in the series", "c": "confidential", "e": "estimated", "p": "provisional"}
_FLAGS |= {"u": "low reliability", "f": "forecast", "s": "estimated", "z": "not applicable"}
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_MOST_PARTS = 30
# Between two angles: after N or S, before E or W, or the one mark that is no decimal comma.
_BETWEEN_ANGLES = (
    r"(?<=[NSEW])[\s,;/]+(?=[-\d])",
    r"[\s,;/]+(?=[NSEW]\s*\d)",
    r"\s*[;/]\s*",
    r",\s+",
    r"\s+",
    ",",
)


def split(frame: Frame, step: Split, places: Collection[str]) -> Frame:
    """Where a name holds the separator, as in Saint-Denis-Lyon, the known ``places`` decide."""
    if not step.separator:
        raise InputError([Finding(cause="nothing to split at", remedy="Give a separator.")])
    texts = each(frame.column(step.header), cell_text)

    def parts_of(text: str) -> list[str]:
        parts = text.split(step.separator.strip() or None, _MOST_PARTS)
        pairs = (
            [step.separator.join(side).strip() for side in (parts[:at], parts[at:])]
            for at in range(1, len(parts))
        )
        fitting = [pair for pair in pairs if all(key_of(side) in places for side in pair)]
        return fitting[0] if len(fitting) == 1 else [part.strip() for part in parts]

    parts = each(texts, parts_of)
    count = max(mode([len(own) for own in parts if any(own)] or [2]), 2)
    names = [name.partition("\\")[0] for name in parts_of(step.header)]
    if len(names) != count:
        names = [f"{step.header} {place + 1}" for place in range(count)]

    def part(own: list[str], place: int) -> Cell:
        if len(own) == count or not any(own):
            return own[place] if any(own) else ""
        cause = f"'{shortened(step.separator.join(own))}' does not have {count} parts"
        return Failed.because(cause, "Correct the cell, or split at another mark.")

    return frame.with_new((name, [part(own, at) for own in parts]) for at, name in enumerate(names))


def angles(text: str) -> list[str]:
    for between in _BETWEEN_ANGLES:
        if len(parts := re.split(between, text.strip("()[] "))) == 2:
            return parts
    return []


def split_position(frame: Frame, step: SplitPosition) -> Frame:
    def latitude_and_longitude(cell: Cell) -> list[Cell]:
        text = cell_text(cell)
        if not (parts := angles(text)):
            cause = f"'{shortened(text)}' is not a position"
            return [text and Failed.because(cause, "Write it as 50.25, 10.5.")] * 2
        first = (
            bool(re.search("[NS]", parts[0])) if re.search("[NS]", text) else step.latitude_first
        )
        return [*parts] if first else [*reversed(parts)]

    pairs = each(frame.column(step.header), latitude_and_longitude)
    names = enumerate(("latitude", "longitude"))
    return frame.with_new((name, [pair[at] for pair in pairs]) for at, name in names)


def drop_flags(frame: Frame) -> Frame:
    def figure(cell: Cell) -> Cell:
        found = FLAGGED.fullmatch(cell_text(cell))
        if found is None or (found[1] and found[1] != ":"):
            return found[1] if found else cell
        why = "confidential" if "c" in (found[2] or "") else "not available"
        return Failed.because(f"the figure is {why}", "Add it from another source, if it matters.")

    data = frame.data.copy(deep=False)
    for header in frame.headers:
        found = filter(None, map(FLAGGED.fullmatch, map(cell_text, data[header])))
        flags = Counter(flag for own in found if own[1] != ":" for flag in own[2] or "")
        data[header] = each(data[header], figure)
        if flags:
            counts = ", ".join(f"{n:,} {_FLAGS.get(flag, repr(flag))}" for flag, n in flags.items())
            cause, remedy = f"figures with a flag: {counts}", "They are taken as they stand."
            frame = frame.noting(cause, remedy, column=header)
    return frame.with_data(data)


def map_values(frame: Frame, step: MapValues) -> Frame:
    wanted = {key_of(old): new for old, new in step.values.items()}
    data = frame.data.copy(deep=False)
    data[step.header] = each(frame.column(step.header), lambda cell: wanted.get(key_of(cell), cell))
    return frame.with_data(data)


def computed_name(step: Compute) -> str:
    return f"{step.left} {SIGNS[step.operation]} {step.right}"


def unit_heading(header: str, frame: Frame, recipe: Recipe) -> str:
    """A sum, and a multiple by a number or a share, is in the unit of its left column."""
    for step in reversed(recipe.steps):
        if isinstance(step, Compute) and computed_name(step) == header:
            plain = step.right not in frame.headers or SHARE_WORDS & set(words_of(step.right))
            header = step.left if plain or step.operation in "+-" else header
    return header


def typed_factor(header: str, frame: Frame, recipe: Recipe) -> float:
    """The number by which the step that made this column multiplied."""
    for step in recipe.steps:
        if not isinstance(step, Compute) or computed_name(step) != header:
            continue
        if step.operation in "*/" and step.right not in frame.headers:
            number = _typed_number(step.right, recipe)
            return number if step.operation == "*" or not number else 1 / number
    return 1


def compute(frame: Frame, step: Compute, recipe: Recipe) -> Frame:
    operands = [step.left, step.right] if step.right in frame.headers else [step.left]
    cells = [frame.column(header).tolist() for header in operands]
    if step.operation == "&":
        rights = cells[1] if cells[1:] else [step.right] * len(frame.data)
        joined = (" ".join(map(cell_text, pair)) for pair in zip(cells[0], rights, strict=True))
        return frame.with_new([(computed_name(step), joined)])
    frame = frame.with_data(frame.data)
    values = [frame.numbers(header, recipe.decimal).to_numpy() for header in operands]
    for at, header in enumerate(operands):
        share_words = SHARE_WORDS & set(words_of(header))
        says_percent = bool(share_words & {"%", "percent", "pct"})
        # A workbook stores a cell that shows 25% as 0.25.
        if says_percent and not frame.separator and not (values[at] > 1).any():
            cause = f"'{header}' was read as parts of 1, since no cell is above 1"
            frame = frame.noting(cause, "If 0.5 means 0.5%, divide by 100 in a further step.")
        elif says_percent or (share_words and (values[at] > 1).any()):
            signed = each(frame.column(header), lambda cell: cell_text(cell).endswith("%"))
            values[at] = values[at] / (100 - 99 * signed.to_numpy(float))
            frame = frame.noting(f"'{header}' was read as percent", "Check a row of the preview.")
    if values[1:] and step.operation in "+-":
        values[1] = values[1] * _to_same_unit(frame, step, recipe)
    right = values[1] if values[1:] else _typed_number(step.right, recipe)
    results = _OPERATIONS[step.operation](pd.Series(values[0]), right).tolist()

    def failure(place: int) -> Cell:
        for header, own, numbers in zip(operands, cells, values, strict=True):
            if isinstance(own[place], Failed):
                return cast(Failed, own[place])
            if math.isnan(numbers[place]):
                text = shortened(cell_text(own[place]))
                cause = f"'{text}' in '{header}' is no number" if text else f"'{header}' is blank"
                return Failed.because(cause, "Correct it, or replace it with Map values.")
        return Failed.because(f"'{step.right}' is 0", "Give this row's figure in another way.")

    made = (
        tidy(value) if math.isfinite(value) else failure(at) for at, value in enumerate(results)
    )
    return frame.with_new([(computed_name(step), made)])


def stack(frame: Frame, step: Stack) -> Frame:
    stacked = [frame.column(header).name for header in step.headers]
    others = [header for header in frame.headers if header not in stacked]
    check_rows(len(frame.data) * len(stacked), len(others) + 2)
    heading, cell = (distinct_name(name, frame.headers) for name in (STACKED_HEADING, STACKED_CELL))
    long = frame.data.melt(others, stacked, heading, cell, ignore_index=False).astype(object)
    long = long[long[cell].ne("").to_numpy()].sort_index(kind="stable")
    units = each(long[heading], unit_phrase)
    long[heading] = each(long[heading], without_unit)
    return frame.with_data(long).with_new([("unit", units)] if any(units) else [])


def looked_up_name(step: LookUp) -> str:
    return step.table.sheet if step.take == MATRIX_CELL else step.take


def look_up(frame: Frame, step: LookUp, other: Frame) -> Frame:
    def key_table(source: Frame, headers: Collection[str]) -> Cells:
        return pd.DataFrame({at: keys(source.column(h)).to_numpy() for at, h in enumerate(headers)})

    if not step.matching:
        raise InputError([Finding(cause="the look-up matches no columns", remedy="Edit the step.")])
    here, there = key_table(frame, step.matching), key_table(other, step.matching.values())
    on, name = list(here.columns), step.table.sheet
    there["cell"] = pd.Series(other.portable(step.take).tolist(), dtype=object)
    there = there.drop_duplicates()
    clash = Failed.because(f"'{name}' has several values for this row", "Match on more columns.")
    there = there.assign(twice=there.duplicated(on, keep=False)).drop_duplicates(on)
    lacking = Failed.because(f"'{name}' has no value for this row", "Add it there.")
    found = here.merge(there, "left", on)[["cell", "twice"]].itertuples(index=False)
    cells = [lacking if pd.isna(twice) else clash if twice else cell for cell, twice in found]
    frame = frame.with_new([(_with_matrix_unit(step.take, other, looked_up_name(step)), cells)])
    if unused := len(there) - len(there.merge(here.drop_duplicates(), "inner", on)):
        cause = f"rows of '{name}' that match none of this table: {unused:,}"
        return frame.noting(cause, "Check their spelling, if they should.")
    return frame


def _to_same_unit(frame: Frame, step: Compute, recipe: Recipe) -> float:
    """The factor that gives the right column the unit of the left."""
    headings = [
        _with_matrix_unit(unit_heading(h, frame, recipe), frame) for h in (step.left, step.right)
    ]
    for column in TABLES["demand"].columns:
        left, right = found = [conversion(heading, column) for heading in headings]
        if any(found) and all(own.fits for own in found if own):
            sizes = [own.sizes if own else () for own in found]
            try:
                return (
                    1
                    if sizes[0] == sizes[1]
                    else (right.factor(recipe.answers) if right else 1)
                    / (left.factor(recipe.answers) if left else 1)
                )
            except CellError as error:
                remedy = "Compute it in one unit first."
                raise InputError([Finding(cause=error.cause, remedy=remedy)]) from None
    return 1


def _with_matrix_unit(header: str, frame: Frame, name: str = "") -> str:
    units = (
        frame.distinct(MATRIX_UNIT)
        if header == MATRIX_CELL and MATRIX_UNIT in frame.headers
        else []
    )
    return f"{name or header} ({units[0]})" if len(units) == 1 else name or header


def _typed_number(text: str, recipe: Recipe) -> float:
    try:
        return cell_number(text, recipe.typed_decimal)
    except CellError:
        cause = f"'{shortened(text)}' is neither a column nor a number"
        raise InputError([Finding(cause=cause, remedy="Change or remove that step.")]) from None
