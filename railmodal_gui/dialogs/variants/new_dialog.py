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

from ...focus import finish_typing
from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets.automatic_services import offer_automatic_services
from ...workspace import Workspace
from .commands import add_variant, run_and_compare
from .fields import RowChooser, amount_box, narrow_combo, offer_scenarios
from .recipes import Asked, Recipes


def new_variant(parent: QWidget, workspace: Workspace, recipe_key: str = "blank") -> None:
    finish_typing()
    dialog = NewVariantDialog(parent, workspace, recipe_key)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    if not accepted:
        return
    variant_id = add_variant(workspace, *dialog.variant())
    if dialog.recipe.tool:
        workspace.drawing_requested.emit(dialog.recipe.tool)
    elif dialog.wants_run:
        run_and_compare(parent, workspace)
    else:
        offer_automatic_services(parent, workspace, [variant_id])


class NewVariantDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, recipe_key: str = "blank") -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("New variant"))
        self._project = workspace.document.project
        self.wants_run = False
        recipes = Recipes(self).by_key()
        self._recipes = list(recipes.values())
        self.recipe = recipes[recipe_key]
        self._changes: Changes = ()

        self.kinds = QListWidget()
        self.kinds.setAccessibleName(self.tr("Kind of variant"))
        self.kinds.addItems([recipe.title for recipe in self._recipes])
        self.kinds.setSpacing(2)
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
        self.caution = with_role(plain_label(wrap=True), "badge")
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow(self._explanation)
        self._form.addRow(self.tr("&Start from"), self.start)
        self._form.addRow(self.tr("&Track"), self.track)
        self._form.addRow(self._amount_label, self.amount)
        self._form.addRow(self.tr("&Name"), self.name)
        self._form.addRow(self.preview)
        self._form.addRow(self.caution)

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
        self.resize(720, 90 + len(recipes) * (self.kinds.sizeHintForRow(0) + 4))

        self.kinds.currentRowChanged.connect(self._show_recipe)
        self.start.currentIndexChanged.connect(self._offer_tracks)
        self.track.currentTextChanged.connect(self._propose_amount)
        self.amount.valueChanged.connect(self._update)
        self.kinds.setCurrentRow(list(recipes).index(recipe_key))

    def variant(self) -> tuple[str, Changes]:
        """Its name and its changes."""
        inherited = changes_of(self._project, self.start.currentData())
        name = self.name.text().strip() or self.name.placeholderText()
        return name, (*inherited, *self._changes)

    def _show_recipe(self, place: int) -> None:
        recipe = self.recipe = self._recipes[place]
        self._explanation.setText(recipe.explanation)
        self._form.setRowVisible(self.track, recipe.needs_track)
        self._form.setRowVisible(self.amount, recipe.amount is not None)
        if amount := recipe.amount:
            self._amount_label.setText(amount.label)
            self.amount.setAccessibleName(amount.label)
            currency = self._project.base.settings.currency
            self.amount.setSuffix(f" {amount.unit.format(currency=currency)}".rstrip())
            self.amount.setGroupSeparatorShown(bool(amount.unit))
            self.amount.setDecimals(amount.decimals)
            self.amount.setSingleStep(amount.step)
            self.amount.setRange(amount.lowest, amount.highest)
            self.amount.setValue(amount.default)
        self._create_and_run.setVisible(not recipe.tool)
        self._create.setText(self.tr("&Create and draw") if recipe.tool else self.tr("&Create"))
        self._offer_tracks()
        (self._create_and_run if self._changes else self._create).setDefault(True)

    def _offer_tracks(self) -> None:
        if self.recipe.needs_track:
            self.track.offer(self._project.scenario(self.start.currentData()), "tracks")
        self._propose_amount()

    def _propose_amount(self) -> None:
        if self.recipe.needs_track and self.recipe.amount and (key := self.track.key):
            today = (
                self._project.scenario(self.start.currentData()).by_id("tracks")[key[0]].capacity
            )
            self.amount.setValue(2 * today if today else self.recipe.amount.default)
        self._update()

    def _update(self) -> None:
        recipe, start_id = self.recipe, self.start.currentData()
        start, key = self._project.scenario(start_id), self.track.key
        ready = key is not None or not recipe.needs_track
        self._create.setEnabled(ready)
        self._create_and_run.setEnabled(ready)
        if not ready:
            self.preview.setText(self.tr("Choose a track of the network."))
            return
        asked = Asked(start, self.amount.value(), key[0] if key else "")
        self._changes = recipe.changes(asked)
        self.caution.setText(recipe.caution(asked))
        self._form.setRowVisible(self.caution, bool(self.caution.text()))
        self.preview.setText("\n".join(map(str, describe(start, self._changes, number))))
        name = recipe.name(asked)
        if start_id != BASE:
            name = f"{self.start.currentText()} + {name}"
        self.name.setPlaceholderText(unique_name(name, self._project.names))

    def _finish(self, *, run: bool) -> None:
        self.wants_run = run
        self.accept()
