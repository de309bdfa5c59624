import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from railmodal_gui.widgets.progress import Cancelled, in_background


def once_shown(do):
    """The timer can fire only if the window's thread is free."""

    def look():
        dialog = QApplication.activeModalWidget()
        do(dialog) if dialog else QTimer.singleShot(10, look)

    QTimer.singleShot(0, look)


def press_cancel(dialog):
    dialog.findChild(QPushButton).click()


def test_the_work_runs_off_the_windows_thread_and_its_error_comes_back():
    assert in_background(None, "", lambda _: threading.get_ident()) != threading.get_ident()
    with pytest.raises(ZeroDivisionError):
        in_background(None, "", lambda _: 1 / 0)


def test_cancel_returns_at_once_and_the_last_step_is_never_taken(qtbot):
    go_on, ended, steps = threading.Event(), threading.Event(), []

    def work(job):
        try:
            go_on.wait(20)
            job.commit()
            steps.append("written")
        finally:
            ended.set()

    once_shown(press_cancel)
    with pytest.raises(Cancelled):
        in_background(None, "Saving", work)
    assert not ended.is_set()
    go_on.set()
    assert ended.wait(20)
    assert steps == []


def test_a_step_that_cannot_be_taken_back_is_waited_for(qtbot):
    go_on = threading.Event()

    def work(job):
        job.commit()
        return go_on.wait(20)

    once_shown(lambda dialog: (dialog.reject(), go_on.set()))
    assert in_background(None, "Saving", work) is True
