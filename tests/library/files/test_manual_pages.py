"""The reference pages follow the code. Run this file to bring docs/tables.md up to date."""

import dataclasses
import re
import tempfile
import typing
from pathlib import Path

import railmodal
from railmodal._files.project_names import CHANGE_NAMES
from railmodal._files.reference import allowed, when_blank
from railmodal._project import Variant
from railmodal._scenario.columns import columns_of
from railmodal._scenario.settings import Settings
from railmodal._scenario.tables import TABLES

ROOT = Path(__file__).parents[3]
GENERATED_FROM = "## settings\n"


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def described(first_header, columns):
    lines = [f"| {first_header} | Unit | Allowed | If blank | Meaning |", "|---|---|---|---|---|"]
    for c in columns:
        name = f"**{c.name}**" if c.required else c.name
        unusual = "" if allowed(c) == "0 or more" else allowed(c)
        cells = (name, c.unit.format(currency="€"), unusual, when_blank(c), c.help)
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def tables_page():
    parts = [
        page("tables.md").partition(GENERATED_FROM)[0] + GENERATED_FROM,
        "It has two columns, **key** and **value**. € stands for the scenario's currency.\n",
        described("Key", columns_of(Settings)),
    ]
    for table in TABLES.values():
        parts += [f"## {table.name}\n", f"Key: {', '.join(table.key_columns)}.\n"]
        parts.append(described("Column", table.columns))
    return "\n".join(parts)


def field_names(kind):
    """Of a dataclass and of those inside it, short of the scenario."""
    if not dataclasses.is_dataclass(kind):
        return {name for part in typing.get_args(kind) for name in field_names(part)}
    if kind is railmodal.Scenario or hasattr(kind, "cell"):
        return set()
    hints = typing.get_type_hints(kind)
    return set(hints).union(*map(field_names, hints.values()))


def test_the_table_reference_is_current():
    assert page("tables.md") == tables_page(), f"run: python {Path(__file__).relative_to(ROOT)}"


def test_every_stored_name_is_described():
    stored = field_names(railmodal.Result) | field_names(Variant) | set(CHANGE_NAMES.values())
    named = set(re.findall(r"`(\w+)`", page("project-file.md") + page("command-line.md")))
    assert stored <= named


def test_every_public_name_is_described():
    assert set(re.findall(r"^\| `(\w+)", page("library.md"), re.MULTILINE)) == set(
        railmodal.__all__
    )


def test_the_librarys_example_prints_what_it_says(capsys, monkeypatch, tmp_path):
    (example,) = re.findall(r"```python\n(.*?)```", page("library.md"), re.DOTALL)
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"\)  # (.*)", example)


if __name__ == "__main__":
    (ROOT / "docs" / "tables.md").write_text(tables_page(), "utf-8", newline="\n")
