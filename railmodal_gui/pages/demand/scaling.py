"""Raises or lowers the tonnes of all, the filtered or the selected demand rows."""

from dataclasses import replace

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QRadioButton,
    QWidget,
)

from railmodal._scenario import scale_demand, scale_demand_rows, tidy

from ...document import Document
from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets.numbers import NumberBox


class ScaleDialog(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, shown: list[int], selected: list[int]
    ) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle(self.tr("Scale demand"))
        every_row = list(range(len(document.scenario.demand)))
        self.percentage = NumberBox(minimum=-100, maximum=1000, decimals=2, value=10)
        self.percentage.setSuffix(" %")
        self.all_rows = QRadioButton(self.tr("&All rows ({})").format(number(len(every_row))))
        self.filtered_rows = QRadioButton(self.tr("&Filtered rows ({})").format(number(len(shown))))
        self.selected_rows = QRadioButton(
            self.tr("&Selected rows ({})").format(number(len(selected)))
        )
        self._scopes = {self.all_rows: every_row, self.filtered_rows: shown}
        self._scopes[self.selected_rows] = selected
        self.outcome = plain_label()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.tr("Scale"), QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)

        form = QFormLayout(self)
        form.addRow(self.tr("&Change the tonnes by"), self.percentage)
        form.addRow(with_role(plain_label(self.tr("A negative figure lowers them.")), "muted"))
        for scope in self._scopes:
            form.addRow(scope)
        form.addRow(self.outcome)
        form.addRow(buttons)

        filtered = 0 < len(shown) < len(every_row)
        self.filtered_rows.setEnabled(filtered)
        self.selected_rows.setEnabled(bool(selected))
        # One selected row is usually just where the cursor happens to stand.
        likely = self.filtered_rows if filtered else self.all_rows
        (self.selected_rows if len(selected) > 1 else likely).setChecked(True)
        for scope in self._scopes:
            scope.toggled.connect(self._describe)
        self.percentage.valueChanged.connect(self._describe)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._describe()
        self.percentage.selectAll()

    def accept(self) -> None:
        document, variant = self._document, self._document.variant
        label = self.tr("Scale demand")
        if self._factor() == 1:
            pass
        elif variant and self.all_rows.isChecked():
            # As a rule, so that later changes to the base's demand are scaled too.
            rules = scale_demand(document.scenario, self._factor())
            scaled = replace(variant, changes=(*variant.changes, *rules))
            variants = [scaled if v is variant else v for v in document.project.variants]
            document.edit_project(label, variants=variants)
        else:
            document.edit(label, scale_demand_rows(document.scenario, self._rows(), self._factor()))
        super().accept()

    def _factor(self) -> float:
        return tidy(1 + self.percentage.value() / 100)

    def _rows(self) -> list[int]:
        return next((rows for scope, rows in self._scopes.items() if scope.isChecked()), [])

    def _describe(self) -> None:
        tonnes = sum(self._document.scenario.demand[index].tonnes for index in self._rows())
        text = self.tr("These rows go from {} to {} t/year.")
        self.outcome.setText(text.format(number(tonnes), number(tonnes * self._factor())))
