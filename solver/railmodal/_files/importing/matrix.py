"""Origin × destination matrices, one below another too, as a row for each cell."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from ..._scenario import Finding, InputError
from ..cells import Cell, cell_text
from ..layout import Row, title_above
from ..sheet import Sheet, column_letter, distinct_name, is_filled, unnamed
from ..units import is_unit_text, unit_phrase
from ..words import WORDS, header_words, is_total
from .frame import Frame, check_rows, each, key_of

MATRIX_SIDE = "heading beside the cell"
MATRIX_HEADING = "heading above the cell"
MATRIX_CELL = "cell of the matrix"
MATRIX_TITLE = "title of the matrix"
MATRIX_UNIT = "unit of the matrix"
MATRIX_WORDS = {
    "road_km": {"distance", "distances", "km", "miles"},
    "road_price": {"price", "prices", "cost", "costs"},
    "road_hours": {"time", "times", "hours", "minutes"},
}
"""In the title of a matrix that holds no tonnes."""
_NO_FLOW = ("", "-", "–", "—")


@dataclass
class _Matrix:
    title: str
    headings: list[str]
    rows: list[Row] = field(default_factory=list)


def matrix_row(sheet: Sheet, header_row: int, places: Collection[str]) -> int | None:
    """The row of its headings, which may be less full than the one that looks like a header."""
    rows = [*range(header_row, max(header_row - 2, -1), -1)]
    # A word such as 'Destination' over the headings looks like a header.
    if sum(bool(cell_text(cell)) for row in sheet.rows[header_row:][:1] for cell in row) == 1:
        rows.append(header_row + 1)
    return next((row for row in rows if _is_matrix(sheet, row, places)), None)


def is_transposed(sheet: Sheet, header_row: int) -> bool:
    """Whether its corner reads 'to \\ from', or 'destination' with 'origin' over the headings."""
    above = sheet.rows[header_row - 1][1:] if header_row > 0 else ()
    cells = [*(sheet.rows[header_row][:1] if header_row >= 0 else ()), *above]
    words = [word for cell in cells for word in header_words(cell_text(cell))]
    ends = [end for word in words for end in ("origin", "destination") if word in WORDS[end]]
    return ends == ["destination", "origin"]


def _is_matrix(sheet: Sheet, header_row: int, places: Collection[str]) -> bool:
    """Most of its headings name ``places`` or its own rows; or it is all figures round a corner."""
    top = Sheet("", sheet.rows[: header_row + 500])
    rows = [list(map(cell_text, row)) for _, row in top.body(header_row)]
    if not rows or len(headings := list(map(cell_text, sheet.rows[header_row]))) < 3:
        return False
    labels = _label_columns(rows)
    side = {key_of(row[labels - 1]) for row in rows if len(row) >= labels}
    along = [key for key in map(key_of, headings[labels:]) if key]
    figures = all(_is_figure(text) for row in rows for text in row[1:] if text not in _NO_FLOW)
    if not headings[0] and figures and len(along) > 1 and not any(map(_is_figure, side)):
        return True
    # The first of a list of numbered links, such as 1,2,3, names places too, but repeats them.
    listed = _is_figure(headings[0]) and not (len(side) == len(rows) and side == set(along))
    return not listed and 2 * sum(key in side or key in places for key in along) > len(along) > 1


def unfolded(sheet: Sheet, header_row: int) -> Frame:
    headings = list(map(cell_text, sheet.rows[header_row])) if header_row >= 0 else []
    body = [(number, list(row)) for number, row in sheet.body(header_row)]
    labels = _label_columns([list(map(cell_text, row)) for _, row in body[:500]])
    if len(headings) <= labels or not body:
        cause, remedy = "this row holds no destinations", "Choose the row that does as the header."
        raise InputError([Finding(row=header_row + 1, cause=cause, remedy=remedy)])
    filled = (len(row) - sum(map(row.count, _NO_FLOW)) - labels for _, row in body)
    check_rows(sum(filled), labels + 2)
    above = title_above(sheet, header_row)
    title = _title(sheet.rows[max(header_row - 5, 0) : max(header_row, 0)])
    matrices = _stacked(_Matrix(title, headings), body, labels)
    names: list[str] = []
    for at, text in enumerate(headings[: labels - 1]):
        names.append(distinct_name(text or unnamed(at), names))
    parts, findings, unit = [], list[Finding](), unit_phrase(above)
    for matrix in matrices:
        part = _cells(matrix, [*names, MATRIX_SIDE], findings)
        corner = matrix.headings[labels - 1]
        if len(matrices) > 1:
            part[MATRIX_TITLE] = without_unit(matrix.title or corner)
        # A unit holds until another is stated.
        part[MATRIX_UNIT] = unit = unit_phrase(matrix.title) or unit_phrase(corner) or unit
        parts.append(part)
        check_rows(sum(map(len, parts)), len(part.columns))
    data = pd.concat(parts).astype(object)
    totals = [each(data[name], is_total).astype(bool) for name in (MATRIX_SIDE, MATRIX_HEADING)]
    data = data[~(totals[0] | totals[1]).to_numpy()]
    data = data if any(data[MATRIX_UNIT]) else data.drop(columns=MATRIX_UNIT)
    title = f"{above} {headings[labels - 1]}"
    frame = Frame(data, sheet.separator, title, findings=tuple(findings))
    if totals[0].any() or totals[1].any():
        return frame.noting("the matrix's totals were left out", "Nothing needs to be done.")
    return frame


def _title(rows: Sequence[Sequence[Cell]]) -> str:
    """The last line; the one before it too, if the last is only a unit."""
    lines = [" ".join(filter(None, map(cell_text, row)))[:200] for row in rows if is_filled(row)]
    if lines[1:] and is_unit_text(lines[-1]):
        return f"{lines[-2]} ({lines[-1].strip('[]()')})"
    return "".join(lines[-1:])


def _stacked(first: _Matrix, body: list[Row], labels: int) -> list[_Matrix]:
    matrices, lone = [first], list[Row]()
    seen: set[tuple[str, ...]] = set()
    known = {key_of(text) for text in first.headings[labels:]} - {""}
    for place, (number, cells) in enumerate(body):
        label, values = tuple(map(cell_text, cells[:labels])), cells[labels:]
        if values.count("") == len(values) or not any(map(cell_text, values)):
            lone.append((number, cells))  # A title, or a place with no flows.
            continue
        title = _title([row for _, row in lone[-2:]])
        apart = bool(lone) or (place > 0 and body[place - 1][0] < number - 1)
        if _are_headings(label[-1], values, known, apart):
            matrices.append(_Matrix(title, list(map(cell_text, cells))))
            known |= set(map(key_of, values)) - {""}
            seen = set()
        else:
            if title and label in seen:  # The same headings serve again.
                matrices.append(replace(matrices[-1], title=title, rows=[]))
                seen = set()
            elif title and not seen and key_of(title) not in known:
                matrices[-1].title = title
            matrices[-1].rows.append((number, cells))
            seen.add(label)
        lone = []
    return matrices


def _are_headings(corner: str, cells: Sequence[Cell], known: set[str], apart: bool) -> bool:
    """Where places are numbered, a row of figures could be either."""
    if key_of(corner) in known:
        return False
    texts = [text for text in map(cell_text, cells) if text not in _NO_FLOW]
    distinct = bool(texts) and len(set(texts)) == len(texts)
    share = sum(key_of(text) in known for text in texts) / max(len(texts), 1)
    if any(map(_is_figure, texts)):
        return distinct and share > 0.5 and (not corner or (not _is_figure(corner) and share == 1))
    return distinct and (share > 0.5 or (apart and not corner))


def _cells(matrix: _Matrix, labels: list[str], findings: list[Finding]) -> pd.DataFrame:
    headings = matrix.headings[len(labels) :]
    named = [key_of(text) for text in headings if text and not is_total(text)]
    if len(set(named)) < len(named):
        cause = "a destination is there twice, as it is when matrices stand side by side"
        raise InputError([Finding(cause=cause, remedy="Put them one below another.")])
    width = len(matrix.headings)
    for number, cells in matrix.rows:
        if any(map(cell_text, cells[width:])):
            cause = f"the row has {len(cells)} cells, but the header has {width}"
            remedy = (
                "Add the missing destination, or put quotation marks round a cell with a comma."
            )
            column = column_letter(len(cells) - 1)
            findings.append(Finding(row=number, column=column, cause=cause, remedy=remedy))
    rows = [(cells + [""] * width)[:width] for _, cells in matrix.rows]
    columns = [*labels, *range(len(headings))]
    wide = pd.DataFrame(rows, [number for number, _ in matrix.rows], columns, dtype=object)
    long = wide.melt(labels, var_name=MATRIX_HEADING, value_name=MATRIX_CELL, ignore_index=False)
    long = long[~each(long[MATRIX_CELL], cell_text).isin(_NO_FLOW).to_numpy()].copy()
    long[MATRIX_HEADING] = each(long[MATRIX_HEADING], headings.__getitem__)
    return long.sort_index(kind="stable")


def _label_columns(rows: list[list[str]]) -> int:
    """How many leading columns name the rows, such as product and origin."""
    headed = [row for row in rows if row and row[0]] or rows
    for index in range(1, max(map(len, rows), default=0)):
        texts = [row[index] for row in headed if index < len(row) and row[index] not in _NO_FLOW]
        if 2 * sum(text[0].isalpha() for text in texts) <= len(texts):
            return index
    return 1


def without_unit(title: str) -> str:
    return re.sub(r"\s*[(\[](.*?)[)\]]", lambda m: "" if is_unit_text(m[1]) else m[0], title)


def _is_figure(text: str) -> bool:
    return text.lstrip("-+.,")[:1].isdigit() and not any(map(str.isalpha, text))
