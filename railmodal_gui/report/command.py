"""``railmodal report``: the PDF or the Word document, with no display."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from pathlib import Path

from railmodal import InputError, Options, Project
from railmodal._cli import (
    Command,
    add_input,
    check_output,
    findings_of,
    open_input,
    print_findings,
    solve_in_terminal,
)
from railmodal._files import Input, refusal
from railmodal._project import BASE, id_of, scenario_names
from railmodal._scenario import errors_among

from .options import PAPERS, SECTIONS, USUAL_SECTIONS, ReportOptions


def _add_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "--pdf",
        "--out",
        type=Path,
        required=True,
        metavar="OUT",
        help="the file to write: a PDF, or a Word document if it ends in .docx",
    )
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--scenario",
        action="append",
        metavar="NAME",
        help="default: Base; give several to compare them with the first, led by the second",
    )
    which.add_argument("--all", action="store_true", help="compare every variant with the base")
    parser.add_argument("--paper", type=str.capitalize, choices=PAPERS, default=PAPERS[0])
    parser.add_argument(
        "--sections",
        type=_sections,
        default=USUAL_SECTIONS,
        metavar="LIST",
        help=f"what follows page one: all, none, or some of {','.join(SECTIONS)}",
    )
    parser.add_argument("--title", default="", help="default: as kept in the project")
    usual, when = Options(), "for what must be solved first (%(default)g)"
    parser.add_argument("--gap", type=float, default=usual.gap, help=f"the accuracy {when}")
    parser.add_argument(
        "--time-limit", type=float, default=usual.time_limit, help=f"seconds {when}"
    )


def _sections(text: str) -> frozenset[str]:
    words = {word.strip().lower() for word in text.split(",")} - {"", "none"}
    if unknown := words - {"all", *SECTIONS}:
        raise ArgumentTypeError(
            f"there is no section '{min(unknown)}'. Choose among {', '.join(SECTIONS)}."
        )
    return frozenset(SECTIONS if "all" in words else words)


def _run(arguments: Namespace) -> int:
    found = open_input(arguments)
    project = found.project
    names = project.names if arguments.all else arguments.scenario or [BASE]
    ids = list(dict.fromkeys(id_of(project, name) for name in names))
    unsolved = [scenario_id for scenario_id in ids if project.result(scenario_id) is None]
    for scenario_id in unsolved:
        _check(found, scenario_id)
    check_output(arguments.pdf, arguments.input)
    if arguments.pdf.exists() and arguments.pdf.suffix.lower() in (".csv", ".xlsx"):
        raise refusal(
            arguments.pdf.name, "the report would overwrite a table", "Choose another name."
        )
    options = Options(gap=arguments.gap, time_limit=arguments.time_limit)
    for scenario_id in unsolved:
        print(f"Solving {scenario_names(project)[scenario_id]}", file=sys.stderr)
        result = solve_in_terminal(project.scenario(scenario_id), options)
        if result.status == "stopped" and scenario_id != unsolved[-1]:
            raise KeyboardInterrupt
        project = project.with_result(result, scenario_id)
    _write(project, ids, arguments)
    print(f"Wrote {arguments.pdf}")
    return 0


def _check(found: Input, scenario_id: str) -> None:
    findings = findings_of(found, found.project.scenario(scenario_id))
    if not errors_among(findings):
        print_findings(findings, every_warning=False)
        return
    if scenario_id != BASE:
        print(f"In the scenario '{scenario_names(found.project)[scenario_id]}':", file=sys.stderr)
    raise InputError(findings)


def _write(project: Project, ids: list[str], arguments: Namespace) -> None:
    from PySide6.QtGui import QGuiApplication

    from ..formatting import adopt_readable_locale
    from .fonts import windowless_platform
    from .writing import write_report

    if QGuiApplication.instance() is None:
        QGuiApplication(["railmodal", *windowless_platform()])
    adopt_readable_locale()
    lead = ids[1] if arguments.scenario and ids[1:] else ""
    options = ReportOptions(paper=arguments.paper, sections=arguments.sections, lead=lead)
    if arguments.title:
        project = replace(project, report=replace(project.report, title=arguments.title))
    write_report(project, ids, arguments.pdf, options)


COMMAND = Command("report", "write the report as a PDF or a Word document", _add_arguments, _run)
