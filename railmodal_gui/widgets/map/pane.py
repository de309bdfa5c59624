"""A map in a frame, with a line below it that says what a click will do."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from ...formatting import plain_label
from ...theme import with_role
from .view import MapView


class MapPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view = MapView()
        self.hint = with_role(plain_label(wrap=True), "muted")
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        # Always two lines high, so that the map does not shift under the pointer.
        self.hint.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        card = with_role(QFrame(), "card")
        inside = QVBoxLayout(card)
        inside.setContentsMargins(2, 2, 2, 2)
        inside.addWidget(self.view)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(card, 1)
        column.addWidget(self.hint)


def side_by_side(left: QWidget, right: QWidget, right_width: int) -> QSplitter:
    """The left one takes the spare room. Only a map can be dragged shut."""
    splitter = QSplitter(handleWidth=12)
    for place, widget in enumerate((left, right)):
        splitter.addWidget(widget)
        splitter.setCollapsible(place, isinstance(widget, MapPane))
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([1, right_width])
    return splitter
