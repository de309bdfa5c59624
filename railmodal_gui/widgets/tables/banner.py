"""Says why an entry was refused, without getting in the way of the next."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton

from ...formatting import plain_label, tooltip

_MOST_SHOWN, _MOST_IN_TOOLTIP = 3, 30


class Banner(QFrame):
    appeared = Signal(str)
    """Its first message, for the status bar: the entry may have ended by leaving the page."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self._label = plain_label(wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        close = QToolButton()
        close.setText("×")
        close.setAutoRaise(True)
        close.setAccessibleName(self.tr("Close the message"))
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.addWidget(self._label, 1)
        layout.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
        self.hide()

    def text(self) -> str:
        return "" if self.isHidden() else self._label.text()

    def say(self, messages: Sequence[str]) -> None:
        """With nothing to say it disappears."""
        shown, rest = list(messages[:_MOST_SHOWN]), messages[_MOST_SHOWN:]
        if rest:
            shown.append(self.tr("… and {} more: point here to read them.").format(len(rest)))
        self._label.setText("\n".join(shown))
        self.setToolTip(tooltip("\n".join(rest[:_MOST_IN_TOOLTIP])))
        self.setVisible(bool(messages))
        if messages:
            self.appeared.emit(messages[0])
