"""The columns of a table as they are shown: declared, further and derived."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QCoreApplication, QLocale

from railmodal import Scenario
from railmodal._editing import column_values, editable_columns, label_of, worked_out
from railmodal._files import format_cell
from railmodal._scenario import Column, Default, Kind, Value, default_held, searchable, shortest

from ...formatting import number
from ..numbers import decimal_mark

_MOST_DECIMALS, _MOST_DIGITS = 4, 7
_LETTER = re.compile("[a-df-z]")
_ONLY_IF_USED = {("demand", "rail_pivot")}
"""Columns that the application fills in, and the planner does not."""


@dataclass(frozen=True)
class Derived:
    """A read-only column; ``values`` gives one value per row."""

    label: str
    values: Callable[[Scenario], Sequence[float | str | None]]
    unit: str = ""
    decimals: int | None = 0
    """None: as many as the values need."""
    help: str = ""
    applies: Callable[[Scenario], bool] = lambda _: True


class Field:
    """One column of one scenario. Its values are worked out when first shown."""

    def __init__(
        self, scenario: Scenario, table: str, column: Column, derived: Derived | None = None
    ) -> None:
        self.scenario, self.table, self.column, self.derived = scenario, table, column, derived
        self._fixed_decimals = derived.decimals if derived else None

    @cached_property
    def values(self) -> Sequence[Value]:
        if self.derived:
            return self.derived.values(self.scenario)
        return column_values(self.scenario.rows(self.table), self.column)

    @cached_property
    def is_numeric(self) -> bool:
        if self.derived:
            return not any(isinstance(value, str) and value for value in self.values)
        return self.column.kind is Kind.NUMBER

    @cached_property
    def heading(self) -> str:
        return "\n".join(filter(None, (self.column.label, unit_of(self.scenario, self.column))))

    @cached_property
    def placeholder(self) -> str:
        meaning = blank_meaning(self.column)
        return meaning if len(meaning) <= 20 and not self.column.cosmetic else ""

    def rows_holding(self, word: str) -> list[int]:
        """``word`` is searchable text."""
        # Writing out every number is most of the work, and no number holds such a letter.
        if self.column.kind is Kind.NUMBER and self.column.attribute and _LETTER.search(word):
            return []
        found = {value for value, text in self._search_texts.items() if word in text}
        return [index for index, value in enumerate(self.values) if value in found] if found else []

    @cached_property
    def _search_texts(self) -> dict[Value, str]:
        """Each value as shown and, for a number, as typed."""
        texts = {}
        for value, index in {value: index for index, value in enumerate(self.values)}.items():
            shown = self.shown(index)
            grouped = self.is_numeric and not shown.isdigit()
            texts[value] = searchable(f"{shown} {self.typed(index)}" if grouped else shown)
        return texts

    def displayed(self, index: int) -> str:
        """With what a blank means in its place."""
        if (value := self.worked_out(index)) is not None:
            return number(value, self._decimals or (0 if self.column.unit == "km" else 1))
        return self.shown(index) or self.placeholder

    def is_muted(self, index: int) -> bool:
        return bool(self.derived or self.values[index] in (None, ()) or self.worked_out(index))

    def worked_out(self, index: int) -> float | None:
        return worked_out(self.scenario, self.table, self.column.name, index)

    def default(self, index: int) -> Default | None:
        return default_held(self.table, self.column.name, self.scenario.rows(self.table)[index])

    def shown(self, index: int) -> str:
        value = self.values[index]
        if isinstance(value, float | int) and not isinstance(value, bool):
            return self._shown_number(value)
        if isinstance(value, tuple):
            return "; ".join(value)
        if isinstance(value, str):
            return label_of(self.scenario, self.column, value)
        return self.typed(index)

    def typed(self, index: int) -> str:
        """In full and with no grouping: for editing, and for a spreadsheet."""
        return typed_text(self.column, self.values[index])

    def _shown_number(self, value: float) -> str:
        if self.column.name == "year":
            return f"{value:g}"
        if (
            self._fixed_decimals is None
            and abs(value) < 1
            and round(value, self._decimals) != value
        ):
            return QLocale().toString(value, "g", _MOST_DECIMALS)
        return number(value, self._decimals)

    @cached_property
    def _decimals(self) -> int:
        """The same all the way down, so that the digits line up."""
        if self._fixed_decimals is not None:
            return self._fixed_decimals
        numbers = {value for value in set(self.values) if isinstance(value, float)}
        whole_digits = len(f"{max(map(abs, numbers), default=0):.0f}")
        most = max(0, min(_MOST_DECIMALS, _MOST_DIGITS - whole_digits))
        fractions = [n for n in numbers if not n.is_integer()]
        return next((d for d in range(most) if all(round(n, d) == n for n in fractions)), most)


def fields_of(
    scenario: Scenario, table: str, derived: Iterable[Derived], hidden: Collection[str]
) -> list[Field]:
    rows = scenario.rows(table)
    own = [
        column
        for column in editable_columns(scenario, table)
        if column.name not in hidden
        and ((table, column.name) not in _ONLY_IF_USED or any(column_values(rows, column)))
    ]
    derived = [column for column in derived if column.applies(scenario)]
    return [
        *(Field(scenario, table, column) for column in own),
        *(Field(scenario, table, Column(Kind.NUMBER, d.label, d.help, d.unit), d) for d in derived),
    ]


def unit_of(scenario: Scenario, column: Column) -> str:
    return column.unit.replace("{currency}", scenario.settings.currency)


def default_text(default: Default) -> str:
    source = QCoreApplication.translate("fields", "Source: {}.").format(default.source)
    return QCoreApplication.translate("fields", "Default; plausibly {} to {}. {}").format(
        shortest(default.low, number),
        shortest(default.high, number),
        source if default.source else QCoreApplication.translate("fields", "Illustrative."),
    )


def blank_meaning(column: Column) -> str:
    """Such as "no limit", from the column's help."""
    return column.help.partition("Blank: ")[2].removesuffix(".")


def typed_text(column: Column, value: Value) -> str:
    return format_cell(column, value, decimal_mark())
