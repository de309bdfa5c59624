"""Writes an export behind a progress bar, and says so if that fails."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from . import messages
from .progress import Cancelled, Job, in_background

_Content = TypeVar("_Content")


def export_in_background(
    parent: QWidget, path: Path, make: Callable[[], _Content], write: Callable[[_Content], object]
) -> bool:
    """Returns whether it was written. Cancel works until ``write`` begins."""

    def work(job: Job) -> None:
        content = make()
        job.commit()
        write(content)

    label = QCoreApplication.translate("dialogs", "Writing {0}").format(path.name)
    try:
        in_background(parent, label, work)
    except Cancelled:
        return False
    except OSError as error:
        messages.show_error(parent, QCoreApplication.translate("dialogs", "Not saved"), str(error))
        return False
    return True
