"""Proves an installation: the real window solves and appraises the example, with pictures."""

import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QLabel

import railmodal
from railmodal import Options, Result
from railmodal._cli import FAILED
from railmodal._files import write_bytes, write_error
from railmodal._project import BASE

from ..report.writing import write_report
from ..widgets.progress import ProgressDialog
from .application import create_application
from .examples import examples
from .locations import HOME_VARIABLE
from .pages import PAGES, START
from .window import MainWindow

if TYPE_CHECKING:
    from ..pages.invest.parts import Stage

_SETTLE_MS, _PATIENCE_S = 250, 300
_WINDOW_SIZE = (1366, 768)


def run_self_test(folder: Path) -> int:
    """The verdict also goes to self-test.txt, since a windowed build cannot print."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise write_error(folder, error) from error
    # The user's preferences, recent files and recovery copies are neither read nor changed.
    with tempfile.TemporaryDirectory(prefix="railmodal-", ignore_cleanup_errors=True) as home:
        os.environ[HOME_VARIABLE] = home
        app = create_application()
        test = SelfTest(folder)
        sys.excepthook = lambda *error: test.faults.append(
            "".join(traceback.format_exception(*error))
        )
        test.run()
    lines = [f"RailModal {railmodal.__version__} on {app.platformName()}", *test.notes]
    lines += [f"error: {fault}" for fault in test.faults]
    lines.append("The self-test failed." if test.faults else "The self-test passed.")
    print(*lines, sep="\n", file=sys.stderr if test.faults else sys.stdout)
    write_bytes(folder / "self-test.txt", "".join(f"{line}\n" for line in lines).encode())
    return FAILED if test.faults else 0


class SelfTest:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.notes: list[str] = []
        self.faults: list[str] = []

    def run(self) -> None:
        window = MainWindow()
        watch = QTimer(window, interval=_SETTLE_MS)
        watch.timeout.connect(self._dismiss_dialog)
        watch.start()
        try:
            self._work_through(window)
        except Exception:
            self.faults.append(traceback.format_exc())
        finally:
            watch.stop()
            window.workspace.shut_down()
            window.files.recovery.drop()
            window.hide()
            window.deleteLater()

    def try_engine(self) -> None:
        """The example may be proven without CBC; the teaching case, to the last wagon, is not."""
        small = examples()[2]
        exact = railmodal.solve(railmodal.load(small.folder).base, Options(gap=1e-5))
        self._judge(small.title, exact)
        if exact.status != "optimal":
            self.faults.append(f"{small.title}: the engine did not prove the best plan")

    def _try_towns(self) -> None:
        """Their data and libraries are loaded only on demand, so no page would miss them."""
        from railmodal._places import ChosenTown, load_gazetteer, with_towns
        from railmodal._places.laying import propose_tracks

        towns = [ChosenTown(load_gazetteer().named(name)[0], name) for name in ("Lyon", "Dijon")]
        if not propose_tracks(with_towns(railmodal.Scenario(), towns)).tracks:
            self.faults.append("no railway was found between Lyon and Dijon")

    def _try_sqlite(self) -> None:
        """A GeoPackage is read as a database in memory, which not every SQLite can make."""
        import sqlite3

        with closing(sqlite3.connect(":memory:")) as database:
            database.execute("CREATE TABLE probe (id)")
            database.deserialize(database.serialize())

    def _work_through(self, window: MainWindow) -> None:
        window.showNormal()
        window.resize(*_WINDOW_SIZE)
        self._picture(window, START)
        self.try_engine()
        self._try_towns()
        self._try_sqlite()
        first = examples()[0]
        window.files.open_example(first)
        window.commands.run.trigger()
        _wait_until(lambda: not window.workspace.runner.busy)
        document = window.workspace.document
        if document.result is None:
            _wait(2 * _SETTLE_MS)  # for the message that says why
            self.faults.append("the example gave no result")
            return
        self._judge(first.title, document.result)
        for name in PAGES:
            self._picture(window, name)
        self._try_investing(window)
        for name in ("report.pdf", "report.docx"):
            write_report(document.project, [BASE], self._folder / name)
        self.notes.append(f"The pictures, report.pdf and report.docx are in {self._folder}")

    def _try_investing(self, window: MainWindow) -> None:
        from ..pages.invest.page import InvestPage

        page = window.show_page("invest")
        assert isinstance(page, InvestPage)
        page.tabs.setCurrentWidget(page.appraisal)
        _wait_until(lambda: page.appraisal.shown or not page.appraisal.worker.busy)
        if appraisal := page.appraisal.shown:
            self.notes.append(
                f"{appraisal.names[0]}: net present value {appraisal.npv:,.0f} "
                f"over {len(appraisal.years)} years"
            )
        self._picture_tab(window, "appraisal", page.appraisal.stage)
        page.tabs.setCurrentWidget(page.target)
        page.target.find_button.click()
        _wait_until(lambda: not page.target.worker.busy)
        self._picture_tab(window, "target", page.target.stage)
        page.tabs.setCurrentWidget(page.likely)
        _wait_until(lambda: not page.likely.worker.busy)
        self._picture_tab(window, "range", page.likely.stage)

    def _picture_tab(self, window: MainWindow, name: str, stage: "Stage") -> None:
        if not stage.shows_content:
            self.faults.append(f"the {name} gave no answer: {stage.text.text()}")
        self._save_picture(window, f"invest-{name}")

    def _judge(self, title: str, result: Result) -> None:
        fallback = [notice for notice in result.notices if "HiGHS" in notice]
        self.notes.append(
            f"{title}: {result.rail_share:.1%} by rail, gap {result.gap:.3%}, "
            f"{result.seconds:.1f} s, engine {'HiGHS' if fallback else 'CBC'}"
        )
        self.faults += [f"CBC was replaced by the fallback: {notice}" for notice in fallback]
        if not result.rail_t:
            self.faults.append(f"{title}: no plan with rail was found")

    def _picture(self, window: MainWindow, name: str) -> None:
        window.show_page(name)
        self._save_picture(window, name)

    def _save_picture(self, window: MainWindow, name: str) -> None:
        _wait(_SETTLE_MS)
        if not window.grab().save(str(self._folder / f"{name}.png")):
            self.faults.append(f"{name}.png could not be written to {self._folder}")

    def _dismiss_dialog(self) -> None:
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QDialog) and not isinstance(dialog, ProgressDialog):
            said = " ".join(label.text() for label in dialog.findChildren(QLabel))
            self.faults.append(f"a dialog opened: {said.strip()}")
            dialog.reject()


def _wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_S
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"no answer came in {_PATIENCE_S} s")
        _wait(_SETTLE_MS)


def _wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()
