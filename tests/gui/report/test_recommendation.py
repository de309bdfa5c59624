from dataclasses import replace
from functools import cache

import pytest
from pypdf import PdfReader

import cases
import railmodal
from railmodal import Investment, Project
from railmodal_gui.report.options import PACKAGE
from railmodal_gui.report.writing import write_report
from two_terminals import changed

BASE = changed(tracks={"capacity": 10}, settings={"year": 2026, "appraisal_years": 5})
WIDER = changed(BASE, tracks={"capacity": 40})


@cache
def costed(cost=1e5):
    project = Project(BASE).with_variant("Wider", WIDER, Investment(cost=cost))
    for name in project.names:
        project = project.with_result(railmodal.solve(project.scenario(name)), name)
    return project


@pytest.fixture
def pages(tmp_path):
    def pages(project, names):
        write_report(project, names, tmp_path / "r.pdf")
        return [" ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "r.pdf").pages]

    return pages


def test_a_measure_is_appraised_with_the_librarys_figures(pages):
    first, *others = pages(costed(), ["Base", "Wider"])
    appraisal = railmodal.appraise(costed(), "Wider")
    assert "The recommendation “Wider” is worth building" in first
    assert f"Benefit-cost ratio {appraisal.bcr:.2f}" in first
    assert "(1) More capacity: A – B" in first  # the map's legend
    assert f"Net present value {appraisal.npv / 1e3:,.1f}" in " ".join(others)


def test_a_measure_that_cannot_be_appraised_says_why(pages):
    first, *_ = pages(costed(-1.0), ["Base", "Wider"])
    assert "“Wider” could not be appraised: its cost of -1 is negative." in first


def test_the_best_package_prints_with_no_run_until_it_is_out_of_date(pages):
    project = replace(costed(), results={}, package=railmodal.best_package(costed(), 2e5))
    first, second, *_ = pages(project, ["Base", PACKAGE])
    assert "The recommendation With 200,000 €, build “Wider”" in first
    assert "Rail gains 16,900 t a year" in first
    assert second.startswith("The best package")
    assert "The recommendation" in pages(replace(project, results=costed().results), ["Base"])[0]
    base = cases.scenario("two-terminals")
    edited = replace(project, base=base).with_result(cases.solved("two-terminals"))
    assert "recommendation" not in " ".join(pages(edited, ["Base"]))


def test_a_package_is_not_the_recommendation_of_a_report_on_a_closure(pages):
    closed = changed(BASE, tracks={"capacity": 0})
    project = costed().with_variant("Closed", closed).with_result(railmodal.solve(closed), "Closed")
    project = replace(project, package=railmodal.best_package(project, 2e5))
    first, *_ = pages(project, ["Base", "Closed"])
    assert "The recommendation" not in first
    assert "Of all the measures: With 200,000 €, build “Wider”" in first
    assert "Society loses" in first


def test_page_one_warns_where_whole_trains_do_not_confirm_the_package(pages):
    package = railmodal.best_package(costed(), 2e5)
    check = package.confirmation
    doubted = replace(check, whole=replace(check.whole, shippers=-1e6))
    for confirmation in (check, doubted):
        project = replace(costed(), package=replace(package, confirmation=confirmation))
        first, *_ = pages(project, ["Base", PACKAGE])
        assert ("have not confirmed" in first) == (confirmation is doubted)
