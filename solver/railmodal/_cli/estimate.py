"""``railmodal estimate``: fits the choice model to a table of choices or tonnes."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from .._files import refusal, write_bytes
from .command import Command, add_reading_options, print_findings

if TYPE_CHECKING:
    from .._analysis.estimation import Fit


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "table",
        type=Path,
        metavar="TABLE",
        help="CSV or workbook: columns rail and road (choices or tonnes), and pairs "
        "rail_NAME, road_NAME",
    )
    parser.add_argument("--no-constant", action="store_true", help="fit no constant against rail")
    parser.add_argument("--json", type=Path, metavar="OUT", help="write the estimates to this file")
    add_reading_options(parser)


def _run(arguments: Namespace) -> int:
    from .._analysis.estimation import COMMON_CONSTANT, estimate, read_choice_table

    table = read_choice_table(arguments.table, arguments.decimal, arguments.encoding)
    if arguments.json and arguments.json.exists() and arguments.json.samefile(arguments.table):
        raise refusal(table.name, "--json would overwrite the table", "Give another file name.")
    constants = () if arguments.no_constant else (COMMON_CONSTANT,)
    fit = estimate(table.observations, (*constants, *table.terms))
    print_findings((*table.warnings, *fit.warnings))
    if arguments.json:
        write_bytes(arguments.json, json.dumps(_as_json(fit), indent=1).encode() + b"\n")
    print(_as_text(fit))
    return 0


def _as_json(fit: "Fit") -> dict[str, object]:
    return {
        "coefficients": [
            {
                "name": estimate.term.name,
                "value": estimate.value,
                "std_error": estimate.std_error,
                "interval_95": estimate.interval,
                "deviation": estimate.deviation if estimate.interval else None,
            }
            for estimate in fit.estimates
        ],
        "errors": "classical" if fit.observations.are_choices else "robust",
        "observations": len(fit.shares),
        "log_likelihood": fit.log_likelihood,
        "mcfadden_r2": fit.mcfadden_r2,
        "warnings": [f"{warning.cause}. {warning.remedy}" for warning in fit.warnings],
        "notes": fit.observations.notes,
    }


def _as_text(fit: "Fit") -> str:
    rows = [["", "disutility", "std. error", "95% from", "95% to"]]
    for estimate in fit.estimates:
        numbers = (estimate.value, estimate.std_error, *(estimate.interval or (None, None)))
        rows.append([estimate.term.name, *("-" if n is None else f"{n:.7g}" for n in numbers)])
    width = max(len(row[0]) for row in rows)
    return "\n".join(
        [
            *(name.ljust(width) + "".join(c.rjust(15) for c in cells) for name, *cells in rows),
            "",
            f"{len(fit.shares):,} rows, log-likelihood {fit.log_likelihood:,.3f}, "
            f"McFadden's R2 {fit.mcfadden_r2:.4f}",
            fit.errors_note,
            *fit.observations.notes,
        ]
    )


COMMAND = Command(
    "estimate", "estimate coefficients from observed choices or tonnes", _add_arguments, _run
)
