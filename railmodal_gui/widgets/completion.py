"""Offers the items of a drop-down that hold what is typed, whatever the accents and case."""

from typing import Any

from PySide6.QtCore import QIdentityProxyModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QComboBox, QCompleter

from railmodal._scenario import searchable

_DISPLAY = int(Qt.ItemDataRole.DisplayRole)
_SEARCHED = int(Qt.ItemDataRole.UserRole) + 100


def search_as_typed(box: QComboBox) -> None:
    box.setEditable(True)
    box.setCompleter(_Completer(box))


class _Completer(QCompleter):
    def __init__(self, box: QComboBox) -> None:
        super().__init__(box)
        items = _Searchable(self)
        items.setSourceModel(box.model())
        self.setModel(items)
        self.setCompletionRole(_SEARCHED)
        self.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)

    def splitPath(self, path: str) -> list[str]:
        return [searchable(path)]

    def pathFromIndex(self, index: QModelIndex | QPersistentModelIndex) -> str:
        return str(index.data(_DISPLAY))


class _Searchable(QIdentityProxyModel):
    def data(self, index: QModelIndex | QPersistentModelIndex, role: int = _DISPLAY) -> Any:
        if role == _SEARCHED:
            return searchable(super().data(index, _DISPLAY) or "")
        return super().data(index, role)
