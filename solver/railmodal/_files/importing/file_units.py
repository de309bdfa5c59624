"""Finds the unit of a mapped column: in its header, in a column of units, or in the title."""

from dataclasses import dataclass, field, replace

from ..._scenario import Column, Finding, InputError, Kind
from ..cells import CellError, Failed, cell_text, fold
from ..heading_units import UNIT_HEADERS, HeadingUnits
from ..units import conversion, is_unit_text, unit_phrase, unknown_unit
from .frame import Cells, Frame, each
from .matrix import MATRIX_CELL, MATRIX_UNIT
from .recipe import AMOUNTS, FromColumn, Recipe
from .reshaping import unit_heading


@dataclass
class FileUnits:
    frame: Frame
    recipe: Recipe
    used: set[str] = field(default_factory=set)
    """The headers of columns of units."""

    def __post_init__(self) -> None:
        self.said = HeadingUnits(self.recipe.table, self.recipe.answers)

    def factors(self, column: Column) -> float | Cells:
        """One for all rows, or one for each; a row in a unit of another kind gets a ``Failed``."""
        source = self.recipe.sources.get(column.name)
        if not isinstance(source, FromColumn) or column.kind is not Kind.NUMBER:
            return 1.0
        if source.factor is not None:
            return source.factor
        stated = unit_heading(source.header, self.frame, self.recipe)
        if (column.name in AMOUNTS or stated == MATRIX_CELL) and not conversion(stated, column):
            if header := self._unit_header():
                self.used.add(header)
                units = each(self.frame.column(header), cell_text)
                if units.nunique() > 1:
                    return each(units, lambda unit: self._of_row(unit, column))
                return self._stated(f"{stated} ({''.join(units[:1])})", column)
            heading = f"{stated} ({unit_phrase(self.frame.title)})"
            if (found := conversion(heading, column)) and (found.fits or self.recipe.matrix):
                return self._stated(heading, column)
        if words := unknown_unit(stated, column):
            cause = f"'{words}' is no unit that RailModal knows, so nothing was converted"
            note = Finding(column=column.name, cause=cause, remedy="If it is one, type a factor.")
            self.said.findings.append(replace(note, severity="warning"))
        return self._stated(stated, column, self.frame.distinct(source.header))

    def _unit_header(self) -> str:
        headed = (h for h in self.frame.headers if fold(h) in UNIT_HEADERS or h == MATRIX_UNIT)
        return next((h for h in headed if any(map(is_unit_text, self.frame.distinct(h)))), "")

    def _stated(self, heading: str, column: Column, texts: list[str] | None = None) -> float:
        found, before = conversion(heading, column), len(self.said.findings)
        factor = self.said.factor(heading, column, ["1"] if texts is None else texts, None)
        for at, finding in enumerate(self.said.findings[before:], before):
            if found and not found.fits:
                remedy = f"Type the factor for {column.label}, or choose another column."
                raise InputError([replace(finding, remedy=remedy)])
            remedy = "To overrule that, type a factor beside the column."
            self.said.findings[at] = replace(finding, severity="warning", remedy=remedy)
        return factor

    def _of_row(self, unit: str, column: Column) -> float | Failed:
        try:
            if unit and not is_unit_text(unit):
                raise CellError(f"'{unit[:40]}' is no unit that RailModal knows", "")
            found = conversion(f"({unit})", column)
            if found and not found.fits:
                found.factor({})
        except CellError as error:
            return Failed.because(error.cause, "Filter the rows by their unit.")
        return self._stated(f"({unit})", column)
