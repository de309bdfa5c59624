"""Works a table editor and a form with the mouse and the keyboard."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

NO_KEY = Qt.KeyboardModifier.NoModifier


def show(qtbot, widget, width=1100, height=500):
    qtbot.addWidget(widget)
    widget.resize(width, height)
    widget.show()
    activate(widget)
    return widget


def activate(widget):
    widget.activateWindow()
    assert QTest.qWaitForWindowActive(widget)


def click(widget):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def click_cell(editor, index, column, modifier=NO_KEY):
    cell = editor.cell(index, column)
    editor.view.scrollTo(cell)
    area = editor.view.visualRect(cell)
    at = area.center() - QPoint(area.width() // 4, 0)
    QTest.mouseClick(editor.view.viewport(), Qt.MouseButton.LeftButton, modifier, at)
    editor.view.setFocus()


def click_header(header, place):
    middle = header.sectionViewportPosition(place) + header.sectionSize(place) // 2
    at = header.viewport().rect().center()
    at.setX(middle) if header.orientation() == Qt.Orientation.Horizontal else at.setY(middle)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, NO_KEY, at)


def type_text(text):
    """Into whatever has the focus, with \\t for Tab and \\n for Enter."""
    keys = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}
    for letter in text:
        QTest.keyClick(QApplication.focusWidget(), keys.get(letter, letter))


def press(keys):
    QTest.keySequence(QApplication.focusWidget(), QKeySequence(keys))


def retype(widget, text):
    widget.setFocus()
    press("Ctrl+A")
    type_text(text)


def paste(text):
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def column_texts(editor, column):
    return [editor.cell(index, column).data() for index in editor.shown_rows()]


def sort_by(editor, column, order=Qt.SortOrder.AscendingOrder):
    editor.catch_up()
    editor.view.horizontalHeader().setSortIndicator(editor.model.column_place(column), order)
