"""The side bar, which follows the work from the network to the comparison."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QColor, QKeySequence
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSizePolicy, QToolButton, QVBoxLayout

from ..formatting import plain_label
from ..icons import application_icon, icon
from ..theme import with_role
from .pages import PAGES, START, page_label

_ICON_COLOUR = QColor("#DCE6F0")


class SideBar(QFrame):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("side_bar")
        self.page_actions: dict[str, QAction] = {}
        self.buttons: dict[str, QToolButton] = {}
        self._group = QActionGroup(self)
        self._group.triggered.connect(self._announce)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 12, 8, 8)
        layout.setSpacing(3)
        layout.addLayout(self._brand())
        for place, name in enumerate(PAGES, start=1):
            layout.addWidget(self._button(name, page_label(name), place))
        layout.addStretch()
        layout.addWidget(self._button(START, self.tr("Start page"), 0))
        self.setFixedWidth(max(160, self.sizeHint().width()))

    def mark(self, name: str) -> None:
        self.page_actions[name].setChecked(True)

    def _announce(self, action: QAction) -> None:
        self.chosen.emit(action.data())

    def _brand(self) -> QHBoxLayout:
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(28, 28))
        row = QHBoxLayout()
        row.setContentsMargins(6, 0, 0, 12)
        row.setSpacing(7)
        row.addWidget(logo)
        row.addWidget(with_role(plain_label("RailModal"), "heading"), 1)
        return row

    def _button(self, name: str, label: str, digit: int) -> QToolButton:
        action = QAction(icon(name, _ICON_COLOUR), label, self._group)
        action.setData(name)
        action.setCheckable(True)
        action.setIconVisibleInMenu(False)
        action.setIconText(f" {label}")
        action.setShortcut(QKeySequence(f"Ctrl+{digit}"))
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{label} ({keys})")
        button = QToolButton()
        button.setDefaultAction(action)
        button.setIconSize(QSize(20, 20))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.page_actions[name], self.buttons[name] = action, button
        return button
