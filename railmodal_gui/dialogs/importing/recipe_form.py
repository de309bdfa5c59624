"""The choices of one import: its steps, its rows and its columns."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QHBoxLayout, QVBoxLayout, QWidget

from railmodal._files.importing import Recipe

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.numbers import decimal_mark
from .filters import FilterPanel
from .mapping import MappingPanel
from .step_dialogs import Context
from .step_list import AddStepButton, StepList
from .views import choice_box, choose


class RecipeForm(QWidget):
    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        recipe = context.recipe
        self.steps, self.add_step = StepList(recipe.steps), AddStepButton(recipe.table)
        self.add_step.setEnabled(bool(context.frame.headers))
        self.filters = FilterPanel(context.frame, recipe.filters)
        self.mapping = MappingPanel(context)
        self.keep_others = QCheckBox(self.tr("&Keep the file's other columns"))
        self.keep_others.setChecked(recipe.keep_other_columns)
        repeats = [
            (self.tr("Keep the first, reject the rest"), "reject"),
            (self.tr("Keep the last"), "last"),
            *[(self.tr("Add up their tonnes"), "sum")] * (recipe.table == "demand"),
            *[(self.tr("Fold directions and gauges into one"), "fold")]
            * (recipe.table == "tracks"),
        ]
        self.repeats = choice_box(self.tr("Repeated rows"), repeats)
        choose(self.repeats, recipe.repeats)
        options, top = QFormLayout(), QHBoxLayout()
        options.addRow(self.tr("Re&peated rows"), self.repeats)
        top.addWidget(with_role(plain_label(self.tr("Reshape and filter")), "heading"), 1)
        top.addWidget(self.add_step)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 10, 0)
        layout.addLayout(top)
        layout.addWidget(self.steps)
        layout.addWidget(self.filters)
        layout.addLayout(options)
        layout.addSpacing(6)
        layout.addWidget(with_role(plain_label(self.tr("Where each column comes from")), "heading"))
        layout.addWidget(self.mapping)
        layout.addWidget(self.keep_others)
        layout.addWidget(with_role(plain_label(self.tr("* Required")), "muted"))
        layout.addStretch()
        self.add_step.filter_wanted.connect(self.filters.add)
        for signal in (
            self.mapping.changed,
            self.filters.changed,
            self.keep_others.toggled,
            self.repeats.currentIndexChanged,
        ):
            signal.connect(self.changed)

    def filled_in(self, recipe: Recipe) -> Recipe:
        """Raises ``InputError`` for a factor that is no number."""
        return replace(
            recipe,
            sources=self.mapping.sources(),
            adding=self.mapping.adding(),
            filters=self.filters.filters(),
            repeats=self.repeats.currentData(),
            keep_other_columns=self.keep_others.isChecked(),
            typed_decimal=decimal_mark(),
        )
