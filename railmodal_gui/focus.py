"""Acting on the widget that has the keyboard."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget


def finish_typing() -> None:
    """Commit a half-typed cell or field, as leaving it would. A shortcut does not leave it."""
    if widget := QApplication.focusWidget():
        widget.clearFocus()
        if widget.isVisible() and QApplication.focusWidget() is None:
            widget.setFocus()


def enter(page: QWidget) -> None:
    """Put the keyboard on the page's first control."""
    widget = page.focusProxy() or page.nextInFocusChain()
    while widget is not None and widget is not page:
        takes_tab = widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value
        if takes_tab and page.isAncestorOf(widget) and widget.isVisible() and widget.isEnabled():
            widget.setFocus(Qt.FocusReason.TabFocusReason)
            return
        widget = widget.nextInFocusChain()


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
