"""Everything that a report needs worked out, before a word is written. Free of widgets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import QCoreApplication

from railmodal import Finding, InputError, Project, SolverError
from railmodal._analysis.comparison import Comparison, Previews, complete_comparison
from railmodal._analysis.figures import Analysis
from railmodal._appraisal import changes_together, known_appraisal, work_out
from railmodal._investment import Appraisal, Package
from railmodal._project import (
    BASE,
    Variant,
    changes_of,
    current_package,
    id_of,
    scenario_names,
    unique_name,
)
from railmodal._scenario.plausibility import doubts_about
from railmodal._uncertainty import LikelyRange, kept_range, likely_range, question_about
from railmodal._wording import Numbers

from ..widgets.results.locale import locale_numbers
from .options import PACKAGE

_MOST_ROWS_FOR_EXTRAS = 500


class PlansMissing(InputError):
    def __init__(self, project: Project, scenario_ids: Sequence[str]) -> None:
        def finding(key: str) -> Finding:
            state = "has changed since it was run" if key in project.results else "has not been run"
            cause = f"the scenario '{scenario_names(project)[key]}' {state}"
            return Finding(cause=cause, remedy="Run it, then make the report.")

        super().__init__(map(finding, scenario_ids))
        self.scenario_ids = scenario_ids


@dataclass(frozen=True, kw_only=True)
class Study:
    project: Project
    ids: list[str]
    """The reference first."""
    lead_id: str
    """The scenario that page one speaks of."""
    plans: dict[str, Analysis]
    """Of those that have a checked plan. The best package brings a check of its own instead."""
    comparison: Comparison | None
    numbers: Numbers
    appraisal: Appraisal | None = None
    """Of the lead."""
    not_appraised: str = ""
    """Why the lead has none, though it is a measure."""
    likely: LikelyRange | None = None
    """Of the lead's share, change and value; see ``with_range``."""

    @property
    def principals(self) -> list[str]:
        return list(dict.fromkeys([self.ids[0], self.lead_id]))

    @cached_property
    def package(self) -> Package | None:
        return current_package(self.project)

    @cached_property
    def recommends(self) -> bool:
        """Whether page one carries a verdict in full. A package is no answer about a closure."""
        if self.appraisal or self.package is None:
            return self.appraisal is not None
        built = changes_together(self.project, self.package.names)
        return changes_of(self.project, self.lead_id) in ((), built)

    @cached_property
    def doubts(self) -> list[Finding]:
        """The implausible inputs that bear on the answer."""
        appraised = bool(self.appraisal or self.package)
        scenarios = map(self.project.scenario, self.principals)
        found = (d for scenario in scenarios for d in doubts_about(scenario, appraised=appraised))
        return list({doubt.cause: doubt for doubt in found}.values())

    def name(self, scenario_id: str) -> str:
        return scenario_names(self.project)[scenario_id]


def with_package(project: Project) -> Project:
    """With the best package as one more variant, if there is one that builds anything."""
    package = current_package(project)
    if package is None or not package.names:
        return project
    name = unique_name(QCoreApplication.translate("Report", "Best package"), project.names)
    variant = Variant(id=PACKAGE, name=name, changes=changes_together(project, package.names))
    return replace(project, variants=(*project.variants, variant))


def gather(
    project: Project,
    scenario_ids: Sequence[str],
    lead: str = "",
    previews: Previews | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Study:
    """Scenarios go by id or name. Raises ``InputError``, ``SolverError`` or ``Stopped``."""
    project = with_package(project) if PACKAGE in scenario_ids else project
    ids = list(dict.fromkeys(id_of(project, name) for name in scenario_ids))
    if not ids:
        raise InputError([Finding(cause="no scenario is chosen", remedy="Choose one or more.")])
    lead_id, numbers, comparison = lead and id_of(project, lead), locale_numbers(), None
    if len(ids) <= 2:
        lead_id = ids[-1]
    if lead_id in ids:
        _require_plans(project, ids[0], lead_id)
    if len(ids) > 1:
        comparison = complete_comparison(project, ids, previews or Previews(), numbers, should_stop)
        lead_id = comparison.lead(lead_id).id
        _require_plans(project, ids[0], lead_id)
    plans = {key: Analysis(plan, numbers) for key in ids if (plan := project.result(key))}
    study = Study(
        project=project,
        ids=ids,
        lead_id=lead_id,
        plans=plans,
        comparison=comparison,
        numbers=numbers,
    )
    return _with_appraisal(study, should_stop)


def with_range(study: Study, should_stop: Callable[[], bool] = lambda: False) -> Study:
    """And the demand that breaks even. A step of its own, so that the pages can show meanwhile."""
    project, lead = study.project, study.lead_id
    if study.appraisal and _is_small(project):
        study = replace(study, appraisal=work_out(project, lead, should_stop))
    question = question_about(project, lead)
    if study.ids[0] not in (BASE, lead):
        reference, variant = (project.scenario(key) for key in study.principals)
        question = replace(question, base=reference, variant=variant)
    runs = study.comparison.runs if study.comparison else {}
    previews = [runs[key].analysis.result for key in study.principals if key in runs]
    appraisal = study.package.appraisal if study.package and lead == PACKAGE else study.appraisal
    try:
        found = likely_range(question, None, should_stop, previews=previews)
        if appraisal:
            about_value = question_about(project, lead, appraisal)
            valued = kept_range(about_value)
            if valued is None and _is_small(project):
                valued = likely_range(about_value, None, should_stop)
            found = replace(found, value=valued.value) if valued else found
    except (InputError, SolverError):
        return study
    return replace(study, likely=found)


def _is_small(project: Project) -> bool:
    """Whether there is time for the many previews of a break-even demand or a value's range."""
    return len(project.base.demand) <= _MOST_ROWS_FOR_EXTRAS


def _require_plans(project: Project, reference: str, lead: str) -> None:
    if reference == PACKAGE:
        cause = "the best package is reported against another scenario"
        raise InputError([Finding(cause=cause, remedy="Choose the base as well.")])
    missing = [key for key in dict.fromkeys([reference, lead]) if project.result(key) is None]
    if missing and lead != PACKAGE:
        raise PlansMissing(project, missing)


def _with_appraisal(study: Study, should_stop: Callable[[], bool]) -> Study:
    """A measure always gets one, and another variant if the planner has asked for it."""
    project, lead = study.project, study.lead_id
    if study.ids[0] not in (BASE, lead):
        return study
    appraisal = known_appraisal(project, lead)
    if not appraisal and any(v.id == lead and v.investment for v in project.variants):
        try:
            appraisal = work_out(project, lead, should_stop, break_even=False)
        except InputError as error:
            return replace(study, not_appraised=error.findings[0].cause)
    return replace(study, appraisal=appraisal)
