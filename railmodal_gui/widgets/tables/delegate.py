"""Opens the right editor in a cell, and hands back what was typed."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt
from PySide6.QtGui import QFont, QGuiApplication, QKeyEvent, QPalette
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from .inputs import DropDown, has_drop_down
from .model import LEFT, RIGHT, Index, TableModel

_TEXT_AT_START = "textAtStart"
_HAS_TEXT = QStyleOptionViewItem.ViewItemFeature.HasDisplay
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: TableModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """In one call. Qt would make eight, each of which waits while another thread computes."""
        field, row = self._model.fields[index.column()], self._model.order[index.row()]
        option.features |= _HAS_TEXT
        # Padded, so that a number does not touch the text in the next column.
        option.text = f" {field.displayed(row)} ".replace("\n", " ")
        option.displayAlignment = RIGHT if field.is_numeric else LEFT
        if field.is_muted(row):
            palette = QPalette(option.palette)
            palette.setBrush(QPalette.ColorRole.Text, QGuiApplication.palette().placeholderText())
            option.palette = palette
        if field.default(row):
            font = QFont(option.font)
            font.setItalic(True)
            option.font = font

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.fields[index.column()]
        if not has_drop_down(field.column):
            return QLineEdit(parent, maxLength=2**24)
        box = DropDown(parent)
        box.offer(field.scenario, field.column)
        box.activated.connect(self._commit_pick)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        field, row = self._model.fields[index.column()], self._model.order[index.row()]
        line = _line_of(editor)
        if isinstance(editor, DropDown):
            editor.show_text(field.shown(row))
        else:
            line.setText(field.typed(row))
        line.selectAll()
        editor.setProperty(_TEXT_AT_START, line.text())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if (text := _line_of(editor).text()) != editor.property(_TEXT_AT_START):
            editor.setProperty(_TEXT_AT_START, text)
            model.setData(index, text)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        # Qt would commit only once it is back in the event loop, which quick typing overtakes.
        is_enter = isinstance(event, QKeyEvent) and event.key() in _ENTER
        if is_enter and event.type() == QEvent.Type.KeyPress:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(editor, event)

    def _commit_pick(self) -> None:
        """A pick from the open list is final; the arrow keys and typing only browse."""
        box = self.sender()
        if isinstance(box, DropDown) and box.was_opened:
            self.commitData.emit(box)
            self.closeEditor.emit(box, QStyledItemDelegate.EndEditHint.NoHint)


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.line if isinstance(editor, DropDown) else editor
    assert isinstance(line, QLineEdit)
    return line
