"""``railmodal appraise`` and ``railmodal invest``."""

import json
import shutil

import pytest

import cases
import railmodal
from measures import two_bottlenecks
from railmodal._cli.main import run_command


@pytest.fixture
def study(tmp_path):
    railmodal.save(two_bottlenecks(), tmp_path / "study.railmodal")
    return str(tmp_path / "study.railmodal")


def test_appraise_gives_the_librarys_figures(study, capsys, tmp_path):
    assert (
        run_command(["appraise", study, "Loop", "--json", "-", "--excel", f"{tmp_path}/a.xlsx"])
        == 0
    )
    printed, wanted = capsys.readouterr(), railmodal.appraise(two_bottlenecks(), "Loop")
    assert json.loads(printed.out)["npv"] == pytest.approx(wanted.npv)
    assert "“Loop” is not worth building" in printed.err and (tmp_path / "a.xlsx").exists()


@pytest.mark.parametrize("budget", ["2M", "2,000,000"])
def test_invest_names_the_package(study, capsys, budget):
    assert run_command(["invest", study, "--budget", budget, "--json", "-"]) == 0
    printed = capsys.readouterr()
    found = json.loads(printed.out)
    assert (found["names"], found["cost"], found["proven"]) == (["South", "North"], 2e6, True)
    assert found["confirmation"]["agrees"] and "With 2 million €, build" in printed.err


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["appraise"], "Name one of: South, North, Loop."),
        (["appraise", "Base"], "the base cannot be appraised"),
        (["appraise", "--scenario", "Loop", "--set", "year=2030"], "2026 is not a year of the"),
        (["invest", "--budget", "plenty"], "--budget"),
        (["invest", "--budget", "2mm"], "Write it as 200000000 or 200M"),
        (["invest", "--budget", "-3"], "the budget cannot be"),
    ],
)
def test_bad_input_is_explained(study, capsys, words, said):
    assert run_command([words[0], study, *words[1:]]) == 2
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(
    "text", ["[{", "{}", '[{"id": "a"}]', '[{"id": "Base", "name": "A", "changes": []}]']
)
def test_damaged_variants_beside_the_tables_are_refused(tmp_path, text):
    folder = shutil.copytree(cases.folder("two-terminals"), tmp_path / "tables")
    (folder / "variants.railmodal.json").write_text(text)
    with pytest.raises(railmodal.InputError, match=r"it is damaged.*take it out of the folder"):
        railmodal.load(folder)
