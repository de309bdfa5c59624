"""Inputs that the dialogs about measures share."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from railmodal._scenario import shortest

from ...formatting import number
from ...widgets.numbers import NumberBox, WholeBox

_MILLION = 1e6


class MoneyBox(NumberBox):
    """In millions. An amount that is not edited keeps all its digits."""

    def __init__(self, currency: str = "", per: str = "") -> None:
        super().__init__()
        self._per, self._exact = per, 0.0
        self.setDecimals(6)
        self.setRange(0, 1e6)
        self.setGroupSeparatorShown(True)
        self.set_currency(currency)

    def textFromValue(self, value: float) -> str:
        return shortest(value, number)

    def set_currency(self, currency: str) -> None:
        self.setSuffix(f" {self.tr('million')} {currency}{self._per}")

    @property
    def amount(self) -> float:
        untouched = self.value() == round(self._exact / _MILLION, self.decimals())
        return self._exact if untouched else float(round(self.value() * _MILLION))

    def set_amount(self, amount: float) -> None:
        self._exact = amount
        self.setValue(round(amount / _MILLION, self.decimals()))


def whole_box(lowest: int, highest: int, value: int, unit: str = "") -> WholeBox:
    box = WholeBox()
    box.setRange(lowest, highest)
    box.setValue(value)
    box.setSuffix(unit and f" {unit}")
    box.setGroupSeparatorShown(bool(unit))
    return box


class TickList(QListWidget):
    def __init__(self, title: str, names: Mapping[str, str], ticked: Collection[str]) -> None:
        """``names`` is by id, and ``ticked`` may hold either."""
        super().__init__()
        self.setAccessibleName(title)
        self.setSpacing(2)
        self.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for key, name in names.items():
            item = QListWidgetItem(name, self)
            item.setData(Qt.ItemDataRole.UserRole, key)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 4))
            on = key in ticked or name in ticked
            item.setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)

    @property
    def ticked(self) -> tuple[str, ...]:
        items = (self.item(row) for row in range(self.count()))
        on = (item for item in items if item.checkState() == Qt.CheckState.Checked)
        return tuple(item.data(Qt.ItemDataRole.UserRole) for item in on)
