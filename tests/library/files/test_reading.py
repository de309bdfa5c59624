"""What the reader refuses, asks about or warns of. Nothing may be misread in silence."""

import datetime
import random
import zipfile

import pytest

import railmodal
from file_cases import all_sheets, csv_text, full_scenario, grid, places, write_book, write_folder
from railmodal import InputError
from railmodal._files import limits
from railmodal._files.scenario_reader import read_scenario

DEMAND = "origin{0}destination{0}product{0}tonnes{0}road_km\nA{0}B{0}fruit{0}{1}{0}{2}\n"


def refused(path):
    with pytest.raises(InputError) as error:
        railmodal.load(path)
    return [finding for finding in error.value.findings if finding.severity == "error"]


def edited(table, row, column, cell):
    rows = grid(table)
    rows[row - 1][rows[0].index(column)] = cell
    return rows


def test_reading_faults_come_with_the_validators_under_the_files_own_rows(tmp_path):
    tracks = edited("tracks", 3, "length_km", "far")
    tracks[3][tracks[0].index("capacity")] = -4
    folder = write_folder(
        tmp_path,
        settings="key,value\nslots,sometimes\n\nidle_share,2\n",
        tracks=[["Tracks of 2030"], [], *tracks],
        loads=edited("loads", 2, "wagon", "nope"),
        demand=edited("demand", 3, "tonnes", ""),
    )
    assert places(refused(folder)) == [
        ("settings", 2, "slots"),
        ("settings", 4, "idle_share"),
        ("tracks", 5, "length_km"),
        ("tracks", 6, "capacity"),
        ("loads", 2, "wagon"),
        ("demand", 3, "tonnes"),
    ]


def test_a_missing_column_is_one_finding_not_a_cascade(tmp_path):
    (finding,) = refused(write_folder(tmp_path, nodes=[row[1:] for row in grid("nodes")]))
    assert places([finding]) == [("nodes", 1, "id")]
    assert "missing" in finding.cause


def test_an_ambiguous_number_is_refused_until_the_mark_is_stated(tmp_path):
    folder = write_folder(tmp_path, demand=DEMAND.format(";", "1,234", 900))
    (finding,) = refused(folder)
    assert places([finding]) == [("demand", 2, "tonnes")]
    assert "ambiguous" in finding.cause
    assert railmodal.load(folder, decimal=".").base.demand[0].tonnes == 1234
    assert railmodal.load(folder, decimal=",").base.demand[0].tonnes == 1.234


@pytest.mark.parametrize(
    ("separator", "tonnes", "km", "value"),
    [(";", "1,234", "9,5", 1.234), (";", "1.234", "9,5", 1234), (",", "1.234", "9", 1.234)],
)
def test_the_files_own_clue_comes_before_the_stated_mark(separator, tonnes, km, value, tmp_path):
    folder = write_folder(tmp_path, demand=DEMAND.format(separator, tonnes, km))
    for mark in (None, ".", ","):
        assert railmodal.load(folder, decimal=mark).base.demand[0].tonnes == value


def test_a_mark_borrowed_from_other_tables_is_pointed_out(tmp_path):
    folder = write_folder(tmp_path, demand=DEMAND.format(",", '"1,234"', 900))
    with pytest.warns(UserWarning, match="'1,234' was read as 1234"):
        assert railmodal.load(folder).base.demand[0].tonnes == 1234


def test_conflicting_clues_settle_nothing(tmp_path):
    demand = DEMAND.format(";", "1,234", "9,5") + "A;C;steel;5;9.5\n"
    assert "ambiguous" in refused(write_folder(tmp_path, demand=demand))[0].cause


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        (DEMAND.format(",", "37,000", 900), 2, "6 cells, but the header has 5"),
        (DEMAND.format(",", '"37', 900) + "A,C,steel,5,9\n", 2, "quotation mark"),
        (DEMAND.format(",", '"37', 900) + 'A,C,"steel",5,9\n', 2, "quotation mark"),
        (DEMAND.replace("road_km", "road_km,tonnes").format(",", 1, "2,3"), 1, "two columns"),
        (DEMAND.format(",", 1, "9\nA,é,ø,1,1").encode() + b"A,\xe9", 4, "mixes encodings"),
        (bytes(range(256)) * 9, None, "not a text table"),
    ],
)
def test_a_malformed_file_is_refused_at_its_row(text, row, cause, tmp_path):
    finding = refused(write_folder(tmp_path, demand=text))[0]
    assert finding.row == row
    assert cause in finding.cause


@pytest.mark.parametrize(
    ("table", "rows", "cause"),
    [
        ("wagons", [*grid("wagons"), ["Total", 40, 41]], "holds totals"),
        ("demand", [*grid("demand"), ["Total", "", "", 149000]], "holds totals"),
        ("wagons", [["old", 20, 20, "standard"], *grid("wagons")], "above the header"),
        ("wagons", [*grid("wagons")[:2], [*grid("wagons")[2], ""]], "may have shifted"),
    ],
)
def test_what_is_skipped_or_suspect_gets_a_warning(table, rows, cause, tmp_path):
    with pytest.warns(UserWarning, match=cause):
        assert railmodal.load(write_folder(tmp_path, **{table: rows})).base == full_scenario()


def test_a_carrier_may_be_called_total(tmp_path):
    folder = write_folder(tmp_path, carriers="id,tariff_per_t\nC1,2\nC2,3\nTotal,4\n")
    assert [carrier.id for carrier in railmodal.load(folder).base.carriers] == ["C1", "C2", "Total"]


@pytest.mark.parametrize("header", ["speed_kmhh", "Speed (max)", "speed_per_train"])
def test_a_nearly_right_header_is_kept_and_pointed_out(header, tmp_path):
    with pytest.warns(UserWarning, match="meant to be 'speed_kmh'"):
        project = railmodal.load(
            write_folder(tmp_path, tracks=edited("tracks", 1, "speed_kmh", header))
        )
    assert project.base.tracks[0].extra == {header: "60"}


def test_unknown_columns_and_settings_are_kept(tmp_path):
    products = "id,HS code,Notes,Notes,unused\nsteel,0072,a,b,\nfruit,NA,,,\n"
    folder = write_folder(tmp_path, products=products, settings="key,value\nAuthor,007\n")
    scenario = railmodal.load(folder).base
    assert scenario.extra_columns["products"] == ("HS code", "Notes", "Notes (2)", "unused")
    assert scenario.products[0].extra == {"HS code": "0072", "Notes": "a", "Notes (2)": "b"}
    assert (scenario.products[1].extra, scenario.settings.extra) == (
        {"HS code": "NA"},
        {"Author": "007"},
    )


def test_a_setting_given_twice_with_two_values_is_refused(tmp_path):
    folder = write_folder(tmp_path, settings="key,value\nslots,free\nSLOTS,fixed\n")
    assert "duplicate of row 2" in refused(folder)[0].cause


def test_ids_stay_text_and_ones_stored_as_numbers_find_each_other(tmp_path):
    sheets = {
        "nodes": [["id", "kind"], ["007", "yard"], ["NA", "yard"], [12, "yard"], ["1e3", "yard"]],
        "tracks": [["id", "from", "to", "length_km"], [1, 7, "NA", 5], [2, "NA", "12", 5]],
        "lines": [["id", "carrier", "nodes"], ["L", "C", "007, NA, 12.0"]],
    }
    reading = read_scenario(write_book(tmp_path / "ids.xlsx", sheets))
    scenario = reading.scenario
    assert [node.id for node in scenario.nodes] == ["007", "NA", "12", "1e3"]
    assert [(t.id, t.start, t.end) for t in scenario.tracks] == [
        ("1", "007", "NA"),
        ("2", "NA", "12"),
    ]
    assert scenario.lines[0].nodes == ("007", "NA", "12")
    assert "'7' is not an id, and was taken to mean '007'" in reading.reading_findings[0].cause


def test_7_and_007_stay_apart_where_both_are_ids(tmp_path):
    sheets = {
        "products": [["id"], ["007"], [7]],
        "loads": [grid("loads")[0], ["w", 7, 1], ["w", "07", 1]],
    }
    loads = read_scenario(write_book(tmp_path / "ids.xlsx", sheets)).scenario.loads
    assert [load.product for load in loads] == ["7", "07"]


def test_gauges_in_other_letters_or_split_by_commas_still_fit(tmp_path):
    folder = write_folder(tmp_path, wagons=edited("wagons", 2, "gauges", "Standard, IBERIAN"))
    assert railmodal.load(folder).base.wagons[0].gauges == ("standard", "iberian")


def test_failed_formulas_and_dates_do_not_read_as_no_limit(tmp_path):
    def spoil(book):
        sheet, date = book.get_worksheet_by_name("tracks"), book.add_format({"num_format": "d-mmm"})
        sheet.write_formula("G2", "=1/0", None, "#DIV/0!")
        sheet.write_formula("G3", "=6*7", None, "")
        sheet.write_datetime("G4", datetime.date(2030, 5, 1), date)
        sheet.write_formula("G5", "=6*7", None, 42)

    path = write_book(tmp_path / "study.xlsx", all_sheets(), spoil)
    findings = refused(path)
    assert places(findings) == [("tracks", row, "capacity") for row in (2, 3, 4)]
    assert ["#DIV/0!" in findings[0].cause, "date" in findings[2].cause] == [True, True]
    assert read_scenario(path).scenario.tracks[3].capacity == 42


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path):
    def merge(book):
        sheet = book.get_worksheet_by_name("fleet")
        sheet.merge_range("A2:A5", "C1")
        sheet.merge_range("D2:D3", 6000)

    assert (
        railmodal.load(write_book(tmp_path / "s.xlsx", all_sheets(), merge)).base == full_scenario()
    )


def test_two_files_for_one_table_are_refused(tmp_path):
    (write_folder(tmp_path) / "Node.txt").write_text(csv_text(grid("nodes")), "utf-8")
    (finding,) = refused(tmp_path)
    assert "both 'Node.txt' and 'nodes.csv'" in finding.cause


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("gone", None, "no such file"),
        ("", None, "no file in it is named after a table"),
        ("nodes.csv", b"id,kind\n", "single table"),
        ("photo.png", b"\x89PNG", "not a project file"),
        ("empty.xlsx", b"", "damaged"),
        ("text.xlsx", b"id,kind\n", "damaged"),
        ("locked.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_what_is_no_scenario_is_refused_by_name(name, content, cause, tmp_path):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    assert cause in refused(tmp_path / name)[0].cause


def test_a_damaged_workbook_is_refused_or_read_right(tmp_path):
    path = write_book(tmp_path / "study.xlsx", all_sheets())
    data, chance, refusals = path.read_bytes(), random.Random(1), 0
    for _ in range(40):
        at = chance.randrange(len(data))
        path.write_bytes(data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :])
        try:
            reading = read_scenario(path)
            assert reading.reading_findings or reading.scenario == full_scenario()
            refusals += bool(reading.faults)
        except InputError:
            refusals += 1
    assert refusals > 10


@pytest.mark.parametrize("surplus", [1, 500])
def test_too_many_rows_are_refused(surplus, tmp_path, monkeypatch):
    monkeypatch.setitem(limits._MOST_ROWS, "nodes", 10)
    nodes = [["id", "kind"], *[[f"n{number}", "yard"] for number in range(10 + surplus)]]
    for path in (
        write_folder(tmp_path, nodes=nodes),
        write_book(tmp_path / "s.xlsx", {"nodes": nodes}),
    ):
        (finding,) = refused(path)
        assert "more rows than the limit of 10" in finding.cause
    assert len(railmodal.load(write_folder(tmp_path, nodes=nodes[:11])).base.nodes) == 10


def test_what_unpacks_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 100_000)
    for name in ("big.xlsx", "big.railmodal"):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("filler", bytes(100_001))
        assert "too large" in refused(tmp_path / name)[0].cause
    assert "too large" in refused(write_folder(tmp_path, routes=" " * 99_990))[0].cause


def test_a_stray_cell_far_away_is_refused_before_memory_runs_out(tmp_path):
    def stray(book):
        book.get_worksheet_by_name("nodes").write("ZZ40000", "x")

    assert (
        "limit of 20,000,000 cells"
        in refused(write_book(tmp_path / "s.xlsx", all_sheets(), stray))[0].cause
    )
