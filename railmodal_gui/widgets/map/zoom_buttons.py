"""The buttons in a map's top right corner."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from .gestures import ZOOM_STEP


class ZoomButtons(QFrame):
    def __init__(
        self, view: QWidget, zoom: Callable[[float], None], fit: Callable[[], None]
    ) -> None:
        super().__init__(view)
        self.setProperty("role", "card")
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        row = QHBoxLayout(self)
        row.setContentsMargins(2, 2, 2, 2)
        row.setSpacing(0)
        for text, tip, action in (
            ("+", self.tr("Zoom in (+)"), lambda: zoom(ZOOM_STEP)),
            ("−", self.tr("Zoom out (−)"), lambda: zoom(1 / ZOOM_STEP)),
            (self.tr("Fit"), self.tr("Show the whole network (Home)"), lambda: fit()),
        ):
            button = QToolButton()
            button.setText(text)
            button.setToolTip(tip)
            button.setAccessibleName(tip)
            button.setAutoRaise(True)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(action)
            row.addWidget(button)
        corner = QVBoxLayout(view)
        corner.setContentsMargins(8, 8, 8, 8)
        corner.addWidget(self, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
