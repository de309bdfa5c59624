"""The ``railmodal`` command, mostly in processes of its own."""

import io
import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

import cases
import railmodal
from railmodal_gui.__main__ import main
from railmodal_gui.shell import display, self_test
from railmodal_gui.shell.pages import PAGES

SCREEN = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
HEAVY = {"pandas", "docx", "numpy", "scipy", "networkx", "pyqtgraph", "pulp", "highspy"}

# Starts the real application; ``act(app, window)`` is called once the window shows.
LAUNCH = """
import os, signal, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from railmodal_gui.__main__ import main
from railmodal_gui.shell.window import MainWindow
{}
def show(window):
    QTimer.singleShot(0, lambda: act(QApplication.instance(), window))
    window.setVisible(True)
MainWindow.show = show
sys.exit(main([]))
"""


def python(*words, without=()):
    environment = {name: value for name, value in os.environ.items() if name not in without}
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)


def test_commands_do_not_load_qt():
    script = "import sys; from railmodal_gui.__main__ import main; main(); print(*sys.modules)"
    printed = python("-c", script, "check", cases.folder("two-terminals")).stdout.split()
    assert "railmodal._cli.check" in printed
    assert "PySide6" not in printed


def test_the_window_shows_without_heavy_libraries_and_takes_a_file_from_finder(saved):
    act = f"""
def act(app, window):
    from PySide6.QtGui import QFileOpenEvent
    print(*sys.modules)
    window.files.opened.connect(lambda: (print(window.windowTitle()), window.close()))
    app.sendEvent(app, QFileOpenEvent({str(saved)!a}))
    """
    done = python("-c", LAUNCH.format(act))
    modules, title = done.stdout.splitlines()
    assert not HEAVY & set(modules.split())
    assert (done.returncode, title[:4]) == (0, "Plan")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
def test_being_told_to_end_leaves_a_recovery_copy_and_errors_reach_the_log(home):
    act = """
def act(app, window):
    document = window.workspace.document
    document.edit("Name", document.scenario.with_settings(name="Unsaved"))
    os.kill(os.getpid(), signal.SIGTERM)
    raise ValueError("Małaszewicze")
    """
    assert python("-c", LAUNCH.format(act)).returncode == 143
    (copy,) = (home / "recovery").glob("*.railmodal")
    assert railmodal.load(copy).base.settings.name == "Unsaved"
    assert "ValueError: Małaszewicze" in (home / "logs" / "railmodal.log").read_text("utf-8")


def test_with_no_display_it_says_so_and_solves(monkeypatch, capsys):
    monkeypatch.setattr("railmodal_gui.__main__.may_have_display", lambda: False)
    assert main([str(cases.folder("two-terminals"))]) == 0
    printed = capsys.readouterr()
    assert "There is no display" in printed.err
    assert "26,894" in printed.out


@pytest.mark.parametrize(
    ("system", "variables", "platforms"),
    [
        ("linux", [], ["offscreen"]),
        ("linux", ["DISPLAY"], ["xcb", "offscreen"]),
        ("linux", ["DISPLAY", "WAYLAND_DISPLAY"], ["wayland", "xcb", "offscreen"]),
        ("linux", ["QT_QPA_PLATFORM"], []),
        ("win32", [], []),
        ("darwin", [], []),
    ],
)
def test_platforms_to_try(monkeypatch, system, variables, platforms):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(os, "environ", dict.fromkeys(variables, "set"))
        assert display.platforms_to_try() == platforms


def test_a_mistyped_command_is_not_taken_for_a_file(capsys):
    assert main(["slove"]) == 2
    assert "self-test" in capsys.readouterr().err


def test_self_test_leaves_pictures_and_a_report(tmp_path, home):
    folder = tmp_path / "é out"
    done = python("-m", "railmodal_gui", "self-test", folder, without=SCREEN)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("engine CBC") == 2
    pictures = [QImage(str(folder / f"{name}.png")) for name in ("start", *PAGES)]
    assert all(picture.width() >= 1000 for picture in pictures)
    assert len({bytes(picture.constBits()) for picture in pictures}) == 9
    assert (folder / "report.pdf").read_bytes().startswith(b"%PDF")
    assert (folder / "report.docx").read_bytes().startswith(b"PK")
    assert "net present value" in done.stdout
    assert len({path.read_bytes() for path in folder.glob("invest-*.png")}) == 3
    assert list(home.iterdir()) == []


def test_self_test_fails_when_cbc_cannot_start(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "railmodal._algorithm.engines.cbc.cbc_executable", lambda: tmp_path / "no-cbc"
    )
    monkeypatch.setattr(self_test, "create_application", QApplication.instance)
    monkeypatch.setattr(self_test.SelfTest, "run", self_test.SelfTest.try_engine)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    assert main(["self-test", str(tmp_path)]) == 1
    assert "CBC was replaced by the fallback" in (tmp_path / "self-test.txt").read_text("utf-8")


def test_redirected_output_keeps_every_letter(tmp_path, monkeypatch):
    redirected = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stderr", redirected)
    assert main(["check", str(tmp_path / "Łódź.xlsx")]) == 2
    redirected.flush()
    assert "Łódź".encode() in redirected.buffer.getvalue()


def test_the_report_command_has_the_systems_fonts_for_other_scripts(tmp_path):
    script = (
        "from railmodal_gui.__main__ import main; main();"
        "from PySide6.QtGui import QFontDatabase; print(*QFontDatabase.families(), sep='|')"
    )
    words = ("report", cases.folder("two-terminals"), "--pdf", tmp_path / "a.pdf")
    printed = python("-c", script, *words, "--sections", "none", without=SCREEN).stdout
    assert len(printed.splitlines()[-1].split("|")) > 1  # more than the report's own
