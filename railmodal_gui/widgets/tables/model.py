"""A table of the chosen scenario, sorted and filtered, for Qt's table view."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from railmodal import Finding, Scenario
from railmodal._scenario import TABLES, Value, searchable

from ...formatting import tooltip
from .fields import Derived, Field, default_text, fields_of

Index = QModelIndex | QPersistentModelIndex

_NO_PARENT = QModelIndex()
_DISPLAY, _EDIT, _TOOLTIP, _ALIGNMENT = (
    int(getattr(Qt.ItemDataRole, f"{name}Role"))
    for name in ("Display", "Edit", "ToolTip", "TextAlignment")
)
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LONG_TEXT = 16


class TableModel(QAbstractTableModel):
    """As in a spreadsheet, an edit neither moves nor hides a row until it is arranged anew."""

    entered = Signal(int, int, str)
    """A row's place, a column's place and what was typed there."""

    def __init__(self, table: str, derived: Sequence[Derived], hidden: Collection[str]) -> None:
        super().__init__()
        self.table, self._derived, self._hidden = table, derived, hidden
        self.scenario = Scenario()
        self.fields: list[Field] = []
        self.order: list[int] = []
        """The index in the scenario's table of each row shown."""
        self.findings: dict[tuple[int, str], list[Finding]] = {}
        self.filter_text = ""
        self.sorting: tuple[str, bool] | None = None
        """A column's label, and whether the largest comes first."""

    def show(self, scenario: Scenario, *, arrange: bool = False) -> dict[int, int] | None:
        """Where rows or columns come, go or move, returns each row's new index by its old."""
        fields = self.fields
        if scenario is not self.scenario:
            fields = fields_of(scenario, self.table, self._derived, self._hidden)
        old_rows, rows = self.scenario.rows(self.table), scenario.rows(self.table)
        same_columns = [f.column.label for f in fields] == [f.column.label for f in self.fields]
        if not arrange and same_columns and len(rows) == len(old_rows):
            self.scenario, self.fields = scenario, fields
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(fields) - 1)
            if self.order:
                last = self.index(len(self.order) - 1, len(fields) - 1)
                self.dataChanged.emit(self.index(0, 0), last)
            return None
        moved = self._moves(old_rows, rows)
        self.beginResetModel()
        self.scenario, self.fields = scenario, fields
        if arrange:
            self.order = self._sorted(self._filtered(range(len(rows))))
        else:
            added = sorted(set(range(len(rows))).difference(moved.values()))
            order = [*(moved[index] for index in self.order if index in moved), *added]
            self.order = order if self.sorting else sorted(order)
        self.findings = {(moved[i], c): f for (i, c), f in self.findings.items() if i in moved}
        self.endResetModel()
        return moved

    def mark(self, findings: Sequence[Finding]) -> None:
        self.findings = {}
        for finding in findings:
            if finding.table == self.table and finding.index is not None:
                self.findings.setdefault((finding.index, finding.column), []).append(finding)

    def column_place(self, name: str) -> int:
        """By name or label; the first column stands in for one that is not shown."""
        names = ((field.column.name, field.column.label) for field in self.fields)
        return next((place for place, both in enumerate(names) if name and name in both), 0)

    def findings_at(self, row: int, column: int) -> list[Finding]:
        return self.findings.get((self.order[row], self.fields[column].column.name), [])

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return (
            _EDITABLE if index.isValid() and not self.fields[index.column()].derived else _READ_ONLY
        )

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _EDIT, _TOOLTIP) or not index.isValid():
            return None
        field, row = self.fields[index.column()], self.order[index.row()]
        if role == _DISPLAY:
            return field.displayed(row)
        if role == _EDIT:
            return field.typed(row)
        said = [f"{f.cause}. {f.remedy}" for f in self.findings_at(index.row(), index.column())]
        if len(shown := field.shown(row)) > _LONG_TEXT:
            said.insert(0, shown)
        if default := field.default(row):
            said.append(default_text(default))
        return tooltip("\n".join(said))

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        self.entered.emit(index.row(), index.column(), str(value))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            shown = role == _DISPLAY and section < len(self.order)
            return str(self.order[section] + 1) if shown else None
        if not 0 <= section < len(self.fields):
            return None
        field = self.fields[section]
        if role == _ALIGNMENT:
            # The sort arrow would cover the end of a heading on the right.
            under_arrow = self.sorting and self.sorting[0] == field.column.label
            return RIGHT if field.is_numeric and not under_arrow else LEFT
        if role == _TOOLTIP:
            return tooltip(field.column.help)
        return field.heading if role == _DISPLAY else None

    def _moves(self, old_rows: Sequence[Any], rows: Sequence[Any]) -> dict[int, int]:
        if old_rows is rows:
            return {index: index for index in range(len(rows))}
        key, waiting = TABLES[self.table].key, defaultdict(list)
        for index in reversed(range(len(rows))):
            waiting[key(rows[index])].append(index)
        places = (waiting[key(row)] for row in old_rows)
        return {index: found.pop() for index, found in enumerate(places) if found}

    def _filtered(self, indexes: Sequence[int]) -> list[int]:
        kept = list(indexes)
        for word in searchable(self.filter_text).split():
            found = set[int]().union(*(field.rows_holding(word) for field in self.fields))
            kept = [index for index in kept if index in found]
        return kept

    def _sorted(self, indexes: list[int]) -> list[int]:
        label, descending = self.sorting or ("", False)
        values = next((f.values for f in self.fields if f.column.label == label), None)
        if values is None:
            return indexes
        blank = [index for index in indexes if values[index] in (None, "", ())]
        filled = [index for index in indexes if values[index] not in (None, "", ())]
        return [*sorted(filled, key=lambda i: _rank(values[i]), reverse=descending), *blank]


def _rank(value: Value) -> tuple[float, list[str]]:
    """Numbers before text, and L2 before L10."""
    if isinstance(value, int | float):
        return value, []
    text = ";".join(value) if isinstance(value, tuple) else str(value)
    parts = re.split(r"(\d+)", searchable(text))
    return float("inf"), [part.zfill(20) if part.isdigit() else part for part in parts]
