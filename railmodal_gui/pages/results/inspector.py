"""The chosen tracks and places: their figures, what can be done to them, and who uses them."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QToolButton, QWidget

from railmodal._analysis.figures import Analysis, Users
from railmodal._result import Limit
from railmodal._wording import listed

from ...document import Item
from ...formatting import plain_label
from ...icons import icon
from ...theme import with_role
from ...widgets.cards import card_in
from ...widgets.results.item_figures import item_figures, item_name
from ...widgets.results.table_view import ResultTableView
from ...workspace import Workspace
from .costing import costing_button
from .panels import paragraph
from .what_if.capacity import Capacity
from .what_if.session import WhatIf
from .what_if.sliders import LeverSlider


class Inspector(QWidget):
    dismissed = Signal()

    def __init__(self, workspace: Workspace, what_if: WhatIf) -> None:
        super().__init__()
        self._what_if = what_if
        self._capacity: Capacity | None = None
        self.title, self.figures = paragraph("heading"), paragraph()
        self.capacity = LeverSlider(what_if)
        self.close_button = QPushButton(self.tr("Close"))
        self.upgrade_button = QPushButton(self.tr("Upgrade"))
        self.upgrade_button.setToolTip(self.tr("Half as much capacity again"))
        self.users_button = QPushButton(self.tr("Who uses this?"))
        self.users_button.setCheckable(True)
        self.cost_button = costing_button(workspace, self._limits)
        dismiss = QToolButton()
        dismiss.setIcon(icon("close"))
        dismiss.setText(self.tr("Choose nothing"))
        dismiss.setToolTip(dismiss.text())
        dismiss.clicked.connect(self.dismissed)
        self.close_button.clicked.connect(self._close)
        self.upgrade_button.clicked.connect(self._upgrade)
        what_if.changed.connect(self._enable)
        card, top, buttons = card_in(self), QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.cost_button)
        top.addWidget(dismiss)
        for button in (self.close_button, self.upgrade_button, self.users_button):
            buttons.addWidget(button)
        card.addLayout(top)
        card.addWidget(self.figures)
        card.addWidget(self.capacity)
        card.addLayout(buttons)

    def choose(self, kept: Analysis, items: list[Item]) -> None:
        """``kept`` is the scenario's own result, on whose capacities the lever acts."""
        self._capacity = Capacity(kept, items)
        self.title.setText(listed((item_name(kept, item) for item in items), 3))
        for widget in (self.capacity, self.close_button, self.upgrade_button):
            widget.setVisible(bool(self._capacity))
        self.cost_button.setVisible(bool(self._limits()))
        if self._capacity:
            self.capacity.set_lever(self._capacity.lever)
        self._enable()

    def show_figures(self, analysis: Analysis, items: list[Item]) -> None:
        self.figures.setText("\n".join(item_figures(analysis, items)))

    def _limits(self) -> list[Limit]:
        return self._capacity.limits if self._capacity else []

    def _enable(self) -> None:
        capacity, question = self._capacity, self._what_if.question
        if capacity and self.capacity.lever:
            acts = self._what_if.start is not None and not self.capacity.lever.obstacle
            self.capacity.setEnabled(self._what_if.start is not None)
            self.close_button.setEnabled(acts and capacity.value_in(question) > 0)
            self.upgrade_button.setEnabled(acts and capacity.upgraded(question) is not None)

    def _close(self) -> None:
        if self._capacity:
            self._what_if.move(self._capacity.moves(0))

    def _upgrade(self) -> None:
        if self._capacity and (factor := self._capacity.upgraded(self._what_if.question)):
            self._what_if.move(self._capacity.moves(factor))


class UsersPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._users: Users | None = None
        self.view = ResultTableView()
        self.grouping = QComboBox()
        self.grouping.setAccessibleName(self.tr("Group the users"))
        for key, name in (
            ("product", self.tr("By product")),
            ("origin", self.tr("By origin")),
            ("destination", self.tr("By destination")),
            ("carrier", self.tr("By carrier")),
        ):
            self.grouping.addItem(name, key)
        self.grouping.currentIndexChanged.connect(self._fill)
        card, top = card_in(self), QHBoxLayout()
        top.addWidget(with_role(plain_label(self.tr("Who uses this?")), "heading"), 1)
        top.addWidget(self.grouping)
        card.addLayout(top)
        card.addWidget(self.view, 1)

    def show_users(self, users: Users) -> None:
        self._users = users
        self._fill()

    def _fill(self) -> None:
        if self._users:
            self.view.set_table(self._users.table(self.grouping.currentData()))
