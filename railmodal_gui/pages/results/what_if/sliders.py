"""The levers as sliders."""

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSlider,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from railmodal import Scenario

from ....formatting import plain_label, tooltip
from ....theme import with_role
from ....widgets.cards import card_in
from ....widgets.tables.scrolling import scrolling
from .levers import Lever, Levers
from .question import Question
from .session import WhatIf


class _Slider(QSlider):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The handle jumps to the pointer, so one click sets any value."""
        if event.button() == Qt.MouseButton.LeftButton:
            handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self)
            along = round(event.position().x() - handle / 2)
            span = self.width() - handle
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), along, span))
        super().mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a slider asks no question."""
        event.ignore()


class LeverSlider(QWidget):
    def __init__(self, what_if: WhatIf) -> None:
        super().__init__()
        self._what_if = what_if
        self.lever: Lever | None = None
        self.label, self.value = plain_label(), plain_label()
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(5)
        self.slider.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.slider.valueChanged.connect(self._move)
        what_if.changed.connect(self._follow)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.label, 0, 0)
        grid.addWidget(self.value, 0, 1, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(self.slider, 1, 0, 1, 2)

    def set_lever(self, lever: Lever) -> None:
        self.lever = lever
        self.label.setText(lever.label)
        self.setToolTip(tooltip(lever.help))
        self.slider.setAccessibleName(lever.label)
        self.slider.setEnabled(not lever.obstacle)
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(lever.stops) - 1)
        self._follow()

    def _move(self, place: int) -> None:
        if self.lever:
            self._what_if.move(self.lever.moves(self.lever.stops[place]))

    def _follow(self) -> None:
        if (lever := self.lever) is None:
            return
        value = lever.value_in(self._what_if.question)
        moved = value != lever.value_in(Question())
        self.value.setText(lever.obstacle or lever.text(value))
        with_role(self.value, "moved" if moved else "muted")
        self.slider.setAccessibleDescription(self.value.text())
        # Two stops may give one capacity, and the handle must not be pulled from under a finger.
        if not self.slider.isSliderDown():
            with QSignalBlocker(self.slider):
                distances = [abs(stop - value) for stop in lever.stops]
                self.slider.setValue(distances.index(min(distances)))


class LeverPanel(QWidget):
    def __init__(self, what_if: WhatIf) -> None:
        super().__init__()
        self._what_if = what_if
        self._scenario: Scenario | None = None
        self._levers: Levers | None = None
        self.sliders: dict[str, LeverSlider] = {}
        self.reset = QPushButton(self.tr("Reset"))
        self.keep = with_role(QPushButton(self.tr("Keep")), "primary")
        self.keep.setToolTip(self.tr("Make this what-if a variant"))
        self.reset.clicked.connect(what_if.reset)
        self.keep.clicked.connect(what_if.keep)
        holder, buttons = QWidget(), QHBoxLayout()
        self._column = QVBoxLayout(holder)
        self._column.setContentsMargins(0, 2, 2, 0)
        self._column.setSpacing(10)
        self._column.addStretch()
        buttons.addWidget(self.reset)
        buttons.addWidget(self.keep)
        card = card_in(self)
        card.addWidget(with_role(plain_label(self.tr("What if?")), "heading"))
        card.addWidget(scrolling(holder), 1)
        card.addLayout(buttons)
        self.setFixedWidth(34 * self.fontMetrics().averageCharWidth() + 24)
        what_if.changed.connect(self._follow)
        self._follow()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Enter:
            self._what_if.warm_up()
        return super().event(event)

    def _follow(self) -> None:
        what_if, start = self._what_if, self._what_if.start
        self.setEnabled(start is not None)
        self.reset.setEnabled(bool(what_if.question))
        self.keep.setEnabled(bool(what_if.question) and not what_if.failure)
        if start and start.scenario is not self._scenario:
            self._scenario, self._levers = start.scenario, Levers(start.scenario)
            for key, lever in self._levers.all().items():
                if key not in self.sliders:
                    self.sliders[key] = LeverSlider(what_if)
                    self._column.insertWidget(self._column.count() - 1, self.sliders[key])
                self.sliders[key].set_lever(lever)
