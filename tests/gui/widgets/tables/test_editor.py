import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import cases
from railmodal import Project, Scenario, load
from railmodal._resources import resource_path
from railmodal._scenario import edits
from railmodal._scenario.rows import Demand
from railmodal._scenario.tables import TABLES
from railmodal_gui import colours
from railmodal_gui.widgets.tables.fields import Derived
from table_driving import (
    NO_KEY,
    activate,
    click,
    click_cell,
    click_header,
    column_texts,
    press,
    sort_by,
    type_text,
)

BASE = cases.scenario("break-of-gauge")
NAMED = load(resource_path("examples", "break-of-gauge"))


def current(editor):
    index = editor.view.currentIndex()
    return editor.shown_rows()[index.row()], editor.model.fields[index.column()].column.name


def click_cell_button(editor):
    at = editor.view.visualRect(editor.view.currentIndex()).topRight() + QPoint(-8, 10)
    QTest.mouseClick(editor.view.viewport(), Qt.MouseButton.LeftButton, NO_KEY, at)


@pytest.mark.parametrize("table", TABLES)
def test_every_table_adds_duplicates_and_deletes(editor_of, document, modals, table):
    editor, size = editor_of(table), len(BASE.rows(table))
    click(editor.add_button)
    assert editor.selected_rows() == [size]
    click(editor.duplicate_button)
    assert editor.selected_rows() == [size + 1]
    click(editor.delete_button)
    click_header(editor.view.verticalHeader(), size)
    if table == "products":  # with the loads that it was given
        modals.click("Delete")
    press("Del")
    assert document.scenario == BASE
    assert document.undo_stack.count() == 4


def test_a_row_is_typed_from_left_to_right(editor_of, document):
    editor = editor_of("demand")
    click(editor.add_button)
    type_text("c\tB\tfr\t1,200\t450,5\n")
    assert document.scenario.demand[-1] == Demand(
        origin="C", destination="B", product="fruit", tonnes=1200, road_km=450.5
    )


def test_enter_goes_down_and_escape_changes_nothing(editor_of, document):
    editor = editor_of("tracks")
    click_cell(editor, 0, "length_km")
    type_text("500\n7")
    press("Esc")
    assert [track.length_km for track in document.scenario.tracks[:2]] == [500, 210]
    assert current(editor) == (1, "length_km")


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        ("length_km", "far", "Length: 'far' is not a finite number"),
        ("length_km", "-5", "-5 is negative. Enter a number above 0."),
        ("id", "JB", "the id 'JB' is already in use"),
        ("from", "<b>X", "'<b>X' is not in the nodes table"),
    ],
)
def test_a_bad_cell_is_refused_with_its_reason(editor_of, document, column, text, reason):
    editor = editor_of("tracks")
    click_cell(editor, 1, column)
    type_text(f"{text}\n")
    assert "row 2" in editor.banner.text() and reason in editor.banner.text()
    assert (document.undo_stack.count(), current(editor)) == (0, (1, column))
    type_text("B\n" if column == "from" else "5\n")
    assert (editor.banner.text(), document.undo_stack.count()) == ("", 1)


def test_numbers_follow_the_locale(editor_of, document):
    QLocale.setDefault(QLocale("de_DE"))
    editor = editor_of("demand")
    click_cell(editor, 0, "tonnes")
    type_text("1.250\n1,25\n")
    assert column_texts(editor, "tonnes")[:3] == ["1.250,00", "1,25", "47.000,00"]


def test_headers_carry_units_and_help_and_blank_limits_say_so(editor_of):
    editor = editor_of("tracks", hidden=["shape"])
    place, across = editor.model.column_place("fee_per_km"), Qt.Orientation.Horizontal
    assert editor.model.headerData(place, across) == "Fee per km\n€/train-km"
    assert "access charge" in editor.model.headerData(place, across, Qt.ItemDataRole.ToolTipRole)
    assert column_texts(editor, "capacity") == ["51", "43", "no limit", "no limit", "20"]
    assert editor.model.columnCount() == len(TABLES["tracks"].columns) - 1


def test_a_reference_is_picked_from_a_drop_down(editor_of, document):
    document.open(NAMED)
    editor = editor_of("demand")
    click_cell(editor, 0, "destination")
    click_cell_button(editor)
    box = editor.view.indexWidget(editor.view.currentIndex())
    assert [box.itemText(place) for place in range(box.count())] == [
        "A · Valencia",
        "B · Lyon",
        "C · Milan",
    ]
    QTest.keyClick(box.view(), Qt.Key.Key_Down)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    assert document.scenario.demand[0].destination == "C"


def test_a_list_is_built_from_what_can_come_next(editor_of, document, modals):
    def extend(dialog):
        activate(dialog)
        assert [dialog.offered.item(i).text() for i in range(dialog.offered.count())] == [
            "J · Nîmes"
        ]
        click(dialog.add_button)
        dialog.search_box.setFocus()
        type_text("c\n\n")

    document.open(NAMED)
    editor = editor_of("lines")
    click_cell(editor, 0, "nodes")
    modals.handle(extend)
    press("Alt+Down")
    assert document.scenario.lines[0].nodes == ("A", "G", "J", "C")


def test_sorting_is_by_value_with_blanks_last_and_an_edit_moves_no_row(editor_of, document):
    editor = editor_of("tracks")
    header, place = editor.view.horizontalHeader(), editor.model.column_place("capacity")
    click_header(header, place)
    assert (editor.shown_rows(), editor.selected_rows()) == ([4, 1, 0, 2, 3], [])
    click_cell(editor, 4, "capacity")
    type_text("100\n")
    assert (document.scenario.tracks[4].capacity, editor.shown_rows()[0]) == (100, 4)
    click_header(header, place)
    assert (editor.shown_rows(), editor.selected_rows()) == ([4, 0, 1, 2, 3], [1])
    click_header(header, place)
    assert editor.shown_rows() == [0, 1, 2, 3, 4]


def test_a_filter_needs_every_word_and_hides_no_new_row(editor_of):
    editor = editor_of("routes")
    editor.filter_box.setFocus()
    type_text("STEEL c2")
    assert column_texts(editor, "id") == ["RACC2", "RCAC2"]
    click(editor.add_button)
    assert column_texts(editor, "id") == ["RACC2", "RCAC2", "R1"]
    editor.reveal(0, "price")
    assert (editor.filter_box.text(), current(editor)) == ("", (0, "price"))


def test_position_survives_edits_elsewhere(editor_of, document):
    document.open(Project(cases.scenario("corridors-cf")))
    editor = editor_of("routes")
    sort_by(editor, "id")
    click_cell(editor, 150, "price")
    scrolled = editor.view.verticalScrollBar().value()
    document.edit("", document.scenario.with_rows("routes", document.scenario.routes[1:]))
    assert (current(editor), editor.selected_rows()) == ((149, "price"), [149])
    assert editor.view.verticalScrollBar().value() == scrolled > 0
    assert column_texts(editor, "id")[7:10] == ["R9", "R10", "R11"]


def test_the_selection_is_shared_both_ways_and_follows_a_rename(editor_of, document):
    editor = editor_of("nodes")
    document.select([("nodes", ("G",)), ("nodes", ("C",)), ("tracks", ("AG",))])
    assert (editor.selected_rows(), len(document.selection)) == ([1, 4], 3)
    click_cell(editor, 3, "id")
    type_text("Lyon\t")
    assert document.selection == {("nodes", ("Lyon",))}
    assert document.scenario.lines[2].nodes == ("Lyon", "C")
    document.undo_stack.undo()
    assert document.selection == {("nodes", ("B",))}


def test_a_hidden_table_catches_up_when_shown(editor_of, document):
    editor = editor_of("products")
    editor.hide()
    document.edit("", edits.add_blank_rows(BASE, "products", 1))
    document.select([("products", ("P1",))])
    assert editor.model.rowCount() == 2
    editor.show()
    assert (editor.model.rowCount(), editor.view.selected_block()[0]) == (3, [2])


def test_deleting_says_first_what_goes_too(editor_of, document, modals):
    editor = editor_of("lines")
    click_cell(editor, 4, "id")
    modals.click("Cancel")
    click(editor.delete_button)
    assert "Delete line L5?" in modals.texts[0] and "2 routes: RACC2; RCAC2" in modals.texts[0]
    assert document.scenario == BASE
    modals.click("Delete")
    click(editor.delete_button)
    assert (len(document.scenario.lines), len(document.scenario.routes)) == (4, 4)
    assert (document.selection, editor.delete_button.isEnabled()) == (frozenset(), False)


def test_a_cell_with_a_finding_is_marked_and_explained(qtbot, editor_of, document):
    editor = editor_of("demand")
    click_cell(editor, 1, "origin")
    with qtbot.waitSignal(document.findings_changed):
        type_text("J\n")
    cell = editor.cell(1, "origin")
    assert "is a junction" in cell.data(Qt.ItemDataRole.ToolTipRole)
    corner = editor.view.visualRect(cell).topLeft() + QPoint(2, 2)
    assert editor.view.viewport().grab().toImage().pixelColor(corner) == colours.ERROR


def test_derived_columns_follow_edits_and_take_none(editor_of, document):
    hours = Derived("Time", lambda s: [t.length_km / t.speed_kmh for t in s.tracks], "h", 1)
    editor = editor_of("tracks", derived=[hours])
    click_cell(editor, 0, "speed_kmh")
    type_text("80\n")
    click_cell(editor, 0, "Time")
    type_text("9\n")
    assert (editor.cell(0, "Time").data(), document.undo_stack.count()) == ("6.5", 1)


def test_a_further_column_is_added_filled_and_removed(editor_of, document, modals):
    def name_it(dialog):
        activate(dialog)
        type_text("delay\n")

    editor = editor_of("demand")
    modals.handle(name_it)
    editor.commands.add_column.trigger()
    activate(editor)
    editor.view.setFocus()
    type_text("2.5\n")
    assert document.scenario.demand[0].extra == {"delay": "2.5"}
    editor.commands.menu(editor.model.column_place("delay")).actions()[-1].trigger()
    assert document.scenario == BASE


def test_an_empty_table_says_what_to_do(editor_of, document):
    editor = editor_of("fleet")
    click_cell(editor, 3, "available")
    document.open(Project(Scenario()))
    assert editor.view.hint.startswith("No fleet entries yet.\nPress Add")
    assert not editor.delete_button.isEnabled()


def test_an_open_cell_is_dropped_when_another_project_opens(editor_of, document):
    editor = editor_of("nodes")
    click_cell(editor, 0, "name")
    type_text("Half")
    document.open(Project(cases.scenario("two-terminals")))
    QApplication.processEvents()
    assert document.scenario == cases.scenario("two-terminals")


def test_the_keyboard_can_leave_the_table(editor_of):
    editor = editor_of("products")
    click_cell(editor, 1, "id")
    type_text("\t")
    assert editor.view.hasFocus() and current(editor) == (1, "name")
    type_text("\t" * (editor.model.columnCount() - 1))
    assert not editor.view.hasFocus()
    editor.view.setFocus()
    press("Ctrl+F")
    assert editor.filter_box.hasFocus()


def test_a_refusal_does_not_cover_its_cell(editor_of, document):
    document.open(Project(cases.scenario("corridors-cf")))
    editor = editor_of("demand")
    click_cell(editor, 114, "tonnes")
    type_text("x\n")
    QApplication.processEvents()
    assert (
        editor.view.viewport()
        .rect()
        .contains(editor.view.visualRect(editor.cell(114, "tonnes")).center())
    )
