"""What users of the first release named as they liked keeps its meaning, and so its answer."""

import json
import shutil
import warnings
import zipfile
from pathlib import Path

import pytest

import cases
import railmodal
from railmodal._files.format_1 import NEW_NAMES
from railmodal._scenario.columns import columns_of
from railmodal._scenario.settings import Settings
from railmodal._scenario.tables import TABLES
from two_terminals import LOGIT_T

SAMPLE = Path(__file__).parents[2] / "samples" / "format-1-own-names.railmodal"


def test_a_project_of_format_1_keeps_its_answers_and_its_cells(tmp_path):
    project = railmodal.load(SAMPLE)
    for name in project.names:
        stored = project.result(name).rail_t
        assert railmodal.preview(project.scenario(name)).rail_t == pytest.approx(stored, rel=1e-4)
    assert len({project.result(name).rail_t for name in project.names}) == 3
    assert project.base.settings.extra == {
        "services (own)": "automatic",
        "carbon_price (own)": "500",
        "year (own) (own)": "2019/20",
        "year (own)": "mine",
    }
    assert project.scenario("Later").routes[0].extra == {"start (own)": "10"}
    railmodal.save(project, tmp_path / "again.railmodal")
    assert railmodal.load(tmp_path / "again.railmodal") == project
    railmodal.save(project, tmp_path / "tables")
    assert railmodal.load(tmp_path / "tables").base == project.base


def test_every_newer_column_of_an_older_table_is_known_to_be_newer():
    stored = stored_names(SAMPLE.with_name("format-1.railmodal"))
    for table, names in stored.items():
        record = Settings if table == "settings" else TABLES[table].row_type
        assert {c.name for c in columns_of(record)} - names == set(NEW_NAMES.get(table, ()))
    assert NEW_NAMES.keys() <= stored.keys()


def stored_names(path):
    with zipfile.ZipFile(path) as archive:
        base = json.loads(archive.read("project.json"))["base"]
    tables = {name: set(table["rows"][0]) for name, table in base["tables"].items()}
    return {"settings": set(base["settings"]), **tables}


def with_files(tmp_path, case, **files):
    folder = shutil.copytree(cases.folder(case), tmp_path / "tables")
    for table, text in files.items():
        (folder / f"{table}.csv").write_text(text)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        return railmodal.load(folder).base, [str(note.message) for note in notes]


ROUTES = "id,carrier,origin,destination,product,lines,price,start\nR1,C1,A,B,steel,L1,30,{}\n"


@pytest.mark.parametrize(
    "files",
    [
        {"routes": ROUTES.format("06:00")},
        {"routes": ROUTES.format("B")},
        {"carriers": "id,Terminals\nC1,3\n"},
        {"settings": "key,value\nyear,2019/20\n"},
        {"settings": "key,value\nServices,twice a week\n"},
        {"settings": "key,value\ndiscount_rate,3.5\n"},
        {"zones": "id,name\nA,Catalonia\n"},
        {"zones": "NUTS,name\nES51,Catalonia\n"},
        {"growth": "year,percent\n2030,5\n"},
        {"access": "user,password\nme,secret\n"},
    ],
    ids=str,
)
def test_tables_that_use_a_newer_name_for_something_else_keep_their_answer(tmp_path, files):
    scenario, notes = with_files(tmp_path, "two-terminals", **files)
    assert len(notes) == 1 and "own" in notes[0]
    assert railmodal.preview(scenario).rail_t == pytest.approx(LOGIT_T, rel=1e-4)


def test_an_attribute_follows_its_column(tmp_path):
    early = "name,mode,attribute,value\nearly,rail,start,0.125\n"
    scenario, _ = with_files(tmp_path, "two-terminals", routes=ROUTES.format(8), coefficients=early)
    assert railmodal.preview(scenario).rail_t == pytest.approx(LOGIT_T, rel=1e-4)


def test_slips_stay_faults_where_the_newer_meaning_is_meant(tmp_path):
    scenario, _ = with_files(tmp_path / "a", "door-to-door", carriers="id,terminals\nC1,A;b\n")
    assert [f.column for f in railmodal.validate(scenario) if f.severity == "error"] == [
        "terminals"
    ]
    with pytest.raises(railmodal.InputError, match="listed, automatic"):
        with_files(tmp_path / "b", "two-terminals", settings="key,value\nservices,automtic\n")
