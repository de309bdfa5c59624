"""Offers the paper's coefficients, with their credit and their limits."""

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QVBoxLayout,
    QWidget,
)

from railmodal._editing import (
    CREDIT,
    EXCEPTION_COLUMNS,
    GROUPS,
    SHIPMENT_T,
    likely_group,
    with_published_coefficients,
)
from railmodal._scenario import count_of

from ...document import Document
from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets.tables.scrolling import scrolling


class PresetDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document, scenario = document, document.scenario
        self.setWindowTitle(self.tr("Published coefficients"))
        self.groups: dict[str, QComboBox] = {}
        self.exceptions = QCheckBox(self.tr("Include the two coefficients for exceptional flows"))
        held = scenario.extra_columns.get("demand", ())
        self.exceptions.setChecked(any(name in held for name in EXCEPTION_COLUMNS))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = buttons.addButton(self.tr("Use them"), QDialogButtonBox.ButtonRole.AcceptRole)
        accept.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        origin = self.tr(
            "From {}.\n\nThey were estimated on Spanish trade with six European countries in "
            "2015–2018, with prices in euros. Elsewhere they are only a start: calibrate them "
            "against flows that you have observed."
        ).format(CREDIT)
        marking = self.tr(
            "Enter 1 in the demand column {} where rail does unusually well, "
            "or in {} where it does unusually badly."
        ).format(*EXCEPTION_COLUMNS)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(origin, wrap=True))
        if scenario.products:
            question = self.tr("Which of their goods is each product like?")
            layout.addWidget(with_role(plain_label(question), "heading"))
            layout.addWidget(scrolling(self._product_form()), 1)
        layout.addWidget(self.exceptions)
        layout.addWidget(with_role(plain_label(marking, wrap=True), "muted"))
        layout.addWidget(plain_label(self._effects(), wrap=True))
        layout.addWidget(buttons)
        self.resize(540, 290 + 30 * min(len(scenario.products), 7))

    def accept(self) -> None:
        groups = {name: GROUPS[box.currentIndex()] for name, box in self.groups.items()}
        edited = with_published_coefficients(
            self._document.scenario, groups, exceptions=self.exceptions.isChecked()
        )
        self._document.edit(self.tr("Use the published coefficients"), edited)
        super().accept()

    def _product_form(self) -> QWidget:
        content = QWidget()
        form = QFormLayout(content)
        form.setContentsMargins(0, 0, 0, 0)
        for product in self._document.scenario.products:
            name = product.name or product.id
            box = self.groups[product.id] = QComboBox()
            box.setAccessibleName(name)
            box.addItems([group.label for group in GROUPS])
            box.setCurrentIndex(GROUPS.index(likely_group(product)))
            form.addRow(plain_label(name, wrap=True), box)
        return content

    def _effects(self) -> str:
        scenario = self._document.scenario
        effects = [self.tr("The shipment is set to {} t.").format(number(SHIPMENT_T))]
        if scenario.coefficients:
            present = count_of("coefficients", len(scenario.coefficients))
            effects.insert(0, self.tr("They replace your {}.").format(present))
        if scenario.settings.currency.casefold() not in ("€", "eur"):
            effects.append(self.tr("Convert the price coefficient, which is per euro."))
        return " ".join(effects)
