"""What is wrong with an input: where, why, and what to do."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from .scenario import Scenario


@dataclass(frozen=True, kw_only=True)
class Finding:
    severity: Literal["error", "warning"] = "error"
    """An error prevents a run; a warning does not."""
    table: str = ""
    """The table, or the file's name where the whole file is at fault."""
    row: int | None = None
    """The row's number in the file that it came from, or else its place in the table, from 1."""
    column: str = ""
    cause: str
    remedy: str
    index: int | None = None
    """The row's index in the scenario's table, from 0."""

    def __post_init__(self) -> None:
        # They quote cells, which can be of any length.
        for name, most in (("column", 100), ("cause", 1000), ("remedy", 1000)):
            if len(text := getattr(self, name)) > most:
                object.__setattr__(self, name, f"{text[: most // 2]}…{text[-most // 2 + 1 :]}")

    def __str__(self) -> str:
        row = "" if self.row is None else f"row {self.row}"
        column = self.column and f"column {self.column}"
        place = ", ".join(part for part in (self.table, row, column) if part)
        return f"{self.severity}: {place and place + ': '}{self.cause}. {self.remedy}"


class InputError(ValueError):
    """The input cannot be read or solved; ``findings`` says why."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__("\n".join(map(str, few_alike(self.findings))))


def errors_among(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


def few_for_each_cell(findings: Iterable[Finding]) -> list[Finding]:
    """One list can hold a million faults."""

    def cell(finding: Finding) -> Hashable:
        return finding if finding.index is None else (finding.table, finding.index, finding.column)

    return _few(findings, cell, 5, "in this cell")


def few_alike(findings: Iterable[Finding]) -> list[Finding]:
    """For a listing: one cell that is filled down says the same of every row."""
    return _few(findings, lambda f: (f.table, f.column, f.cause), 200, "rows like it")


def _few(
    findings: Iterable[Finding], key: Callable[[Finding], Hashable], most: int, where: str
) -> list[Finding]:
    """The last that is kept of a kind counts the others."""
    kept: list[Finding] = []
    counts, last = Counter[Hashable](), {}
    for finding in findings:
        kind = finding.severity, key(finding)
        counts[kind] += 1
        if counts[kind] <= most:
            last[kind] = len(kept)
            kept.append(finding)
    for kind, place in last.items():
        if counts[kind] > most:
            more = f"{kept[place].cause} (and {counts[kind] - most:,} more {where})"
            kept[place] = replace(kept[place], cause=more)
    return kept


def numbered_as_listed(findings: Iterable[Finding]) -> list[Finding]:
    """With each row's place in its table instead of its number in a file."""
    return [f if f.index is None else replace(f, row=f.index + 1) for f in findings]


def finding_at(
    scenario: Scenario,
    table: str,
    index: int,
    column: str,
    cause: str,
    remedy: str,
    *,
    warning: bool = False,
) -> Finding:
    return Finding(
        severity="warning" if warning else "error",
        table=table,
        row=scenario.rows(table)[index].source_row or index + 1,
        index=index,
        column=column,
        cause=cause,
        remedy=remedy,
    )
