"""What the tabs of the Invest page share."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from railmodal._appraisal import Verdict, write_appraisal
from railmodal._investment import Appraisal
from railmodal._project import BASE

from ...formatting import plain_label
from ...theme import with_role
from ...widgets import messages
from ...workspace import Workspace


class Notice(QFrame):
    """A banner that shows only while it has something to say."""

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "banner")
        self.label = plain_label(wrap=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 5, 10, 5)
        layout.addWidget(self.label)
        self.hide()

    def say(self, text: str) -> None:
        self.label.setText(text)
        self.setVisible(bool(text))


class Stage(QStackedWidget):
    """Shows a tab's content or, in its place, what to do next or what is being waited for."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self._content, self._waiting = content, QWidget()
        self._action: Callable[[], object] | None = None
        self.text = plain_label(wrap=True)
        self.text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.bar.setFixedSize(320, 8)
        self.button = with_role(QPushButton(), "primary")
        self.button.clicked.connect(self._act)
        layout = QVBoxLayout(self._waiting)
        layout.setContentsMargins(140, 0, 140, 40)
        layout.setSpacing(14)
        layout.addStretch()
        layout.addWidget(self.text)
        for widget in (self.bar, self.button):
            layout.addWidget(widget, 0, Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch()
        self.addWidget(self._waiting)
        self.addWidget(content)

    @property
    def shows_content(self) -> bool:
        return self.currentWidget() is self._content

    def show_content(self) -> None:
        self.setCurrentWidget(self._content)

    def say(self, text: str, button: str = "", action: Callable[[], object] | None = None) -> None:
        self.text.setText(text)
        self.button.setText(button)
        self.button.setVisible(bool(button))
        self.bar.hide()
        self._action = action
        self.setCurrentWidget(self._waiting)

    def wait(self, text: str, share: float | None = None) -> None:
        self.say(text)
        self.bar.setMaximum(0 if share is None else 1000)
        self.bar.setValue(round(1000 * (share or 0)))
        self.bar.show()

    def _act(self) -> None:
        if self._action:
            self._action()


def tab_layout(tab: QWidget, left: list[QWidget], right: list[QWidget]) -> QVBoxLayout:
    """With a row of tools at the top."""
    tools = QHBoxLayout()
    for widget in left:
        tools.addWidget(widget)
    tools.addStretch()
    for widget in right:
        tools.addWidget(widget)
    layout = QVBoxLayout(tab)
    layout.setContentsMargins(0, 8, 0, 0)
    layout.addLayout(tools)
    return layout


def reveal_in_base(workspace: Workspace, table: str, column: str = "") -> None:
    """The terms of an appraisal are the base's, whichever scenario is chosen."""
    workspace.document.choose_scenario(BASE)
    workspace.document.reveal_requested.emit(table, -1, column)


def export_appraisal(
    parent: QWidget, workspace: Workspace, appraisal: Appraisal, verdict: Verdict, name: str
) -> None:
    title = QCoreApplication.translate("Invest", "Export the appraisal")
    kinds = QCoreApplication.translate("Invest", "Excel workbook (*.xlsx)")
    if path := messages.save_file(parent, title, kinds, name):
        try:
            write_appraisal(appraisal, verdict, path)
        except OSError as error:
            messages.show_write_error(parent, path, error)
        else:
            saved = QCoreApplication.translate("Invest", "Saved {0}")
            workspace.status_message.emit(saved.format(path))
