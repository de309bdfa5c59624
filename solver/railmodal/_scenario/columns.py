"""The declaration of a field. Files, tables, forms, checks and docs all derive from it."""

import dataclasses
import math
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import Any, get_type_hints

Value = str | float | bool | tuple[str, ...] | None


class Kind(Enum):
    TEXT = "text"
    NUMBER = "number"
    FLAG = "flag"
    CHOICE = "choice"
    LIST = "list"


@dataclass(frozen=True)
class Column:
    kind: Kind
    label: str
    help: str
    unit: str = ""
    """``{currency}`` stands for the scenario's currency."""
    minimum: float | None = None
    maximum: float | None = None
    positive: bool = False
    whole: bool = False
    """A year, or a count: it has no decimals, and is written with no thousands separator."""
    choices: tuple[str, ...] = ()
    """For a flag, its words for true and false."""
    refers_to: tuple[str, ...] = ()
    """The tables whose ids this column may hold."""
    cosmetic: bool = False
    """Changing it leaves a result up to date."""
    name: str = ""
    """The header in files."""
    attribute: str = ""
    """The attribute of the row class; it differs from the name only for Python keywords."""
    required: bool = False
    default: Value = None

    @property
    def fault_if_empty(self) -> tuple[str, str]:
        return "it is empty", f"Fill in '{self.label}'."

    def fault(self, value: Value) -> tuple[str, str] | None:
        """The cause and remedy if this column cannot hold the value."""
        if value is None or value in ("", ()):
            return self.fault_if_empty if self.required else None
        if self.kind is Kind.CHOICE and value not in self.choices:
            return f"'{value}' is not allowed here", f"Use one of: {', '.join(self.choices)}."
        if self.kind is Kind.NUMBER:
            return self._number_fault(value)
        return None

    def _number_fault(self, value: Value) -> tuple[str, str] | None:
        if not isinstance(value, int | float) or not math.isfinite(value):
            blank = "" if self.required else ", or leave it blank"
            return f"'{value}' is not a finite number", f"Enter a number{blank}."
        if self.positive and value <= 0:
            cause = "negative" if value < 0 else "not above zero"
            return f"{value:g} is {cause}", "Enter a number above 0."
        if self.minimum is not None and value < self.minimum:
            cause = "negative" if self.minimum == 0 else "too small"
            return f"{value:g} is {cause}", f"Enter {self.minimum:g} or more."
        if self.maximum is not None and value > self.maximum:
            most = f"{self.maximum:.0f}" if self.whole else f"{self.maximum:,.0f}"
            return f"{value:g} is too large", f"Enter {most} or less."
        if self.whole and value % 1:
            return f"{value:g} is not a whole number", "Enter it with no decimals."
        return None


# Beyond this, solvers' tolerances no longer tell one wagon from none.
LARGEST_NUMBER = 1e12


def text(label: str, help: str, *, cosmetic: bool = False) -> Column:
    return Column(Kind.TEXT, label, help, cosmetic=cosmetic)


def reference(label: str, help: str, *tables: str, name: str = "") -> Column:
    return Column(Kind.TEXT, label, help, refers_to=tables, name=name)


def words(label: str, help: str, *tables: str, cosmetic: bool = False) -> Column:
    return Column(Kind.LIST, label, help, refers_to=tables, cosmetic=cosmetic)


def choice(label: str, help: str, *choices: str) -> Column:
    return Column(Kind.CHOICE, label, help, choices=choices)


def flag(label: str, help: str, true: str, false: str, *, cosmetic: bool = False) -> Column:
    return Column(Kind.FLAG, label, help, choices=(true, false), cosmetic=cosmetic)


def number(
    label: str,
    unit: str,
    help: str,
    *,
    minimum: float = 0,
    maximum: float = LARGEST_NUMBER,
    positive: bool = False,
    whole: bool = False,
    cosmetic: bool = False,
) -> Column:
    return Column(
        Kind.NUMBER, label, help, unit, minimum, maximum, positive, whole, cosmetic=cosmetic
    )


def calendar_year(label: str, help: str) -> Column:
    """Years bear on growth and appraisal, and never on a run."""
    return number(label, "", help, minimum=1900, maximum=2200, whole=True, cosmetic=True)


def columns_of(record_type: type) -> tuple[Column, ...]:
    """The columns that a dataclass declares with ``Annotated``; one with no default is required."""
    return _declared_columns(record_type)


@cache
def _declared_columns(record_type: Any) -> tuple[Column, ...]:
    hints = get_type_hints(record_type, include_extras=True)
    columns = []
    for field in dataclasses.fields(record_type):
        for declared in getattr(hints[field.name], "__metadata__", ()):
            required = field.default is dataclasses.MISSING
            columns.append(
                dataclasses.replace(
                    declared,
                    name=declared.name or field.name,
                    attribute=field.name,
                    required=required,
                    default=None if required else field.default,
                )
            )
    return tuple(columns)
