import zipfile
from base64 import b64encode
from dataclasses import replace

import docx
import pytest
from docx.table import Table
from pypdf import PdfReader
from PySide6.QtGui import QImage

import cases
import railmodal
from railmodal import Project
from railmodal._project import Variant
from railmodal._report_details import ReportDetails
from railmodal._scenario import presets
from railmodal_gui.__main__ import main
from railmodal_gui.report.options import SECTIONS, ReportOptions
from railmodal_gui.report.text import Style
from railmodal_gui.report.writing import write_report
from railmodal_gui.widgets.charts.pictures import png_bytes


@pytest.fixture
def project():
    toll = Variant(name="<w:b/>A&B", changes=presets.scale_road_prices(1.1))
    project = Project(cases.scenario("two-terminals"), (toll,))
    project = project.with_result(cases.solved("two-terminals"))
    return project.with_result(railmodal.solve(project.scenario(toll.id)), toll.id)


def written(project, path, names=None):
    write_report(project, names or project.names, path, ReportOptions(sections=frozenset(SECTIONS)))
    return path


def texts_of(document):
    for part in document.iter_inner_content():
        if isinstance(part, Table):
            yield from (p.text for row in part.rows for c in row.cells for p in c.paragraphs)
        else:
            yield part.text


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize("names", [["Base"], None])
def test_all_that_the_word_file_says_stands_in_the_pdf(project, tmp_path, names):
    pages = PdfReader(written(project, tmp_path / "r.pdf", names)).pages
    printed = squeezed("".join(page.extract_text() for page in pages))
    texts = list(texts_of(docx.Document(written(project, tmp_path / "r.docx", names))))
    assert len(texts) > 100
    assert [text for text in texts if squeezed(text) not in printed] == []


def test_it_has_real_headings_tables_and_described_pictures(project, tmp_path):
    document = docx.Document(written(project, tmp_path / "r.docx"))
    by_style = {}
    for paragraph in document.paragraphs:
        by_style.setdefault(paragraph.style.name, []).append(paragraph.text)
    assert by_style["Heading 2"][:2] == ["The question", "The answer"]
    assert by_style["Heading 1"][0] == "“<w:b/>A&B” in detail"
    assert by_style["Answer"][0].startswith("Rail gains 4,110")
    indicators = document.tables[1]
    assert [cell.text for cell in indicators.rows[1].cells][1:3] == ["26.89%", "31.00%"]
    assert indicators.style.name == "Results"
    assert indicators.rows[0]._tr.xpath("w:trPr/w:tblHeader")
    descriptions = [shape._inline.docPr.get("descr") for shape in document.inline_shapes]
    assert descriptions[0] == "“<w:b/>A&B” against “Base”"


def test_the_planners_words_and_logo_stand_in_both_and_are_kept(project, tmp_path):
    logo = QImage(300, 100, QImage.Format.Format_RGB32)
    logo.fill(0x123456)
    commentary = "First {0} <i>point\x07.\n\n" + "A long thought. " * 600 + "The end."
    details = ReportDetails(
        question="Should we toll?",
        author="Łucja",
        organisation="R&D",
        commentary=commentary,
        logo=b64encode(png_bytes(logo)).decode(),
    )
    railmodal.save(replace(project, report=details), tmp_path / "p.railmodal")
    project = railmodal.load(tmp_path / "p.railmodal")
    assert project.report == details
    pages = PdfReader(written(project, tmp_path / "r.pdf")).pages
    document = docx.Document(written(project, tmp_path / "r.docx"))
    for text in ("".join(page.extract_text() for page in pages), "".join(texts_of(document))):
        for words in ("Should we toll?", "Łucja · R&D", "First {0} <i>point", "The end."):
            assert squeezed(words) in squeezed(text)
        assert squeezed(text).count("thought") == 600
    assert len(pages[0].images) == 1
    assert document.core_properties.author == "Łucja"
    with zipfile.ZipFile(tmp_path / "r.docx") as file:
        assert file.read("word/media/image1.png") == png_bytes(logo)


def test_a_damaged_logo_is_left_out(project, tmp_path):
    for logo in ("not base 64 é", "AAAA"):
        damaged = replace(project, report=ReportDetails(logo=logo))
        shapes = docx.Document(written(damaged, tmp_path / "r.docx")).inline_shapes
        assert "Logo" not in [shape._inline.docPr.get("descr") for shape in shapes]


def test_the_command_writes_by_the_suffix(tmp_path):
    folder, path = str(cases.folder("yard-limit")), tmp_path / "Study.DOCX"
    assert main(["report", folder, "--out", str(path), "--title", "Yards"]) == 0
    assert docx.Document(path).paragraphs[0].text == "Yards"


def test_no_number_is_broken_even_in_a_wider_typeface(tmp_path):
    project = Project(cases.scenario("corridors-cf")).with_result(cases.solved("corridors-cf"))
    write_report(project, ["Base"], tmp_path / "r.docx")
    tables = docx.Document(tmp_path / "r.docx").tables
    (carriers,) = (table for table in tables if table.cell(0, 0).text == "Carrier")
    for cell in carriers.rows[-1].cells:
        points = cell.paragraphs[0].style.font.size.pt
        width = Style(12, bold=True).width_of(cell.text) * points / 12
        assert 1.25 * width <= cell.width.pt - 7
