"""From a project to a report's pages."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QPageSize

from railmodal import Finding, InputError, Project, __version__
from railmodal._analysis.comparison import Run
from railmodal._project import id_of, scenario_names

from ..widgets.results.locale import locale_numbers
from .comparison_content import ComparisonContent
from .composer import Composer
from .content import date_text
from .options import SECTIONS, ReportOptions
from .pages import Report, body_of, paper_size, sheet_of
from .pagination import on_one_page, paginate
from .scenario_content import ScenarioContent


def compose(
    project: Project,
    scenario_ids: Sequence[str],
    options: ReportOptions,
    paper: QPageSize | None = None,
) -> Report:
    """Scenarios go by id or name. A printer's ``paper`` takes the place of the options'."""
    runs = _current_runs(project, scenario_ids)
    sheet = sheet_of(paper or paper_size(options.paper))
    body = body_of(sheet)
    page = Composer(body.width())
    content = (ScenarioContent if len(runs) == 1 else ComparisonContent)(page, project, runs)
    settings = [run.result.scenario.settings for run in runs.values()]
    illustrative = any(own.is_illustrative for own in (project.base.settings, *settings))
    title = options.title.strip() or settings[0].name
    title = title or QCoreApplication.translate("Report", "Freight by rail and road")
    today = date_text(date.today())

    page.title(title, f"{content.subject()} · {today}")
    if illustrative:
        page.caution(
            QCoreApplication.translate(
                "Report",
                "Illustrative data: these figures show how the model works "
                "and are no basis for a decision.",
            )
        )
    content.summary()
    page.strips = on_one_page(page.strips, body.height())
    page.new_page()
    for section in SECTIONS:
        if section in options.sections:
            getattr(content, section)()
    pages = paginate(page.strips, body.height())
    imprint = f"RailModal {__version__} · {today}"
    return Report(title, content.subject(), imprint, illustrative, sheet, pages)


def _current_runs(project: Project, scenario_ids: Sequence[str]) -> dict[str, Run]:
    names, runs, faults = scenario_names(project), {}, []
    for scenario_id in dict.fromkeys(id_of(project, name) for name in scenario_ids):
        if result := project.result(scenario_id):
            runs[scenario_id] = Run(names[scenario_id], result, locale_numbers())
            continue
        state = "has changed since it was run"
        if scenario_id not in project.results:
            state = "has not been run"
        cause = f"the scenario '{names[scenario_id]}' {state}"
        faults.append(Finding(cause=cause, remedy="Run it, then make the report."))
    if not scenario_ids:
        faults.append(Finding(cause="no scenario is chosen", remedy="Choose one or more."))
    if faults:
        raise InputError(faults)
    return runs
