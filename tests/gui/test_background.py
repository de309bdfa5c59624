import threading

from PySide6.QtCore import QObject

from railmodal_gui import background
from railmodal_gui.background import Background, give_way


def test_a_job_that_gives_way_ends_after_the_one_that_is_awaited(qtbot, monkeypatch):
    monkeypatch.setattr(background, "_LONGEST_COURTESY_S", 30)
    owner, order, began, release = QObject(), [], threading.Event(), threading.Event()
    awaited, patient = Background(owner, lambda _: None), Background(owner, lambda _: None)
    awaited.submit(lambda: (began.set(), release.wait(), order.append("awaited")))
    began.wait()
    patient.submit(lambda: (give_way(), order.append("patient")))
    qtbot.wait(50)
    release.set()
    qtbot.waitUntil(lambda: len(order) == 2)
    assert order == ["awaited", "patient"]
