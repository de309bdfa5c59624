"""Tables together with the window's commands and its list of problems."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QMenu

import cases
from railmodal import Project, validate
from railmodal._project import Variant
from table_driving import activate, type_text

READ = cases.scenario("break-of-gauge")


@pytest.fixture
def typing(window):
    """The first row's tonnes are entered, and the second's are half typed."""
    document = window.workspace.document
    document.open(Project(READ))
    activate(window)
    document.reveal_requested.emit("demand", 0, "tonnes")
    type_text("111\n222")
    return lambda: [row.tonnes for row in document.scenario.demand[:2]]


def test_the_undo_button_takes_back_only_what_is_being_typed(window, typing):
    window.commands.undo.trigger()
    assert typing() == [111, READ.demand[1].tonnes]
    window.commands.redo.trigger()
    assert typing() == [111, 222]


def test_the_scenario_menu_takes_in_what_is_being_typed(window, typing):
    next(
        menu for menu in window.findChildren(QMenu) if menu.title() == "&Scenario"
    ).aboutToShow.emit()
    assert typing() == [111, 222]


def test_the_window_counts_rows_as_its_tables_do_and_the_library_as_the_file(qtbot, document):
    twice = READ.with_rows("demand", [*READ.demand, replace(READ.demand[0], source_row=17)])
    document.open(Project(twice))
    qtbot.waitUntil(lambda: document.has_been_checked)
    in_window, in_file = document.known_findings[0], validate(twice)[0]
    assert (in_window.row, in_window.cause[-18:]) == (len(twice.demand), "duplicate of row 1")
    assert (in_file.row, in_file.cause[-18:]) == (17, "duplicate of row 2")


def test_undo_says_what_it_took_back_out_of_sight(window):
    document, variant, said = window.workspace.document, Variant(name="Other"), []
    document.open(Project(READ, (variant,)))
    window.workspace.status_message.connect(said.append)
    document.edit("Set currency", READ.with_settings(currency="zł"))
    document.choose_scenario(variant.id)
    window.commands.undo.trigger()
    window.commands.redo.trigger()
    assert said == ["Undone: Set currency. Now showing Base.", "Redone: Set currency"]


def test_the_map_goes_to_an_imported_network(window):
    document = window.workspace.document
    document.open(Project(READ))
    view = window.show_page("network").editor.view
    view.hold()
    far = [replace(READ.nodes[0], id=f"far{n}", lon=20.0 + n, lat=65.0) for n in range(10)]
    document.edit("Import", READ.with_rows("nodes", [*READ.nodes, *far]))
    assert view.scene.shows(view.scene.geometry.all_points())


def test_an_entry_refused_on_leaving_the_page_is_still_reported(window, typing):
    type_text("x")
    window.show_page("choice")
    assert typing() == [111, READ.demand[1].tonnes]
    assert window.statusBar().currentMessage().startswith("Not entered in row 2, Tonnes: '222x'")


def test_tab_reaches_a_pages_own_button_before_the_table(window):
    window.workspace.document.open(Project(READ))
    activate(window)
    page = window.show_page("choice")
    page.editor.filter_box.setFocus()
    window.focusPreviousChild()
    assert window.focusWidget() is page.preset_button
