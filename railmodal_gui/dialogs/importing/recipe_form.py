"""The choices of one import: its columns, its rows, and what becomes of the table."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QVBoxLayout, QWidget

from railmodal import Scenario
from railmodal._files import Block
from railmodal._files.importing import Recipe

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.numbers import decimal_mark
from .filters import FilterPanel
from .mapping import MappingPanel
from .views import choice_box


class RecipeForm(QWidget):
    changed = Signal()

    def __init__(self, scenario: Scenario, guess: Recipe, block: Block) -> None:
        super().__init__()
        self._guess = guess
        self.mapping = MappingPanel(scenario, guess, block.headers)
        self.keep_others = QCheckBox(self.tr("&Keep the file's other columns"))
        self.keep_others.setChecked(guess.keep_other_columns)
        self.filters = FilterPanel(block)
        repeats = [
            (self.tr("Keep the first, reject the rest"), "reject"),
            (self.tr("Keep the last"), "last"),
            *[(self.tr("Add up their tonnes"), "sum")] * (guess.table == "demand"),
        ]
        self.repeats = choice_box(self.tr("Repeated rows"), repeats)
        options = QFormLayout()
        options.addRow(self.tr("Re&peated rows"), self.repeats)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 10, 0)
        layout.addWidget(with_role(plain_label(self.tr("Rows to take")), "heading"))
        layout.addWidget(self.filters)
        layout.addLayout(options)
        layout.addSpacing(6)
        layout.addWidget(with_role(plain_label(self.tr("Where each column comes from")), "heading"))
        layout.addWidget(self.mapping)
        layout.addWidget(self.keep_others)
        layout.addWidget(with_role(plain_label(self.tr("* Required")), "muted"))
        layout.addStretch()
        QWidget.setTabOrder(self.filters.add_button, self.repeats)
        for signal in (
            self.mapping.changed,
            self.filters.changed,
            self.keep_others.toggled,
            self.repeats.currentIndexChanged,
        ):
            signal.connect(self.changed)

    def recipe(self) -> Recipe:
        return replace(
            self._guess,
            sources=self.mapping.sources(),
            adding=self.mapping.adding(),
            filters=self.filters.filters(),
            repeats=self.repeats.currentData(),
            keep_other_columns=self.keep_others.isChecked(),
            typed_decimal=decimal_mark(),
        )
