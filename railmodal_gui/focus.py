"""Acting on the widget that has the keyboard."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget


def finish_typing() -> None:
    """Commit a half-typed cell or field, as leaving it would. A shortcut does not leave it."""
    if widget := QApplication.focusWidget():
        widget.clearFocus()
        if widget.isVisible() and QApplication.focusWidget() is None:
            widget.setFocus()


def press(keys: QKeySequence) -> None:
    """Do what these keys would do where the keyboard is."""
    focused = QApplication.focusWidget()
    if focused is None or keys.isEmpty():
        return
    for action in focused.actions():
        if keys in action.shortcuts():
            action.trigger()
            return
    _send(focused, keys)


def _send(widget: QWidget, keys: QKeySequence) -> None:
    combination = keys[0]  # type: ignore[index]
    for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
        event = QKeyEvent(kind, combination.key(), combination.keyboardModifiers())
        QApplication.sendEvent(widget, event)
