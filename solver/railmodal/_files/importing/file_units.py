"""Finds the unit of a mapped column: in its header, in a column of units, or in the title."""

import math
from dataclasses import dataclass, field, replace

from ..._scenario import Column, InputError, Kind
from ..cells import CellError, Failed, cell_text
from ..heading_units import HeadingUnits, gives_units, leaves_unit_open
from ..unit_words import Unknown
from ..units import Factor, conversion, is_length, is_unit_text, unit_phrase, unknown_unit
from .frame import Cells, Frame, each
from .matrix import MATRIX_CELL, MATRIX_UNIT
from .recipe import FromColumn, Recipe
from .reshaping import typed_factor, unit_heading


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
        if self._is_converted_by_hand(source.header, stated, column):
            return 1.0
        if stated == MATRIX_CELL or leaves_unit_open(stated, column):
            if header := self._unit_header(column):
                self.used.add(header)
                units = each(self.frame.column(header), cell_text)
                if units.nunique() > 1:
                    return each(units, lambda unit: self._of_row(unit, column))
                return self._stated(f"{stated} ({''.join(units[:1])})", column)
            for text in (self.frame.title, self.frame.footnote):
                unit = unit_phrase(text)
                found = conversion(heading := f"{stated} ({unit})", column)
                fits = found and found.fits and (column.unit != "km" or is_length(unit))
                if fits or (found and stated == MATRIX_CELL and text == self.frame.title):
                    return self._stated(heading, column)
        factor = self._stated(stated, column, self.frame.distinct(source.header))
        if not (words := unknown_unit(stated, column)):
            return factor
        need = Unknown(words, hint="", usual=1)
        self.said.needs[need] = stated
        answered = Factor(factor * (self.recipe.answers.get(need.words) or 1))
        answered.periods = factor.periods if isinstance(factor, Factor) else 1
        return answered

    def _is_converted_by_hand(self, header: str, stated: str, column: Column) -> bool:
        """'Tonnes (kt) × 1000' must not be multiplied again."""
        found = conversion(stated, column) if stated != header else None
        if not (found and found.fits and all(need.usual for need in found.needs)):
            return False
        return math.isclose(found.factor({}), typed_factor(header, self.frame, self.recipe))

    def _unit_header(self, column: Column) -> str:
        """Beside tonnes, any unit counts: rows in tonne-km have to be rejected."""

        def counts(header: str, text: str) -> bool:
            any_kind = header == MATRIX_UNIT or column.unit != "km"
            return is_unit_text(text) and (any_kind or is_length(text))

        headed = sorted(filter(gives_units, self.frame.headers), key=len)
        return next((h for h in headed if any(counts(h, t) for t in self.frame.distinct(h))), "")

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
