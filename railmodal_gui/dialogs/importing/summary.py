"""What an import does, in a few sentences. Whatever is left out is counted, in tonnes too."""

from collections.abc import Sequence

from railmodal import Finding
from railmodal._files import table_label
from railmodal._files.importing import ImportPlan, LeftOut
from railmodal._scenario import errors_among
from railmodal._wording import listed

from ...formatting import number, quantity
from .opening import tr


def summary(
    plan: ImportPlan, table: str, problems: Sequence[Finding] = (), unused: Sequence[str] = ()
) -> str:
    counts = (
        (plan.added, tr("{} added")),
        (plan.updated, tr("{} updated")),
        (plan.removed, tr("{} present ones removed")),
        (plan.merged, tr("{} merged into others")),
    )
    parts = [text.format(number(count)) for count, text in counts if count]
    left_out = ((plan.filtered_out, tr("{} filtered out")), (plan.rejected, tr("{} rejected")))
    parts += [text.format(number(own.rows)) + _tonnes(own) for own, text in left_out if own.rows]
    sentences = [f"{table_label(table)}: {', '.join(parts) or tr('no rows')}."]
    if plan.local.tonnes:
        text = tr("{} would start and end at one place, and are left out.")
        sentences.append(text.format(quantity(plan.local.tonnes, "t")))
    if table == "demand":
        total = quantity(sum(row.tonnes for row in plan.scenario.demand), "t")
        sentences.append(tr("The table then holds {} a year.").format(total))
    for name, ids in plan.new_ids.items():
        sentences.append(tr("New in {}: {}.").format(table_label(name), _some(ids)))
    if notes := len(plan.findings) - len(errors_among(plan.findings)):
        sentences.append(tr("Notes to check: {}.").format(number(notes)))
    if unused:
        sentences.append(tr("Columns not taken: {}.").format(_some(unused)))
    return " ".join([*sentences, problem_count(problems)]).strip()


def problem_count(problems: Sequence[Finding]) -> str:
    errors = len(errors_among(problems))
    counts = ((errors, tr("errors: {}")), (len(problems) - errors, tr("warnings: {}")))
    found = ", ".join(text.format(number(count)) for count, text in counts if count)
    return found and tr("It would bring new problems ({}).").format(found)


def import_label(plan: ImportPlan) -> str:
    if not plan.rejected.rows:
        return tr("Import")
    return tr("Import without the {} rejected").format(number(plan.rejected.rows))


def _tonnes(left_out: LeftOut) -> str:
    parts = [quantity(left_out.tonnes, "t")] * bool(left_out.tonnes)
    parts += [tr("{} with no figure").format(number(left_out.unknown))] * bool(left_out.unknown)
    return f" ({', '.join(parts)})" if parts else ""


def _some(names: Sequence[str]) -> str:
    return listed((name[:40] for name in names), 5)
