"""Inputs that the dialogs about variants share."""

from collections.abc import Iterable

from PySide6.QtWidgets import QComboBox

from railmodal import Scenario
from railmodal._scenario import TABLES, Key, row_name, searchable

from ...document import Document
from ...widgets.completion import search_as_typed
from ...widgets.numbers import NumberBox


def narrow_combo(characters: int = 24) -> QComboBox:
    """One that a long name cannot stretch."""
    combo = QComboBox()
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(characters)
    combo.setMaxVisibleItems(20)
    return combo


def offer_scenarios(combo: QComboBox, names: dict[str, str], chosen: str) -> None:
    combo.clear()
    for scenario_id, name in names.items():
        combo.addItem(name, scenario_id)
    combo.setCurrentIndex(max(0, combo.findData(chosen)))


def amount_box() -> NumberBox:
    box = NumberBox()
    box.setGroupSeparatorShown(True)
    box.setDecimals(1)
    return box


class RowChooser(QComboBox):
    """Picks a row of a table, by typing any part of its name."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._keys: dict[str, Key] = {}
        search_as_typed(self)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    @property
    def key(self) -> Key | None:
        """None while the text names no row."""
        return self._keys.get(self.currentText())

    def offer(self, scenario: Scenario, table: str, preferred: Iterable[Key] = ()) -> None:
        """It starts at the row chosen so far, one selected in the window, or a preferred one."""
        selected = sorted(key for owner, key in self._document.selection if owner == table)
        wishes = [self.key, *selected, *preferred]
        self._keys = {}
        for row in scenario.rows(table):
            if getattr(row, "kind", "") != "junction":
                key = TABLES[table].key(row)
                name = row_name(scenario, table, key).removeprefix("track ")
                self._keys[f"{name} ({key[0]})" if name in self._keys else name] = key
        names = {key: name for name, key in self._keys.items()}
        self.clear()
        self.addItems(sorted(self._keys, key=searchable))
        if wish := next((key for key in wishes if key in names), None):
            self.setCurrentIndex(self.findText(names[wish]))
