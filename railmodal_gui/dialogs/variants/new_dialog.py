"""The New variant dialog."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QWidget,
)

from railmodal._project import BASE, changes_of, scenario_names, unique_name
from railmodal._scenario import Changes, describe

from ...formatting import number, plain_label
from ...theme import with_role
from ...workspace import Workspace
from .commands import add_variant, run_unsolved
from .fields import RowChooser, amount_box, narrow_combo, offer_scenarios
from .recipes import Recipes


class NewVariantDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, recipe_key: str = "blank") -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("New variant"))
        self._workspace, self._project = workspace, workspace.document.project
        recipes = Recipes(self).by_key()
        self._recipes = list(recipes.values())
        self._recipe = recipes[recipe_key]
        self._changes: Changes = ()

        self.kinds = QListWidget()
        self.kinds.setAccessibleName(self.tr("Kind of variant"))
        self.kinds.addItems([recipe.title for recipe in self._recipes])
        self.kinds.setSpacing(3)
        self.kinds.setFixedWidth(self.kinds.sizeHintForColumn(0) + 40)
        self.start = narrow_combo()
        offer_scenarios(self.start, scenario_names(self._project), BASE)
        self.track, self.amount = RowChooser(workspace.document), amount_box()
        self.name = QLineEdit()
        self._explanation = plain_label(wrap=True)
        self._explanation.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self._explanation.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._amount_label = plain_label()
        self.preview = with_role(plain_label(wrap=True), "muted")
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow(self._explanation)
        self._form.addRow(self.tr("&Start from"), self.start)
        self._form.addRow(self.tr("&Track"), self.track)
        self._form.addRow(self._amount_label, self.amount)
        self._form.addRow(self.tr("&Name"), self.name)
        self._form.addRow(self.preview)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        role = QDialogButtonBox.ButtonRole.AcceptRole
        self._create_and_run = buttons.addButton(self.tr("Create and &run"), role)
        self._create = buttons.addButton(self.tr("&Create"), role)
        self._create_and_run.clicked.connect(lambda: self._finish(run=True))
        self._create.clicked.connect(lambda: self._finish(run=False))
        buttons.rejected.connect(self.reject)
        layout = QGridLayout(self)
        layout.setSpacing(16)
        layout.addWidget(self.kinds, 0, 0)
        layout.addLayout(self._form, 0, 1)
        layout.addWidget(buttons, 1, 0, 1, 2)
        self.resize(680, 340)

        self.kinds.currentRowChanged.connect(self._show_recipe)
        self.start.currentIndexChanged.connect(self._offer_tracks)
        self.track.currentTextChanged.connect(self._update)
        self.amount.valueChanged.connect(self._update)
        self.kinds.setCurrentRow(list(recipes).index(recipe_key))

    def _show_recipe(self, place: int) -> None:
        recipe = self._recipe = self._recipes[place]
        self._explanation.setText(recipe.explanation)
        self._form.setRowVisible(self.track, recipe.needs_track)
        self._form.setRowVisible(self.amount, recipe.amount is not None)
        if amount := recipe.amount:
            self._amount_label.setText(amount.label)
            self.amount.setAccessibleName(amount.label)
            self.amount.setSuffix(f" {amount.unit}")
            self.amount.setRange(amount.lowest, amount.highest)
            self.amount.setValue(amount.default)
        self._offer_tracks()
        (self._create_and_run if self._changes else self._create).setDefault(True)

    def _offer_tracks(self) -> None:
        if self._recipe.needs_track:
            self.track.offer(self._project.scenario(self.start.currentData()), "tracks")
        self._update()

    def _update(self) -> None:
        recipe, start_id = self._recipe, self.start.currentData()
        start, key = self._project.scenario(start_id), self.track.key
        ready = key is not None or not recipe.needs_track
        self._create.setEnabled(ready)
        self._create_and_run.setEnabled(ready)
        if not ready:
            self.preview.setText(self.tr("Choose a track of the network."))
            return
        value = key[0] if key and recipe.needs_track else self.amount.value()
        self._changes = recipe.changes(start, value)
        self.preview.setText("\n".join(map(str, describe(start, self._changes, number))))
        name = recipe.name(start, value)
        if start_id != BASE:
            name = f"{self.start.currentText()} + {name}"
        self.name.setPlaceholderText(unique_name(name, self._project.names))

    def _finish(self, *, run: bool) -> None:
        inherited = changes_of(self._project, self.start.currentData())
        name = self.name.text().strip() or self.name.placeholderText()
        self.accept()
        variant_id = add_variant(self._workspace, name, (*inherited, *self._changes))
        if run:
            run_unsolved(self._workspace, [BASE, variant_id])
            self._workspace.page_requested.emit("compare")
