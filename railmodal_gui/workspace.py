"""What every page is given, and what the window asks of a page."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from railmodal._analysis.comparison import Previews

from .document import Document
from .runner import Runner


class Workspace(QObject):
    page_requested = Signal(str)
    """network, carriers, demand, choice, run, results, compare or invest."""
    drawing_requested = Signal(str)
    """Go to the Network page with this tool in hand."""
    appraisal_requested = Signal(str)
    """Show what this variant is worth, on the Invest page."""
    problems_requested = Signal()
    """Open the list of problems."""
    closing = Signal()
    """Whoever has a thread at work for the project ends it now."""
    status_message = Signal(str)
    """Plain text for the status bar."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.runner = Runner(self.document, self)
        self.previews = Previews()
        self.kept_listed: set[str] = set()
        """The variants for which automatic services were offered and declined."""

    def shut_down(self) -> None:
        """End every thread that works for the project."""
        self.closing.emit()
        self.runner.shut_down()
        self.document.shut_down()


class Page(QWidget):
    """Connect the signals that a page depends on to ``invalidate``: hidden, it costs nothing."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.document = workspace.document
        self._behind = True

    def refresh(self) -> None:
        """Show the document as it is now."""

    def reveal(self, table: str, index: int, column: str) -> None:
        """Go to a cell or map item of a table that this page holds."""

    def show_variant(self, variant_id: str) -> None:
        """Turn to what the page says of one variant."""

    def take_tool(self, name: str) -> None:
        """Choose one of the page's drawing tools."""

    def invalidate(self) -> None:
        self._behind = not self.isVisible()
        if not self._behind:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._behind:
            self._behind = False
            self.refresh()
