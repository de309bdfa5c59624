"""Deleting, after saying what else goes."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._scenario import Deletion, indexes_of, plan_deletion

from ...document import Item
from ...workspace import Workspace
from .. import messages
from . import commands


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
    if not deletion.removed or not _confirmed(
        parent, deletion, commands.variants_losing_changes(document, deletion)
    ):
        return False
    commands.delete(document, deletion)
    done = QCoreApplication.translate("deleting", "Deleted {}.")
    workspace.status_message.emit(done.format(deletion.subject()))
    return True


def _confirmed(parent: QWidget, deletion: Deletion, variants: list[str]) -> bool:
    losses = deletion.consequences()
    if variants:
        changes = QCoreApplication.translate("deleting", "the changes that rest on these, in: {}")
        losses.append(changes.format("; ".join(variants)))
    question = QCoreApplication.translate(
        "deleting", "Delete {}? These go too:\n\n{}\n\nUndo brings everything back."
    ).format(deletion.subject(), "\n".join(f"• {loss}" for loss in losses))
    delete = QCoreApplication.translate("deleting", "Delete")
    return not losses or messages.confirm(parent, delete, question, delete)
