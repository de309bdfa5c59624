import errno
import json
import os
import zipfile

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

import cases
import railmodal
from railmodal import Project
from railmodal_gui.shell.recent import recent_paths


def edit(window, markup=0.5):
    document = window.workspace.document
    document.edit("Set mark-up", document.scenario.with_settings(cost_markup=markup))


def markup_in(path):
    return railmodal.load(path).base.settings.cost_markup


def test_the_unsaved_marker_follows_edits_undo_and_save(window, saved):
    window.open_path(saved)
    assert window.windowTitle() == "Plan é[*] – RailModal"
    marks = [window.isWindowModified()]
    commands = window.commands
    for step in (lambda: edit(window), commands.undo.trigger, commands.redo.trigger):
        step()
        marks.append(window.isWindowModified())
    commands.save.trigger()
    assert [*marks, window.isWindowModified()] == [False, True, False, True, False]
    assert markup_in(saved) == 0.5


def test_tables_are_saved_as_a_new_project_not_over_their_folder(window, modals, tmp_path):
    window.open_path(cases.folder("two-terminals"))
    modals.choose_file(tmp_path / "mine")
    window.commands.save.trigger()
    assert railmodal.load(tmp_path / "mine.railmodal").base == cases.scenario("two-terminals")
    assert recent_paths() == [tmp_path / "mine.railmodal", cases.folder("two-terminals")]


@pytest.mark.parametrize(
    ("answer", "closes", "markup"),
    [("Save", True, 0.5), ("Discard", True, 0), ("Cancel", False, 0)],
)
def test_closing_asks_about_unsaved_work(window, modals, saved, answer, closes, markup):
    window.open_path(saved)
    edit(window)
    modals.handle(lambda box: box.button(getattr(box.StandardButton, answer)).click())
    assert (window.close(), markup_in(saved)) == (closes, markup)
    if answer == "Discard":
        assert window.files.recovery.left_behind() == []


def test_cancelling_the_file_dialog_keeps_the_window_open(window, modals):
    edit(window)
    modals.click("Save")
    modals.cancel()
    assert not window.close()
    assert window.isWindowModified()


def test_reopening_the_same_file_after_saving_shows_the_saved_edits(window, modals, saved):
    window.open_path(saved)
    edit(window)
    modals.click("Save")
    window.open_path(saved)
    assert window.workspace.document.scenario.settings.cost_markup == 0.5


def damage(path):
    path.write_bytes(path.read_bytes()[:200])


def make_newer(path):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = next(iter(parts))
    parts[name] = json.dumps({**json.loads(parts[name]), "version": 999}).encode()
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


@pytest.mark.parametrize(("spoil", "reason"), [(damage, "damaged"), (make_newer, "newer")])
def test_a_failed_open_changes_neither_the_project_nor_where_it_saves(
    window, modals, saved, spoil, reason
):
    other = saved.with_name("other.railmodal")
    other.write_bytes(saved.read_bytes())
    spoil(other)
    spoiled = other.read_bytes()
    window.open_path(saved)
    edit(window)
    modals.handle(lambda box: box.button(box.StandardButton.Discard).click())
    modals.click()
    assert not window.open_path(other)
    assert reason in modals.texts[1]
    window.commands.save.trigger()
    assert (markup_in(saved), other.read_bytes()) == (0.5, spoiled)


def test_a_file_that_someone_else_changed_is_replaced_only_on_request(window, modals, saved):
    window.open_path(saved)
    edit(window)
    railmodal.save(Project(cases.scenario("two-terminals").with_settings(cost_markup=0.75)), saved)
    modals.click("Cancel")
    window.commands.save.trigger()
    assert markup_in(saved) == 0.75
    modals.click("Replace")
    window.commands.save.trigger()
    assert markup_in(saved) == 0.5


@pytest.mark.parametrize(
    ("number", "reason"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")]
)
def test_a_failed_save_leaves_the_old_file_whole(
    window, modals, saved, monkeypatch, number, reason
):
    def refuse(descriptor):
        raise OSError(number, os.strerror(number))

    window.open_path(saved)
    edit(window)
    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", refuse)
    modals.click()
    window.commands.save.trigger()
    assert reason in modals.texts[0]
    assert (saved.read_bytes(), list(saved.parent.iterdir())) == (before, [saved])
    assert window.isWindowModified()


def test_a_result_that_arrives_during_a_save_is_still_unsaved(window, saved):
    window.open_path(saved)
    document = window.workspace.document
    being_written = document.project
    document.store_result("Base", cases.solved("two-terminals"))
    document.mark_saved(saved, being_written)
    assert window.isWindowModified()


def test_a_recent_file_that_has_gone_is_reported_and_forgotten(window, modals, saved):
    window.open_path(saved)
    saved.unlink()
    window.menus.recent.aboutToShow.emit()
    modals.click()
    window.menus.recent.actions()[0].trigger()
    assert "could not be opened" in modals.texts[0]
    assert recent_paths() == []


def test_a_dropped_project_opens(window, qtbot, saved):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(saved)])
    offered = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPointF(400, 300), offered, data, Qt.LeftButton, Qt.ShiftModifier)
        QApplication.sendEvent(window, event)
        assert event.dropAction() == Qt.DropAction.CopyAction
    qtbot.waitUntil(lambda: window.workspace.document.path == saved)


def test_saving_takes_in_a_half_typed_value(window, qtbot, saved):
    window.open_path(saved)
    field = window.show_page("run").settings.input("robustness_rail")
    field.setFocus()
    qtbot.waitUntil(field.hasFocus)
    field.selectAll()
    qtbot.keyClicks(field, "3")
    qtbot.keyClick(field, Qt.Key_S, Qt.ControlModifier)
    assert railmodal.load(saved).base.settings.robustness_rail == 3
    assert field.hasFocus()


def test_the_first_example_opens_with_its_measures(window):
    assert window.open_path(cases.folder("pyrenees"))
    variants = window.workspace.document.project.variants
    assert len(variants) == 10
    assert all(variant.investment for variant in variants)
