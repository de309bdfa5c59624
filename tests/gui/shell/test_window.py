import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QDesktopServices
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

import cases
import railmodal
from railmodal import Project
from railmodal._scenario.sameness import same_input
from railmodal._scenario.tables import TABLES
from railmodal_gui.colours import is_dark
from railmodal_gui.shell.errors import ErrorReporter
from railmodal_gui.shell.pages import PAGES, page_holding
from railmodal_gui.shell.tiles import ExampleTile
from railmodal_gui.shell.window import MainWindow


def menu_action(window, text):
    actions = (action for menu in window.findChildren(QMenu) for action in menu.actions())
    return next(action for action in actions if action.text().replace("&", "") == text)


def with_track_length(scenario, length):
    return scenario.with_rows("tracks", [replace(scenario.tracks[0], length_km=length)])


def test_an_example_opens_on_its_map_and_is_marked_illustrative(window, qtbot):
    assert not window.tool_bar.illustrative.isVisible()
    qtbot.mouseClick(window.findChildren(ExampleTile)[2], Qt.LeftButton)
    assert same_input(window.workspace.document.scenario, cases.scenario("break-of-gauge"))
    assert window.pages.current_name == "network"
    assert window.tool_bar.illustrative.isVisible()
    assert window.workspace.document.path is None


def test_every_page_is_reached_by_keyboard_and_fits_a_small_screen(window, qtbot):
    scenario, result = cases.scenario("break-of-gauge"), cases.solved("break-of-gauge")
    window.workspace.document.open(Project(scenario).with_result(result))
    qtbot.waitUntil(window.isActiveWindow)
    for digit, name in enumerate(PAGES, start=1):
        window.tool_bar.selector.setFocus()
        qtbot.keyClick(window, str(digit), Qt.ControlModifier)
        qtbot.wait(1)
        assert window.pages.current_name == name
        assert window.pages.page(name).isAncestorOf(QApplication.focusWidget()), name
        assert window.pages.page(name).size() == window.pages.size(), name
    assert window.size().toTuple() == (1366, 700)


def test_every_table_has_a_page():
    assert all(map(page_holding, [*TABLES, "settings"]))


def test_no_shortcut_is_taken_twice(window):
    actions = {a for menu in window.findChildren(QMenu) for a in menu.actions()}
    keys = [k.toString() for action in actions for k in QAction.shortcuts(action)]
    assert len(keys) == len(set(keys)) > 20


def test_the_edit_menu_acts_where_the_keyboard_is(window, qtbot):
    field = QLineEdit("Małaszewicze", window)
    field.show()
    field.setFocus()
    qtbot.waitUntil(field.hasFocus)
    for text in ("Select all", "Cut", "Paste", "Paste"):
        menu_action(window, text).trigger()
    assert field.text() == 2 * "Małaszewicze"


def test_the_problem_list_follows_edits_and_leads_to_the_cell(window, qtbot):
    document, count = window.workspace.document, window.tool_bar.problem_count
    document.open(Project(cases.scenario("two-terminals")))
    assert count.text() == "Checking…"
    qtbot.mouseClick(count, Qt.LeftButton)
    document.edit("Spoil", with_track_length(document.scenario, -5))
    qtbot.waitUntil(lambda: count.text().startswith("1 error"))
    listing, track = window.problems.list, document.scenario.tracks[0].id
    assert listing.item(0).text().startswith("Track A – B › Length: -5 is negative.")

    spot = listing.visualItemRect(listing.item(0)).center()
    qtbot.mouseClick(listing.viewport(), Qt.LeftButton, pos=spot)
    assert window.pages.current_name == "network"
    assert document.selection == {("tracks", (track,))}

    window.commands.undo.trigger()
    qtbot.waitUntil(lambda: count.text() == "No problems")
    assert listing.count() == 0


def test_an_edit_never_waits_for_the_check(window, qtbot, monkeypatch):
    threads = []
    monkeypatch.setattr(
        "railmodal_gui.document.validate_as_listed",
        lambda _: threads.append(threading.get_ident()) or [],
    )
    document = window.workspace.document
    with qtbot.waitSignal(document.findings_changed):
        for name in "abc":
            document.edit("Name", document.scenario.with_settings(name=name))
    assert len(threads) == 1
    assert threads != [threading.get_ident()]


def test_run_with_errors_opens_their_list(window):
    window.workspace.document.open(Project(with_track_length(cases.scenario("two-terminals"), -5)))
    window.commands.run.trigger()
    assert not window.workspace.runner.busy
    assert window.problems.isVisible()
    assert window.problems.list.count() >= 1


def test_run_on_an_empty_project_says_what_to_do(window, modals):
    modals.click()
    window.commands.run.trigger()
    assert "nothing to run yet" in modals.texts[0]


def test_a_result_is_marked_out_of_date_until_the_edit_is_undone(window):
    document, scenario = window.workspace.document, cases.scenario("two-terminals")
    document.open(Project(scenario).with_result(cases.solved("two-terminals")))
    marks = [window.tool_bar.out_of_date.isVisible()]
    document.edit("Longer", with_track_length(scenario, 999))
    marks.append(window.tool_bar.out_of_date.isVisible())
    window.commands.undo.trigger()
    assert [*marks, window.tool_bar.out_of_date.isVisible()] == [False, True, False]


def test_size_and_appearance_are_remembered(window, qtbot):
    menu_action(window, "Dark").trigger()
    assert is_dark(window.pages.page("start").palette())
    window.resize(800, 555)
    window.close()
    again = MainWindow()
    qtbot.addWidget(again)
    assert again.height() == 555
    assert menu_action(again, "Dark").isChecked()


def test_help_reveals_the_log_and_credits_the_paper(window, modals, home, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url) or True)
    window.commands.log.trigger()
    assert [url.toLocalFile() for url in opened] == [(home / "logs").as_posix()]
    modals.click()
    window.commands.about.trigger()
    assert "Rosell, Codina and Montero" in modals.texts[0]


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_told_once_and_the_work_is_copied(
    window, qtbot, modals, home, monkeypatch, caplog
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    reporter = ErrorReporter()
    reporter.window = window
    document = window.workspace.document
    document.edit("Name", document.scenario.with_settings(name="Unsaved"))
    faulty = QAction(window)
    faulty.triggered.connect(lambda: 1 / 0)
    modals.click()
    for _ in range(2):
        faulty.trigger()
        QApplication.processEvents()
    assert "Your unsaved work is in a recovery copy" in modals.texts[0]
    assert "happened again" in window.statusBar().currentMessage()
    assert "ZeroDivisionError" in caplog.text
    (copy,) = (home / "recovery").glob("*.railmodal")
    assert railmodal.load(copy).base.settings.name == "Unsaved"
