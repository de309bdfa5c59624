"""``railmodal appraise`` and ``railmodal invest``."""

import json
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from .._analysis.figures import ResultTable
from .._appraisal import (
    Verdict,
    appraisal_verdict,
    appraise,
    best_package,
    package_verdict,
    write_appraisal,
)
from .._files import CellError, parse_number, write_bytes
from .._investment import Appraisal, Package, PackageProgress
from .._project import Project
from .._scenario import Finding, InputError
from .._wording import ILLUSTRATIVE_NOTE, Numbers
from .command import Command, add_input
from .inputs import STANDARD_OUTPUT, check_output, open_input
from .progress import StatusLine, stop_on_signal
from .solve import with_settings

_MULTIPLES = {"k": 1e3, "m": 1e6, "bn": 1e9}
_WIDTH = 100


def _add_shared(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="a setting of the base")
    add("--json", metavar="OUT", help="write the figures to this file; - is standard output")
    add("--excel", metavar="OUT", type=Path, help="write a workbook with live formulas")


def _appraise_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("name", nargs="?", metavar="NAME", help="the variant")
    parser.add_argument("--scenario", metavar="NAME", help="the same, as in the other commands")
    _add_shared(parser)


def _invest_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add = parser.add_argument
    add("--budget", required=True, metavar="AMOUNT", help="such as 200000000 or 200M")
    add("--prove", action="store_true", help="account for every set, however long it takes")
    _add_shared(parser)


def _appraise(arguments: Namespace) -> int:
    project = _open(arguments)
    name = arguments.name or arguments.scenario
    if name is None and len(project.variants) != 1:
        remedy = f"Name one of: {', '.join(project.names[1:])}."
        none = "Make a variant in the window and give it an investment."
        cause = "no variant is named" if project.variants else "the project has no variant"
        raise InputError([Finding(cause=cause, remedy=remedy if project.variants else none)])
    appraisal = appraise(project, name or project.variants[0].id)
    verdict = appraisal_verdict(appraisal, project.base, Numbers())
    _hand_over(arguments, project, appraisal, verdict, appraisal_json(appraisal), ["gains"])
    return 0


def _invest(arguments: Namespace) -> int:
    budget, project = _budget(arguments.budget), _open(arguments)
    line, currency = StatusLine(), project.base.settings.currency

    def show(progress: PackageProgress) -> None:
        best = Numbers().rough(progress.best.npv, currency)
        line.show(progress.seconds, f"best {best}  {progress.activity}")

    try:
        with stop_on_signal() as should_stop:
            package = best_package(project, budget, show, should_stop, prove=arguments.prove)
    finally:
        line.clear()
    verdict = package_verdict(package, project.base, Numbers())
    shown = ["measures", "runners_up"]
    _hand_over(arguments, project, package.appraisal, verdict, package_json(package), shown)
    return 0


def _budget(text: str) -> float:
    digits = text.lower().rstrip("kmbn ")
    multiple = _MULTIPLES.get(text[len(digits) :].strip().lower() or "k", 0.0)
    try:
        if not multiple:
            raise CellError(f"'{text}' is not an amount", "Write it as 200000000 or 200M.")
        amount = parse_number(digits, None if "," in digits else ".")
    except CellError as error:
        fault = Finding(table="--budget", cause=error.cause, remedy=error.remedy)
        raise InputError([fault]) from error
    return amount * (multiple if text[len(digits) :].strip() else 1)


def _open(arguments: Namespace) -> Project:
    project = open_input(arguments).project
    base, faults = with_settings(project.base, arguments.set)
    if faults:
        raise InputError(faults)
    if arguments.json is not None and arguments.json not in STANDARD_OUTPUT:
        check_output(Path(arguments.json), arguments.input)
    if arguments.excel:
        check_output(arguments.excel, arguments.input)
    return replace(project, base=base)


def _hand_over(
    arguments: Namespace,
    project: Project,
    appraisal: Appraisal | None,
    verdict: Verdict,
    figures: dict[str, Any],
    tables: Sequence[str],
) -> None:
    piped = arguments.json in STANDARD_OUTPUT
    notes = [ILLUSTRATIVE_NOTE] if project.base.settings.is_illustrative else []
    text = "\n".join(_lines(replace(verdict, notes=[*verdict.notes, *notes]), tables))
    print(text.replace("\N{NO-BREAK SPACE}", " "), file=sys.stderr if piped else sys.stdout)
    if arguments.json is not None:
        data = json.dumps(figures, indent=1, allow_nan=False) + "\n"
        sys.stdout.write(data) if piped else write_bytes(Path(arguments.json), data.encode())
    if arguments.excel and appraisal:
        write_appraisal(appraisal, verdict, arguments.excel)
    elif arguments.excel:
        print("warning: nothing is to be built, so no workbook was written.", file=sys.stderr)


def _lines(verdict: Verdict, tables: Sequence[str]) -> Iterator[str]:
    yield textwrap.fill(verdict.headline, _WIDTH)
    yield ""
    yield from (f"{f.label:<26}{f.text:>20}  {f.detail}" for f in verdict.figures)
    yield ""
    yield from (textwrap.fill(sentence, _WIDTH) for sentence in verdict.details)
    for table in (verdict.tables[key] for key in tables):
        if table.rows:
            yield from ("", table.title, *_table_lines(table))
    yield from (f"\n{textwrap.fill(note, _WIDTH)}" for note in verdict.notes)


def _table_lines(table: ResultTable) -> Iterator[str]:
    rows = [*table.rows, *filter(None, [table.total])]
    texts = [[column.label for column in table.columns]]
    texts += [
        [c.text(x, Numbers()) for c, x in zip(table.columns, row, strict=True)] for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        cells = zip(row, widths, table.columns, strict=True)
        yield "  ".join(t.rjust(w) if c.is_number else t.ljust(w) for t, w, c in cells).rstrip()


def appraisal_json(appraisal: Appraisal) -> dict[str, Any]:
    names = ("names", "cost", "npv", "bcr", "irr", "break_even_cost", "break_even_demand", "notes")
    years = [asdict(year) for year in appraisal.by_year]
    return {name: getattr(appraisal, name) for name in names} | {"years": years}


def package_json(package: Package) -> dict[str, Any]:
    names = ("names", "cost", "npv", "proven", "stopped", "sets", "settled", "seconds", "notes")
    lists = ("runners_up", "by_budget", "standings")
    check = package.confirmation
    return {
        **{name: getattr(package, name) for name in names},
        **{name: [asdict(one) for one in getattr(package, name)] for name in lists},
        "confirmation": check and asdict(check) | {"agrees": check.agrees},
        "appraisal": package.appraisal and appraisal_json(package.appraisal),
    }


APPRAISE = Command(
    "appraise", "say whether a measure is worth its cost", _appraise_arguments, _appraise
)
INVEST = Command("invest", "find the best measures for a budget", _invest_arguments, _invest)
