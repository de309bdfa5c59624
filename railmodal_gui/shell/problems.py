"""The count of the chosen scenario's problems, and their list."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QKeyEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QToolButton,
    QVBoxLayout,
)

from railmodal import Finding, Scenario
from railmodal._scenario import TABLES, Settings, errors_among, row_name
from railmodal._wording import capital

from .. import colours
from ..document import Document
from ..formatting import number, plain_label
from ..icons import icon
from ..theme import with_role
from ..workspace import Page, Workspace

_MOST_LISTED = 500


class ProblemCount(QToolButton):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._icons = {
            "error": icon("error", colours.ERROR),
            "warning": icon("warning", colours.WARNING),
            "fine": icon("fine", colours.GOOD),
        }
        self.setCheckable(True)
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setToolTip(self.tr("Show or hide the list of problems (F8)"))
        document.findings_changed.connect(self._count)
        self._count()

    def _count(self) -> None:
        findings = self._document.known_findings
        errors = len(errors_among(findings))
        warnings = len(findings) - errors
        counts = (
            (errors, self.tr("1 error"), self.tr("{} errors")),
            (warnings, self.tr("1 warning"), self.tr("{} warnings")),
        )
        parts = [one if n == 1 else many.format(number(n)) for n, one, many in counts if n]
        if self._document.has_been_checked:
            self.setText(", ".join(parts) or self.tr("No problems"))
            self.setIcon(self._icons["error" if errors else "warning" if warnings else "fine"])
        else:
            self.setText(self.tr("Checking…"))
            self.setIcon(QIcon())


class ProblemList(Page):
    close_requested = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._listed: list[Finding] = []
        self._icons = {
            "error": icon("error", colours.ERROR),
            "warning": icon("warning", colours.WARNING),
        }
        self._hint = with_role(plain_label(wrap=True), "muted")
        close = QToolButton()
        close.setIcon(icon("close"))
        close.setAccessibleName(self.tr("Hide the problems"))
        close.clicked.connect(self.close_requested)
        self.list = QListWidget()
        self.list.setAccessibleName(self.tr("Problems"))
        self.list.setWordWrap(True)
        self.list.setSpacing(1)
        self.list.setIconSize(QSize(16, 16))
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._go_to)
        self.setFocusProxy(self.list)

        head = QHBoxLayout()
        head.setSpacing(12)
        head.addWidget(with_role(plain_label(self.tr("Problems")), "heading"))
        head.addWidget(self._hint, 1)
        head.addWidget(close)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 0, 16, 8)
        layout.setSpacing(2)
        layout.addWidget(QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken))
        layout.addLayout(head)
        layout.addWidget(self.list)
        self.document.findings_changed.connect(self.invalidate)

    def refresh(self) -> None:
        findings, scenario = self.document.known_findings, self.document.scenario
        row, scrolled = self.list.currentRow(), self.list.verticalScrollBar().value()
        self._listed = findings[:_MOST_LISTED]
        self.list.clear()
        for finding in self._listed:
            text = f"{_place(finding, scenario)}: {finding.cause}. {finding.remedy}"
            self.list.addItem(QListWidgetItem(self._icons[finding.severity], text))
        self.list.setCurrentRow(min(row, len(self._listed) - 1))
        self.list.verticalScrollBar().setValue(scrolled)
        if not findings:
            hint = self.tr("None found in this scenario.")
        else:
            hint = self.tr("Click one to go there. Errors prevent a run; warnings do not.")
        if len(findings) > _MOST_LISTED:
            hint += " " + self.tr("The first {} are listed.").format(number(_MOST_LISTED))
        self._hint.setText(hint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.list.currentRow() >= 0:
            self._go_to(self.list.currentItem())
        elif event.key() == Qt.Key.Key_Escape:
            self.close_requested.emit()
        else:
            super().keyPressEvent(event)

    def _go_to(self, item: QListWidgetItem) -> None:
        finding = self._listed[self.list.row(item)]
        index = _index(finding, self.document.scenario)
        self.document.reveal_requested.emit(finding.table, index, finding.column)


def _index(finding: Finding, scenario: Scenario) -> int:
    """For a moment after a deletion, the list may name a row that has gone."""
    if finding.index is None or finding.index >= len(scenario.rows(finding.table)):
        return -1
    return finding.index


def _place(finding: Finding, scenario: Scenario) -> str:
    """In the window's words, not the files': "Track Lyon – Dijon › Length"."""
    table = TABLES.get(finding.table)
    column = (table.row_type if table else Settings).column(finding.column)
    subject = table.label if table else finding.table
    if table and (index := _index(finding, scenario)) >= 0:
        key = table.key(scenario.rows(table.name)[index])
        subject = row_name(scenario, table.name, key) if all(key) else f"{subject} #{index + 1}"
    return " › ".join(filter(None, [capital(subject), column.label if column else finding.column]))
