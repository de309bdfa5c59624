"""Every window test has its own preferences, may leave no thread, and cannot hang on a dialog."""

import gc
import sys
import threading
from collections import deque

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QLocale, Qt, QThread, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
)

from railmodal import Project
from railmodal_gui.shell.locations import HOME_VARIABLE, keep_settings_in_data_folder
from railmodal_gui.shell.window import MainWindow
from railmodal_gui.theme import apply_theme
from railmodal_gui.widgets.progress import ProgressDialog
from railmodal_gui.workspace import Workspace


class Modals:
    """Answers modal dialogs in the order given. ``texts`` holds what each of them said."""

    PATIENCE = 150  # ticks, for a test that drives a dialog with a timer of its own

    def __init__(self):
        self.texts = []
        self.unexpected = []
        self.waiting = deque()
        self._answering = []
        self._ticks = 0
        self.timer = QTimer(interval=10, timeout=self._look)
        self.timer.start()

    def handle(self, handler):
        """Call ``handler(dialog)`` on the next dialog; it must close it."""
        self.waiting.append(handler)

    def click(self, label="OK"):
        def click(dialog):
            buttons = {b.text().replace("&", ""): b for b in dialog.findChildren(QAbstractButton)}
            assert label in buttons, f"no button '{label}' in: {self.texts[-1]}"
            buttons[label].click()

        self.handle(click)

    def choose_file(self, path):
        def choose(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        self.handle(choose)

    def cancel(self):
        self.handle(lambda dialog: dialog.reject())

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ProgressDialog):  # it shows or not, as the machine is slow or quick
            dialog = None
        caller = sys._getframe().f_back
        blocked = caller and caller.f_globals["__name__"].startswith("railmodal_gui")
        if dialog is not None and self.waiting and dialog not in self._answering:
            handler = self.waiting.popleft()
            self._answering.append(dialog)
            self.texts.append(_text_of(dialog))
            self._ticks = 0
            # From a timer of its own, so that this one can answer a dialog that the handler opens.
            QTimer.singleShot(0, lambda: self._answer(handler, dialog))
        elif dialog is not None and blocked:
            self._ticks += 1
            if self._ticks > self.PATIENCE:
                self.unexpected.append(_text_of(dialog))
                self._ticks = 0
                dialog.reject()
        else:
            self._ticks = 0

    def _answer(self, handler, dialog):
        try:
            handler(dialog)
        finally:
            self._answering.remove(dialog)


def _text_of(dialog):
    labels = [label.text() for label in dialog.findChildren(QLabel)]
    listings = [listing.toPlainText() for listing in dialog.findChildren(QPlainTextEdit)]
    return "\n".join(filter(None, [dialog.windowTitle(), *labels, *listings]))


@pytest.fixture(autouse=True)
def home(qapp, tmp_path_factory, monkeypatch):
    """The folder of preferences, recovery copies and the log."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    keep_settings_in_data_folder()
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QLocale.setDefault(QLocale("en_GB"))
    apply_theme(qapp, dark=False)
    return folder


@pytest.fixture(autouse=True)
def modals(home):
    modals = Modals()
    yield modals
    modals.timer.stop()
    assert not modals.unexpected, f"unexpected dialogs: {modals.unexpected}"
    assert not modals.waiting, f"an expected dialog never came; those that did: {modals.texts}"


@pytest.fixture(autouse=True)
def no_leaked_thread(qapp, monkeypatch):
    before, started, start = set(threading.enumerate()), [], QThread.start
    monkeypatch.setattr(QThread, "start", lambda t, *how: (started.append(t), start(t, *how))[1])
    # As in the application, garbage is collected on this thread only.
    gc.disable()
    yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    leaked = [thread for thread in started if _is_running(thread)]
    for thread in leaked:
        thread.wait(10_000)
    gc.collect(0)
    gc.enable()
    # Python lists a QThread that has ever logged as a dummy thread, for ever.
    for thread in set(threading.enumerate()) - before:
        if not isinstance(thread, threading._DummyThread):
            thread.join(2)  # a check of the scenario ends by itself
            leaked += [thread] if thread.is_alive() else []
    assert not leaked, f"threads left running: {leaked}"


def _is_running(thread):
    try:
        return thread.isRunning()
    except RuntimeError:  # already deleted
        return False


@pytest.fixture
def workspace(qtbot, modals, no_leaked_thread):
    """With an empty project: ``workspace.document.open(Project(scenario))`` gives it another."""
    workspace = Workspace()
    yield workspace
    workspace.shut_down()


@pytest.fixture
def window(qtbot, modals, no_leaked_thread):
    window = MainWindow()
    window.resize(1366, 700)
    window.show()
    window.activateWindow()
    qtbot.waitExposed(window)
    yield window
    window.workspace.shut_down()
    if window.workspace.document.modified:
        window.workspace.document.open(Project())
    window.close()
    window.deleteLater()
