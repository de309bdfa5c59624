import subprocess
import sys
from importlib.util import find_spec

import pytest

from railmodal._algorithm.engines.cbc_location import cbc_executable


@pytest.mark.skipif(find_spec("cbcbox") is None, reason="CBC has no wheel for this system")
def test_the_installed_program_starts():
    outcome = subprocess.run([cbc_executable(), "-quit"], capture_output=True, timeout=60)
    assert outcome.returncode == 0
    assert b"cbc" in outcome.stdout.lower()


@pytest.mark.parametrize(("system", "name"), [("win32", "cbc.exe"), ("darwin", "cbc")])
def test_a_frozen_application_looks_only_in_its_own_folder(monkeypatch, tmp_path, system, name):
    monkeypatch.setattr(sys, "_MEIPASS", str(tmp_path), raising=False)
    monkeypatch.setattr(sys, "platform", system)
    with pytest.raises(FileNotFoundError, match="Reinstall"):
        cbc_executable()
    program = tmp_path / "cbc" / "bin" / name
    program.parent.mkdir(parents=True)
    program.touch()
    assert cbc_executable() == program
