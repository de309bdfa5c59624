import shutil
import subprocess
import sys

from railmodal._algorithm.engines.child_process import LOG, run_in, working_folder


def test_a_folder_that_is_held_for_a_moment_is_removed_all_the_same(monkeypatch):
    remove, refusals = shutil.rmtree, [1, 2]
    monkeypatch.setattr(
        shutil, "rmtree", lambda path, **how: refusals.pop() if refusals else remove(path, **how)
    )
    with working_folder() as folder:
        (folder / "values.bin").touch()
    assert (refusals, folder.exists()) == ([], False)


def test_on_windows_the_process_gets_no_console_to_hold_its_folder(monkeypatch, tmp_path):
    start, flags = subprocess.Popen, []

    def watched(command, *, creationflags, **options):
        flags.append(creationflags)
        return start(command, **options)

    monkeypatch.setattr(subprocess, "DETACHED_PROCESS", 8, raising=False)
    monkeypatch.setattr(subprocess, "Popen", watched)
    status = run_in(tmp_path, [sys.executable, "-Sc", "print('said'); raise SystemExit(3)"], int)
    assert (flags, status, (tmp_path / LOG).read_text()) == ([8], 3, "said\n")
