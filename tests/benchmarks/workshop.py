"""The Results page: how soon each tab shows, and how soon the map follows a slider.

Usage: workshop.py [CASE]...  A case is national, an example, or one that tests/cases.py knows.
A tab's time runs from the click until it is drawn, on a result that was just opened.
Each slider is dragged over ten stops, one every 100 ms. A move's time runs until the map has been
drawn for that move or a later one. Step by step, a move waits for the last one's picture.
A stall is the longest that the window's thread was held.
"""

import os
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

import cases
import railmodal
from national import national_scenario
from railmodal_gui.shell.application import create_application
from railmodal_gui.shell.examples import examples
from railmodal_gui.shell.locations import HOME_VARIABLE
from railmodal_gui.shell.warm_up import WarmUp
from railmodal_gui.shell.window import MainWindow

STOPS, PAUSE_S = 10, 0.1
EXAMPLES = {example.folder.name: example.folder for example in examples()}


class Watch(QObject):
    """Runs the event loop, and notes its stalls and when the map was drawn for which question."""

    def __init__(self, page):
        super().__init__()
        self.page, self.stall, self.drawn, self._painted = page, 0.0, [], None
        page.tabs.overview.map.view.installEventFilter(self)

    def eventFilter(self, _, event):
        reading = self.page.reading
        if event.type() == QEvent.Type.Paint and reading and reading.answer:
            self._painted = reading.answer.question
        return False

    def until(self, condition):
        while True:
            started = time.perf_counter()
            QApplication.processEvents()
            now = time.perf_counter()
            self.stall = max(self.stall, now - started)
            if self._painted is not None:
                self.drawn.append((now, self._painted))
                self._painted = None
            if condition():
                return
            time.sleep(0.003)

    def wait(self, seconds):
        end = time.perf_counter() + seconds
        self.until(lambda: time.perf_counter() > end)


def has_findings(page):
    return page.reading and page.tabs.is_filled and page.tabs.overview.words.text.text()


def tab_times(window, watch, result):
    page, times = watch.page, {}
    for place in range(page.tabs.count()):
        window.show_page("run")
        # A new scenario object, so that nothing worked out for the last tab is kept.
        fresh = replace(result, scenario=result.scenario.with_settings())
        window.workspace.document.open(railmodal.Project(fresh.scenario).with_result(fresh))
        watch.wait(1.5)
        watch.stall, started = 0.0, time.perf_counter()
        window.show_page("results")
        watch.until(lambda: page.reading and page.tabs.is_filled)
        if place:
            started = time.perf_counter()
            page.tabs.setCurrentIndex(place)
            watch.until(lambda: page.reading and page.tabs.is_filled)
        watch.until(lambda: True)
        times[page.tabs.tabText(place)] = time.perf_counter() - started, watch.stall
        if not place:
            watch.until(lambda: has_findings(page))
            times["Overview with its findings"] = time.perf_counter() - started, watch.stall
    page.tabs.setCurrentIndex(0)
    watch.until(lambda: has_findings(page))
    return times


def drag(watch, slider, *, step_by_step):
    what_if, moves, first = watch.page.what_if, [], slider.value()
    step = -1 if slider.maximum() - first < min(first, STOPS) else 1
    watch.drawn.clear()
    for place in range(first + step, first + step * (STOPS + 1), step):
        if 0 <= place <= slider.maximum():
            started = time.perf_counter()
            slider.setValue(place)
            if what_if.question:
                moves.append((started, what_if.question))
            watch.until(lambda: not (step_by_step and what_if.behind))
            watch.wait(started + PAUSE_S - time.perf_counter())
    watch.until(lambda: not what_if.behind)
    watch.wait(0.05)
    assert not what_if.failure, what_if.failure
    times = []
    for place, (started, _) in enumerate(moves):
        since = [question for _, question in moves[place:]]
        times.append(max(0, next(at for at, shown in watch.drawn if shown in since) - started))
    what_if.reset()
    watch.wait(0.3)
    return times


def move_times(window, watch):
    overview, kept = watch.page.tabs.overview, watch.page.reading.kept
    sliders = {row.label.text(): row.slider for row in overview.levers.sliders.values()}
    traffic, use = kept.traffic(), kept.utilisation
    busiest = max(traffic, key=lambda track: (use.get(track, 0), traffic[track].tonnes))
    window.workspace.document.select([("tracks", (busiest,))])
    sliders["Capacity"] = overview.inspector.capacity.slider
    watch.page.what_if.warm_up()  # as the pointer does on its way to a slider
    watch.wait(1 + kept.result.seconds)
    watch.stall = 0.0
    sliders = {name: slider for name, slider in sliders.items() if slider.isEnabled()}
    times = {name: drag(watch, slider, step_by_step=False) for name, slider in sliders.items()}
    steps = [one for slider in sliders.values() for one in drag(watch, slider, step_by_step=True)]
    dragged = [one for own in times.values() for one in own]
    return {**times, "All, dragged": dragged, "All, step by step": steps}


def scenario_named(name):
    if name in EXAMPLES:
        return railmodal.load(EXAMPLES[name]).base
    return national_scenario() if name == "national" else cases.scenario(name)


def main():
    create_application()
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    warm_up, watch = WarmUp(window), Watch(window.pages.page("results"))
    watch.until(lambda: not warm_up.isActive())
    for name in sys.argv[1:] or [*list(EXAMPLES)[:2], "national"]:
        scenario = scenario_named(name)
        print(f"\n{name}\n\n| Tab | Shown (ms) | Longest stall (ms) |\n|---|--:|--:|")
        for tab, times in tab_times(window, watch, railmodal.solve(scenario)).items():
            print(f"| {tab} | {' | '.join(f'{1000 * t:.0f}' for t in times)} |")
        print("\n| Slider | Moves | Median (ms) | 95% (ms) |\n|---|--:|--:|--:|")
        for slider, times in move_times(window, watch).items():
            ranked = [1000 * one for one in sorted(times)] or [0]
            median, most = ranked[len(ranked) // 2], ranked[int(0.95 * len(ranked))]
            print(f"| {slider} | {len(times)} | {median:.0f} | {most:.0f} |")
        print(f"\nLongest stall while dragging: {1000 * watch.stall:.0f} ms")
    window.workspace.shut_down()
    window.files.recovery.drop()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ[HOME_VARIABLE]:
        main()
