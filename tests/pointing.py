"""A planner's mouse and keyboard, for the tests and benchmarks of the map and its pages."""

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railmodal_gui.widgets.map.projection import project

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


def focus(widget):
    """What the window system does at a click, and QTest does not."""
    if not widget.isActiveWindow():
        widget.activateWindow()
        assert QTest.qWaitForWindowActive(widget.window())
    widget.setFocus(Qt.FocusReason.MouseFocusReason)


def focused():
    widget = QApplication.focusWidget()
    assert widget is not None, "the keys would go nowhere"
    return widget


def click(widget, point=None, modifiers=PLAIN):
    QApplication.processEvents()
    assert widget.isVisible() and widget.isEnabled()
    point = widget.rect().center() if point is None else point
    focus(widget)
    QTest.mouseClick(widget, LEFT, modifiers, point)
    QApplication.processEvents()


def drag(widget, start, end, modifiers=PLAIN):
    focus(widget)
    QTest.mousePress(widget, LEFT, modifiers, start)
    for step in range(1, 5):
        QTest.mouseMove(widget, start + (end - start) * step / 4)
    QTest.mouseRelease(widget, LEFT, modifiers, end)


def wheel(widget, point, notches):
    event = QWheelEvent(
        QPointF(point),
        QPointF(widget.mapToGlobal(point)),
        QPoint(),
        QPoint(0, 120 * notches),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(widget, event)


def press(key, modifiers=PLAIN):
    QTest.keyClick(focused(), key, modifiers)
    QApplication.processEvents()


def type_text(text):
    """Key by key, as the first one may open an editor. It ends with Enter."""
    for letter in text:
        QTest.keyClicks(focused(), letter)
    press(Qt.Key.Key_Return)


def fill(field, text):
    click(field)
    press(Qt.Key.Key_A, CONTROL)
    type_text(text)


def choose(combo_box, index):
    focus(combo_box)
    press(Qt.Key.Key_Home)
    for _ in range(index):
        press(Qt.Key.Key_Down)


def open_tab(tabs, title):
    bar = tabs.tabBar()
    click(bar, bar.tabRect([bar.tabText(i) for i in range(bar.count())].index(title)).center())


def at_node(view, node_id):
    QApplication.processEvents()
    return view.scene.node_point(node_id).toPoint()


def along(view, start, end, share=0.5):
    return at_node(view, start) + (at_node(view, end) - at_node(view, start)) * share


def at_place(view, lon, lat):
    QApplication.processEvents()
    x, y = view.framing.viewport.to_screen(project([lon], [lat]), QRectF(view.rect()))[0]
    return QPoint(round(x), round(y))
