"""The rows of a sheet that an import starts from: a matrix unfolded, and filters applied."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from ..._scenario import Finding
from ..cells import Cell, CellError, Mark, cell_number, cell_text, decimal_mark, fold
from ..headers import table_columns
from ..layout import TOTALS, Block, Row, lay_out
from ..sheet import Sheet
from .recipe import Filter, Recipe

MATRIX_HEADING = "heading above the cell"
MATRIX_CELL = "cell of the matrix"
_NO_FLOW = ("", "-", "–", "—")


def source_block(sheet: Sheet, table: str, header_row: int, matrix: bool) -> Block:
    block = lay_out(sheet, table, table_columns(table), header_row)
    return _unfolded(block, table) if matrix and block.headers else block


def label_columns(block: Block) -> int:
    """How many leading columns of a matrix name its rows, such as product and origin."""
    for index in range(1, len(block.headers)):
        texts = [text for text in map(cell_text, block.cells(index)) if text not in _NO_FLOW]
        if 2 * sum(text[0].isalpha() for text in texts) <= len(texts):
            return index
    return 1


def _unfolded(block: Block, table: str) -> Block:
    labels = label_columns(block)
    columns = [i for i in range(labels, len(block.headers)) if fold(block.headers[i]) not in TOTALS]
    rows = [row for row in block.rows if fold(cell_text(row[1][labels - 1])) not in TOTALS]
    findings = list(block.findings)
    if len(rows) < len(block.rows) or labels + len(columns) < len(block.headers):
        cause, remedy = "the matrix's totals were left out", "Nothing needs to be done."
        findings.append(Finding(severity="warning", table=table, cause=cause, remedy=remedy))
    unfolded: list[Row] = [
        (number, [*cells[:labels], block.headers[index], cells[index]])
        for number, cells in rows
        for index in columns
        if cell_text(cells[index]) not in _NO_FLOW
    ]
    headers = [*block.headers[:labels], MATRIX_HEADING, MATRIX_CELL]
    return replace(block, headers=headers, rows=unfolded, findings=findings)


def filtered(block: Block, recipe: Recipe) -> list[Row]:
    """Raises ``CellError`` for a comparison that cannot be made."""
    groups: dict[object, list[Filter]] = defaultdict(list)
    for own in recipe.filters:
        groups[own.header if own.test == "is" else own].append(own)
    rows = block.rows
    for alternatives in groups.values():
        index = block.headers.index(alternatives[0].header)
        cells = list({row[1][index] for row in rows})
        mark = decimal_mark(cells) or ("." if block.separator == "," else recipe.decimal)
        tests = [_test(own, mark, recipe.typed_decimal) for own in alternatives]
        passing = {cell for cell in cells if any(test(cell) for test in tests)}
        rows = [row for row in rows if row[1][index] in passing]
    return rows


def distinct_values(block: Block, header: str, most: int = 200) -> Sequence[str]:
    texts = dict.fromkeys(map(cell_text, block.cells(block.headers.index(header))))
    return list(texts)[:most]


def likeliest_filter(block: Block) -> str:
    """The header of a year or a mode: few values, none of which fills nearly every row."""

    def variety(index: int) -> tuple[bool, int]:
        counts = Counter(block.cells(index))
        return "" in counts or max(counts.values(), default=0) > 0.8 * len(block.rows), len(counts)

    return block.headers[min(range(min(len(block.headers), 30)), key=variety)]


def _test(own: Filter, mark: Mark | None, typed_mark: Mark) -> Callable[[Cell], bool]:
    wanted = cell_text(own.value).casefold()
    if own.test == "contains":
        return lambda cell: wanted in cell_text(cell).casefold()
    if own.test in ("is", "is_not"):
        return lambda cell: (cell_text(cell).casefold() == wanted) == (own.test == "is")
    bound = cell_number(wanted, typed_mark)

    def compare(cell: Cell) -> bool:
        # A cell that is no number passes, to be rejected with its reason rather than vanish.
        with suppress(CellError):
            number = cell_number(cell, mark)
            return number >= bound if own.test == "at_least" else number <= bound
        return bool(cell_text(cell))

    return compare
