"""``railmodal solve``: progress on standard error, a summary on standard output, and JSON."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from .._files import CellError, Mark, match_headers, parse_cell, write_bytes
from .._project import BASE
from .._result import Options, Result
from .._scenario import (
    Finding,
    InputError,
    Scenario,
    Settings,
    columns_of,
    did_you_mean,
    errors_among,
)
from .command import Command, add_input, print_findings
from .inputs import STANDARD_OUTPUT, check_output, findings_of, open_input
from .progress import solve_in_terminal
from .summary import summary

_RESULT_TABLES = (
    *("history", "demand", "routes", "wagons", "trains", "fleet", "carriers"),
    *("prices", "reliefs"),
)
_LINE = ("id", "carrier", "nodes", "layover_h", "slots_of")
_ROUTE = ("id", "carrier", "origin", "destination", "product", "start", "lines", "price")


def _add_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    usual, add = Options(), parser.add_argument
    add("--scenario", default=BASE, metavar="NAME", help="a variant of the project")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="a setting, for this run")
    add(
        "--gap",
        type=float,
        default=usual.gap,
        help="stop when at most this share of rail's possible gain is unproven (%(default)g)",
    )
    add("--time-limit", type=float, default=usual.time_limit, help="seconds (%(default)g)")
    add("--engine", type=str.lower, choices=("cbc", "highs"), default=usual.engine)
    add("--method", type=str.lower, choices=("fast", "published"), default=usual.method)
    add("--json", metavar="OUT", help="write the whole result to this file; - is standard output")


def _run(arguments: Namespace) -> int:
    found = open_input(arguments)
    scenario, faults = with_settings(found.project.scenario(arguments.scenario), arguments.set)
    findings = [*faults, *findings_of(found, scenario)]
    if errors_among(findings):
        raise InputError(findings)
    print_findings(findings, every_warning=False)
    piped = arguments.json in STANDARD_OUTPUT
    if arguments.json is not None and not piped:
        check_output(Path(arguments.json), arguments.input)
    options = Options(
        gap=arguments.gap,
        time_limit=arguments.time_limit,
        engine=arguments.engine,
        method=arguments.method,
    )
    result = solve_in_terminal(scenario, options)
    try:
        if arguments.json is not None:
            text = json.dumps(result_json(result), indent=1, allow_nan=False) + "\n"
            sys.stdout.write(text) if piped else write_bytes(Path(arguments.json), text.encode())
    finally:
        print(summary(result, arguments.scenario), file=sys.stderr if piped else sys.stdout)
    return 0


def result_json(result: Result) -> dict[str, Any]:
    return {
        "status": result.status,
        "objective": result.objective,
        "lower_bound": result.lower_bound,
        "all_road": result.all_road,
        "gap": result.gap,
        "relative_error": result.relative_error,
        "seconds": result.seconds,
        "rail_t": result.rail_t,
        "rail_share": result.rail_share,
        "engine": result.options.engine,
        "method": result.options.method,
        "version": result.version,
        "notices": result.notices,
        **{name: [asdict(row) for row in getattr(result, name)] for name in _RESULT_TABLES},
        "services": {
            "lines": [{name: row.cell(name) for name in _LINE} for row in result.services.lines],
            "routes": [{name: row.cell(name) for name in _ROUTE} for row in result.services.routes],
            "rounds": result.found.rounds,
            "last_gain": result.found.last_gain,
        },
    }


def with_settings(scenario: Scenario, pairs: Sequence[str]) -> tuple[Scenario, list[Finding]]:
    settings, faults = scenario.settings, []
    for pair in pairs:
        key = pair.partition("=")[0].strip()
        try:
            settings = _with_setting(settings, pair)
        except CellError as error:
            faults.append(
                Finding(table="--set", column=key, cause=error.cause, remedy=error.remedy)
            )
    return replace(scenario, settings=settings), faults


def _with_setting(settings: Settings, pair: str) -> Settings:
    key, equals, text = pair.partition("=")
    if not equals:
        raise CellError(f"'{pair}' has no value", "Write KEY=VALUE, such as slots=free.")
    column = match_headers(columns_of(Settings), [key]).get(0)
    if column is None:
        names = [column.name for column in columns_of(Settings)]
        remedy = did_you_mean(key, names) + f"Use one of: {', '.join(names)}."
        raise CellError(f"'{key}' is not a setting", remedy)
    mark: Mark | None = None if "," in text else "."
    value = parse_cell(column, text, mark)
    if fault := column.fault(value):
        raise CellError(*fault)
    return settings.with_cell(column.name, value)


COMMAND = Command("solve", "find the modal split and the rail plan", _add_arguments, _run)
