from pathlib import Path

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QDialog, QPushButton, QVBoxLayout

import railmodal_gui
from railmodal_gui.widgets.numbers import NumberBox, WholeBox


@pytest.fixture
def typed(qtbot):
    def typed(box, text, key=Qt.Key.Key_Return):
        dialog = QDialog()
        qtbot.addWidget(dialog)
        layout = QVBoxLayout(dialog)
        layout.addWidget(box)
        layout.addWidget(QPushButton("OK", default=True, clicked=dialog.accept))
        with qtbot.waitActive(dialog):
            dialog.show()
            dialog.activateWindow()
        box.setFocus()
        box.selectAll()
        qtbot.keyClicks(box, text)
        qtbot.keyClick(box, key)
        return box.value(), dialog.result() == QDialog.DialogCode.Accepted

    return typed


@pytest.mark.parametrize("locale", ["en_GB", "de_DE", "fr_FR"])
@pytest.mark.parametrize(
    ("text", "value"), [("2,5", 2.5), ("2.5", 2.5), ("-0,25 %", -0.25), ("1 234,5", 1234.5)]
)
def test_both_marks_read_the_same_in_every_locale(locale, text, value, typed):
    QLocale.setDefault(QLocale(locale))
    assert typed(NumberBox(minimum=-100, maximum=5000, suffix=" %"), text) == (value, True)


@pytest.mark.parametrize("key", [Qt.Key.Key_Return, Qt.Key.Key_Tab])
def test_a_doubtful_number_is_asked_about(key, typed, modals):
    assert typed(WholeBox(maximum=99_999), "6,000", key)[0] == 6000
    modals.click("Thousands: 6000")
    assert typed(WholeBox(maximum=99_999), "6.000", key)[0] == 6000


@pytest.mark.parametrize("text", ["2,5", "1500", "12 apples"])
def test_what_does_not_fit_is_explained_and_closes_no_dialog(text, typed, modals):
    modals.click("OK")
    assert typed(WholeBox(maximum=1000, value=7), text) == (7, False)
    assert text in modals.texts[0]


def test_the_window_has_none_of_qts_own_number_boxes():
    sources = Path(railmodal_gui.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if "SpinBox" in path.read_text("utf-8")] == ["numbers.py"]
