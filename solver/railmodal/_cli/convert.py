"""``railmodal convert``: between a project file, a workbook and a folder of tables."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from .._files import existing_project, is_project_file, refusal, save
from .._project import Project
from .._scenario import errors_among
from .command import BAD_INPUT, Command, add_input, print_findings
from .inputs import counted, findings_of, open_input


def _add_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "output",
        type=Path,
        metavar="OUTPUT",
        help="NAME.railmodal, NAME.xlsx, or a name with no suffix for a folder of CSV files",
    )
    parser.add_argument("--scenario", metavar="NAME", help="write this variant alone, as the base")
    parser.add_argument(
        "--force",
        action="store_true",
        help="write even a scenario with errors, and over a file whose contents would be lost",
    )


def _run(arguments: Namespace) -> int:
    found = open_input(arguments)
    project, output = found.project, arguments.output
    if arguments.scenario is not None:
        result = project.result(arguments.scenario)
        project = Project(project.scenario(arguments.scenario))
        project = project.with_result(result) if result else project
    errors = errors_among(findings_of(found, project.base))
    print_findings(errors)
    if not arguments.force:
        if errors:
            print("Nothing was written. Mend the errors, or add --force.", file=sys.stderr)
            return BAD_INPUT
        _protect(output, arguments.input, project)
    save(project, output, overwrite=arguments.force)
    print(f"Wrote {output}.")
    if not is_project_file(output) and (left := _beyond_base(project)):
        print(
            f"warning: tables hold one scenario and no results, so this leaves out {left}. "
            "Keep the project file; --scenario NAME writes a variant's tables.",
            file=sys.stderr,
        )
    return 0


def _protect(output: Path, source: Path, project: Project) -> None:
    remedy = "Choose another name, or add --force."
    if is_project_file(output):
        old = existing_project(output)
        if old and (work := _beyond_base(old)) and not _holds_work_of(project, old):
            raise refusal(output.name, f"it was not overwritten, because it holds {work}", remedy)
    elif output.exists() and output.samefile(source):
        cause = "it was not overwritten, because it is the input, and may hold notes and formulas"
        raise refusal(output.resolve().name, cause, remedy)


def _holds_work_of(project: Project, old: Project) -> bool:
    same_results = all(project.results.get(key) == result for key, result in old.results.items())
    return same_results and all(variant in project.variants for variant in old.variants)


def _beyond_base(project: Project) -> str:
    counts = {"variant": len(project.variants), "result": len(project.results)}
    return " and ".join(counted(count, noun) for noun, count in counts.items() if count)


COMMAND = Command("convert", "write an input in another form", _add_arguments, _run)
