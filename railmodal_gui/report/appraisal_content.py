"""The recommendation on page one, and the section that it rests on."""

from railmodal._appraisal import Verdict, appraisal_verdict, package_verdict
from railmodal._investment import Appraisal, Package
from railmodal._wording import capital

from ..widgets.results.money_charts import benefits_chart, budget_chart, gains_chart
from .blocks import KeyFigure
from .content import Writer, blank_columns, tr
from .range_content import range_of_value
from .study import Study

_ON_PAGE_ONE = ("npv", "bcr", "irr", "lorry_trips")


def recommendation(page: Writer, study: Study) -> None:
    """That on the leading measure first; else that on the best package."""
    verdicts = _verdicts(page, study)
    leading = verdicts.pop(0) if study.recommends else None
    if leading or study.not_appraised:
        page.subheading(tr("The recommendation"))
    if study.not_appraised:
        text = tr("“{0}” could not be appraised: {1}.")
        page.caution(text.format(study.name(study.lead_id), study.not_appraised))
    if leading:
        page.say("answer", leading.headline)
        page.body(" ".join([range_of_value(study), *leading.details[:2]]).strip())
        check = study.package.confirmation if study.package and not study.appraisal else None
        if check and not check.agrees:
            page.caution(tr("Runs with whole trains have not confirmed this package's benefit."))
        figures = [
            KeyFigure(f.text, f.label, f.detail) for f in leading.figures if f.key in _ON_PAGE_ONE
        ]
        if figures:
            page.key_figures(figures)
    for verdict in verdicts:
        page.body(tr("Of all the measures: {0}").format(verdict.headline))


def appraisal_section(page: Writer, study: Study) -> None:
    verdicts = _verdicts(page, study)
    if study.appraisal:
        page.heading(tr("Appraisal of “{0}”").format(study.name(study.lead_id)))
        _in_words(page, study, verdicts[0])
        _in_money(page, study.appraisal, verdicts[0])
    if package := study.package:
        page.heading(tr("The best package"))
        _in_words(page, study, verdicts[-1])
        _alternatives(page, package, verdicts[-1])
        if package.appraisal and not study.appraisal:
            _in_money(page, package.appraisal, verdicts[-1])


def _verdicts(page: Writer, study: Study) -> list[Verdict]:
    base, found = study.project.base, []
    if study.appraisal:
        found.append(appraisal_verdict(study.appraisal, base, page.numbers))
    if study.package:
        found.append(package_verdict(study.package, base, page.numbers))
    return found


def _in_words(page: Writer, study: Study, verdict: Verdict) -> None:
    page.body(verdict.headline)
    page.bullets(verdict.details)
    # Doubtful input has its own place, where it stands without the window's remedy.
    doubts = tuple(capital(doubt.cause) for doubt in study.doubts)
    page.bullets(note for note in verdict.notes if not note.startswith(doubts))


def _alternatives(page: Writer, package: Package, verdict: Verdict) -> None:
    page.table(verdict.tables["measures"], most=40)
    page.table(verdict.tables["runners_up"], most=5)
    if package.by_budget:
        page.chart(budget_chart(package), 210)


def _in_money(page: Writer, appraisal: Appraisal, verdict: Verdict) -> None:
    page.chart(gains_chart(appraisal))
    page.table(verdict.tables["gains"], title="")
    if (by_year := benefits_chart(appraisal)).series:
        page.chart(by_year, 220)
    years = verdict.tables["years"]
    page.table(years, without=["Lorry trips avoided", "CO₂ avoided", *blank_columns(years)])
    page.table(verdict.tables["assumptions"], title=tr("What the appraisal assumes"))
