"""The longest stall of the event loop during a solve, and how soon Stop is answered.

Usage: window.py [CASE]...  The window is drawn off screen unless QT_QPA_PLATFORM says otherwise.
A timer asks to fire every 5 ms; a stall is the longest time between two of its ticks, from pressing
Run on the Network page until the result has been drawn and autosaved. See also first_window.py.
"""

import os
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, Qt, QTimer

import cases
from railmodal import Options, Project
from railmodal_gui.shell.application import create_application
from railmodal_gui.shell.locations import HOME_VARIABLE
from railmodal_gui.shell.warm_up import WarmUp
from railmodal_gui.shell.window import MainWindow

CASES = ("corridors-cf", "corridors-cd", "corridors-m", "corridors-tight")
TIME_LIMIT_S = 8


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def wait_for_run(window):
    loop = QEventLoop()
    window.workspace.runner.busy_changed.connect(loop.quit)
    if window.workspace.runner.busy:
        loop.exec()


def stalls_during_run(window):
    window.workspace.document.set_options(Options(time_limit=TIME_LIMIT_S))
    ticks = [time.perf_counter()]
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    window.commands.run.trigger()
    wait_for_run(window)
    wait(1.5)
    timer.stop()
    return sorted(later - earlier for earlier, later in pairwise(ticks))


def seconds_to_stop(window):
    window.workspace.document.set_options(Options(gap=0))
    window.commands.run.trigger()
    wait(2)
    pressed = time.perf_counter()
    window.commands.stop.trigger()
    wait_for_run(window)
    return time.perf_counter() - pressed


def main():
    create_application()
    window = MainWindow()
    window.show()
    warm_up = WarmUp(window)
    while warm_up.isActive():
        wait(0.1)
    print("| Case | Run (s) | Longest stall (ms) | 99th percentile (ms) | Stop answered (ms) |")
    print("|---|---|---|---|---|")
    for name in sys.argv[1:] or CASES:
        window.workspace.document.open(Project(cases.scenario(name)))
        window.show_page("network")
        wait(0.7)
        stalls = stalls_during_run(window)
        run = window.workspace.document.result.seconds
        times = (stalls[-1], stalls[int(0.99 * len(stalls))], seconds_to_stop(window))
        print(f"| {name} | {run:.1f} | {' | '.join(f'{1000 * t:.0f}' for t in times)} |")
    window.workspace.shut_down()
    window.files.recovery.drop()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ[HOME_VARIABLE]:
        main()
