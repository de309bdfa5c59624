"""Deleting, after saying what else goes."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._scenario import Deletion, Join, indexes_of, plan_deletion, plan_join

from ...document import Item
from ...workspace import Workspace
from .. import messages
from . import commands

_MOST_JOINED = 50


def confirm_and_delete(parent: QWidget, workspace: Workspace, items: Iterable[Item]) -> bool:
    """Whether anything was deleted."""
    return confirm_and_delete_rows(
        parent, workspace, indexes_of(workspace.document.scenario, items)
    )


def confirm_and_delete_rows(
    parent: QWidget, workspace: Workspace, rows: Mapping[str, Iterable[int]]
) -> bool:
    """Asks only where more goes than was chosen: the rest is plain to see, and can be undone."""
    document = workspace.document
    deletion = plan_deletion(document.scenario, rows)
    if not deletion.removed:
        return False
    losses = _losses(deletion, commands.variants_losing_changes(document, deletion))
    if joins := _joins(deletion):
        answer = _join_or_delete(parent, deletion, losses)
        if answer == 0:
            commands.join_tracks(document, joins)
        if answer != 1:
            return answer == 0
    elif losses and not _confirmed(parent, deletion, losses):
        return False
    commands.delete(document, deletion)
    done = QCoreApplication.translate("deleting", "Deleted {}.")
    workspace.status_message.emit(done.format(deletion.subject()))
    return True


def _joins(deletion: Deletion) -> list[Join]:
    """One for each chosen row, if all are junctions that lie between two tracks; else none."""
    scenario, joins = deletion.scenario, []
    if deletion.chosen.keys() != {"nodes"} or len(deletion.chosen["nodes"]) > _MOST_JOINED:
        return []
    for index in sorted(deletion.chosen["nodes"]):
        if (join := plan_join(scenario, deletion.scenario.nodes[index].id)) is None:
            return []
        joins.append(join)
        scenario = join.result
    return joins


def _losses(deletion: Deletion, variants: list[str]) -> str:
    losses = deletion.consequences()
    if variants:
        changes = QCoreApplication.translate("deleting", "the changes that rest on these, in: {}")
        losses.append(changes.format("; ".join(variants)))
    return "\n".join(f"• {loss}" for loss in losses)


def _join_or_delete(parent: QWidget, deletion: Deletion, losses: str) -> int | None:
    question = QCoreApplication.translate(
        "deleting",
        "Join the tracks on either side of {}? Trains then run as before, within the tighter "
        "limits of the two.\n\nOtherwise these go too:\n\n{}",
    ).format(deletion.subject(), losses)
    answers = [
        QCoreApplication.translate("deleting", "Join the tracks"),
        QCoreApplication.translate("deleting", "Delete them all"),
    ]
    return messages.ask(parent, QCoreApplication.translate("deleting", "Delete"), question, answers)


def _confirmed(parent: QWidget, deletion: Deletion, losses: str) -> bool:
    question = QCoreApplication.translate(
        "deleting", "Delete {}? These go too:\n\n{}\n\nUndo brings everything back."
    ).format(deletion.subject(), losses)
    delete = QCoreApplication.translate("deleting", "Delete")
    return messages.confirm(parent, delete, question, delete)
