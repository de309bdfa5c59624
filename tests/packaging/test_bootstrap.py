import subprocess
import sys

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import bootstrap
import environment
import system_packages


@pytest.fixture
def pip_calls(monkeypatch, tmp_path):
    """An environment in tmp_path that has pip and nothing else."""
    calls = []
    python = environment.interpreter(tmp_path)
    python.parent.mkdir()
    python.touch()
    monkeypatch.setattr(environment, "_succeeds", lambda _, code, *rest: code == "import pip")
    monkeypatch.setattr(environment, "_pip", lambda _, *arguments: calls.append(arguments))
    return calls


def test_arguments_are_passed_on_as_they_are():
    [step] = bootstrap.steps_for("run", ["check", "my tables"])
    assert step[-3:] == ["railmodal_gui", "check", "my tables"]


def test_an_unknown_benchmark_lists_the_known_ones():
    with pytest.raises(SystemExit, match="first_window"):
        bootstrap.steps_for("benchmark", ["nothing"])


def test_the_usage_needs_only_the_standard_library():
    outcome = subprocess.run([sys.executable, "-S", bootstrap.__file__], capture_output=True)
    assert outcome.returncode == 2
    assert b"benchmark NAME" in outcome.stdout


@pytest.mark.parametrize(
    ("system", "name"), [("win32", "Scripts/python.exe"), ("darwin", "bin/python")]
)
def test_the_interpreter_follows_the_system(monkeypatch, tmp_path, system, name):
    monkeypatch.setattr(sys, "platform", system)
    assert environment.interpreter(tmp_path) == tmp_path / name


@pytest.mark.parametrize(("version", "kept"), [("14.7", False), ("15.0", True), ("26.1", True)])
def test_cbc_is_left_out_where_it_has_no_wheel(monkeypatch, version, kept):
    lines = environment.requirements()
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr("platform.mac_ver", lambda: (version, (), "arm64"))
    assert any("cbcbox" in line for line in environment.installable(lines)) == kept


def test_the_lowest_versions_are_exact_and_kept_apart():
    folder, wanted = bootstrap.environment_for("lowest")
    assert folder != bootstrap.environment_for("test")[0]
    lowest = {needed.name: needed.specifier for needed in map(Requirement, wanted)}
    for declared in map(Requirement, environment.installable(environment.requirements())):
        [version] = [part.version for part in lowest[declared.name] if part.operator == "=="]
        assert version in declared.specifier


def test_releases_are_built_from_pins_that_meet_every_requirement():
    lines = environment.PINNED.read_text("utf-8").splitlines()[1:]
    pins = [Requirement(line) for line in lines]  # An index's address would not parse.
    assert all(str(pin.specifier).startswith("==") and not pin.url for pin in pins)
    for needed in map(Requirement, environment.requirements("build")):
        own = [str(pin.specifier)[2:] for pin in pins if pin.name == canonicalize_name(needed.name)]
        assert own and all(map(needed.specifier.contains, own)), f"bootstrap.py pin: {needed}"
    workflow = (environment.ROOT / ".github/workflows/release.yml").read_text("utf-8")
    assert "PIP_CONSTRAINT: packaging/pinned.txt" in workflow


def test_once_installed_pip_is_not_run_again(pip_calls, tmp_path):
    environment.prepare(tmp_path, ["numpy", "pytest"])
    assert pip_calls == [("numpy", "pytest"), ("--no-deps", "--editable", str(environment.ROOT))]
    environment.prepare(tmp_path, ["numpy"])
    assert len(pip_calls) == 2
    environment.prepare(tmp_path, ["numpy", "ruff"])
    environment.prepare(tmp_path, ["numpy", "pytest"])
    assert pip_calls[2:] == [("numpy", "ruff")]


def test_a_moved_checkout_is_linked_again(pip_calls, tmp_path, monkeypatch):
    environment.prepare(tmp_path, ["numpy"])
    monkeypatch.setattr(environment, "ROOT", tmp_path / "moved")
    environment.prepare(tmp_path, ["numpy"])
    assert pip_calls[2:] == [("--no-deps", "--editable", str(tmp_path / "moved"))]


def test_only_libraries_that_do_not_load_are_missing(monkeypatch):
    monkeypatch.setattr(system_packages, "_loads", lambda name: name != "libxcb-cursor.so.0")
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr(sys, "platform", "linux")
    missing = system_packages.missing(building=False)
    assert [name for name in missing if name.startswith("lib")] == ["libxcb-cursor0"]
    monkeypatch.setattr(sys, "platform", "darwin")
    assert system_packages.missing(building=False) == []


@pytest.mark.parametrize("user", [0, 1000])
def test_root_installs_and_others_get_the_apt_line(monkeypatch, capsys, user):
    calls = []
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr("os.geteuid", lambda: user, raising=False)
    monkeypatch.setattr(subprocess, "call", lambda command, **_: calls.append(command) or 0)
    system_packages.install(["libegl1"])
    assert ("sudo apt-get install libegl1" in capsys.readouterr().err) == bool(user)
    assert [command[1] for command in calls] == ([] if user else ["update", "install"])
