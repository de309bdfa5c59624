"""What a command is, and what commands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from .._scenario import Finding, few_alike

FAILED = 1
BAD_INPUT = 2
_MOST_WARNINGS = 20


@dataclass(frozen=True)
class Command:
    name: str
    help: str
    add_arguments: Callable[[ArgumentParser], object]
    run: Callable[[Namespace], int]
    """Returns the exit status. ``main`` reports ``InputError``, ``OSError`` and ``SolverError``."""


def add_input(parser: ArgumentParser) -> None:
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help="a project file (.railmodal), a workbook or a folder of tables",
    )
    add_reading_options(parser)


def add_reading_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--decimal",
        type=lambda word: {"point": ".", "comma": ","}.get(word.lower(), word),
        choices=(".", ","),
        metavar="point|comma",
        help="the decimal mark, where a number such as 1,234 reads both ways",
    )
    parser.add_argument(
        "--encoding", metavar="NAME", help="of CSV files that are not Unicode, such as cp1250"
    )


def print_findings(findings: Iterable[Finding], *, every_warning: bool = True) -> None:
    warnings: Counter[str] = Counter()
    for finding in few_alike(findings):
        warnings[finding.table] += finding.severity == "warning"
        if (
            every_warning
            or finding.severity == "error"
            or warnings[finding.table] <= _MOST_WARNINGS
        ):
            print(finding, file=sys.stderr)
    for table, count in warnings.items():
        if not every_warning and count > _MOST_WARNINGS:
            more = count - _MOST_WARNINGS
            print(f"warning: {table}: {more:,} more; 'railmodal check' lists all.", file=sys.stderr)
