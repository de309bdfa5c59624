"""Saving while a virus scanner, the indexer or OneDrive holds a file."""

import errno
from pathlib import Path

import pytest

import cases
import railmodal
from railmodal._files import atomic
from railmodal._files.atomic import WriteError, write_bytes, write_files


@pytest.fixture
def refuse(monkeypatch):
    """``refuse(rule)``: renaming onto a file is refused whenever ``rule(its name)`` holds."""
    monkeypatch.setattr(atomic, "_PAUSES_S", (0, 0, 0))
    rename = Path.replace

    def refuse(rule):
        def replace(source, target):
            if rule(target.name):
                raise PermissionError(errno.EACCES, "The file is in use by another process")
            return rename(source, target)

        monkeypatch.setattr(Path, "replace", replace)

    return refuse


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_brief_refusal_is_waited_out(tmp_path, refuse):
    refusals = [True, True]
    refuse(lambda name: refusals and refusals.pop())
    write_bytes(tmp_path / "plan", b"new")
    assert (refusals, contents(tmp_path)) == ([], {"plan": b"new"})


@pytest.mark.parametrize("held", ["nodes.csv", "demand.csv", "settings.csv"])
def test_a_lasting_refusal_leaves_a_folder_as_it_was(tmp_path, refuse, held):
    railmodal.save(railmodal.Project(cases.scenario("two-terminals")), tmp_path)
    (tmp_path / "tracks.csv").unlink()
    before = contents(tmp_path)
    refuse(lambda name: name == held)
    with pytest.raises(WriteError, match=f"{held}' was not written: it is read-only or open"):
        railmodal.save(railmodal.Project(cases.scenario("break-of-gauge")), tmp_path)
    assert contents(tmp_path) == before


def test_a_file_that_cannot_be_put_back_is_named_and_its_content_kept(tmp_path, refuse):
    (tmp_path / "a").write_bytes(b"old")
    tried = []
    refuse(lambda name: tried.append(name) or len(tried) > 1)
    with pytest.raises(WriteError, match="'a' was written and could not be taken back") as raised:
        write_files({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    [kept] = [name for name, content in contents(tmp_path).items() if content == b"old"]
    assert kept in str(raised.value)
