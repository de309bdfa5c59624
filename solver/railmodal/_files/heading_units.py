"""Applies the units that a table's headings state, and says what was converted or assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from .._scenario import Column, Finding
from .cells import Cell, CellError, cell_text
from .layout import Block
from .unit_words import Need
from .units import Answers, conversion, currency_in, is_length, unit_phrase, words_of
from .words import header_words

_UNIT_WORDS = {"unit", "units", "einheit", "unite", "unidad", "uom"}


def gives_units(header: str) -> bool:
    """Whether it heads a column with each row's unit."""
    return not _UNIT_WORDS.isdisjoint(header_words(header))


def leaves_unit_open(heading: str, column: Column) -> bool:
    """Whether a title or a column of units may speak of it: of tonnes, or of a distance."""
    if column.name not in ("tonnes", "observed_rail_t") and column.unit != "km":
        return False
    return {"km", "year"}.isdisjoint(words_of(heading)) and not conversion(heading, column)


@dataclass
class HeadingUnits:
    table: str
    answers: Answers
    findings: list[Finding] = field(default_factory=list)
    needs: dict[Need, str] = field(default_factory=dict)
    currencies: dict[str, str] = field(default_factory=dict)

    def factor(self, heading: str, column: Column, cells: Sequence[Cell], row: int | None) -> float:
        """1, with an error among the findings, if the unit cannot be converted."""
        if "{currency}" in column.unit and (currency := currency_in(heading)):
            self.currencies.setdefault(currency, heading)
        found = conversion(heading, column)
        texts = [text for text in map(cell_text, cells) if text] if found else []
        if found is None or all(text.endswith("%") for text in texts):
            return 1
        self.needs |= dict.fromkeys(found.needs, heading)
        at = Finding(table=self.table, row=row, column=column.name, cause="", remedy="")
        try:
            cause, remedy = found.note(self.answers)
        except CellError as error:
            self.findings.append(replace(at, cause=error.cause, remedy=error.remedy))
            return 1
        self.findings.append(replace(at, severity="warning", cause=cause, remedy=remedy))
        return found.factor(self.answers)

    def doubt_other_clues(self, block: Block, heading: str, column: Column) -> None:
        """A title or a column of units may speak of other figures, so they convert nothing."""
        if not leaves_unit_open(heading, column):
            return
        beside = [i for i, header in enumerate(block.headers) if gives_units(header)]
        written = {cell_text(cell)[:40] for index in beside for cell in block.cells(index)}
        for unit in (unit_phrase(block.title), *sorted(written)[:50]):
            if conversion(f"({unit})", column) and (column.unit != "km" or is_length(unit)):
                cause = f"the table speaks of '{unit}', but '{heading}' was read as {column.unit}"
                remedy = (
                    f"To have it converted, head it '{heading} ({unit})', or use File > Import."
                )
                at = Finding(table=self.table, column=column.name, cause=cause, remedy=remedy)
                self.findings.append(replace(at, severity="warning"))
                return


def other_currencies(table: str, named: Mapping[str, str], own: str) -> list[Finding]:
    return [
        Finding(
            severity="warning",
            table=table,
            cause=f"'{heading}' is in {currency} and the scenario in {own}; nothing was converted",
            remedy="Convert the figures, or change the setting Currency.",
        )
        for currency, heading in named.items()
        if currency_in(own) not in ("", currency)
    ]
