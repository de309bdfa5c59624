"""Reading time at one, ten and a hundred times the corridor case, and how soon limits refuse."""

import tempfile
import time
import zipfile
from dataclasses import replace
from pathlib import Path

import railmodal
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
            elif column.refers_to or column.name in table.key_columns[:1]:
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
    print("\n| Refused | After |\n|---|--:|")
    for what, path in oversized(folder):
        print(f"| {what} | {seconds_to_refuse(path):.3f} s |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
