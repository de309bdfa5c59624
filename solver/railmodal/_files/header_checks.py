"""What is wrong with a table's headers: missing, doubled, or nearly right."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from .._scenario import Column, Finding, did_you_mean
from .cells import cell_text, fold
from .format_1 import OWN
from .headers import means, table_columns
from .layout import Block
from .units import conversion, names_with_unit


def header_findings(table: str, block: Block, matched: Mapping[int, Column]) -> Iterator[Finding]:
    def at(column: str, cause: str, remedy: str) -> Finding:
        row = block.header_row + 1
        return Finding(table=table, row=row, column=column, cause=cause, remedy=remedy)

    unknown = [header for index, header in enumerate(block.headers) if index not in matched]
    doubted: set[str | None] = set()
    headed = {column.name: block.headers[index] for index, column in matched.items()}
    for column in table_columns(table):
        if header := headed.get(column.name):
            if f"{header} (2)" in unknown:
                cause = f"two columns are headed '{header}'"
                yield at(column.name, cause, "Rename or delete one of them.")
            elif not any(map(cell_text, block.cells(block.headers.index(header)))) and (
                twin := next((h for h in unknown if names_with_unit(h, column)), None)
            ):
                cause = f"'{header}' is blank, and '{twin}' is kept but has no effect"
                remedy = f"To have '{twin}' converted, delete the column '{header}'."
                yield replace(at(twin, cause, remedy), severity="warning")
            continue
        alike = next((header for header in unknown if _resembles(header, column)), None)
        if alike is None and not column.required:
            alike = next((h for h in unknown if h not in doubted and _measures(h, column)), None)
        doubted.add(alike)
        unit = f" and give it in {column.unit.format(currency='money')}" if column.unit else ""
        hint = f"If it is meant to be '{column.name}', head it so{unit}."
        if column.required:
            cause = f"the required column '{column.name}' is missing"
            remedy = f"There is '{alike}'. {hint}" if alike else "Add it, or use File > Import."
            yield at(column.name, cause, remedy)
        elif alike:
            cause = f"'{alike}' is not a known column, so it is kept but has no effect"
            yield replace(at(alike, cause, hint), severity="warning")


def _resembles(header: str, column: Column) -> bool:
    """A slip of the keys, or the column's word with another unit: 'Speed (mph)', 'speed_mph'."""
    if header.endswith(OWN):
        return False
    without_unit = re.sub(r"\s*[(\[/].*|[_ ]per[_ ].*|[_ ][^_ ]{1,3}$", "", header)
    same_word = means(without_unit, column) or names_with_unit(header, column)
    return same_word or bool(did_you_mean(fold(header), [fold(column.name)]))


def _measures(header: str, column: Column) -> bool:
    """Other words, with a unit that would convert to the column's: 'Trains per day'."""
    found = (
        conversion(header, column)
        if re.search(r"(?i)[(\[/]|[_ ]p(er|ro)[_ ]|daily", header)
        else None
    )
    return bool(found and found.fits)
