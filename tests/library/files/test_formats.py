"""Each format's errors, merges and limits, and the formats that are not read."""

import io
import json
import struct
import subprocess
import sys
import zipfile

import pytest
import shapefile
import xlwt

import railmodal
from file_cases import INPUTS, all_sheets, places, write_book, write_folder
from railmodal import InputError, Project, Scenario
from railmodal._files.cells import Failed
from railmodal._files.grid import read_sheets
from railmodal._scenario.rows import Product

NOTE = "x" * 30_000


def zipped(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def ods(path, rows):
    named = f'<t:table t:name="nodes">{rows}</t:table>'
    return zipped(path / "a.ods", {"content.xml": f"<o:document>{named}</o:document>"})


def ods_row(*cells, times=1):
    return f'<t:table-row t:number-rows-repeated="{times}">{"".join(cells)}</t:table-row>'


def ods_cell(text="", attributes="", times=1):
    shown = f"<x:p>{text}</x:p>" * bool(text)
    return f'<t:table-cell {attributes} t:number-columns-repeated="{times}">{shown}</t:table-cell>'


def xlsx(path, rows, strings=None):
    """A workbook whose sheet has this XML."""
    with zipfile.ZipFile(write_book(path / "a.xlsx", {"nodes": [["id"]]})) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    parts["xl/sharedStrings.xml"] = strings or parts["xl/sharedStrings.xml"]
    return zipped(path / "a.xlsx", parts)


def xlsb(path, *cells):
    """Each cell is a row, a column, a record's number and its value's bytes."""

    def record(kind, content=b""):
        def variable(n):
            return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + variable(n >> 7)

        return variable(kind) + variable(len(content)) + content

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    body = b"".join(
        record(0, struct.pack("<I", row) + bytes(21))
        + record(kind, struct.pack("<II", column, 0) + value)
        for row, column, kind, value in cells
    )
    sheet = record(156, struct.pack("<II", 0, 1) + text("r1") + text("nodes"))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = f'<Relationships><Relationship Id="r1" Type="{kind}/%s" Target="%s"/></Relationships>'
    parts = {
        "_rels/.rels": link % ("officeDocument", "xl/workbook.bin"),
        "xl/workbook.bin": record(131) + record(143) + sheet + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": link % ("worksheet", "worksheets/1.bin"),
        "xl/sharedStrings.bin": record(159, struct.pack("<II", 1, 1))
        + record(19, b"\0" + text(NOTE)),
        "xl/worksheets/1.bin": record(148, bytes(16)) + record(145) + body + record(146),
    }
    return zipped(path / "a.xlsb", parts)


def xls(path, fill):
    book = xlwt.Workbook()
    fill(book.add_sheet("nodes"))
    book.save(path / "a.xls")
    return path / "a.xls"


def failed(sheet):
    return [cell for row in sheet.rows for cell in row if isinstance(cell, Failed)]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("formula-not-calculated", "=50+1"), ("error-cell-without-address", "#DIV/0!")],
)
def test_a_failed_formula_is_named_by_its_cell(name, cause):
    with pytest.raises(InputError) as error:
        railmodal.load(INPUTS / name / "tables.xlsx")
    assert places(error.value.findings) == [("tracks", 2, "capacity")]
    assert cause in error.value.findings[0].cause


def test_uncalculated_formulas_of_text_and_of_ranges_are_refused_too(tmp_path):
    def spoil(book):
        book.get_worksheet_by_name("tracks").write_formula("F2", '="stan"&"dard"')
        book.get_worksheet_by_name("tracks").write_array_formula("G3:G4", "{=D3:D4/10}")

    with pytest.raises(InputError) as error:
        railmodal.load(write_book(tmp_path / "s.xlsx", all_sheets(), spoil))
    found = places(error.value.findings)
    assert found[:3] == [
        ("tracks", 2, "gauges"),
        ("tracks", 3, "capacity"),
        ("tracks", 4, "capacity"),
    ]


def test_a_merged_cell_of_an_ods_file_holds_for_each_of_its_rows():
    tracks = railmodal.load(INPUTS / "merged-cells-ods" / "tables.ods").base.tracks
    assert [track.capacity for track in tracks[:2]] == [51, 51]


def test_ods_values_errors_and_comments(tmp_path):
    comment = "<o:annotation><x:p>no</x:p></o:annotation>"
    row = ods_row(
        ods_cell("12 %", 'o:value-type="percentage" o:value="0.12"', times=2),
        ods_cell('a<x:s x:c="2"/><x:span>b</x:span></x:p>' + comment + "<x:p>c"),
        ods_cell("#N/A", 't:formula="of:=NA()" o:value-type="float" o:value="0"'),
        ods_cell("", 't:formula="of:=1+1"'),
        ods_cell("", 't:formula="of:=T(1)" o:value-type="string"'),
        ods_cell("0", 't:formula="of:=1-1" o:value-type="float" o:value="0"'),
        ods_cell(times=16_000),
    )
    (sheet,) = read_sheets(ods(tmp_path, row + ods_row(ods_cell(), times=1_000_000)))
    assert sheet.rows == [[0.12, 0.12, "a  b\nc", "#N/A", "=1+1", "", 0]]
    assert failed(sheet) == ["#N/A", "=1+1"]


def test_xls_and_xlsb_errors_and_merges(tmp_path):
    def fill(sheet):
        sheet.write_merge(0, 1, 0, 0, 51)
        sheet.row(0).set_cell_error(1, 0x07)
        sheet.write(1, 1, "é")
        sheet.write(1, 2, xlwt.Formula("1+1"))

    (sheet,) = read_sheets(xls(tmp_path, fill))
    assert (sheet.rows, failed(sheet)) == ([[51, "#DIV/0!"], [51, "é"]], ["#DIV/0!"])
    assert places(sheet.notes) == [("nodes", 2, "C")]
    (sheet,) = read_sheets(xlsb(tmp_path, (0, 0, 5, struct.pack("<d", 2.5)), (1, 0, 3, b"\x07")))
    assert (sheet.rows, failed(sheet)) == ([[2.5], ["#DIV/0!"]], ["#DIV/0!"])


def test_a_dbf_table_with_its_code_page_and_a_deleted_row(tmp_path):
    stream = io.BytesIO()
    with shapefile.Writer(dbf=stream, encoding="iso8859-2") as table:
        table.field("ID", "C", 9)
        table.field("KIND", "C", 9)
        table.field("CAPACITY", "N", 8, 1)
        for row in (("Łódź", "yard", 1.5), ("gone", "yard", 2), ("007", "yard", None)):
            table.record(*row)
    (tmp_path / "nodes.dbf").write_bytes(stream.getvalue().replace(b" gone", b"*gone"))
    (tmp_path / "nodes.cpg").write_text("28592")
    nodes = railmodal.load(tmp_path).base.nodes
    assert [(node.id, node.capacity) for node in nodes] == [("Łódź", 1.5), ("007", None)]
    (tmp_path / "nodes.dbf").write_bytes(stream.getvalue()[:-9])
    with pytest.raises(InputError, match="cut short"):
        railmodal.load(tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "what"),
    [
        ("demand.omx", b"\x89HDF\r\n\x1a\n", "OMX"),
        ("demand.csv", b"\x89HDF\r\n\x1a\n", "OMX"),
        ("flows.parquet", b"PAR1", "Parquet"),
        ("flows.tsv.gz", b"\x1f\x8b", "packed archive"),
        ("export.xls", b"<html><table>", "web page"),
        ("flows.mtx", b"$V;D3\n", "Visum"),
        ("flows.zip", {"flows.csv": "a"}, "zip archive"),
    ],
)
def test_a_format_that_is_not_read_is_named(name, content, what, tmp_path):
    path = tmp_path / name
    zipped(path, content) if isinstance(content, dict) else path.write_bytes(content)
    for read in (read_sheets, railmodal.load):
        with pytest.raises(InputError, match=f"{what}.*does not read"):
            read(path)


def test_well_known_text_gives_positions_and_shapes(tmp_path):
    nodes = 'id,kind,WKT\nA,yard,POINT (10 50)\nB,yard,"POLYGON((0 0,2 0,2 2,0 2,0 0))"\nC,yard,\n'
    (tmp_path / "nodes.csv").write_text(nodes)
    (tmp_path / "zones.csv").write_text("id;lon;lat\nZ;3°30'W;N 50° 15′ 36″\n", "utf-8")
    line = '"LINESTRING Z (10 50 3, 5.5 20 3, 1 1 3)"'
    (tmp_path / "tracks.csv").write_text(f"id,from,to,length_km,geometry\nT,A,B,5,{line}\n")
    base = railmodal.load(tmp_path).base
    assert [(n.lon, n.lat) for n in (*base.nodes, *base.zones)] == [
        (10, 50),
        (1, 1),
        (None, None),
        (-3.5, 50.26),
    ]
    assert (base.tracks[0].shape, base.extra_columns) == (("10 50", "5.5 20", "1 1"), {})


def test_a_header_that_is_repeated_in_another_order_is_followed(tmp_path):
    wagons = "id,length_m,tare_t\na,20,22\nid,tare_t,length_m\nb,23,19\n"
    with pytest.warns(UserWarning, match="repeats the header"):
        base = railmodal.load(write_folder(tmp_path, wagons=wagons)).base
    assert [(w.length_m, w.tare_t) for w in base.wagons] == [(20, 22), (19, 23)]


def test_one_cell_gives_few_and_short_findings(tmp_path):
    stops = ";".join(f"n{number}" for number in range(20_000))
    folder = write_folder(tmp_path, lines=f"id,carrier,nodes\nL1,{NOTE},{stops}\n", routes="")
    with pytest.warns(UserWarning, match="empty"):
        said = "".join(map(str, railmodal.validate(railmodal.load(folder).base)))
    assert len(said) < 5000
    assert "19,995 more in this cell" in said


def test_one_cell_filled_down_is_not_listed_for_every_row(tmp_path):
    with pytest.raises(InputError, match="2,800 more rows like it") as error:
        railmodal.load(
            ods(
                tmp_path,
                ods_row(ods_cell("id"), ods_cell("kind"))
                + ods_row(ods_cell("x", times=2), times=3000),
            )
        )
    assert len(str(error.value)) < 100_000


def many_notes(sheet):
    for row in range(200):
        for column in range(50):
            sheet.write(row, column, NOTE)


def many_rows(path):
    products = tuple(Product(id=str(number)) for number in range(5000))
    railmodal.save(Project(Scenario(products=products)), path / "a.railmodal")
    with zipfile.ZipFile(path / "a.railmodal") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["lists/0.json"] = b'{"id":[' + b'"",' * 12_000_000 + b'""]}'
    return zipped(path / "a.railmodal", parts)


def csv(path, text):
    (path / "a.csv").write_text(text)
    return path / "a.csv"


FAR = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>'
VAST = {
    "note filled down": lambda _: INPUTS / "long-note-filled-down" / "tables.xlsx",
    "stray cell": lambda _: INPUTS / "stray-cell-ods" / "tables.ods",
    "project": lambda _: INPUTS / "project-that-inflates" / "study.railmodal",
    "project's lists": many_rows,
    "stray cell first": lambda at: xlsx(at, FAR + '<row r="1"><c r="A1"><v>1</v></c></row>'),
    "no addresses": lambda at: xlsx(at, f'<row r="999999">{"<c><v>1</v></c>" * 9000}</row>'),
    "repeats": lambda at: ods(at, ods_row(ods_cell("a", times=10**4), times=10**9)),
    "repeated note": lambda at: ods(at, ods_row(ods_cell(NOTE), times=150_000)),
    "paragraphs": lambda at: ods(at, ods_row(ods_cell("<p/>" * 11_000_000))),
    "sheets": lambda at: ods(at, "".join(f'<t:table t:name="{n}"/>' for n in range(11_000))),
    "merges": lambda at: xlsx(at, '<mergeCell ref="A1:B2"/>' * 1_100_000),
    "xlsb stray cell": lambda at: xlsb(at, (0, 0, 4, b"\1"), (999_999, 16_000, 4, b"\1")),
    "xlsb note": lambda at: xlsb(at, *((row, 0, 7, bytes(4)) for row in range(9000))),
    "xls note": lambda at: xls(at, many_notes),
    "wide": lambda at: csv(at, "a," * 20_000),
    "long cell": lambda at: csv(at, "a,b\n1," + "c" * 2_000_000),
}
CAPPED = """
import json, resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30,) * 2)
from railmodal import InputError, load
from railmodal._files import read_sheets
for name, path in json.loads(sys.argv[1]).items():
    try:
        (load if path.endswith("modal") else read_sheets)(Path(path))
    except InputError as error:
        print(name, "limit" in str(error) or "too large" in str(error))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="memory is capped as Linux does it")
def test_small_files_that_stand_for_gigabytes_are_refused_under_a_4_gb_cap(tmp_path_factory):
    paths = {name: str(make(tmp_path_factory.mktemp("vast"))) for name, make in VAST.items()}
    command = [sys.executable, "-c", CAPPED, json.dumps(paths)]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (run.stdout.splitlines(), run.stderr) == ([f"{name} True" for name in VAST], "")


def test_counts_that_a_workbook_merely_claims_reserve_nothing(tmp_path):
    strings = '<sst uniqueCount="4000000000"><si><t>a</t></si></sst>'
    spaces = ods_row(ods_cell('<x:s x:c="4000000000"/>'))
    for path in (xlsx(tmp_path, "", strings), ods(tmp_path, spaces)):
        with pytest.raises(InputError, match="damaged"):
            read_sheets(path)
