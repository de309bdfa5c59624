"""Asks for what an appraisal lacks, and edits the unit costs."""

from dataclasses import replace
from datetime import date
from statistics import median
from typing import Any

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from railmodal import Scenario
from railmodal._appraisal import price_weights, unpriced_products
from railmodal._investment import UnitCosts
from railmodal._scenario import DEFAULTS, columns_of, default_cells

from ...document import Document
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.numbers import NumberBox
from .fields import whole_box

_SOCIETY = ("road_external_per_tkm", "rail_external_per_tkm", "carbon_value")


class _FormDialog(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = QFormLayout(self)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.setMinimumWidth(560)

    def explain(self, text: str) -> None:
        self.form.addRow(with_role(plain_label(text, wrap=True), "muted"))

    def add_number(self, label: str, value: float, decimals: int, unit: str) -> NumberBox:
        box = NumberBox()
        box.setDecimals(decimals)
        box.setRange(0, 1e12)
        box.setGroupSeparatorShown(True)
        box.setSuffix(unit and f" {unit}")
        box.setValue(value)
        box.setAccessibleName(label)
        self.form.addRow(plain_label(label), box)
        return box

    def is_accepted(self) -> bool:
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.addRow(buttons)
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted


def lacks_terms(base: Scenario) -> bool:
    return base.settings.year is None or bool(_unweighed(base))


def _unweighed(base: Scenario) -> list[str]:
    weights = price_weights(base)
    return [product for product in unpriced_products(base) if not weights[product].money]


class TermsDialog(_FormDialog):
    def __init__(self, parent: QWidget, base: Scenario) -> None:
        super().__init__(parent, QCoreApplication.translate("Measures", "Terms of the appraisal"))
        self._base, settings = base, base.settings
        self.year = whole_box(1900, 2200, int(settings.year or date.today().year))
        self.explain(self.tr("Years are counted from the year of the demand table."))
        self.form.addRow(self.tr("&Base year"), self.year)
        self.weights: dict[str, NumberBox] = {}
        if products := _unweighed(base):
            self._ask_weights(products)
        self.society = QCheckBox(self.tr("&Use published values for accidents, noise and CO₂"))
        if not (base.carbon_values or any(settings.cell(key) for key in _SOCIETY)):
            self.society.setChecked(True)
            self.form.addRow(self.society)
            self.explain(self.tr("They are in euros. Assumptions shows their sources."))

    def edited(self) -> Scenario:
        base = self._base.with_settings(year=float(self.year.value()))
        if self.society.isChecked():
            base = base.with_settings(**{key: default_cells("settings")[key] for key in _SOCIETY})
        stated = {product: box.value() or None for product, box in self.weights.items()}
        products = (
            replace(p, money_weight=stated.get(p.id, p.money_weight)) for p in base.products
        )
        return base.with_rows("products", products) if stated else base

    def _ask_weights(self, products: list[str]) -> None:
        base = self._base
        known = [own.modelled for own in price_weights(base).values() if own.modelled > 0]
        usual = median(known) if known else next(d.value for d in DEFAULTS if d.row == "price")
        self.explain(
            self.tr(
                "These products have no price coefficient, so their shippers' gain has no value "
                "in money. How much disutility is one {0} a tonne to them? It moves no tonne, and "
                "a smaller figure gives a larger gain. {1}"
            ).format(
                base.settings.currency,
                self.tr("The proposal is that of the other products.")
                if known
                else self.tr("The proposal is the default price coefficient."),
            )
        )
        for product in products:
            box = self.add_number(base.display_name("products", product), usual, 5, "")
            box.setSingleStep(0.005)
            self.weights[product] = box


def ask_terms(parent: QWidget, document: Document) -> bool:
    """False if the planner cancels."""
    dialog = TermsDialog(parent, document.project.base)
    if accepted := dialog.is_accepted():
        label = QCoreApplication.translate("Measures", "Set the terms of the appraisal")
        document.edit_project(label, base=dialog.edited())
    return accepted


class UnitCostsDialog(_FormDialog):
    def __init__(self, parent: QWidget, rates: UnitCosts, currency: str) -> None:
        super().__init__(parent, QCoreApplication.translate("Measures", "Unit costs"))
        self._rates = rates
        self.boxes: dict[str, NumberBox] = {}
        self.explain(self.tr("They propose the cost of new measures. Costs already given stay."))
        for column in columns_of(UnitCosts):
            value, unit = getattr(rates, column.attribute), column.unit.format(currency=currency)
            box = self.add_number(column.label, value, 0 if unit else 3, unit)
            box.setMinimum(1 if column.positive else 0)
            self.boxes[column.attribute] = box
            self.form.addRow("", with_role(plain_label(column.help), "muted"))
        self.form.setVerticalSpacing(2)

    def edited(self) -> UnitCosts:
        values: dict[str, Any] = {name: box.value() for name, box in self.boxes.items()}
        return replace(self._rates, **values)


def edit_unit_costs(parent: QWidget, document: Document) -> None:
    project = document.project
    dialog = UnitCostsDialog(parent, project.unit_costs, project.base.settings.currency)
    if dialog.is_accepted():
        label = QCoreApplication.translate("Measures", "Edit unit costs")
        document.edit_project(label, unit_costs=dialog.edited())
