"""Reading time at one, ten and a hundred times the corridor case, and how soon limits refuse."""

import tempfile
import time
import zipfile
from dataclasses import replace
from pathlib import Path

import railmodal
from railmodal._files.grid import read_sheets
from railmodal._files.importing.guessing import guess_recipe
from railmodal._files.importing.plan import plan_import
from railmodal._files.importing.preparing import prepare
from railmodal._files.limits import most_rows
from railmodal._resources import resource_path
from railmodal._scenario.tables import TABLES

FORMS = {"CSV folder": "tables", "Workbook": "tables.xlsx", "Project file": "tables.railmodal"}


def repeated(scenario, times):
    """Copies side by side, each with ids of its own."""

    def copy(table, row, number):
        cells = {}
        for column in table.columns:
            value = getattr(row, column.attribute)
            if isinstance(value, tuple) and column.refers_to:
                cells[column.attribute] = tuple(f"{item}.{number}" for item in value)
            elif value and (column.refers_to or column.name in table.key_columns[:1]):
                cells[column.attribute] = f"{value}.{number}"
            elif isinstance(value, float):
                cells[column.attribute] = value * (1 + number / 1024)
        return replace(row, **cells)

    for name, table in TABLES.items():
        rows = [copy(table, row, number) for number in range(times) for row in scenario.rows(name)]
        scenario = scenario.with_rows(name, rows)
    return scenario


def seconds_to_load(path, runs):
    def once():
        start = time.perf_counter()
        railmodal.load(path)
        return time.perf_counter() - start

    return min(once() for _ in range(runs))


def seconds_to_refuse(path):
    start = time.perf_counter()
    try:
        railmodal.load(path)
    except railmodal.InputError:
        return time.perf_counter() - start
    raise SystemExit(f"{path.name} was not refused")


def seconds_to_preview(path, scenario):
    """What the import dialog does before it first shows the rows, and again after each choice."""
    start = time.perf_counter()
    (sheet,) = read_sheets(path)
    recipe = guess_recipe(sheet, scenario, "demand")
    frame = prepare(sheet, recipe, scenario, {})
    prepared = time.perf_counter()
    plan = plan_import(frame, recipe, scenario, {})
    return len(plan.shown), prepared - start, time.perf_counter() - prepared


def foreign_flows(folder):
    places = [f"Town {number}" for number in range(320)]
    pairs = [
        (a, b, 1 + (7 * i + j) % 997) for i, a in enumerate(places) for j, b in enumerate(places)
    ]
    rows = "".join(f"{a};{b};{kt},5;0,25\n" for a, b, kt in pairs)
    (folder / "list.csv").write_text("From;To;Rail (kt);Rail share\n" + rows)
    yield "A list of rail tonnes and shares", folder / "list.csv"
    rows = "".join(",".join([a, *map(str, range(1, 321))]) + "\n" for a in places)
    (folder / "matrix.csv").write_text(",".join(["", *places]) + "\n" + rows)
    yield "A matrix", folder / "matrix.csv"


def oversized(folder):
    (folder / "rows").mkdir()
    nodes = "".join(f"n{number},junction\n" for number in range(20 * most_rows("nodes")))
    (folder / "rows" / "nodes.csv").write_text("id,kind\n" + nodes)
    yield "A million nodes", folder / "rows"
    with zipfile.ZipFile(folder / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as big:
        big.writestr("xl/worksheets/sheet1.xml", bytes(250_000_000))
    yield "A workbook of 250 MB unpacked", folder / "big.xlsx"
    (folder / "cut.xlsx").write_bytes((folder / "tables.xlsx").read_bytes()[:-100])
    yield "The largest workbook above, cut short", folder / "cut.xlsx"
    inputs = Path(__file__).parents[1] / "inputs"
    yield "A long note filled down", inputs / "long-note-filled-down" / "tables.xlsx"
    yield "A stray cell in an .ods file", inputs / "stray-cell-ods" / "tables.ods"
    yield "A project that inflates", inputs / "project-that-inflates" / "study.railmodal"


def main(folder):
    corridors = railmodal.load(resource_path("examples", "corridors")).base
    print(f"| Size | Rows | {' | '.join(FORMS)} |\n|---|--:|--:|--:|--:|")
    for times in (1, 10, 100):
        scenario = repeated(corridors, times)
        rows, cells = sum(len(scenario.rows(name)) for name in TABLES), []
        for name in FORMS.values():
            railmodal.save(railmodal.Project(scenario), folder / name)
            seconds = seconds_to_load(folder / name, runs=5 if times < 100 else 2)
            cells.append(f"{seconds:.3f} s ({1e6 * seconds / rows:.0f} µs a row)")
        print(f"| {times} × corridors | {rows:,} | {' | '.join(cells)} |", flush=True)
    print("\n| Import dialog | Flows | Reading and reshaping | Each preview |\n|---|--:|--:|--:|")
    for what, path in foreign_flows(folder):
        flows, first, each = seconds_to_preview(path, railmodal.Scenario())
        print(f"| {what} | {flows:,} | {first:.1f} s | {each:.1f} s |")
    print("\n| Refused | After |\n|---|--:|")
    for what, path in oversized(folder):
        print(f"| {what} | {seconds_to_refuse(path):.3f} s |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
