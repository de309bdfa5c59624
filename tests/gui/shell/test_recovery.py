import subprocess
import sys
import threading

import pytest
from PySide6.QtWidgets import QPushButton

import cases
import railmodal
from railmodal import Project
from railmodal_gui.shell import recovery
from railmodal_gui.shell.recovery import Recovery

EDITING = """
import sys
from railmodal_gui.shell.application import create_application
from railmodal_gui.shell.window import MainWindow
app = create_application()
window = MainWindow()
window.files.opened.disconnect()  # the map would only slow the test
window.open_path(sys.argv[1])
document = window.workspace.document
document.edit("Set mark-up", document.scenario.with_settings(cost_markup=0.5))
app.exec()
"""


@pytest.fixture
def left_behind(window, workspace, saved):
    """As after a crash: the copy is there, and nobody holds its lock."""
    window.open_path(saved)
    other = Recovery(workspace)
    other.origin = window.files.recovery.origin
    edited = cases.scenario("two-terminals").with_settings(cost_markup=0.5)
    workspace.document.open(Project(edited), saved, modified=True)
    other.save_now()
    other._delay.stop()
    other._lock.unlock()
    window.close_project()
    return window.files.recovery.left_behind()[0]


def copies(home):
    return list((home / "recovery").glob("[!.]*.railmodal"))


def test_edits_are_recovered_after_a_kill_and_not_before(window, qtbot, home, saved):
    with subprocess.Popen([sys.executable, "-c", EDITING, saved]) as child:
        try:
            qtbot.waitUntil(lambda: bool(copies(home)), timeout=90_000)
            assert window.files.recovery.left_behind() == []
        finally:
            child.kill()
    window.show_page("start").refresh()
    qtbot.waitUntil(lambda: any(b.text() == "Recover" for b in _shown_buttons(window)))
    next(b for b in _shown_buttons(window) if b.text() == "Recover").click()
    document = window.workspace.document
    assert (document.scenario.settings.cost_markup, document.path) == (0.5, saved)
    assert window.isWindowModified()
    assert len(copies(home)) == 1, "a second crash must not lose it"

    window.commands.save.trigger()
    assert railmodal.load(saved).base.settings.cost_markup == 0.5
    assert list((home / "recovery").iterdir()) == []


def _shown_buttons(window):
    return [button for button in window.findChildren(QPushButton) if button.isVisible()]


def test_opening_the_file_offers_its_unsaved_work(window, modals, saved, left_behind):
    settings = []
    for answer in ("Open as last saved", "Recover"):
        modals.click(answer)
        window.open_path(saved)
        settings.append(window.workspace.document.scenario.settings.cost_markup)
    assert settings == [0, 0.5]


def test_opening_another_file_points_to_the_unsaved_work(window, left_behind):
    window.open_path(cases.folder("yard-limit"))
    assert "can be recovered" in window.statusBar().currentMessage()


def test_only_one_window_gets_a_copy(window, workspace, modals, left_behind):
    quicker = Recovery(workspace)
    assert quicker.adopt(left_behind)
    modals.click()
    assert not window.files.recover(left_behind)
    window.files.recovery.discard(left_behind)
    assert left_behind.file.exists()


def test_a_copy_is_recovered_without_its_note(window, left_behind):
    left_behind.file.with_suffix(".json").write_text("[")
    assert window.files.recover(window.files.recovery.left_behind()[0])
    document = window.workspace.document
    assert (document.scenario.settings.cost_markup, document.path) == (0.5, None)


def test_discarding_is_confirmed(window, modals, home, left_behind):
    counts = []
    for answer in ("Cancel", "Discard"):
        modals.click(answer)
        window.files.discard(left_behind)
        counts.append(len(copies(home)))
    assert counts == [1, 0]


def test_a_failing_autosave_says_so(window, qtbot, home):
    (home / "recovery").write_text("in the way")
    document = window.workspace.document
    document.edit("Name", document.scenario.with_settings(name="x"))
    qtbot.waitUntil(lambda: "there is no recovery copy" in window.statusBar().currentMessage())


@pytest.mark.parametrize("content", [b"", bytes(60), b"41"])
def test_a_lock_cut_short_by_a_power_failure_hides_no_copy(window, left_behind, content):
    left_behind.file.with_suffix(".lock").write_bytes(content)
    assert window.files.recovery.left_behind() == [left_behind]


def test_save_does_not_wait_for_a_copy_which_then_is_not_kept(
    window, qtbot, home, saved, monkeypatch
):
    packing, was_saved, waits = threading.Event(), threading.Event(), []

    def slow(*_):
        packing.set()
        waits.append((was_saved.wait(20), threading.current_thread()))
        return b"late"

    monkeypatch.setattr(recovery, "project_bytes", slow)
    window.open_path(saved)
    document = window.workspace.document
    document.edit("Name", document.scenario.with_settings(name="x"))
    qtbot.waitUntil(packing.is_set, timeout=20_000)
    assert window.files.save()
    was_saved.set()
    qtbot.waitUntil(lambda: bool(waits) and not waits[0][1].is_alive(), timeout=20_000)
    assert (waits[0][0], copies(home)) == (True, [])
