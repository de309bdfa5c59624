import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

import cases
from railmodal import Project, Scenario
from railmodal._scenario.tables import TABLES
from railmodal_gui.widgets.tables.fields import Derived
from table_driving import activate, click_cell, paste, press, sort_by, type_text

BASE = cases.scenario("break-of-gauge")
SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


def test_a_block_is_copied_with_the_locales_decimal_mark(editor_of):
    QLocale.setDefault(QLocale("de_DE"))
    editor = editor_of("demand")
    click_cell(editor, 0, "product")
    click_cell(editor, 1, "road_price", SHIFT)
    press("Ctrl+C")
    assert QApplication.clipboard().text() == "fruit\t37000\t900\t49,5\nsteel\t54000\t1300\t71,5\n"


def test_a_paste_adds_rows_refuses_only_its_bad_cell_and_is_one_step(editor_of, document):
    editor = editor_of("demand")
    click_cell(editor, 3, "origin")
    paste("B\tC\tsteel\tlots\t441,5\r\nC\tB\tfruit\t1.200\t12,5\r\n")
    assert [(row.tonnes, row.road_km) for row in document.scenario.demand[3:]] == [
        (11000, 441.5),
        (1200, 12.5),
    ]
    assert "row 4, Tonnes: 'lots'" in editor.banner.text()
    assert editor.selected_rows() == [3, 4]
    document.undo_stack.undo()
    assert document.scenario == BASE


def test_one_value_fills_every_selected_cell(editor_of, document):
    editor = editor_of("tracks")
    click_cell(editor, 0, "capacity")
    click_cell(editor, 2, "capacity", CONTROL)
    click_cell(editor, 3, "speed_kmh", CONTROL)
    paste("7\r\n")
    tracks = document.scenario.tracks
    assert [track.capacity for track in tracks] == [7, 43, 7, None, 20]
    assert [track.speed_kmh for track in tracks] == [60, 60, 60, 7, 60]
    press("Del")
    assert (document.scenario.tracks[0].capacity, document.scenario.tracks[3].speed_kmh) == (
        None,
        60,
    )


def test_a_paste_lands_on_the_rows_as_shown(editor_of, document):
    editor = editor_of("routes")
    sort_by(editor, "price", Qt.SortOrder.DescendingOrder)
    editor.filter_box.setFocus()
    type_text("C2")
    click_cell(editor, 4, "price")
    paste("1\n2\n")
    assert [route.price for route in document.scenario.routes] == [42.3, 55.2, 2, 73.1, 1, 13.6]


def test_a_table_sorted_elsewhere_pastes_back_unchanged(editor_of, document):
    editor = editor_of("nodes", derived=[Derived("Ones", lambda s: [1.0] * len(s.nodes))])
    click_cell(editor, 2, "id")
    press("Ctrl+Shift+C")
    header, *rows = QApplication.clipboard().text().splitlines()
    paste("\n".join([header, *sorted(rows)]))
    assert (document.undo_stack.count(), editor.banner.text()) == (0, "")


@pytest.mark.parametrize("locale", ["en_GB", "de_DE"])
def test_a_whole_scenario_travels_through_the_clipboard_in_any_order(editor_of, document, locale):
    QLocale.setDefault(QLocale(locale))
    original, copied = cases.scenario("corridors-cf"), {}
    document.open(Project(original))
    for table in reversed([name for name in TABLES if original.rows(name)]):
        editor = editor_of(table)
        editor.view.setFocus()
        press("Ctrl+Shift+C")
        copied[editor] = QApplication.clipboard().text()
        editor.hide()
    document.open(Project(Scenario(settings=original.settings)))
    for editor, text in copied.items():
        editor.show()
        activate(editor)
        editor.view.setFocus()
        paste(text)
        assert editor.banner.text() == ""
        editor.hide()
    assert document.scenario == original


def test_cutting_rows_never_loses_them(editor_of, document):
    editor = editor_of("loads")
    click_cell(editor, 3, "wagon")
    click_cell(editor, 3, "load_t", SHIFT)
    press("Ctrl+X")
    assert len(document.scenario.loads) == 3
    press("Ctrl+V")
    assert document.scenario == BASE
