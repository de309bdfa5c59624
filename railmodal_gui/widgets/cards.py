"""The frames that group a page's parts."""

from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from ..formatting import plain_label
from ..theme import with_role


def card(*parts: QWidget, heading: str = "", stretch: bool = False) -> QFrame:
    """The last part takes the room that is left; with ``stretch`` that room stays empty."""
    frame = with_role(QFrame(), "card")
    layout = QVBoxLayout(frame)
    layout.setContentsMargins(12, 8, 12, 8)
    layout.setSpacing(4)
    if heading:
        layout.addWidget(with_role(plain_label(heading), "heading"))
    for part in parts:
        layout.addWidget(part, int(part is parts[-1] and not stretch))
    if stretch:
        layout.addStretch(1)
    return frame


def card_in(parent: QWidget) -> QVBoxLayout:
    """Fills the widget with an empty card, and returns the card's layout."""
    fill(parent, frame := card())
    layout = frame.layout()
    assert isinstance(layout, QVBoxLayout)
    return layout


def fill(parent: QWidget, child: QWidget) -> None:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(child)
