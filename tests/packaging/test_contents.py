import os
import re
from pathlib import Path

import pytest

import contents
import freeze
import launcher
import prove
from environment import ROOT


def test_lazy_pages_and_the_manual_are_collected():
    assert {"railmodal", "railmodal_gui.pages.results.page"} <= set(contents.own_modules())
    data = {Path(folder, Path(source).name).as_posix() for source, folder in contents.own_data()}
    assert "railmodal_resources/manual/index.md" in data
    assert "railmodal_resources/examples/corridors/demand.csv" in data


def test_the_specification_imports_what_exists():
    lines = (ROOT / "packaging" / "railmodal.spec").read_text("utf-8").splitlines()
    names = {}
    exec("\n".join(line for line in lines if line.startswith(("import ", "from "))), names)
    assert callable(names["cbc_executable"])


def test_the_source_imports_nothing_that_the_build_leaves_out():
    imported = set()
    for path in [*ROOT.glob("solver/**/*.py"), *ROOT.glob("railmodal_gui/**/*.py")]:
        text = path.read_text("utf-8")
        imported.update(re.findall(r"^ *(?:from|import) ([\w.]+)", text, re.M))
        for package, names in re.findall(r"^ *from ([\w.]+) import ([\w, ]+)", text, re.M):
            imported.update(f"{package}.{name}" for name in names.split(", "))
    left_out = tuple(f"{name}." for name in contents.EXCLUDED_MODULES)
    assert [name for name in imported if f"{name}.".startswith(left_out)] == []


@pytest.mark.parametrize(
    ("path", "needed"),
    [
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/Qt/plugins/iconengines/libqsvgicon.so", True),
        ("PySide6/Qt/plugins/platformthemes/libqgtk3.so", False),
        ("PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", False),
    ],
)
def test_qt_plugins(path, needed):
    assert contents.is_needed_by_qt(path) == needed


def test_what_any_hook_brings_is_sifted():
    assert not contents.is_needed(("PySide6/opengl32sw.dll", "source", "BINARY"))
    assert contents.is_needed(("PySide6/Qt6Gui.dll", "source", "BINARY"))


def test_a_build_with_a_stray_file_or_over_its_size_fails(tmp_path, monkeypatch):
    qt = tmp_path / "RailModal" / "_internal" / "PySide6"
    (qt / "plugins" / "platforms").mkdir(parents=True)
    (qt / "plugins" / "platforms" / "qwindows.dll").touch()
    (qt / "plugins" / "printsupport").mkdir()
    (qt / "plugins" / "printsupport" / "libcupsprintersupport.so").touch()
    installer = tmp_path / "setup.exe"
    installer.write_bytes(bytes(2000))
    assert freeze.faults(tmp_path / "RailModal", [installer]) == []
    (qt / "opengl32sw.dll").touch()
    monkeypatch.setattr(freeze, "MOST_INSTALLER_MB", 0.001)
    assert freeze.faults(tmp_path / "RailModal", [installer]) == [
        "_internal/PySide6/opengl32sw.dll should have been left out.",
        "setup.exe is larger than 0.001 MB.",
    ]


def test_on_windows_the_libraries_of_cbc_lie_beside_it():
    found = [(r"cbcbox\cbc_dist\bin\libCbc-0.dll", "source", "BINARY")]
    assert contents.gather_cbc(found) == [("cbc/bin/libCbc-0.dll", "source", "BINARY")]


def test_on_macos_the_links_lead_to_the_libraries_of_cbc():
    gathered = contents.gather_cbc(
        [
            ("cbcbox/cbc_dist/lib/libgfortran.5.dylib", "source", "BINARY"),
            ("libgfortran.5.dylib", "scipy/.dylibs/libgfortran.5.dylib", "SYMLINK"),
            ("QtCore", "PySide6/Qt/lib/QtCore.framework/QtCore", "SYMLINK"),
        ]
    )
    assert gathered == [
        ("cbc/lib/libgfortran.5.dylib", "source", "BINARY"),
        ("libgfortran.5.dylib", "cbc/lib/libgfortran.5.dylib", "SYMLINK"),
        ("QtCore", "PySide6/Qt/lib/QtCore.framework/QtCore", "SYMLINK"),
    ]


def test_children_get_the_users_libraries(monkeypatch):
    monkeypatch.setenv("LD_LIBRARY_PATH", "/bundle:/own")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", "/own")
    launcher.restore_library_path()
    assert os.environ["LD_LIBRARY_PATH"] == "/own"


def test_the_proof_inherits_no_python(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", "somewhere")
    bare = prove.bare_environment(tmp_path)
    assert "PYTHONPATH" not in bare
    assert not Path(bare["PATH"]).exists()


@pytest.mark.parametrize(
    ("name", "needed"), [("libxcb-cursor.so.0", True), ("libstdc++.so.6", False)]
)
def test_only_system_libraries_that_a_desktop_may_lack_are_bundled(name, needed):
    assert contents.is_needed((name, f"/lib/x86_64-linux-gnu/{name}", "BINARY")) == needed
