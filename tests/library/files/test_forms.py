"""Every table, and the workbook, in each form that people save reads like the clean one."""

import csv
import unicodedata

import pytest

from file_cases import all_sheets, csv_text, full_scenario, grid, plain, write_book, write_folder
from railmodal._files.headers import TABLE_NAMES, table_columns
from railmodal._files.scenario_reader import read_scenario

KEYWORDS = {"terminal", "yard", "junction", "standard", "iberian", "rail", "road", "yes", "no"}
KEYWORDS |= {"on", "fixed", "constant", "hours", "price_difference", "cost_markup", "limits"}


def numbers(spell):
    return lambda rows: [[c if isinstance(c, str) else spell(c) for c in row] for row in rows]


def texts(spell):
    return lambda rows: [[spell(c) if isinstance(c, str) else c for c in row] for row in rows]


def headers(spell):
    return lambda rows: [list(map(spell, rows[0])), *rows[1:]]


def grouped(thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    return numbers(lambda value: f"{value:,}".removesuffix(".0").translate(marks))


def with_labels(rows):
    columns = next(own for t in TABLE_NAMES if (own := table_columns(t)) and grid(t)[0] == rows[0])
    labels = {c.name: f"{c.label} ({c.unit.format(currency='CHF')})" for c in columns if c.unit}
    return headers(lambda name: labels.get(name, name))(rows)


def with_units_row(rows):
    units = [name.rpartition("_")[2] if name.endswith(("_km", "_t")) else "-" for name in rows[0]]
    return [rows[0], units, *rows[1:]]


decimal_comma = numbers(lambda value: plain(value).replace(".", ","))

LAYOUTS = {
    "headers in capitals": headers(str.upper),
    "headers as words": headers(lambda name: f" {name.replace('_', ' ').title()} "),
    "headers with units": with_labels,
    "keywords in capitals": texts(
        lambda text: text.upper() if text in KEYWORDS - {"iberian"} else text
    ),
    "spaces round cells": texts(lambda text: f" {text}\xa0"),
    "spaces in lists": texts(lambda text: text.replace(";", " ; ")),
    "accents apart": texts(lambda text: unicodedata.normalize("NFD", text)),
    "title above": lambda rows: [["Study 2030, draft"], [], ["Exported", "today"], [], *rows],
    "groups above": lambda rows: [["Basics", *[""] * (len(rows[0]) - 1)], *rows],
    "empty rows": lambda rows: [[], *rows[:2], [], ["", " ", ""], *rows[2:], [""] * 3, []],
    "moved right": lambda rows: [["", *row] for row in rows],
    "empty last column": lambda rows: [[*row, ""] for row in rows],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "units row": with_units_row,
    "numbers as text": numbers(plain),
    "decimal commas": decimal_comma,
    "thousands commas": grouped(",", "."),
    "thousands points": grouped(".", ","),
    "thousands spaces": grouped("\u202f", ","),
    "thousands apostrophes": grouped("’", "."),
    "exponents": numbers(lambda value: f"{value:E}"),
    "typographic minus": numbers(lambda value: plain(value).replace("-", "−")),
    "negatives in brackets": numbers(lambda v: f"({plain(-v)})" if v < 0 else plain(v)),
}
SAVINGS = {
    "byte-order mark": lambda rows: csv_text(rows).encode("utf-8-sig"),
    "UTF-16": lambda rows: csv_text(rows).encode("utf-16"),
    "UTF-16 big-endian, no mark": lambda rows: csv_text(rows).encode("utf-16-be"),
    "UTF-32": lambda rows: csv_text(rows).encode("utf-32"),
    "Excel's Unicode text": lambda rows: csv_text(rows, "\t", "\r\n").encode("utf-16"),
    "Windows-1252": lambda rows: csv_text(rows).encode("cp1252"),
    "Macintosh": lambda rows: csv_text(rows, end="\r").encode("mac_roman"),
    "German Excel": lambda rows: csv_text(grouped(".", ",")(rows), ";", "\r\n").encode("cp1252"),
    "semicolons": lambda rows: csv_text(rows, ";"),
    "semicolons and decimal commas": lambda rows: csv_text(decimal_comma(rows), ";"),
    "tabs": lambda rows: csv_text(rows, "\t"),
    "bars": lambda rows: csv_text(rows, "|"),
    "sep= line": lambda rows: "sep=;\r\n" + csv_text(rows, ";"),
    "all quoted": lambda rows: csv_text(rows, quoting=csv.QUOTE_ALL),
    "spaces round quotes": lambda rows: csv_text(rows, quoting=csv.QUOTE_ALL).replace(
        '","', '" , "'
    ),
    "mixed line ends": lambda rows: csv_text(rows).replace("\n", "\r\n", 2).replace("\n", "\r", 1),
    "no last line end": lambda rows: csv_text(rows).rstrip("\n"),
    "comment lines": lambda rows: "# Exported today\n" + csv_text(rows) + "# End\n",
    "code fence": lambda rows: f"```csv\n{csv_text(rows)}```\n",
    "DOS end mark": lambda rows: csv_text(rows) + "\x1a",
}


def assert_reads_clean(path):
    reading = read_scenario(path)
    assert reading.faults == []
    # An unknown column keeps its spelling wherever that already reads as the right number.
    routes = [r.with_cell("on_time", float(r.extra["on_time"])) for r in reading.scenario.routes]
    assert reading.scenario.with_rows("routes", routes) == full_scenario()


@pytest.mark.parametrize("form", LAYOUTS)
def test_every_csv_table_in_a_layout(form, tmp_path):
    tables = {table: LAYOUTS[form](grid(table)) for table in TABLE_NAMES}
    assert_reads_clean(write_folder(tmp_path, **tables))


@pytest.mark.parametrize("form", LAYOUTS)
def test_every_sheet_in_a_layout(form, tmp_path):
    sheets = {table: LAYOUTS[form](grid(table)) for table in TABLE_NAMES}
    assert_reads_clean(write_book(tmp_path / "study.xlsx", sheets))


@pytest.mark.parametrize("form", SAVINGS)
def test_every_csv_table_as_saved(form, tmp_path):
    tables = {table: SAVINGS[form](grid(table)) for table in TABLE_NAMES}
    assert_reads_clean(write_folder(tmp_path, **tables))


@pytest.mark.parametrize("table", TABLE_NAMES)
def test_one_table_from_another_program_than_the_rest(table, tmp_path):
    other = csv_text(decimal_comma(grid(table)), ";").encode("utf-16")
    assert_reads_clean(write_folder(tmp_path, **{table: other}))


def test_file_names_in_any_spelling(tmp_path):
    folder = write_folder(tmp_path / "Étude (2030) 铁路")
    names = {
        "nodes": "NODES.CSV",
        "yard_costs": "Yard costs.csv",
        "tracks": "track.txt",
        "demand": "Study - Demand.csv",
        "lines": "lines.csv.csv",
    }
    for table, name in names.items():
        (folder / f"{table}.csv").rename(folder / name)
    (folder / "fleet.csv").unlink()
    write_book(folder / "Fleet.xlsx", {"Sheet1": grid("fleet"), "Sheet2": []})
    for litter in ("._nodes.csv", "~$Fleet.xlsx", "README.txt"):
        (folder / litter).write_bytes(b"\x00\x05")
    assert_reads_clean(folder)
    assert read_scenario(folder).reading_findings == ()


def test_sheets_in_any_spelling_and_order_among_others(tmp_path):
    sheets = {name.replace("_", " ").title(): rows for name, rows in reversed(all_sheets().items())}
    path = write_book(tmp_path / "STUDY.XLSX", {"Notes": [["Read me"]], **sheets, "Rutes": []})
    assert_reads_clean(path)
    skipped = read_scenario(path).reading_findings
    assert [note.table for note in skipped] == ["Notes", "Rutes"]
    assert "Did you mean 'routes'" in skipped[1].remedy


@pytest.mark.parametrize(
    ("code_page", "names"),
    [
        ("cp1252", ["Tromsø", "Ålesund"]),
        ("cp1252", ["Köln", "A Coruña", "Besançon"]),
        ("cp1250", ["Małaszewicze"]),
        ("cp1250", ["Łódź", "Gdańsk"]),
        ("cp1250", ["Česká Třebová", "Děčín"]),
        ("cp1251", ["Брест", "Минск"]),
        ("cp1254", ["Eskişehir", "Tekirdağ", "Balışeyh"]),
        ("cp850", ["München", "Köln"]),
        ("mac_roman", ["München", "Orléans"]),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_shown(code_page, names, tmp_path):
    (tmp_path / "products.csv").write_bytes("\n".join(["id", *names]).encode(code_page))
    reading = read_scenario(tmp_path)
    assert [product.id for product in reading.scenario.products] == names
    (note,) = reading.reading_findings
    assert names[0] in note.cause


def test_a_stated_code_page_is_used_without_a_warning(tmp_path):
    (tmp_path / "products.csv").write_bytes("id\n郑州\n".encode("gbk"))
    reading = read_scenario(tmp_path, code_page="gbk")
    assert (reading.scenario.products[0].id, reading.reading_findings) == ("郑州", ())
