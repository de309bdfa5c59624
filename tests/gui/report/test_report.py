import os
import re
import subprocess
import sys
import threading
from dataclasses import replace

import docx
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QImage, QPageRanges, QPageSize
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo
from PySide6.QtWidgets import QLabel, QWidget
from python_calamine import CalamineWorkbook

import cases
import railmodal
from railmodal import InputError, Options, Project
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.tables.export import write_workbook
from railmodal._analysis.tables.result_tables import result_table
from railmodal._project import Variant
from railmodal._report_details import ReportDetails
from railmodal._scenario import presets
from railmodal._scenario.changes import SetCell, apply_changes
from railmodal._uncertainty.likely import likely_range, question_about
from railmodal._wording import Numbers
from railmodal_gui.__main__ import main
from railmodal_gui.dialogs.report import making
from railmodal_gui.dialogs.report.dialog import ReportDialog
from railmodal_gui.report import word
from railmodal_gui.report.options import SECTIONS, ReportOptions
from railmodal_gui.report.writing import write_report
from railmodal_gui.theme import apply_theme
from results_driving import settle
from two_terminals import changed

EVERYTHING = ReportOptions(sections=frozenset(SECTIONS))
TOLL = Variant(id="toll", name="Toll", changes=presets.scale_road_prices(1.1))


def solved(name, *variants):
    project = Project(cases.scenario(name), variants).with_result(cases.solved(name))
    for variant in variants:
        result = railmodal.solve(project.scenario(variant.id), Options(gap=1e-5))
        project = project.with_result(result, variant.id)
    return project


def text_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.fixture
def pdf(tmp_path):
    return tmp_path / "report.pdf"


@pytest.fixture
def report(pdf):
    def pages(project, names=("Base",), options=None):
        write_report(project, names, pdf, options)
        return text_of(pdf)

    return pages


def test_page_one_stands_alone(report):
    (page,) = report(solved("yard-limit"), options=ReportOptions(sections=frozenset()))
    for words in (
        "Two terminals",
        "Illustrative data: these figures",
        "Rail share of tonnes 10.0% 10,000 t a year",
        "Trains a year 20",
        "With no limits, shippers would send 26.9% by rail",
        "372 t of CO₂",
        f"RailModal {railmodal.__version__}",
        "Page 1 of 1",
    ):
        assert words in page


def test_totals_agree_between_window_workbook_and_pdf(window, report, tmp_path):
    project = solved("break-of-gauge")
    window.workspace.document.open(project)
    labels = settle(window.show_page("results")).findChildren(QLabel)
    on_screen = " ".join(word for label in labels for word in label.text().split())
    write_workbook([result_table(Analysis(project.result()), "carriers")], tmp_path / "r.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "r.xlsx").get_sheet_by_index(0).to_python()
    _, tonnes, _, revenue, cost, *_ = next(row for row in rows if row[0] == "Total")
    result = project.result()
    assert tonnes == pytest.approx(result.rail_t)
    assert cost == pytest.approx(sum(carrier.cost for carrier in result.carriers))
    first, *others = report(project)
    for figure in (f"{tonnes:,.0f} t a year", f"{result.rail_share:.1%}"):
        assert figure in on_screen
        assert figure in first
    assert f"Total {tonnes:,.0f} {revenue:,.0f} {cost:,.0f}" in " ".join(others)


def test_names_stay_as_typed(report):
    names = {"nodes": "Małaszewicze", "carriers": "<b>A&B", "products": "=1+1"}
    project = solved("two-terminals", replace(TOLL, name="Θεσσαλονίκη {0} %s"))
    renames = [SetCell(t, (project.base.rows(t)[0].id,), "name", n) for t, n in names.items()]
    base = apply_changes(project.base, renames).with_settings(name="Київ <i>office")
    for chosen in (["toll"], ["Base", "toll"]):
        text = " ".join(report(replace(project, base=base), chosen, EVERYTHING))
        for name in (*names.values(), "Київ <i>office", "Θεσσαλονίκη {0} %s"):
            assert name in text


@pytest.mark.parametrize(("paper", "size"), [("A4", [595, 842]), ("Letter", [612, 792])])
def test_a_long_table_repeats_its_header_and_loses_no_row(report, pdf, paper, size):
    project = solved("corridors-cf")
    pages = report(project, options=ReportOptions(paper=paper, sections=frozenset({"flows"})))
    assert len(pages) >= 4
    for number, page in enumerate(pages, start=1):
        assert f"Page {number} of {len(pages)} Illustrative data" in page
        assert number == 1 or "Origin Destination Product" in page
    name = project.base.display_name
    for row in project.base.demand:
        words = (
            f"{name('nodes', row.destination)} {name('products', row.product)} {row.tonnes:,.0f}"
        )
        assert any(words in page for page in pages)
    for terminal in ("València", "Małaszewicze", "Hamburg"):
        assert terminal in pages[0]
    for page in PdfReader(pdf).pages:
        assert list(page.mediabox)[2:] == size
        assert not page.images


def test_the_theme_makes_no_difference(qapp, report, pdf):
    project, drawings = solved("two-terminals", TOLL), []
    for dark in (False, True):
        apply_theme(qapp, dark)
        for chosen in (["Base"], ["Base", "toll"]):
            report(project, chosen)
            drawings.append([hash(page.get_contents().get_data()) for page in PdfReader(pdf).pages])
    assert drawings[:2] == drawings[2:]


def test_numbers_follow_the_locale_and_real_data_is_not_called_illustrative(report):
    QLocale.setDefault(QLocale("de_DE"))
    project = solved("yard-limit")
    pages = report(replace(project, base=project.base.with_settings(illustrative=False)))
    assert "10,0% 10.000 t a year" in pages[0]
    assert "Illustrative data" not in " ".join(pages)


def test_a_comparison_says_what_changed_and_what_came_of_it(report):
    first, *others = report(solved("two-terminals", TOLL), ["Base", "Toll"])
    assert "Changed from the base: Every demand row: road price 10% higher." in first
    assert "The question What does “Toll” do to freight by rail, compared with “Base”?" in first
    assert (
        "Rail gains 4,110 t a year. Its share of the tonnes rises from 26.89% to 31.00%." in first
    )
    assert "Rail share of tonnes 26.89% 31.00% +4.11 points" in others[0]


def test_page_one_holds_its_map_however_long_the_names_and_many_the_scenarios(report):
    project = solved("two-terminals", TOLL)
    long_name = "Trans-European freight corridor " * 30
    many = tuple(replace(TOLL, id=str(n), name=f"{n} {long_name}") for n in range(11))
    unfinished = replace(project.result("toll"), status="time_limit", lower_bound=-1e6)
    results = dict.fromkeys((v.id for v in many), unfinished) | {"Base": project.result()}
    project = Project(project.base.with_settings(name=long_name), many, results)
    only_page_one = ReportOptions(paper="Letter", sections=frozenset())
    for chosen in (["0"], ["Base", "0"], project.names):
        (page,) = report(project, chosen, only_page_one)
        assert "Provisional" in page


def test_page_one_says_when_the_search_for_ways_round_ended_early(report):
    project = solved("full-track")
    assert "Provisional" not in report(project)[0]
    result = project.result()
    early = project.with_result(replace(result, found=replace(result.found, settled=False)))
    assert "ended early, so rail's tonnes may be understated" in report(early)[0]


def test_a_result_with_no_rail_traffic_is_explained(report):
    pages = report(solved("loss-maker"), options=EVERYTHING)
    assert "None of the 100,000 t a year goes by rail." in pages[0]
    assert "No train runs." in " ".join(pages)


def test_an_out_of_date_result_is_refused_and_the_old_file_kept(pdf):
    pdf.write_bytes(b"yesterday's")
    project = solved("two-terminals")
    edited = Project(project.base.with_settings(cost_markup=0.1), (TOLL,), project.results)
    with pytest.raises(InputError, match=r"(?s)'Base' has changed since.*'Toll' has not been run"):
        write_report(edited, ["Base", "Toll"], pdf)
    assert pdf.read_bytes() == b"yesterday's"


@pytest.fixture
def dialog(qtbot, workspace):
    workspace.document.open(solved("two-terminals", TOLL))
    parent = QWidget()
    qtbot.addWidget(parent)
    dialog = ReportDialog(parent, workspace, ["Base"])
    dialog.show()
    qtbot.waitUntil(dialog.pdf_button.isEnabled)
    yield dialog


def test_the_dialog_saves_what_was_chosen(qtbot, dialog, modals, pdf):
    dialog.choices.scenarios.item(1).setCheckState(Qt.CheckState.Checked)
    dialog.choices.sections["carriers"].setChecked(False)
    dialog.form.title.setText("For the minister")
    assert not dialog.pdf_button.isEnabled()
    qtbot.waitUntil(dialog.pdf_button.isEnabled)
    modals.choose_file(pdf)
    dialog.pdf_button.click()
    text = " ".join(text_of(pdf))
    assert text.startswith("For the minister “Toll” against “Base”")
    assert "Bottlenecks In “Base”" in text
    assert "Change in margin" not in text


def test_the_dialog_offers_a_run_in_place_of_an_out_of_date_report(qtbot, workspace, dialog):
    document = workspace.document
    document.edit("Edit", document.scenario.with_settings(robustness_rail=1))
    qtbot.waitUntil(dialog.run_button.isVisible)
    assert dialog.preview.report is None
    assert not dialog.print_button.isEnabled()
    dialog.run_button.click()
    qtbot.waitUntil(dialog.pdf_button.isEnabled, timeout=30_000)
    picture = dialog.preview.viewport().grab().toImage()
    colours = {picture.pixelColor(200, y).name() for y in range(picture.height())}
    assert {"#ffffff", "#fdf3dc"} <= colours  # paper, and the strip about illustrative data


def test_with_no_printer_print_says_so_and_offers_the_pdf(dialog, pdf, modals, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    modals.click("Save as PDF…")
    modals.choose_file(pdf)
    dialog.print_button.click()
    assert "No printer is installed" in modals.texts[0]
    assert pdf.read_bytes().startswith(b"%PDF")


def test_printing_takes_the_printers_paper_and_page_range(dialog, pdf):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(pdf))
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    printer.setPageRanges(QPageRanges.fromString("2"))
    dialog.print_on(printer)
    (page,) = text_of(pdf)
    assert "Page 2 of" in page
    assert PdfReader(pdf).pages[0].mediabox.height == 792


def test_the_command_needs_no_display_and_no_fonts(pdf, tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    bare = {name: value for name, value in os.environ.items() if name not in hidden}
    bare |= {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    command = ["-m", "railmodal_gui", "report", cases.folder("yard-limit"), "--pdf", pdf]
    subprocess.run([sys.executable, *command], env=bare, check=True, timeout=120)
    assert re.search(r"10\D0% 10\D?000 t a year", text_of(pdf)[0])


def test_the_command_solves_only_what_is_out_of_date(pdf, tmp_path, capsys):
    project = solved("two-terminals", TOLL)
    closed = replace(TOLL, changes=presets.close_track("AB"))
    railmodal.save(replace(project, variants=(closed,)), tmp_path / "p.railmodal")
    assert main(["report", str(tmp_path / "p.railmodal"), "--all", "--pdf", str(pdf)]) == 0
    assert re.findall("Solving (.*)", capsys.readouterr().err) == ["Toll"]
    assert "Rail loses 26,900 t a year" in text_of(pdf)[0]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["--scenario", "Toll"], "no scenario named 'Toll'"),
        (["--sections", "shares,maps"], "no section 'maps'"),
        (["--gap", "2"], "the gap cannot be 2"),
        (["--pdf", "no/such/folder/out.pdf"], "its folder does not exist"),
    ],
)
def test_bad_input_ends_with_status_2(pdf, capsys, more, message):
    assert main(["report", str(cases.folder("yard-limit")), "--pdf", str(pdf), *more]) == 2
    assert message in capsys.readouterr().err
    assert not pdf.exists()


@pytest.mark.parametrize(("lead", "words"), [("toll", "Rail gains"), ("Base", "Rail loses")])
def test_the_chosen_variant_leads_and_else_the_largest_change(report, lead, words):
    closed = Variant(id="closed", name="Closed", changes=presets.close_track("AB"))
    project = solved("two-terminals", closed, TOLL)
    first, *_ = report(project, project.names, ReportOptions(lead=lead))
    assert f"The answer {words}" in first
    assert ("(1) Closed" in first.split("gains and loses")[1]) == (lead == "Base")  # on the map


def test_only_the_reference_and_the_lead_need_a_run(report):
    closed = Variant(id="closed", name="Closed", changes=presets.close_track("AB"))
    project = solved("two-terminals", TOLL)
    project = replace(project, variants=(TOLL, closed))
    text = " ".join(report(project, project.names, ReportOptions(lead="toll")))
    assert "Closed 0.00% −26.89 points" in text
    assert "not been checked with whole trains: 1" in text
    with pytest.raises(InputError, match="'Closed' has not been run"):
        report(project, project.names)


def test_print_holds_no_column_id_and_no_instruction_for_the_window(report):
    wider = Variant(name="Wider", changes=(SetCell("tracks", ("GIR-PER",), "capacity", 840.0),))
    project = solved("corridors-cf")
    project = replace(project, variants=(wider,))
    project = project.with_result(
        railmodal.solve(project.scenario("Wider"), Options(gap=0.01)), "Wider"
    )
    instructions = r"\b(?:Choose|Click|Press|Select|Solve|Tick|Try|Run all|Excel|tab|slider)\b"
    for names in (["Base"], project.names):
        text = " ".join(report(project, names, EVERYTHING))
        assert "OD decrease Rail, by a figure given for each" in text
        assert re.findall(r"\w+_\w+", text) == []
        assert re.findall(instructions, text) == []


def test_assumptions_give_each_defaults_source(report):
    project = solved("two-terminals")
    base = changed(
        project.base, tracks={"fee_per_km": 3.73}, settings={"road_co2_kg_per_tkm": 0.095}
    )
    text = " ".join(report(Project(base).with_result(railmodal.solve(base))))
    assert "Road CO₂ 0.095 kg/t-km Default: UK government conversion factors 2025" in text
    assert "3.73 €/train-km 1 of 1 Default: Germany's track charge in 2025" in text


def test_the_dialog_keeps_the_planners_text_and_logo_as_one_undo_step(
    dialog, workspace, modals, tmp_path
):
    (tmp_path / "broken.png").write_text("no picture")
    modals.choose_file(tmp_path / "broken.png")
    modals.click("OK")
    dialog.form.logo_button.click()
    assert "cannot be read as a picture" in modals.texts[-1]
    QImage(3600, 720, QImage.Format.Format_Mono).save(str(tmp_path / "logo.png"))
    modals.choose_file(tmp_path / "logo.png")
    dialog.form.logo_button.click()
    dialog.form.commentary.setPlainText("Build it.")
    dialog.reject()
    document = workspace.document
    assert (document.project.report.commentary, document.modified) == ("Build it.", True)
    assert QImage.fromData(document.project.report.logo_png).size().toTuple() == (900, 180)
    document.undo_stack.undo()
    assert document.project.report == ReportDetails()


def test_the_report_is_made_and_saved_off_the_windows_thread(
    qtbot, dialog, modals, monkeypatch, tmp_path
):
    threads = []
    for module, name in ((making, "compose"), (making, "lay_out"), (word, "word_bytes")):

        def noted(*given, original=getattr(module, name)):  # noqa: B008
            threads.append(threading.current_thread())
            return original(*given)

        monkeypatch.setattr(module, name, noted)
    dialog.form.author.setText("Anna")
    qtbot.waitUntil(dialog.word_button.isEnabled)
    modals.choose_file(tmp_path / "study")
    dialog.word_button.click()
    assert docx.Document(tmp_path / "study.docx").core_properties.author == "Anna"
    assert len(threads) == 3
    assert threading.main_thread() not in threads


def test_doubtful_input_and_the_maps_sources_stand_on_page_one(report):
    base = changed(demand={"road_km": 0.0}, nodes={"extra": {"source": "GeoNames"}})
    project = Project(base).with_result(railmodal.solve(base))
    (page,) = report(project, options=ReportOptions(sections=frozenset()))
    assert "This rests on doubtful input: " in page
    assert "GeoNames (geonames.org), CC BY 4.0" in page
    assert "OpenStreetMap" not in page


def test_terminals_come_with_their_catchments(report):
    text = " ".join(report(solved("door-to-door")))
    assert re.search(r"Catchment A 16,\d{3} 0 16,\d{3} South", text)
    assert "Terminals and their catchments" in text


def test_page_one_gives_the_same_likely_range_as_the_window(report):
    project = solved("two-terminals", TOLL)
    found = likely_range(question_about(project, "toll"))
    low, high = (
        Numbers().rough(end, "t").replace("\xa0", " ")
        for end in (found.change_t.low, found.change_t.high)
    )
    first, *others = report(project, ["Base", "toll"])
    assert f"The change in rail tonnes is likely between {low} and {high} a year." in first
    assert "What moves the change" in " ".join(others)
    assert "gap" not in first
    assert "is likely between −" in report(project, ["toll", "Base"])[0]


def test_a_shortened_table_says_whose_total_it_gives_and_tariffs_are_listed(report):
    text = " ".join(report(solved("pyrenees")))
    assert "Total of all 22" in text
    carrier = cases.scenario("pyrenees").carriers[0]
    parts = (carrier.tariff_per_t, carrier.tariff_per_tkm, carrier.tariff_cost_factor)
    assert " ".join([carrier.name, *(f"{part:g}" for part in parts)]) in text
