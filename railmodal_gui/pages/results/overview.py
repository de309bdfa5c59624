"""The flow map with its filters, and the findings beside it."""

from collections.abc import Mapping

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QToolButton, QVBoxLayout

from railmodal._analysis.causes import key_findings
from railmodal._analysis.figures import Analysis, accuracy

from ...formatting import plain_label
from ...icons import icon
from ...theme import with_role
from ...widgets.cards import card_in
from ...widgets.charts.pictures import export_picture
from ...widgets.map.view import MapView
from ...widgets.results.flow_map import FlowMap
from ...widgets.tables.scrolling import scrolling
from .panels import Panel, paragraph


class MapPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.flow_map: FlowMap | None = None
        self._source = ""
        self.view = MapView()
        self.measure = self._chooser(self.tr("Band widths"))
        _offer(
            self.measure, {"tonnes": self.tr("Width: tonnes"), "trains": self.tr("Width: trains")}
        )
        self.limit = self._chooser(self.tr("Band colours"))
        _offer(
            self.limit,
            {"track": self.tr("Colour: track use"), "slots": self.tr("Colour: slot use")},
        )
        self.carrier = self._chooser(self.tr("Carrier"))
        self.product = self._chooser(self.tr("Product"))
        self.save = QToolButton()
        self.save.setIcon(icon("save"))
        self.save.setText(self.tr("Save picture…"))
        self.save.setToolTip(self.save.text())
        self.save.clicked.connect(self._save)
        layout, bar = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        for chooser in (self.measure, self.limit, self.carrier, self.product):
            bar.addWidget(chooser, 1)
        bar.addWidget(self.save)
        layout.addLayout(bar)
        layout.addWidget(self.view, 1)

    def show_result(self, analysis: Analysis, source: str) -> None:
        names, self._source = analysis.names, source
        carriers = {carrier.id: names.carrier(carrier.id) for carrier in analysis.carriers}
        products = {product: names.product(product) for product in analysis.product_tonnes}
        _offer(self.carrier, {"": self.tr("All carriers"), **carriers})
        _offer(self.product, {"": self.tr("All products"), **products})
        self._draw(analysis)

    def _chooser(self, name: str) -> QComboBox:
        chooser = QComboBox(minimumContentsLength=8)
        chooser.setAccessibleName(name)
        chooser.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        chooser.currentIndexChanged.connect(self._redraw)
        return chooser

    def _redraw(self) -> None:
        if self.flow_map:
            self._draw(self.flow_map.analysis)

    def _draw(self, analysis: Analysis) -> None:
        carrier, product = self.carrier.currentData() or None, self.product.currentData() or None
        measure, limit = self.measure.currentData(), self.limit.currentData()
        self.flow_map = FlowMap(analysis, measure, carrier, product, limit)
        self.view.describe = self.flow_map.describe
        self.view.set_map(analysis.scenario, self.flow_map.style)

    def _save(self) -> None:
        if self.flow_map:
            self.flow_map.framing = self.view.framing
            export_picture(self, self.flow_map, self.view.size(), self._source)


class FindingsPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.text = paragraph()
        card = card_in(self)
        card.addWidget(with_role(plain_label(self.tr("Findings")), "heading"))
        card.addWidget(scrolling(self.text), 1)

    def show_result(self, analysis: Analysis, source: str) -> None:
        self.text.setText("\n\n".join([*key_findings(analysis), accuracy(analysis)]))


def _offer(chooser: QComboBox, choices: Mapping[str, str]) -> None:
    """Keeps the present choice if it is still among them."""
    chosen = chooser.currentData()
    chooser.blockSignals(True)
    chooser.clear()
    for key, name in choices.items():
        chooser.addItem(name, key)
    chooser.setCurrentIndex(max(0, chooser.findData(chosen)))
    chooser.blockSignals(False)
