"""``railmodal check``: every problem of an input, without solving it."""

from argparse import Namespace
from dataclasses import replace

from .._scenario import TABLES, errors_among
from .command import BAD_INPUT, Command, add_input, print_findings
from .inputs import counted, findings_of, open_input

_COUNTED = ("nodes", "tracks", "carriers", "lines", "demand", "routes")


def _run(arguments: Namespace) -> int:
    found = open_input(arguments)
    project = found.project
    findings = findings_of(found, project.base)
    of_base = {(finding.table, finding.column, finding.cause) for finding in findings}
    for variant in project.variants:
        findings += [
            replace(finding, cause=f"in the variant '{variant.name}', {finding.cause}")
            for finding in findings_of(found, project.scenario(variant.id))
            if (finding.table, finding.column, finding.cause) not in of_base
        ]
    print_findings(findings)
    errors = len(errors_among(findings))
    warnings = len(findings) + len(found.notes) - errors
    sizes = [counted(len(project.base.rows(name)), TABLES[name].singular) for name in _COUNTED]
    if project.variants:
        sizes.append(counted(len(project.variants), "variant"))
    print(f"{project.base.settings.name or arguments.input.resolve().name}: {', '.join(sizes)}.")
    verdict = "It cannot be solved yet" if errors else "It can be solved"
    print(f"{verdict}: {counted(errors, 'error')}, {counted(warnings, 'warning')}.")
    return BAD_INPUT if errors else 0


COMMAND = Command("check", "list every problem of an input", add_input, _run)
