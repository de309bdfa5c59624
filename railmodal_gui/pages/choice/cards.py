"""The frames that group the page's parts."""

from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from ...formatting import plain_label
from ...theme import with_role


def card(heading: str, *parts: QWidget) -> QFrame:
    """The last part takes the room that is left."""
    frame = with_role(QFrame(), "card")
    layout = QVBoxLayout(frame)
    layout.setContentsMargins(14, 10, 14, 10)
    layout.setSpacing(4)
    layout.addWidget(with_role(plain_label(heading), "heading"))
    for part in parts:
        layout.addWidget(part, int(part is parts[-1]))
    return frame


def fill(parent: QWidget, child: QWidget) -> None:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(child)
