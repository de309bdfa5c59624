"""A small scenario with something in every table, and ways to write it as people do."""

import csv
import io
from dataclasses import replace
from functools import cache
from pathlib import Path

import xlsxwriter

import cases
from railmodal._files.headers import TABLE_NAMES
from railmodal._files.table_writer import table_cells
from railmodal._scenario.rows import Coefficient, YardCost

INPUTS = Path(__file__).parent / "inputs"
"""Small invented files, each with what it should give in EXPECTED.txt."""


@cache
def full_scenario():
    scenario = cases.scenario("break-of-gauge")
    names = ["València", "Portbou", "Nîmes", "Lyon, Vénissieux", "Milano"]
    nodes = [replace(node, name=name) for node, name in zip(scenario.nodes, names, strict=True)]
    costs = [
        YardCost(carrier="C1", yard="G", locomotive="e", formation_cost=1250.5),
        YardCost(carrier="C2", yard="G", locomotive="d", breakup_cost=1100),
    ]
    routes = [r.with_cell("on_time", f"0.{85 + i}1") for i, r in enumerate(scenario.routes)]
    punctual = Coefficient(name="punctuality", mode="rail", attribute="on_time", value=-0.25)
    return (
        scenario.with_rows("nodes", nodes)
        .with_rows("yard_costs", costs)
        .with_rows("routes", routes)
        .with_rows("coefficients", [*scenario.coefficients, punctual])
    )


def grid(table, scenario=None):
    """The header and the rows; numbers, those of unknown columns too, are floats."""
    header, *rows = table_cells(scenario or full_scenario(), table)
    if "on_time" in header:
        rows = [[*row[:-1], float(row[-1])] for row in rows]
    return [header, *[["" if cell is None else cell for cell in row] for row in rows]]


def csv_text(rows, separator=",", end="\n", **dialect):
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator=end, **dialect)
    writer.writerows([[plain(cell) for cell in row] for row in rows])
    return stream.getvalue()


def plain(cell):
    return cell if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")


def write_folder(folder, **contents):
    """The full scenario, but for the tables that are given as text, bytes or rows."""
    folder.mkdir(exist_ok=True)
    for table in TABLE_NAMES:
        content = contents.get(table, grid(table))
        content = csv_text(content) if isinstance(content, list) else content
        data = content.encode() if isinstance(content, str) else content
        (folder / f"{table}.csv").write_bytes(data)
    return folder


def write_book(path, sheets, finish=lambda book: None):
    with xlsxwriter.Workbook(path, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book)
    return path


def all_sheets(**changed):
    return {table: changed.get(table, grid(table)) for table in TABLE_NAMES}


def places(findings):
    return [(finding.table, finding.row, finding.column) for finding in findings]
