"""Asks which of the scenario's attributes each pair of an imported table stands for."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from railmodal._analysis.estimation import Term

from ...formatting import plain_label


class AttributeDialog(QDialog):
    def __init__(
        self, parent: QWidget, matches: Mapping[str, Term | None], offered: Sequence[Term]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Adopt the estimates"))
        self._offered = offered
        self.boxes: dict[str, QComboBox] = {}
        layout = QFormLayout(self)
        explanation = self.tr(
            "Which attribute of the scenario is each of these? The units must agree: hours, km, "
            "and price and CO₂ (kg) per shipment. If one is not in the list, add it as a column "
            "of the routes or demand table, or untick it."
        )
        layout.addRow(plain_label(explanation, wrap=True))
        for name, match in matches.items():
            box = self.boxes[name] = QComboBox()
            box.addItems([term.attribute for term in offered])
            box.setPlaceholderText(self.tr("Choose…"))
            box.setCurrentIndex(offered.index(match) if match else -1)
            box.setAccessibleName(name)
            box.currentIndexChanged.connect(self._enable)
            layout.addRow(plain_label(name), box)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.adopt_button = buttons.addButton(
            self.tr("Adopt"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout.addRow(buttons)
        self.setMinimumWidth(420)
        self._enable()

    def attributes(self) -> dict[str, Term]:
        return {name: self._offered[box.currentIndex()] for name, box in self.boxes.items()}

    def _enable(self) -> None:
        chosen = {box.currentIndex() for box in self.boxes.values()}
        self.adopt_button.setEnabled(-1 not in chosen and len(chosen) == len(self.boxes))
