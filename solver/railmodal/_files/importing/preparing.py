"""From a sheet to the table whose columns are mapped: laid out, reshaped and filtered."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..._scenario import Finding, InputError, Scenario
from ..cells import CellError, cell_number, cell_text
from ..headers import table_columns
from ..layout import lay_out, text_below
from ..sheet import NO_HEADER, Sheet
from ..words import lacks_header, likely_header
from .frame import Cells, Frame, each, key_of
from .matrix import matrix_row, unfolded
from .recipe import Recipe
from .reshaping import compute, drop_flags, look_up, map_values, split, split_position, stack
from .steps import (
    Compute,
    DropFlags,
    Filter,
    LookUp,
    MapValues,
    OtherTable,
    Split,
    SplitPosition,
    Stack,
)

Others = Mapping[tuple[str, str], Sheet]
"""By the ``file`` and ``sheet`` of an ``OtherTable``."""


def prepare(sheet: Sheet, recipe: Recipe, scenario: Scenario, others: Others) -> Frame:
    """With every step but those that need to know the origin and destination."""
    if recipe.matrix:
        frame = unfolded(sheet, recipe.header_row)
    else:
        frame = Frame.of(
            lay_out(sheet, recipe.table, table_columns(recipe.table), recipe.header_row)
        )
    name = re.sub(r"\.\w{3,4}$", "", sheet.name)
    title, findings = f"{frame.title} {name}", (*frame.findings, *sheet.notes)
    frame = replace(frame, title=title, footnote=text_below(sheet), findings=findings)
    for step in recipe.steps:
        match step:
            case Split():
                frame = split(frame, step, place_keys(scenario))
            case SplitPosition():
                frame = split_position(frame, step)
            case DropFlags():
                frame = drop_flags(frame)
            case MapValues():
                frame = map_values(frame, step)
            case Compute():
                frame = compute(frame, step, recipe)
            case Stack():
                frame = stack(frame, step)
            case LookUp():
                frame = look_up(frame, step, other_frame(step.table, others))
    return frame


def other_frame(table: OtherTable, others: Others) -> Frame:
    if (sheet := others.get((table.file, table.sheet))) is None:
        cause = f"'{table.file or table.sheet}' is not beside this file"
        raise InputError([Finding(cause=cause, remedy="Edit what uses it, and choose it again.")])
    row = likely_header(sheet)
    if (headings := matrix_row(sheet, row, ())) is not None:
        frame = unfolded(sheet, headings)
    else:
        frame = Frame.of(lay_out(sheet, "", (), NO_HEADER if lacks_header(sheet, row) else row))
    if faults := [replace(f, table=sheet.name) for f in frame.findings if f.severity == "error"]:
        raise InputError(replace(f, cause=f"in {f.table}, row {f.row}, {f.cause}") for f in faults)
    if table.only:
        return frame.with_data(frame.data[passing(frame, [table.only], Recipe(table=""))])
    return frame


def place_keys(scenario: Scenario) -> set[str]:
    places = (*scenario.rows("nodes"), *scenario.rows("zones"))
    return {key_of(text) for place in places for text in (place.id, place.name) if text}


def passing(frame: Frame, filters: Sequence[Filter], recipe: Recipe) -> Cells:
    """A mask of the rows that the filters keep."""
    groups: dict[object, list[Cells]] = defaultdict(list)
    for own in filters:
        groups[own.header if own.test == "is" else own].append(_passes(frame, own, recipe))
    kept = frame.data.index.notna()
    for alternatives in groups.values():
        kept = kept & (sum(mask.to_numpy(int) for mask in alternatives) > 0)
    return kept


def likeliest_filter(frame: Frame) -> str:
    """The header of a year or a mode: few values, none of which fills nearly every row."""

    def variety(header: str) -> tuple[bool, int]:
        counts = frame.data[header].value_counts()
        return "" in counts.index or counts.max() > 0.8 * len(frame.data), len(counts)

    return min(frame.headers[:30], key=variety)


def _passes(frame: Frame, own: Filter, recipe: Recipe) -> Cells:
    wanted = cell_text(own.value).casefold()
    texts = each(frame.column(own.header), lambda cell: cell_text(cell).casefold())
    if own.test == "contains":
        return each(texts, lambda text: wanted in text)
    if own.test in ("is", "is_not"):
        return texts.eq(wanted) == (own.test == "is")
    try:
        bound = cell_number(wanted, recipe.typed_decimal)
    except CellError as error:
        raise InputError(
            [Finding(cause=f"in a filter, {error.cause}", remedy=error.remedy)]
        ) from None
    numbers = frame.numbers(own.header, recipe.decimal)
    # A cell that is no number passes, to be rejected with its reason rather than vanish.
    return ~(numbers < bound if own.test == "at_least" else numbers > bound) & texts.ne("")
